import { concentrateWeight } from '../deposition/iron-concentrate.ts';
import { darby } from '../friction/bingham.ts';
import type { FrictionModelName } from '../friction/models.ts';
import { pipeFriction } from '../friction/pipe-friction.ts';
import { wilsonThomas } from '../friction/wilson-thomas.ts';
import { scaleGrading } from '../grading.ts';
import type { Section } from '../line.ts';
import { concentrationOf, gradingOf, type Slurry, type Solids } from '../mixture.ts';
import { geometricBlend } from '../range.ts';
import { flowOverBed } from './bed.ts';
import { fourComponent } from './four-component.ts';
import { durandCondolios, wilsonV50 } from './heterogeneous.ts';
import type { SlurryModelName } from './model-names.ts';
import { SLIDING_FRICTION, type FrictionTerms, type Suspension } from './suspension.ts';

interface SlurryModel {
  /** Absent where the slurry is taken as one liquid. */
  readonly settling?: (suspension: Suspension, speed: number) => FrictionTerms;
  /** The Darcy factor where the slurry has a yield stress. Darby's by default. */
  readonly bingham?: (reynolds: number, hedstrom: number) => number;
}

const SLURRY_MODELS: Record<SlurryModelName, SlurryModel> = {
  'four-component': { settling: fourComponent },
  'wilson-v50': { settling: wilsonV50 },
  durand: { settling: durandCondolios },
  'wilson-thomas': { bingham: wilsonThomas },
  'equivalent-fluid': {},
};

type Pipe = Pick<Section, 'diameter' | 'roughness'>;

/** Under this speed, in m/s, friction falls in a straight line to zero: the solids terms grow without limit. */
const CREEP_SPEED = 0.1;

/**
 * How far a slurry with no model of its own is taken as one liquid, from 0 to 1. Dense iron concentrate is, as it is
 * pumped near half the speed at which the four-component model would have it settle. So is paste.
 */
function liquidWeight({ solids, carrierDensity, concentration, paste }: Slurry): number {
  return solids && !paste ? concentrateWeight(solids.density / carrierDensity, solids.d50, concentration) : 1;
}

/** The model that a slurry's friction is worked out by, or the one that weighs more where two are blended. */
export function slurryModelOf(slurry: Slurry): SlurryModelName {
  return slurry.frictionModel ?? (liquidWeight(slurry) < 0.5 ? 'four-component' : 'equivalent-fluid');
}

/**
 * Steady friction in a clean level pipe, in Pa/m, at a speed of zero or more. `grainFactor` scales every grain's
 * size. Under the deposit velocity a bed forms, which `frictionOverBed` takes in.
 */
export function slurryFriction(
  pipe: Pipe,
  slurry: Slurry,
  density: number,
  speed: number,
  grainFactor = 1,
  darcyModel: FrictionModelName = 'colebrook',
): FrictionTerms {
  if (speed < CREEP_SPEED) {
    const { fluid, solids } = slurryFriction(pipe, slurry, density, CREEP_SPEED, grainFactor, darcyModel);
    return { fluid: (fluid * speed) / CREEP_SPEED, solids: (solids * speed) / CREEP_SPEED };
  }
  const { settling, bingham = darby } = SLURRY_MODELS[slurry.frictionModel ?? 'four-component'];
  const weight = slurry.frictionModel ? 0 : liquidWeight(slurry);
  const asOneLiquid = (): number =>
    (pipeFriction(pipe, slurry, darcyModel, density, speed, bingham).factor * density * speed * speed) /
    (2 * pipe.diameter);
  if (!settling || !slurry.solids || weight === 1) return { fluid: asOneLiquid(), solids: 0 };
  const terms = settling(suspensionIn(pipe, slurry, slurry.solids, density, grainFactor, darcyModel), speed);
  // A measured rheology says more about the fluid term than any model's own estimate of it.
  const settled = slurry.bingham ? { fluid: asOneLiquid(), solids: terms.solids } : terms;
  if (weight === 0) return settled;
  const fluid = geometricBlend(settled.fluid, asOneLiquid(), weight);
  // The sum of the two terms is then the same blend of the two models' sums.
  return { fluid, solids: fluid * ((1 + settled.solids / settled.fluid) ** (1 - weight) - 1) };
}

/**
 * The same over a bed that takes a share of the bore. `speed` is the flow over the whole bore. Both terms are taken at
 * the speed above the bed, and raised as Miedema's model raises a liquid's friction for the bed's rough surface and
 * the narrower passage. With no bed it is `slurryFriction`.
 */
export function frictionOverBed(
  pipe: Pipe,
  slurry: Slurry,
  density: number,
  speed: number,
  bedFraction: number,
  grainFactor = 1,
  darcyModel: FrictionModelName = 'colebrook',
): FrictionTerms {
  const above = speed / (1 - bedFraction);
  const clean = slurryFriction(pipe, slurry, density, above, grainFactor, darcyModel);
  if (!slurry.solids || bedFraction <= 0 || speed <= 0) return clean;
  const suspension = suspensionIn(pipe, slurry, slurry.solids, density, grainFactor, darcyModel);
  const rise = flowOverBed(suspension, speed, bedFraction) / flowOverBed(suspension, above, 0);
  return { fluid: clean.fluid * rise, solids: clean.solids * rise };
}

export function suspensionIn(
  { diameter, roughness }: Pipe,
  slurry: Slurry,
  solids: Solids,
  density: number,
  grainFactor = 1,
  darcyModel?: FrictionModelName,
): Suspension {
  return {
    diameter,
    roughness,
    carrierDensity: slurry.carrierDensity,
    carrierViscosity: slurry.carrierViscosity,
    solidsDensity: solids.density,
    concentration: concentrationOf(slurry, density),
    grading: scaleGrading(gradingOf(solids), grainFactor),
    slidingFriction: solids.slidingFriction ?? SLIDING_FRICTION.angular,
    plasticViscosity: slurry.bingham?.plasticViscosity,
    darcyModel,
  };
}
