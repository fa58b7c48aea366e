import { clamp, logRamp, type Interval } from '../range.ts';
import type { DepositionConditions } from './conditions.ts';
import { yangSfla } from './correlations.ts';
import { DEPOSITION_MODELS } from './models.ts';

// Each pair runs from where a slurry settles as sand does to where it is wholly a concentrate. The two models differ
// about twofold in deposit velocity and fivefold in friction, so a narrower pair would magnify an error in the input.

/** ρs/ρl: from the heaviest tailings to magnetite with some gangue, and from far beyond any iron ore to haematite. */
const LIGHT: Interval = [3.15, 4.4];
const HEAVY: Interval = [8, 5.4];

/** d50 in metres. A coarser product is a sinter feed. */
const COARSE: Interval = [350e-6, 200e-6];

/** By volume, up to 55 % by weight. A thinner slurry has too few fines to thicken its carrier. */
const THIN: Interval = [0.12, 0.2];

/** The published fit is low on all seven of its test rows. This is their mean of measured over fitted. */
const MEASURED_OVER_FITTED = 1.04;

/** How far a slurry is of the kind that Yang, Wang and Wu measured, from 0 to 1. An unknown concentration is usual. */
export function concentrateWeight(densityRatio: number, d50: number, usualConcentration = THIN[1]): number {
  return (
    logRamp(densityRatio, ...LIGHT) *
    logRamp(densityRatio, ...HEAVY) *
    logRamp(d50, ...COARSE) *
    logRamp(usualConcentration, ...THIN)
  );
}

/**
 * Yang, Wang and Wu's fit, kept from straying where they have no data. Their rows barely vary the bore or the
 * concentration, so beyond them the bore counts by Wasp's D^(1/3), and the concentration not at all.
 */
export function ironConcentrate(conditions: DepositionConditions): number {
  const { range } = DEPOSITION_MODELS['yang-sfla'];
  const diameter = clamp(conditions.diameter, range.diameter);
  const concentration = clamp(conditions.concentration, range.concentration);
  return (
    MEASURED_OVER_FITTED *
    yangSfla({ ...conditions, diameter, concentration }) *
    Math.cbrt(conditions.diameter / diameter)
  );
}
