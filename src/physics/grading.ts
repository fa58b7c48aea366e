import { clamp, geometricBlend, smoothStep, type Interval } from './range.ts';

/** The share of the solids, by mass, that passes a sieve of this size in metres. */
export interface SievePoint {
  readonly size: number;
  readonly passing: number;
}

/**
 * How the solids divide by size: two or more points that rise in both size and share. Between and beyond them the
 * curve is straight on Rosin–Rammler paper, ln(−ln(1 − P)) against ln d, as the product of a mill nearly is.
 */
export type Grading = readonly SievePoint[];

/** Grains under this size, in metres, are fines: they pass the 200 mesh sieve. */
export const FINES_SIZE = 75e-6;

/** d85/d50 where nothing else is known: between a clean sand's 1.5 and a mill product's 3. */
const USUAL_SPREAD = 2;

/** d85/d50 is taken as at least this, so that grains of one size still have a curve. */
const NARROWEST_SPREAD = 1.01;

/** The paper has no 0 or 100 %. A sieve analysis does not resolve less than a thousandth. */
const RESOLVED: Interval = [0.001, 0.999];

/** In ln d. Sizes that are closer than neighbouring sieves of the finest series do not fix a slope. */
const LEAST_SIZE_GAP = 0.15;

/** In ln(−ln(1 − P)). Nor do shares that are closer than about 40 and 50 %. */
const LEAST_SHARE_GAP = 0.3;

/** On Rosin–Rammler paper. A mill's product is steeper: this is a d85 of over five times d50. */
const FLATTEST_SLOPE = 0.6;

/** What may be known of the sizes without a whole sieve analysis. */
export interface SizeSummary {
  readonly d50: number;
  /** d85/d50. */
  readonly sizeSpread?: number;
  /** The share finer than 75 µm. */
  readonly fines?: number;
}

/** Whether a share of fines lies on the side of a half that d50 puts it on. */
export function finesAgree(d50: number, fines: number): boolean {
  return (d50 - FINES_SIZE) * (0.5 - fines) > 0;
}

/**
 * The grading through d50 and whichever of d85 and the fines are known. Fines that contradict d50 are left out, and so
 * is a d85 that contradicts the fines.
 */
export function gradingFrom({ d50, sizeSpread, fines }: SizeSummary): Grading {
  const d85 = { size: d50 * Math.max(NARROWEST_SPREAD, sizeSpread ?? USUAL_SPREAD), passing: 0.85 };
  const median = { size: d50, passing: 0.5 };
  if (fines === undefined) return [median, d85];
  const fine = reconciled({ size: FINES_SIZE, passing: clamp(fines, RESOLVED) }, median, slopeOf(median, d85));
  if (!fine) return [median, d85];
  const coarse = sizeSpread === undefined ? undefined : reconciled(d85, fine, slopeOf(median, fine));
  return sieveGrading([fine, median, ...(coarse ? [coarse] : [])]);
}

/**
 * A point that nearly contradicts another would make the curve between them a step or a shelf. So it is moved towards
 * the line of the usual slope through the other, and lies on that line by the time that it is left out.
 */
function reconciled(point: SievePoint, other: SievePoint, usualSlope: number): SievePoint | undefined {
  const slope = slopeOf(other, point);
  if (!(slope > 0 && slope < Infinity)) return undefined;
  const apart = Math.log(point.size / other.size);
  const gap = Math.abs(apart);
  const weight =
    smoothStep(gap, 0, LEAST_SIZE_GAP) * smoothStep(slope * gap, 0, Math.max(LEAST_SHARE_GAP, FLATTEST_SLOPE * gap));
  if (weight === 1) return point;
  return { ...point, size: other.size * Math.exp((apart * slope) / geometricBlend(usualSlope, slope, weight)) };
}

function slopeOf(from: SievePoint, to: SievePoint): number {
  return (ordinate(to.passing) - ordinate(from.passing)) / Math.log(to.size / from.size);
}

/** The grading of a sieve table in any order. Of sieves that pass the same share, the one nearest d50 is kept. */
export function sieveGrading(table: readonly SievePoint[]): Grading {
  return table
    .map(({ size, passing }) => ({ size, passing: clamp(passing, RESOLVED) }))
    .sort((a, b) => a.size - b.size)
    .filter(({ passing }, i, all) => passing !== all[passing < 0.5 ? i + 1 : i - 1]?.passing);
}

/** The same shape of curve, with every grain this many times as large. */
export function scaleGrading(grading: Grading, factor: number): Grading {
  return factor === 1 ? grading : grading.map(({ size, passing }) => ({ size: size * factor, passing }));
}

const ordinate = (passing: number): number => Math.log(-Math.log1p(-passing));

/** The share of the solids finer than a size. */
export function shareFinerThan(grading: Grading, size: number): number {
  let i = 1;
  while (i < grading.length - 1 && grading[i].size < size) i++;
  const [low, high] = [grading[i - 1], grading[i]];
  const along = Math.log(size / low.size) / Math.log(high.size / low.size);
  return -Math.expm1(-Math.exp((1 - along) * ordinate(low.passing) + along * ordinate(high.passing)));
}

/** The size that this share of the solids is finer than: 0.85 gives d85. */
export function sizePassing(grading: Grading, share: number): number {
  let i = 1;
  while (i < grading.length - 1 && grading[i].passing < share) i++;
  const [low, high] = [grading[i - 1], grading[i]];
  const from = ordinate(low.passing);
  const along = (ordinate(clamp(share, RESOLVED)) - from) / (ordinate(high.passing) - from);
  return low.size * (high.size / low.size) ** along;
}
