import { STEP_SECONDS } from '../filter/balance.ts';
import type { BedKind, Shows } from './member.ts';

const T = {
  /** The sigma of ln Vd about a formula's value and about a measured one, and the degrees of freedom of both. */
  guessSigma: 0.15,
  measuredSigma: 0.1,
  tails: 4,
  /** How many sigmas further down a first guess may be wrong, for what friction's shortfall would give. */
  byFriction: 1.5,
  /** Lines are designed for this many times their deposit velocity, with that sigma. This weight is left for any speed. */
  designSpeed: 1.27,
  designSigma: 0.08,
  lowSide: 0.5,
  undesigned: 0.1,
  /** The prior chance that this line's beds show in no sensor, and the share of the others that have a knee. */
  hidden: 0.5,
  knee: 0.5,
  /** In a step: the sigma of a change in ln Vd, and the chance that it is drawn afresh, as with another ore. */
  walk: 0.001,
  forget: 1e-5,
  /** The sigma of ln Vd about a knee that has been recorded. */
  kneeSigma: 0.05,
  /** s that a bed takes to be laid: on short lines of sand, and on long ones of fine solids. */
  seconds: [90, 360, 1440],
  scour: [1, 0.15, 0.03],
  /** How a bed shows, as first believed: the values, their sigmas, and the least that they may be. */
  kneeShows: { mean: [0.25, 1.8, 0.8], sigmas: [0.1, 0.7, 0.4], least: [0.03, 0.5, 0] },
  slowShows: { mean: [0, 1.1, 0.6], sigmas: [0, 0.6, 0.4], least: [0, 0.3, 0] },
  faintShows: { mean: [0, 1.8, 0.8], sigmas: [0, 0.7, 0.4], least: [0, 0.8, 0] },
} as const;

/** The deposit velocity, over the config's, takes this many values, with this step in its logarithm. */
export const VALUES = 49;
export const STEP = 0.03;

export interface Kind extends BedKind {
  readonly mean: Shows;
  readonly prior: number;
}

/** A bed shows with a knee or only faintly, at each pace, or not at all. Members are by kind, and then by value. */
export const KINDS: readonly Kind[] = [
  ...T.seconds.map((seconds, i) => ({
    seconds,
    scour: T.scour[i],
    ...T.kneeShows,
    prior: ((1 - T.hidden) * T.knee) / T.seconds.length,
  })),
  ...T.seconds.map((seconds, i) => ({
    seconds,
    scour: T.scour[i],
    ...(i === T.seconds.length - 1 ? T.slowShows : T.faintShows),
    prior: ((1 - T.hidden) * (1 - T.knee)) / T.seconds.length,
  })),
  { seconds: T.seconds[1], scour: T.scour[1], ...T.faintShows, sigmas: undefined, prior: T.hidden },
];

export function kindOf(member: number): Kind {
  return KINDS[Math.floor(member / VALUES)];
}

/** The logarithm of a member's deposit velocity over the config's. */
export function logFactorOf(member: number): number {
  return ((member % VALUES) - (VALUES - 1) / 2) * STEP;
}

/** How a line ran when it was first seen, which is all that a first guess can be checked against before any bed. */
export interface FirstRunning {
  /** ln V/Vd by the config, and the logarithm of the factor on Vd that friction's departure from the nominal one would give. */
  readonly speed: number;
  readonly friction: number;
}

/**
 * A formula that gives far more friction than the line has may overrate its settling too, so the prior then reaches
 * further down. And lines are designed to run above their deposit velocity, though not all of them do.
 */
export function priorWeights(measured: boolean, first?: FirstRunning): Float64Array {
  const sigma = measured ? T.measuredSigma : T.guessSigma;
  const { speed = NaN, friction = 0 } = measured ? {} : (first ?? {});
  const lowSigma = Math.hypot(sigma, T.byFriction * Math.min(0, friction));
  const density = (logFactor: number): number => {
    const over = (logFactor - speed + Math.log(T.designSpeed)) / T.designSigma || 0;
    const designed = T.undesigned + student(over < 0 ? T.lowSide * over : over);
    return designed * student(logFactor / (logFactor < 0 ? lowSigma : sigma));
  };
  return normalised(
    Float64Array.from({ length: KINDS.length * VALUES }, (_, m) => kindOf(m).prior * density(logFactorOf(m))),
  );
}

/** What recorded knees make of a prior. Each is a deposit velocity over the config's, oldest first, and shows that beds show. */
export function taughtBy(prior: Float64Array, ratios: readonly number[]): Float64Array {
  const weights = prior.slice();
  for (const ratio of ratios) {
    diffuse(weights, T.kneeSigma ** 2);
    weights.forEach((weight, m) => {
      weights[m] = kindOf(m).sigmas ? weight * student((logFactorOf(m) - Math.log(ratio)) / T.kneeSigma) : 0;
    });
    normalised(weights);
  }
  return weights;
}

/** The time update: ln Vd walks, with this much more variance, and a little weight returns to the prior. */
export function age(weights: Float64Array, prior: Float64Array, seconds: number, variance: number): void {
  const steps = seconds / STEP_SECONDS;
  const forgotten = -Math.expm1(-T.forget * steps);
  diffuse(weights, Math.min(T.guessSigma ** 2, T.walk ** 2 * steps + variance));
  for (let m = 0; m < weights.length; m++) weights[m] += forgotten * (prior[m] - weights[m]);
}

export function normalised(weights: Float64Array): Float64Array {
  let total = 0;
  for (const weight of weights) total += weight;
  for (let m = 0; m < weights.length; m++) weights[m] /= total;
  return weights;
}

/** The ln factor under which this share of the weight lies. */
export function quantile(weights: Float64Array, share: number): number {
  let below = 0;
  for (let value = 0; value < VALUES; value++) {
    let here = 0;
    for (let m = value; m < weights.length; m += VALUES) here += weights[m];
    if (below + here >= share) return logFactorOf(value) + STEP * ((share - below) / here - 0.5);
    below += here;
  }
  return logFactorOf(VALUES - 1);
}

/** Adds variance to ln Vd, by passing weight between neighbours in steps that are small enough to be stable. */
function diffuse(weights: Float64Array, variance: number): void {
  const rounds = Math.ceil((2 * variance) / STEP ** 2);
  const share = variance / rounds / (2 * STEP ** 2);
  for (let round = 0; round < rounds; round++) {
    let passed = 0;
    for (let m = 0; m < weights.length; m++) {
      const onwards = (m + 1) % VALUES === 0 ? 0 : share * (weights[m] - weights[m + 1]);
      weights[m] += passed - onwards;
      passed = onwards;
    }
  }
}

function student(z: number): number {
  return (1 + (z * z) / T.tails) ** (-(T.tails + 1) / 2);
}
