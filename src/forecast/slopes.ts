import { GRAVITY } from '../physics/constants.ts';
import { SLIDING_SLOPE } from '../physics/deposition/slope.ts';
import { boreArea } from '../physics/line.ts';
import { BED_CONCENTRATION } from '../physics/settling/bed.ts';
import { SLIDING_FRICTION } from '../physics/settling/suspension.ts';
import { TUNING } from '../tuning.ts';
import type { SteepSlope } from './outlook.ts';
import type { Pressures } from './pressures.ts';

/** The mean share of the bore that a bed takes now. */
export function bedShare({ line, snapshot, losses }: Pressures): number {
  const full =
    BED_CONCENTRATION * (line.slurry.solids?.density ?? Infinity) * losses.volumes[losses.volumes.length - 1];
  return Math.max(snapshot.bedFraction, (snapshot.bed?.mass ?? 0) / full);
}

/** The share of a segment's bore that its solids fill once they have all settled, on a bed of some share. */
export function settledShare(pressures: Pressures, i: number, bed = bedShare(pressures)): number {
  const { losses } = pressures;
  return Math.min(1, bed + (losses.holdsSolids(i) ? ((1 - bed) * losses.concentration[i]) / BED_CONCENTRATION : 0));
}

/** In kg, in one segment as `losses` now holds it, with its part of any bed. */
export function solidsIn(pressures: Pressures, i: number): number {
  const { line, snapshot } = pressures;
  const { points, segments } = snapshot;
  const volume = boreArea(line.sections[segments[i].section].diameter) * (points[i + 1].at - points[i].at);
  return BED_CONCENTRATION * settledShare(pressures, i) * volume * (line.slurry.solids?.density ?? 0);
}

/** The lengths over the grade to which long lines are laid, that hold solids. Those of a paste stay where they are. */
export function steepSlopes(pressures: Pressures): SteepSlope[] {
  const { points } = pressures.snapshot;
  const slopes: SteepSlope[] = [];
  for (let i = 0; i < points.length - 1 && !pressures.line.slurry.paste; i++) {
    const [from, to] = [points[i], points[i + 1]];
    const rises = to.elevation > from.elevation;
    const angle = Math.asin(Math.min(1, Math.abs(to.elevation - from.elevation) / (to.at - from.at)));
    const solids = solidsIn(pressures, i);
    if (!(angle > SLIDING_SLOPE) || solids === 0) continue;
    const slides = angle > TUNING.restart.slidingAngle;
    const plug = slides ? settledShare(pressures, i) * (to.at - from.at) : 0;
    const last = slopes.at(-1);
    const joined = last?.to_m === from.at && (last.collects_at_m === last.from_m) === rises ? slopes.pop() : undefined;
    const from_m = joined?.from_m ?? from.at;
    slopes.push({
      from_m,
      to_m: to.at,
      slope: Math.max(joined?.slope ?? 0, Math.sin(angle)),
      solids_kg: (joined?.solids_kg ?? 0) + solids,
      collects_at_m: rises ? from_m : to.at,
      plug_m: (joined?.plug_m ?? 0) + plug || undefined,
    });
  }
  return slopes;
}

/** The least pressure that slides a plug which fills the bore, in Pa/m: 2 μs Cb (ρs − ρl) g (Wilson and others). */
export function plugGradient({ line: { slurry } }: Pressures): number {
  const { density = slurry.carrierDensity, slidingFriction = SLIDING_FRICTION.angular } = slurry.solids ?? {};
  return 2 * slidingFriction * BED_CONCENTRATION * (density - slurry.carrierDensity) * GRAVITY;
}
