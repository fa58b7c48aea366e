import { smoothing } from '../../physics/smoothing.ts';
import type { Present } from '../estimate/present.ts';

const T = {
  /** Larger moves are changes of duty: shares of the flow, of the carrier's density, and of the pressure limit at the outlet. */
  flowStep: 0.04,
  feedStep: 0.08,
  outletStep: 0.02,
  /** The variation, as a share of such a step: before any is seen, and at the least. */
  firstShare: 0.1,
  leastShare: 0.01,
  /** s over which the mean is taken, which is longer than a mill's swings, and in which the variation is learned. */
  meanSeconds: 2400,
  sizeSeconds: 3600,
  quantile: 0.68,
};

/** How far something that is meant to be steady strays from its mean. */
interface Variation {
  mean: number;
  /** The distance from the mean that it keeps within for two thirds of the time, which is about one sigma. */
  size: number;
}

/** Each is as a share: of the flow, of the carrier's density, and of the pressure limit at the outlet. */
export type Variations = Record<'flow' | 'feed' | 'outlet', Variation>;

export function newVariations(): Variations {
  const unknown = (step: number): Variation => ({ mean: NaN, size: T.firstShare * step });
  return { flow: unknown(T.flowStep), feed: unknown(T.feedStep), outlet: unknown(T.outletStep) };
}

/** Call at the end of each cycle. */
export function followVariations(
  all: Variations,
  { line, model, operation, contents }: Present,
  seconds: number,
): void {
  if (!operation.flowing || !(model.flow > 0)) return;
  const { route, gradeline, waves } = model;
  followVariation(all.flow, Math.log(model.flow), T.flowStep, seconds);
  // Water is steady, and says nothing of how a slurry feed varies.
  if (contents.hasSolids(gradeline.density[0]))
    followVariation(all.feed, gradeline.density[0] / line.slurry.carrierDensity, T.feedStep, seconds);
  if (model.modelled)
    followVariation(
      all.outlet,
      waves.pressureAt(route.segments) / route.maxPressure[route.segments],
      T.outletStep,
      seconds,
    );
}

/** A move of over `step` is a change that someone made, and starts a new mean. A quantile is not misled by smaller ones. */
function followVariation(variation: Variation, value: number, step: number, seconds: number): void {
  const distance = Math.abs(value - variation.mean);
  if (!(distance <= step)) {
    variation.mean = value;
    return;
  }
  variation.mean += smoothing(seconds, T.meanSeconds) * (value - variation.mean);
  const pull = Math.min(1, seconds / T.sizeSeconds) * (T.quantile - Number(distance <= variation.size));
  variation.size = Math.max(T.leastShare * step, variation.size * (1 + pull));
}
