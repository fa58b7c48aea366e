import { transitionVelocity } from '../friction/bingham.ts';
import { FINES_SIZE, gradingFrom, scaleGrading, shareFinerThan, sizePassing } from '../grading.ts';
import { geometricBlend } from '../range.ts';
import { carrierWith } from '../settling/suspension.ts';
import { covers, type DepositionConditions } from './conditions.ts';
import { durand, oroskarTurian, thomas, wilson } from './correlations.ts';
import { concentrateWeight, ironConcentrate } from './iron-concentrate.ts';
import { DEPOSITION_MODELS } from './models.ts';

/** What set a first guess. */
export type GuessBasis = 'coarse-part' | 'iron-concentrate' | 'fine-grains' | 'laminar-transition' | 'paste';

export interface FirstGuess {
  readonly velocity: number;
  readonly basis: GuessBasis;
  readonly inRange: boolean;
}

const COARSE_MODELS = ['wilson', 'durand', 'oroskar-turian'] as const;

/** At least this share of the solids is taken to settle: a sieve analysis resolves no less. */
const LEAST_COARSE_SHARE = 0.002;

/** The grains over 75 µm, as a slurry of their own whose carrier holds the fines. */
export function coarsePart(conditions: DepositionConditions, grainFactor = 1): DepositionConditions {
  const grading = scaleGrading(conditions.grading ?? gradingFrom(conditions), grainFactor);
  const coarse = Math.max(LEAST_COARSE_SHARE, 1 - shareFinerThan(grading, FINES_SIZE));
  const { density, viscosity } = carrierWith(conditions, 1 - coarse);
  return {
    diameter: conditions.diameter,
    roughness: conditions.roughness,
    d50: sizePassing(grading, 1 - coarse / 2),
    solidsDensity: conditions.solidsDensity,
    carrierDensity: density,
    carrierViscosity: viscosity,
    concentration: conditions.concentration * coarse,
  };
}

/** Stands in for a thinner slurry, whose deposit velocity by the models falls to zero. */
const TRACE_CONCENTRATION = 1e-4;

/**
 * How many times the deposit velocity rises when every grain grows by a factor. It is Oroskar and Turian's for the
 * coarse part, so it takes in the fines that a coarser grind loses, and it always rises with size.
 */
export function grainResponse(conditions: DepositionConditions, grainFactor: number): number {
  if (grainFactor === 1) return 1;
  const some = { ...conditions, concentration: Math.max(TRACE_CONCENTRATION, conditions.concentration) };
  return oroskarTurian(coarsePart(some, grainFactor)) / oroskarTurian(coarsePart(some));
}

/** The deposit velocity of a slurry that nobody has measured. docs/models.md gives the reasons for each step. */
export function firstGuess(conditions: DepositionConditions, grainFactor = 1): FirstGuess {
  if (conditions.paste) return { velocity: 0, basis: 'paste', inRange: true };
  const { solidsDensity, carrierDensity, d50, concentration, yieldStress = 0 } = conditions;
  const density = carrierDensity + concentration * (solidsDensity - carrierDensity);
  const response = grainResponse(conditions, grainFactor);
  const floors: FirstGuess[] = [
    { velocity: thomas(coarsePart(conditions)), basis: 'fine-grains', inRange: true },
    { velocity: transitionVelocity(yieldStress, density), basis: 'laminar-transition', inRange: true },
  ];
  const floored = (settling: FirstGuess): FirstGuess =>
    floors.reduce((a, b) => (b.velocity > a.velocity ? b : a), { ...settling, velocity: settling.velocity * response });
  const usual = 'usualConcentration' in conditions ? conditions.usualConcentration : concentration;
  const weight = concentrateWeight(solidsDensity / carrierDensity, d50, usual);
  if (weight === 0) return floored(coarseGuess(conditions));
  const concentrate = floored(concentrateGuess(conditions));
  if (weight === 1) return concentrate;
  const coarse = floored(coarseGuess(conditions));
  return {
    velocity: geometricBlend(coarse.velocity, concentrate.velocity, weight),
    basis: (weight < 0.5 ? coarse : concentrate).basis,
    inRange: coarse.inRange && concentrate.inRange,
  };
}

function concentrateGuess(conditions: DepositionConditions): FirstGuess {
  const inRange = covers(DEPOSITION_MODELS['yang-sfla'].range, conditions);
  return { velocity: ironConcentrate(conditions), basis: 'iron-concentrate', inRange };
}

function coarseGuess(conditions: DepositionConditions): FirstGuess {
  const coarse = coarsePart(conditions);
  const [, median] = [wilson(coarse), durand(coarse), oroskarTurian(coarse)].sort((a, b) => a - b);
  const inRange = COARSE_MODELS.some((name) => covers(DEPOSITION_MODELS[name].range, coarse));
  return { velocity: median, basis: 'coarse-part', inRange };
}
