import type { Balance, Terms } from './balance.ts';
import type { Filter, JacobianRow } from './kalman.ts';
import type { BalanceHistory } from './noise.ts';

const T = {
  /** The degrees of freedom of a balance's errors. Meters are well modelled, and friction has surprises. */
  tails: { span: 4, pump: 4, density: 4, meter: 12 },
  /** The line has moved once that could change a balance by this share, as a few per cent of flow can. */
  moved: 0.008,
  /** The power to which a minute's likelihood is raised, as errors that no state holds last for several. */
  temper: { span: 0.4, pump: 0.8, density: 0.4, meter: 1 },
};

/** One balance as the filter measures it in one step: value = H x + noise of the variance R. */
export interface Row {
  readonly states: Int32Array;
  readonly slopes: Float64Array;
  readonly balance: Balance;
  readonly value: number;
  readonly R: number;
  /** It has a baseline, so that a departure from it is evidence of something. */
  readonly judged: boolean;
}

/** A balance's slopes by the faults, what has already been taken off it for them, and the sigma from sensors that are out. */
export interface FaultRow extends JacobianRow {
  readonly known: number;
  readonly absence: number;
}

/** What a row shows that was not expected, and the variance that was expected of that. */
export interface Innovation {
  readonly value: number;
  readonly variance: number;
}

/** The logarithm of an innovation's likelihood, by Student's t, tempered and without its constant. */
export function logLikelihood({ balance: { kind } }: Row, value: number, variance: number): number {
  const tails = T.tails[kind];
  return (-T.temper[kind] * (Math.log(variance) + (tails + 1) * Math.log1p((value * value) / variance / tails))) / 2;
}

/** The weight that makes a squared innovation count as much as it does in that likelihood. */
export function evidenceWeight(row: Row, { value, variance }: Innovation): number {
  const squared = (value * value) / variance;
  return squared > 0 ? (2 * (logLikelihood(row, 0, variance) - logLikelihood(row, value, variance))) / squared : 0;
}

/** How many times its variance an innovation is taken to have, so that an outlier moves the states little. */
export function inflation({ balance: { kind }, judged }: Row, { value, variance }: Innovation): number {
  return judged ? Math.max(1, (T.tails[kind] + (value * value) / variance) / (T.tails[kind] + 1)) : 1;
}

/**
 * The slopes that an update uses. On a steady line the flow moves only with the sensors' noise, or because friction
 * has. Over days that would teach, for one, that friction does not depend on flow. So the slopes that shape a balance
 * stay put until the line has truly moved.
 */
export function linearised(balance: Balance, terms: Terms, history: BalanceHistory, filter: Filter): Float64Array {
  const { shaping } = balance;
  let squared = history.linearisation.length === shaping && history.learnedFor > 0 ? 0 : Infinity;
  for (let k = 0; k < shaping; k++)
    squared += ((terms.slopes[k] - history.linearisation[k]) * filter.variables[terms.states[k]].prior) ** 2;
  if (!(squared < (T.moved * balance.scale(terms)) ** 2)) history.linearisation = terms.slopes.slice(0, shaping);
  const slopes = terms.slopes.slice();
  slopes.set(history.linearisation);
  return slopes;
}
