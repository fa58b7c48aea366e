import type { JacobianRow } from '../filter/kalman.ts';
import { placeOf } from '../sensors/gauge.ts';
import { readingOf, type Cause, type Causes, type Scene } from './causes.ts';

const T = {
  /**
   * The logarithm of the chance that each begins in a minute, downwards and upwards, and the sigma of its size as a
   * share. A sensor is rarer than any state of the process that looks the same, so it is blamed only when none does.
   */
  tap: { hazard: [-14, -14], sigma: 0.2 },
  meter: { hazard: [-16, -16], sigma: 0.04 },
  density: { hazard: [-14, -14], sigma: 0.002 },
  contents: { hazard: [-10, -10], sigma: 0.002 },
  span: { hazard: [-12, -11], sigma: 0.12 },
  pump: { hazard: [-11, -13], sigma: 0.08 },
  feed: { hazard: [-9, -9], sigma: 0.2 },
  spans: { hazard: [-11, -14], sigma: 0.12 },
  pumps: { hazard: [-12, -14], sigma: 0.08 },
  leak: { hazard: [-Infinity, -10], sigma: 0.03 },
  /** A fault that is known may well change, or be put right. */
  again: -5,
  /** A density sensor is wrong by about as much as its reading has moved, within this share of that. */
  moved: 0.3,
  /** The only meter has no second one to bear out a drift, but a pump may show a step: of this share of the flow, while its rise moves by under that share of the step. */
  onlyMeter: { drift: -21, step: -2.5, leastStep: 0.05, unmoved: 0.2 },
  /** Places that are tried for a leak. */
  places: 40,
  /** A feed moves friction less where the solids term is under one part in this many of it. */
  mostFeedUnit: 6,
} as const;

/** What the innovations since one onset say of each cause: d = Σ sᵀS⁻¹ν, and the information I = Σ sᵀS⁻¹s. */
export interface Evidence {
  readonly d: Float64Array;
  readonly I: Float64Array;
  /** By cause: its sensor's reading just before the onset. */
  readonly before: Float64Array;
  /** The size that one unit has reached by now: 1 for a step, and its age for a ramp. */
  readonly reached: number;
}

/** A sum of causes, whose `states` are indices into `Causes.all`, sized to the evidence. */
export interface Hypothesis extends JacobianRow {
  /** In units, and the standard deviation of that. */
  readonly size: number;
  readonly sigma: number;
  /** The logarithm of the odds for it, against no change at all. */
  readonly odds: number;
  /** For a leak: metres from the inlet, and the standard deviation of that. */
  readonly leak?: { readonly at: number; readonly spread: number };
}

interface Prior {
  readonly mean: number;
  readonly sigma: number;
  readonly hazard: readonly [down: number, up: number];
}

/** The faults that are states already: the size of each, and whether it is still unsettled or stands. */
export interface Known {
  readonly sizeOf: (state: number) => number | undefined;
  isLive(state: number): boolean;
}

/** Every explanation of the evidence: each cause alone, all spans or all pumps together, and a leak. */
export function hypothesesOf(causes: Causes, evidence: Evidence, scene: Scene, known: Known): Hypothesis[] {
  const found = causes.all.map((cause, i) =>
    fit(
      { states: [i], slopes: [1] },
      evidence,
      priorOf(
        cause,
        evidence.before[i],
        causes,
        scene,
        known.isLive(cause.state) ? known.sizeOf(cause.state) : undefined,
      ),
    ),
  );
  const meter = causes.balances.mass.length === 1 ? causes.all.findIndex(({ kind }) => kind === 'meter') : -1;
  if (meter >= 0 && causes.balances.pumps.length > 0) {
    const mean = scene.sensors[causes.balances.mass[0].meter.index].reading - evidence.before[meter];
    const moved = Math.abs(mean / scene.flow);
    const unmoved = causes.all.every(
      (cause, i) =>
        cause.kind !== 'pump' ||
        !(Math.abs(readingOf(cause, scene) / evidence.before[i] - 1) > T.onlyMeter.unmoved * moved),
    );
    if (moved > T.onlyMeter.leastStep && unmoved)
      found.push(
        fit({ states: [meter], slopes: [1] }, evidence, {
          mean,
          sigma: T.moved * Math.abs(mean),
          hazard: [T.onlyMeter.step, T.onlyMeter.step],
        }),
      );
  }
  for (const kind of ['span', 'pump'] as const) {
    const states = causes.all.flatMap((cause, i) => (cause.kind === kind ? i : []));
    if (states.length > 1)
      found.push(fit({ states, slopes: states.map(() => 1) }, evidence, { mean: 0, ...T[`${kind}s`] }));
  }
  const leak = leakOf(causes, evidence, scene, known);
  return leak ? [...found, leak] : found;
}

/** A leak at a place, as a sum of the causes that each act on one balance. */
export function leakAt(causes: Causes, at: number, scene: Scene): JacobianRow {
  const row = { states: [] as number[], slopes: [] as number[] };
  causes.all.forEach((cause, i) => {
    const { balance } = cause;
    const slope = balance ? causes.leakSlope(balance.index, at, scene) : 0;
    if (!balance || slope === 0) return;
    row.states.push(i);
    row.slopes.push(slope / (causes.slope(cause, balance.index, scene, { transits: 0 }) || Infinity));
  });
  return row;
}

function priorOf({ kind, gauge }: Cause, before: number, { balances }: Causes, scene: Scene, known?: number): Prior {
  const { sigma, hazard } = T[kind];
  const reading = gauge ? scene.sensors[gauge.index].reading : NaN;
  const moved = kind === 'density' || kind === 'contents' ? reading - before || 0 : undefined;
  const beside =
    gauge && kind === 'tap' ? balances.beside(gauge).map((each) => each.scale(scene.terms[each.index])) : [];
  const unit =
    kind === 'meter'
      ? Math.abs(scene.flow)
      : kind === 'tap'
        ? Math.max(0, ...beside)
        : kind === 'feed'
          ? feedUnit(balances, scene)
          : 1;
  const own = moved === undefined ? sigma * unit : sigma * reading + T.moved * Math.abs(moved);
  if (gauge?.virtual) return { mean: 0, sigma: own, hazard: [-Infinity, -Infinity] };
  const rare = kind === 'meter' && balances.mass.length === 1;
  if (known === undefined)
    return { mean: moved ?? 0, sigma: own, hazard: rare ? [T.onlyMeter.drift, T.onlyMeter.drift] : hazard };
  if (moved !== undefined) return { mean: moved, sigma: own, hazard: [T.again, T.again] };
  return { mean: 0, sigma: Math.max(own, Math.abs(known)), hazard: [T.again, T.again] };
}

/** The feed that would double a span's friction. */
function feedUnit({ momentum }: Causes['balances'], { terms }: Scene): number {
  const first = momentum.find(({ span }) => span.measurable);
  return first ? Math.min(T.mostFeedUnit, terms[first.index].size / first.slope('grind', terms[first.index])) || 1 : 1;
}

/** It could be anywhere between the meters, so its evidence is averaged over the places and not taken at the best. */
function leakOf(causes: Causes, evidence: Evidence, scene: Scene, known: Known): Hypothesis | undefined {
  const { d, I } = evidence;
  const { leak, leakAt: place } = causes.states;
  const meters = causes.all.flatMap(({ kind, gauge }, i) =>
    kind === 'meter' && gauge && scene.sensors[gauge.index].absence === 0 ? { i, at: placeOf(gauge) } : [],
  );
  // Friction alone proves no leak: the meters themselves must differ, by two sigmas.
  if (meters.length < 2 || !meters.some(({ i }) => d[i] * d[i] > 4 * I[i * (d.length + 1)])) return undefined;
  const prior = { mean: 0, hazard: T.leak.hazard, sigma: T.leak.sigma * Math.abs(scene.flow) };
  const [size, standing] = [known.sizeOf(leak), known.sizeOf(place)];
  if (size !== undefined && standing !== undefined) {
    const again = { mean: 0, sigma: Math.max(prior.sigma, size), hazard: [T.again, T.again] } as const;
    return { ...fit(leakAt(causes, standing, scene), evidence, again), leak: { at: standing, spread: 0 } };
  }

  const [from, to] = [meters[0].at, meters[meters.length - 1].at];
  const places = Array.from({ length: T.places }, (_, i) => from + ((to - from) * (i + 0.5)) / T.places);
  const odds = places.map((at) => fit(leakAt(causes, at, scene), evidence, prior).odds);
  const best = Math.max(...odds);
  if (best === -Infinity || from === to) return undefined;
  const weights = odds.map((each) => Math.exp(each - best));
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (of: (at: number) => number): number =>
    places.reduce((sum, at, i) => sum + (weights[i] * of(at)) / total, 0);
  const at = mean((each) => each);
  const spread = Math.hypot(Math.sqrt(mean((each) => (each - at) ** 2)), (to - from) / T.places / 2);
  const sized = fit(leakAt(causes, at, scene), evidence, prior);
  return { ...sized, odds: best + Math.log(total / T.places), leak: { at, spread } };
}

/** The Bayes factor of a size that has a normal prior, with the hazard of its beginning. */
function fit({ states, slopes }: JacobianRow, { d, I, reached }: Evidence, prior: Prior): Hypothesis {
  let [matched, information] = [0, 0];
  for (let a = 0; a < states.length; a++) {
    matched += slopes[a] * d[states[a]];
    for (let b = 0; b < states.length; b++) information += slopes[a] * slopes[b] * I[states[a] * d.length + states[b]];
  }
  const [mean, variance] = [prior.mean / reached, (prior.sigma / reached) ** 2];
  const precision = information + 1 / variance;
  const size = (matched + mean / variance) / precision;
  const factor = (size * size * precision - (mean * mean) / variance - Math.log1p(variance * information)) / 2;
  const odds = factor + prior.hazard[size > 0 ? 1 : 0];
  return { states, slopes, size, sigma: 1 / Math.sqrt(precision), odds: Number.isNaN(odds) ? -Infinity : odds };
}
