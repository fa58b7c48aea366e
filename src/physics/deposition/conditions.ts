import { GRAVITY } from '../constants.ts';
import { binghamShare } from '../friction/pipe-friction.ts';
import type { Grading } from '../grading.ts';
import { gradingOf, type Slurry, type Solids } from '../mixture.ts';
import { within, type Range } from '../range.ts';

/** What a deposit velocity depends on, in SI. The concentration is the solids fraction by volume. */
export interface DepositionConditions {
  readonly diameter: number;
  readonly d50: number;
  readonly solidsDensity: number;
  readonly carrierDensity: number;
  readonly carrierViscosity: number;
  readonly concentration: number;
  /** Of the wall. That of new steel by default. */
  readonly roughness?: number;
  /** The rest is read by the first guess alone. Without a grading, d85 is taken as twice d50. */
  readonly grading?: Grading;
  readonly yieldStress?: number;
  readonly plasticViscosity?: number;
  readonly paste?: boolean;
  /** What the line carries as a rule, which tells the kind of slurry. Where the key is absent, `concentration` does. */
  readonly usualConcentration?: number | undefined;
}

export function conditionsIn(
  diameter: number,
  slurry: Slurry,
  solids: Solids,
  concentration: number,
): DepositionConditions {
  const { carrierDensity, carrierViscosity, bingham } = slurry;
  const share = binghamShare(slurry, concentration);
  return {
    diameter,
    d50: solids.d50,
    solidsDensity: solids.density,
    carrierDensity,
    carrierViscosity,
    concentration,
    grading: gradingOf(solids),
    yieldStress: bingham && share * bingham.yieldStress,
    plasticViscosity: bingham && share * bingham.plasticViscosity,
    paste: slurry.paste,
    usualConcentration: slurry.concentration,
  };
}

/** The quantities that a model's range is stated in. */
export type RangedConditions = Record<'diameter' | 'd50' | 'densityRatio' | 'concentration', number>;

export type DepositionRange = Range<RangedConditions>;

export function ranged({
  diameter,
  d50,
  solidsDensity,
  carrierDensity,
  concentration,
}: DepositionConditions): RangedConditions {
  return { diameter, d50, densityRatio: solidsDensity / carrierDensity, concentration };
}

/** Whether a range covers the pipe and the particles, whatever their concentration. */
export function coversLine(range: DepositionRange, conditions: DepositionConditions): boolean {
  return (
    within(conditions.diameter, range.diameter) &&
    within(conditions.d50, range.d50) &&
    within(conditions.solidsDensity / conditions.carrierDensity, range.densityRatio)
  );
}

export function covers(range: DepositionRange, conditions: DepositionConditions): boolean {
  return coversLine(range, conditions) && within(conditions.concentration, range.concentration);
}

/** R = ρs/ρl − 1. */
export function submergedDensity({
  solidsDensity,
  carrierDensity,
}: Pick<DepositionConditions, 'solidsDensity' | 'carrierDensity'>): number {
  return solidsDensity / carrierDensity - 1;
}

/** √(2gDR), the velocity that most correlations give a multiple of. */
export function durandScale(
  conditions: Pick<DepositionConditions, 'diameter' | 'solidsDensity' | 'carrierDensity'>,
): number {
  return Math.sqrt(2 * GRAVITY * conditions.diameter * submergedDensity(conditions));
}
