import { sectionAt, type Line } from '../../physics/line.ts';
import { BED_CONCENTRATION } from '../../physics/settling/bed.ts';
import { frictionOverBed } from '../../physics/settling/slurry-friction.ts';
import type { Span } from '../sensors/span.ts';

const T = {
  /** The deepest bed that is sized, as a share of the bore, and the rounds that find it to a thousandth. */
  deepest: 0.8,
  bisections: 9,
  /** The power of friction that gives the area of a round bore. */
  areaExponent: -2 / 5,
};

/** The share by which a bed raises a span's friction at one speed. */
export function riseOfBed(line: Line, span: Span, density: number, speed: number, fraction: number): number {
  const section = sectionAt(line, (span.from + span.to) / 2);
  const total = (share: number): number => {
    const { fluid, solids } = frictionOverBed(section, line.slurry, density, speed, share, 1, line.friction);
    return fluid + solids;
  };
  return total(fraction) / total(0) - 1;
}

/** The share of the bore that a bed must take, all along a span, to raise its friction so far. Good to a factor of two. */
export function bedOfRise(line: Line, span: Span, density: number, speed: number, rise: number): number {
  if (!line.slurry.solids) return boreLost(rise);
  let [low, high] = [0, Math.sqrt(T.deepest)];
  for (let round = 0; round < T.bisections; round++) {
    const middle = (low + high) / 2;
    if (riseOfBed(line, span, density, speed, middle * middle) < rise) low = middle;
    else high = middle;
  }
  return ((low + high) / 2) ** 2;
}

/** The share of the bore's area that a rise in friction implies is lost, if it stays round: friction goes as D⁻⁵. */
export function boreLost(rise: number): number {
  return 1 - (1 + Math.max(0, rise)) ** T.areaExponent;
}

/** kg of solids in a m³ of bed. */
export function bedSolids({ slurry }: Line): number {
  return BED_CONCENTRATION * (slurry.solids?.density ?? 0);
}
