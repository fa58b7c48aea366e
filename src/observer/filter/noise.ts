import { clamp, type Interval as Bounds } from '../../physics/range.ts';
import type { BalanceKind } from './balance.ts';

const T = {
  /** Steps that the first guess counts as, and over which noise is learned at the most. */
  firstSteps: 10,
  memory: 300,
  /** The most by which the logarithm of a variance rises in a step, so that a growing fault cannot pass for noise. */
  mostRise: 0.1,
  /** An innovation counts for at most this many sigmas in the learning, and this many in the published mean. */
  learnedSigmas: 2.5,
  publishedSigmas: 5,
  /** The weight of the correlation between one innovation and the next, which tells coloured noise from white. */
  correlation: 2.5,
  /** The sigmas of a balance's coloured error, as shares of its size: assumed at first, and the bounds of what is learned. */
  span: { first: 0.008, bounds: [0.002, 0.1] },
  pump: { first: 0.008, bounds: [0.002, 0.1] },
  meter: { first: 0.002, bounds: [0.0004, 0.02] },
  density: { first: 0.004, bounds: [0.001, 0.02] },
  /** The bounds of its white noise, likewise. */
  white: [0.0001, 0.05],
} as const;

/** The variance of one source of noise, and the last normalised innovation that it was learned from. */
export interface NoiseLevel {
  variance: number;
  last: number;
  steps: number;
}

/** What has been learned of one balance beside the filter's states. A stored format: a new field must be optional. */
export interface BalanceHistory {
  /** Seconds for which its baseline has been learned. */
  learnedFor: number;
  /** The slopes that shape it, as updates use them. Empty until the first update. */
  linearisation: Float64Array;
  noise?: BalanceNoise;
}

/** Variances are for a step of the usual length. */
export interface BalanceNoise {
  /** The variance that the balance itself reckons with in calm running. `white` is learned in its place. */
  usual: number;
  readonly white: NoiseLevel;
  /** As a share of the balance's size. */
  readonly coloured: NoiseLevel;
  /** The mean normalised innovation squared, which is 1 if the noise is honest, and the steps behind it. */
  nis: number;
  steps: number;
}

export function newHistory(): BalanceHistory {
  return { learnedFor: 0, linearisation: new Float64Array(0) };
}

export function newLevel(sigma: number): NoiseLevel {
  return { variance: sigma * sigma, last: 0, steps: 0 };
}

export function newNoise(kind: BalanceKind, variance: number, scale: number): BalanceNoise {
  const sigma = clamp(Math.sqrt(variance), [T.white[0] * scale, T.white[1] * scale]);
  return { usual: sigma * sigma, white: newLevel(sigma), coloured: newLevel(T[kind].first), nis: 1, steps: 0 };
}

/** Follows the median of the variance that a balance reckons with, which fronts and transients hardly move. */
export function followUsual(noise: BalanceNoise, variance: number): void {
  noise.usual *= Math.exp(Math.sign(variance - noise.usual) * paceOf(noise.white));
}

/** `z` is the balance's normalised innovation, and `weight` the share of its variance that these levels account for. */
export function learnNoise(
  noise: BalanceNoise,
  kind: BalanceKind,
  scale: number,
  z: number,
  weight: number,
  white: number,
): void {
  learnLevel(noise.white, z, white - 1, weight, [T.white[0] * scale, T.white[1] * scale]);
  learnLevel(noise.coloured, z, white, weight, T[kind].bounds);
  noise.steps += weight;
  noise.nis += (weight * (Math.min(z * z, T.publishedSigmas ** 2) - noise.nis)) / clamp(noise.steps, [1, T.memory]);
}

/**
 * Innovation-based adaptation, after Mehra (1970). Innovations that are too large raise every noise. Those that keep
 * their sign raise process noise, for which `colour` is positive, and lower white noise. Each gives way only as far as the other can take over.
 */
export function learnLevel(level: NoiseLevel, z: number, colour: number, weight: number, sigmas: Bounds): void {
  const now = clamp(z, [-T.learnedSigmas, T.learnedSigmas]);
  const excess = now * now - 1 + colour * T.correlation * now * level.last;
  const sigma = Math.sqrt(level.variance * Math.exp(weight * Math.min(T.mostRise, paceOf(level) * excess)));
  level.variance = clamp(sigma, sigmas) ** 2;
  level.last = now;
  level.steps += weight;
}

/** What the rows of one step do to a state, summed as they would be if no outlier were held back. */
export class Correction {
  private sum = 0;
  private variance = 0;

  /** `gain` is the state's, for the row's variance as it was expected. */
  add(gain: number, { value, variance }: { value: number; variance: number }): void {
    const most = T.publishedSigmas * Math.sqrt(variance);
    this.sum += gain * clamp(value, [-most, most]);
    this.variance += gain * gain * variance;
  }

  /** Returns the sum over its standard deviation, or NaN, and starts afresh. */
  take(): number {
    const z = this.sum / Math.sqrt(this.variance);
    this.sum = this.variance = 0;
    return z;
  }
}

function paceOf({ steps }: NoiseLevel): number {
  return 2 / Math.min(T.firstSteps + steps, T.memory);
}
