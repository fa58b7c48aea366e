import { gradingFrom, type Grading } from './grading.ts';
import type { Section } from './section.ts';
import type { SlurryModelName } from './settling/model-names.ts';

/** What a line carries, in SI. */
export interface Slurry {
  readonly carrierDensity: number;
  readonly carrierViscosity: number;
  readonly carrierBulkModulus: number;
  /** Gauge pressure at which the carrier boils. */
  readonly vapourPressure: number;
  /** The carrier is not water, and the config gives no vapour pressure, so water's only stands in. */
  readonly vapourPressureUnknown?: boolean;
  /** Absent on a line that carries only liquid. */
  readonly solids?: Solids;
  /** Solids fraction by volume, which stands in where no sensor measures density. */
  readonly concentration?: number;
  /** Bingham rheology of the slurry. Water batches stay Newtonian. */
  readonly bingham?: Bingham;
  /** Its yield stress keeps its solids moving, so it is laminar by design and has no deposit velocity. */
  readonly paste?: boolean;
  /** Seconds from the inlet until its binder sets. */
  readonly settingTime?: number;
  /** In °C: the one at which the carrier's figures hold. */
  readonly temperature?: number;
  /** The stress that starts it moving, by rising time at rest. Read it through `gelStrengthAfter`. */
  readonly gelStrength?: readonly { readonly rest: number; readonly stress: number }[];
  /** Absent where the config leaves the choice to `slurryModelOf`. */
  readonly frictionModel?: SlurryModelName;
}

export interface Solids {
  readonly density: number;
  readonly d50: number;
  readonly bulkModulus: number;
  /** Mass fraction finer than 75 µm. */
  readonly finesFraction: number;
  /** Spread of particle sizes, d85/d50. */
  readonly sizeSpread?: number;
  /** Read it through `gradingOf`. */
  readonly grading?: Grading;
  /** μs, between the solids and the wall. That of angular grains by default. */
  readonly slidingFriction?: number;
}

export function gradingOf({ grading, d50, sizeSpread, finesFraction }: Solids): Grading {
  return grading ?? gradingFrom({ d50, sizeSpread, fines: finesFraction || undefined });
}

interface Bingham {
  readonly yieldStress: number;
  readonly plasticViscosity: number;
}

/** Loose random packing: no pumpable slurry holds more solids by volume. */
export const MAX_CONCENTRATION = 0.65;

export function mixtureDensity({ carrierDensity, solids }: Slurry, concentration: number): number {
  return solids ? carrierDensity + concentration * (solids.density - carrierDensity) : carrierDensity;
}

/** The solids fraction by volume that gives a mixture this density, kept within what is possible. */
export function concentrationOf({ carrierDensity, solids }: Slurry, density: number): number {
  if (!solids) return 0;
  return Math.min(MAX_CONCENTRATION, Math.max(0, (density - carrierDensity) / (solids.density - carrierDensity)));
}

/** Turns a solids fraction by weight into one by volume. */
export function volumeFraction(weightFraction: number, solidsDensity: number, carrierDensity: number): number {
  const solids = weightFraction / solidsDensity;
  return solids / (solids + (1 - weightFraction) / carrierDensity);
}

/** The solids fraction by weight of a mixture with this fraction by volume. */
export function weightFraction(slurry: Slurry, concentration: number): number {
  return (concentration * (slurry.solids?.density ?? 0)) / mixtureDensity(slurry, concentration);
}

/** Thomas (1965): μm/μl = 1 + 2.5 C + 10.05 C² + 0.00273 e^(16.6 C), for C up to about 0.6. Pa·s. */
export function mixtureViscosity({ carrierViscosity }: Slurry, concentration: number): number {
  const c = concentration;
  return c > 0 ? carrierViscosity * (1 + 2.5 * c + 10.05 * c * c + 0.00273 * Math.exp(16.6 * c)) : carrierViscosity;
}

/** c = 1/√(ρm (C/Ks + (1 − C)/Kl + D/(E e))), in m/s. Entrained air makes a real line several per cent slower. */
export function waveSpeed(section: Section, slurry: Slurry, density: number): number {
  if (section.waveSpeed !== undefined) return section.waveSpeed;
  const c = concentrationOf(slurry, density);
  const solids = slurry.solids ? c / slurry.solids.bulkModulus : 0;
  return 1 / Math.sqrt(density * (solids + (1 - c) / slurry.carrierBulkModulus + section.wallCompliance));
}
