// Paste and thickened tailings, which are pumped in laminar flow by design.
import type { Slurry } from './mixture.ts';

/** Pa. From this yield stress a slurry is a paste in any pipe. */
const PASTE_STRESS = 100;

/** Pa/m. In laminar flow, coarse grains are kept moving by a friction gradient of about 1 to 2 kPa/m. */
const LEAST_GRADIENT = 1000;

/** In a flowing paste, the wall's stress is at least about this many times the yield stress. */
const RUNNING_STRESS = 4 / 3;

/** Whether a yield stress alone keeps the solids moving in a pipe, so that the flow need not be turbulent. */
export function carriesSolids(yieldStress: number, diameter: number): boolean {
  return yieldStress >= leastYieldStress(diameter);
}

export function leastYieldStress(diameter: number): number {
  return Math.min(PASTE_STRESS, (LEAST_GRADIENT * diameter) / 4);
}

/** Under this yield stress, even the friction of a flowing paste lets its coarse solids settle. */
export function settlingYieldStress(diameter: number): number {
  return leastYieldStress(diameter) / RUNNING_STRESS;
}

/**
 * ∂ ln τw/∂ ln τy at a fixed speed, from Buckingham and Reiner's 8ηV/D = τw (1 − 4ξ/3 + ξ⁴/3) with ξ = τy/τw. It is the
 * yield stress's share of laminar friction: 4ξ (1 − ξ³)/3(1 − ξ⁴).
 */
export function yieldShare(yieldStress: number, wallStress: number): number {
  const xi = Math.min(1, yieldStress / wallStress);
  return (4 * xi * (1 + xi + xi * xi)) / (3 * (1 + xi) * (1 + xi * xi));
}

/** The config's yield stress of a paste, and 0 for any other slurry. */
export function pasteStress({ paste, bingham }: Slurry): number {
  return paste && bingham ? bingham.yieldStress : 0;
}

/** Seconds for which a binder may stand. Each batch also spends one transit moving. Undefined with no binder. */
export function setsAfter({ settingTime }: Slurry, transitSeconds: number): number | undefined {
  return settingTime && Math.max(0, settingTime - (Number.isFinite(transitSeconds) ? transitSeconds : 0));
}
