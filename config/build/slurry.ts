import { FINES_SIZE, gradingFrom, shareFinerThan, sieveGrading, sizePassing } from '../../src/physics/grading.ts';
import { volumeFraction, type Slurry, type Solids } from '../../src/physics/mixture.ts';
import { SLIDING_FRICTION } from '../../src/physics/settling/suspension.ts';
import { waterDensity, waterVapourPressure, waterViscosity } from '../../src/physics/water.ts';
import type { SlurryEntry } from '../schema/slurry.ts';

/** In kg/m³, at its boiling point. A lighter carrier is some other liquid. */
const LIGHTEST_WATER = 958;

export function buildSlurry(entry: SlurryEntry): Slurry {
  const { temperature, solidsDensity: density, concentration, yieldStress, plasticViscosity, gelStrength } = entry;
  const { settingTime } = entry;
  const gel = typeof gelStrength === 'number' ? [[0, gelStrength]] : gelStrength;
  const carrier = {
    temperature,
    carrierDensity: entry.carrierDensity ?? waterDensity(temperature),
    carrierViscosity: entry.carrierViscosity ?? waterViscosity(temperature),
    carrierBulkModulus: entry.carrierBulkModulus,
    vapourPressure: entry.vapourPressure ?? waterVapourPressure(temperature),
    vapourPressureUnknown: entry.vapourPressure === undefined && (entry.carrierDensity ?? Infinity) < LIGHTEST_WATER,
    bingham:
      yieldStress === undefined || plasticViscosity === undefined ? undefined : { yieldStress, plasticViscosity },
    ...(settingTime && { settingTime }),
    gelStrength: gel?.map(([rest, stress]) => ({ rest, stress })),
  };
  const sizes = buildSizes(entry);
  if (density === undefined || !sizes) return { ...carrier, concentration: 0 };
  return {
    ...carrier,
    solids: {
      ...sizes,
      density,
      bulkModulus: entry.solidsBulkModulus,
      slidingFriction: SLIDING_FRICTION[entry.grainShape],
    },
    concentration: concentration?.byWeight
      ? volumeFraction(concentration.fraction, density, carrier.carrierDensity)
      : concentration?.fraction,
  };
}

type Sizes = Pick<Solids, 'd50' | 'finesFraction' | 'sizeSpread' | 'grading'>;

function buildSizes({ sieve, d50, d85, fines, sizeSpread }: SlurryEntry): Sizes | undefined {
  if (sieve) {
    const grading = sieveGrading(sieve.map(([size, passing]) => ({ size, passing })));
    const median = sizePassing(grading, 0.5);
    const finesFraction = shareFinerThan(grading, FINES_SIZE);
    return { d50: median, finesFraction, sizeSpread: sizePassing(grading, 0.85) / median, grading };
  }
  if (d50 === undefined) return undefined;
  const spread = d85 === undefined ? sizeSpread : d85 / d50;
  return {
    d50,
    finesFraction: fines ?? 0,
    sizeSpread: spread,
    grading: gradingFrom({ d50, fines, sizeSpread: spread }),
  };
}
