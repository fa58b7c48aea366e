import type { FilterState } from '../filter/kalman.ts';
import type { LastingState, OtherOutlets } from './observer-state.ts';

/** Adds what was learned at other outlets, so that the next one finds its own part of it. */
export function withOtherOutlets(lasting: LastingState): LastingState {
  const { learning, faults, otherOutlets: others } = lasting;
  const all: OtherOutlets = {
    filter: others ? joined(learning.filter, others.filter) : learning.filter,
    histories: { ...others?.histories, ...learning.histories },
    creep: { ...others?.creep, ...faults.creep?.references },
  };
  return {
    ...lasting,
    learning: { ...learning, filter: all.filter, histories: all.histories },
    faults: { ...faults, creep: faults.creep && { ...faults.creep, references: all.creep } },
    otherOutlets: structuredClone(all),
  };
}

/** The states that only `older` has are taken as independent of the newer ones. */
function joined(newer: FilterState, older: FilterState): FilterState {
  const extra = older.keys.flatMap((key, i) => (newer.keys.includes(key) ? [] : { from: older, i }));
  const states = [...newer.keys.map((_, i) => ({ from: newer, i })), ...extra];
  const covariance = states.flatMap((a) =>
    states.map((b) => (a.from === b.from ? a.from.covariance[a.i * a.from.keys.length + b.i] : 0)),
  );
  return {
    keys: states.map(({ from, i }) => from.keys[i]),
    priors: states.map(({ from, i }) => from.priors[i]),
    values: Float64Array.from(states, ({ from, i }) => from.values[i]),
    covariance: Float64Array.from(covariance),
  };
}
