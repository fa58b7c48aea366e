import type { Section } from '../section.ts';
import { concentrationOf, mixtureViscosity, type Slurry } from '../mixture.ts';
import { smoothStep } from '../range.ts';
import { darby, transitionVelocity } from './bingham.ts';
import { frictionFactor, LAMINAR_REYNOLDS } from './darcy.ts';
import type { FrictionModelName } from './models.ts';

export interface PipeFriction {
  /** Darcy. */
  readonly factor: number;
  readonly reynolds: number;
  readonly laminar: boolean;
}

/** From this solids fraction on, a batch has the slurry's whole Bingham rheology. */
const FULLY_BINGHAM = 0.05;

/** Under this share of that fraction it is water, so that a density meter's noise gives water no yield stress. */
const WATER_SHARE = 0.2;

/** Steady wall friction of what a section holds now, at a speed above zero. */
export function pipeFriction(
  section: Pick<Section, 'diameter' | 'roughness'>,
  slurry: Slurry,
  model: FrictionModelName,
  density: number,
  speed: number,
  binghamFactor = darby,
): PipeFriction {
  const { diameter, roughness } = section;
  const { share, newtonianPerSpeed, reynoldsPerSpeed, turbulentSpeed } = regimeOf(diameter, slurry, density);
  let factor = frictionFactor(newtonianPerSpeed * speed, roughness / diameter, model);
  if (slurry.bingham && share > 0) {
    const { yieldStress, plasticViscosity } = slurry.bingham;
    const hedstrom = density * yieldStress * (diameter / plasticViscosity) ** 2;
    factor = (1 - share) * factor + share * binghamFactor((density * speed * diameter) / plasticViscosity, hedstrom);
  }
  return { factor, reynolds: reynoldsPerSpeed * speed, laminar: speed < turbulentSpeed };
}

export interface Regime {
  /** Of the slurry's Bingham rheology. */
  readonly share: number;
  /** Reynolds numbers at 1 m/s: by the mixture's Newtonian viscosity, and blended with that by the plastic one. */
  readonly newtonianPerSpeed: number;
  readonly reynoldsPerSpeed: number;
  /** Flow is laminar under this speed. */
  readonly turbulentSpeed: number;
}

export function regimeOf(diameter: number, slurry: Slurry, density: number): Regime {
  const { bingham } = slurry;
  const concentration = concentrationOf(slurry, density);
  const share = bingham ? binghamShare(slurry, concentration) : 0;
  const newtonianPerSpeed = (density * diameter) / mixtureViscosity(slurry, concentration);
  const plastic = bingham && share > 0 ? (share * density * diameter) / bingham.plasticViscosity : 0;
  const reynoldsPerSpeed = (1 - share) * newtonianPerSpeed + plastic;
  const transition = transitionVelocity(share * (bingham?.yieldStress ?? 0), density);
  const turbulentSpeed = Math.max(LAMINAR_REYNOLDS / reynoldsPerSpeed, transition);
  return { share, newtonianPerSpeed, reynoldsPerSpeed, turbulentSpeed };
}

/** 0 for water and 1 for slurry. A line with no separate solids carries the Bingham fluid itself. */
export function binghamShare(slurry: Slurry, concentration: number): number {
  if (!slurry.solids) return 1;
  const usual = slurry.concentration ?? 0;
  const full = usual > 0 ? Math.min(usual, FULLY_BINGHAM) : FULLY_BINGHAM;
  return smoothStep(concentration, WATER_SHARE * full, full);
}
