import type { Balance, Terms } from './balance.ts';
import type { Filter } from './kalman.ts';
import type { BalanceHistory } from './noise.ts';

const T = {
  /** The degrees of freedom of a balance's errors. Meters are well modelled, and friction has surprises. */
  tails: { span: 4, pump: 4, density: 4, meter: 12 },
  /** The power to which a minute's likelihood is raised, as errors that no state holds last for several. */
  temper: { span: 0.4, pump: 0.4, density: 0.4, meter: 1 },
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
 * On a steady line the Jacobian moves only with the sensors' noise, which is in the innovation too. Over days that
 * would teach, for one, that friction does not depend on flow. So a move counts only once it matters beside `variance`.
 */
export function linearise({ states, slopes }: Terms, history: BalanceHistory, filter: Filter, variance: number): void {
  let squared = history.linearisation.length === slopes.length && history.learnedFor > 0 ? 0 : Infinity;
  for (let k = 0; k < states.length && squared < Infinity; k++) {
    const spread = Math.max(filter.variables[states[k]].prior, Math.abs(filter.values[states[k]]));
    if (Number.isFinite(filter.variables[states[k]].max) || filter.variables[states[k]].prior === 0)
      squared += ((slopes[k] - history.linearisation[k]) * spread) ** 2;
  }
  if (squared > variance / 2) history.linearisation = slopes.slice();
}
