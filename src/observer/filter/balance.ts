import { TUNING } from '../../tuning.ts';
import type { Gauge } from '../sensors/gauge.ts';
import type { Filter } from './kalman.ts';

/** The filter steps on means over this many seconds, which do not overlap. Its noise is stated for that length. */
export const STEP_SECONDS = 60;

/** A balance is kept over the last moments, for what is shown, and as a plain mean since the filter's last step. */
export const FAST = 0;
export const MEAN = 1;
export type Window = typeof FAST | typeof MEAN;
export const WINDOWS = [FAST, MEAN] as const;

/** One side of a balance less the other, with what is needed to judge it. `slopes` is how `value` depends on the states. */
export interface Terms {
  readonly states: Int32Array;
  readonly slopes: Float64Array;
  /** What the sensors show beyond the nominal model: Pa for a span or a pump, m³/s for a meter, kg/m³ for a density. */
  value: number;
  /** What that is compared with: the nominal friction or pressure rise, the flow, or the density. */
  size: number;
  /** The standard deviation of what the model cannot follow at this moment. */
  sigma: number;
  /** The variance from the sensors' own errors. */
  noise: number;
  /** For a span: friction over the Darcy factor. */
  dynamic: number;
}

export interface BalanceState {
  readonly windows: readonly [Terms, Terms];
  /** What the last cycle ended with, in the terms of each kind of balance. */
  readonly before: Float64Array;
}

export type BalanceKind = 'span' | 'meter' | 'pump' | 'density';

/** A conservation law that should hold: momentum over a span, mass up to a meter or a density sensor, or energy across a pump. */
export abstract class Balance {
  abstract readonly kind: BalanceKind;
  /** Its first so many states say how it goes with flow and concentration. */
  abstract readonly shaping: number;
  protected readonly latest: Terms;
  protected readonly before: Float64Array;
  private readonly means: readonly [Terms, Terms];

  constructor(
    /** Its place among all the line's balances, and a name that outlives a change of config. */
    readonly index: number,
    readonly key: string,
    states: readonly number[],
    /** The size under which errors no longer shrink with it. */
    private readonly leastSize: number,
    saved?: BalanceState,
  ) {
    const used = Int32Array.from(states);
    this.latest = newTerms(used);
    this.means = saved?.windows ?? [newTerms(used), newTerms(used)];
    this.before = saved?.before ?? new Float64Array(2);
  }

  get windows(): readonly [Readonly<Terms>, Readonly<Terms>] {
    return this.means;
  }

  /** What the baselines do not explain of the last moments. A fault or a bed shows in it in full. */
  residual(filter: Filter): number {
    return this.means[FAST].value - filter.expected(this.means[FAST]);
  }

  /** The size that its errors go with. */
  scale({ size }: Readonly<Terms> = this.means[FAST]): number {
    return Math.max(Math.abs(size), this.leastSize);
  }

  /** Moves a window a share of the way to the latest terms. */
  average(window: Window, share: number): void {
    const { latest } = this;
    const mean = this.means[window];
    mean.value += share * (latest.value - mean.value);
    mean.size += share * (latest.size - mean.size);
    mean.sigma += share * (latest.sigma - mean.sigma);
    mean.dynamic += share * (latest.dynamic - mean.dynamic);
    mean.noise = (1 - share) ** 2 * mean.noise + share * share * latest.noise;
    for (let k = 0; k < mean.slopes.length; k++) mean.slopes[k] += share * (latest.slopes[k] - mean.slopes[k]);
  }

  save(): BalanceState {
    return { windows: this.means, before: this.before };
  }
}

/** The variance of a gauge's mean over a cycle, as it counts in the mean over a step. */
export function meanVariance(gauge: Gauge, seconds: number): number {
  return (gauge.varianceOfMean(STEP_SECONDS) * STEP_SECONDS) / (seconds || gauge.period || STEP_SECONDS);
}

/** The solids fraction over an ordinary one: 0 on water, and 1 where the `slurry` states count in full. */
export function loadingOf(concentration: number): number {
  return concentration / TUNING.line.ordinaryConcentration;
}

function newTerms(states: Int32Array): Terms {
  return { value: 0, size: 0, sigma: 0, noise: 0, dynamic: 0, states, slopes: new Float64Array(states.length) };
}
