import { GRAVITY } from '../physics/constants.ts';
import { FINES_SIZE, sizePassing } from '../physics/grading.ts';
import { gradingOf, type Slurry } from '../physics/mixture.ts';
import { pasteStress } from '../physics/paste.ts';
import { gelStrengthAfter } from '../physics/slurry-changes.ts';
import { fallsThroughZero } from '../physics/solve.ts';
import { Walk } from '../physics/steady/walk.ts';
import { TUNING } from '../tuning.ts';
import type { Restart, SteepSlope } from './outlook.ts';
import type { Pressures } from './pressures.ts';
import { mostPressure } from './pump-limits.ts';
import { plugGradient } from './slopes.ts';

const T = TUNING.restart;

/** Halvings of the longest stop, which leave a few seconds. */
const ROUNDS = 16;

/** The config's, or else a stand-in that grows from the yield stress. */
function gelCurve({ gelStrength, bingham }: Slurry): NonNullable<Slurry['gelStrength']> {
  const first = bingham?.yieldStress ?? T.assumedYieldStress;
  return gelStrength ?? T.assumedGel.map(([rest, times]) => ({ rest, stress: first * times }));
}

/**
 * Whether the solids stay up at rest. A gel holds a grain from τ = (2/3π) g d (ρs − ρl). Solids that are mostly fines
 * are taken to gel even where none was measured, as concentrates do.
 */
export function gels(slurry: Slurry): boolean {
  const { solids, bingham, carrierDensity } = slurry;
  if (!solids || solids.d50 <= FINES_SIZE) return true;
  const strength = Math.max(bingham?.yieldStress ?? 0, gelStrengthAfter(slurry, T.gelsWithin) ?? 0);
  const coarse = sizePassing(gradingOf(solids), T.coarsestShare);
  return strength >= (2 / (3 * Math.PI)) * GRAVITY * coarse * (solids.density - carrierDensity);
}

/** What stands in a stopped line, beside the contents that `losses` holds. */
export interface Standing {
  readonly slopes: readonly SteepSlope[];
  readonly outletPressure: number;
  /** A bed lies in it, or will. What a restart then takes is more than the formula gives, by an unknown amount. */
  readonly bed: boolean;
  /** Seconds of rest after which a binder has set. The same holds from then on. */
  readonly sets?: number;
}

/**
 * A gelled line moves at Δp = Σ (4 τ/D + ρ g sin θ) Δx, and a plug adds its own. Each pump station starts the pipe up to
 * the next one, whose suction is as it is now.
 */
export function restartAfter(pressures: Pressures, standing: Standing, rest: number): Restart {
  const { slopes, outletPressure, bed, sets = Infinity } = standing;
  const { line, snapshot, losses } = pressures;
  const { points, segments } = snapshot;
  const { slurry } = line;
  const gel = gels(slurry) ? (gelStrengthAfter({ ...slurry, gelStrength: gelCurve(slurry) }, rest) ?? 0) : 0;
  const walk = new Walk(line, points);
  const discharges = [0];
  segments.forEach(({ section }, i) => {
    const [from, to] = [points[i].at, points[i + 1].at];
    if (from < to) {
      const stiffness = losses.yieldStress[i] / pasteStress(slurry) || 1;
      const gelled = losses.holdsSolids(i) ? (4 * gel * stiffness * (to - from)) / line.sections[section].diameter : 0;
      const plugs = slopes.filter(({ from_m, to_m, collects_at_m: foot }) =>
        foot === from_m ? from === from_m : to === to_m,
      );
      walk.fall[i] = plugs.reduce(
        (sum, { plug_m = 0 }) => sum + plug_m * plugGradient(pressures),
        losses.weight[i] + gelled,
      );
    } else if (line.stations.some(({ at, kind }) => at === from && kind === 'booster')) {
      [walk.fall[i], walk.suction[i]] = [-Infinity, Math.max(line.minPressure, points[i].pressure)];
      discharges.push(i + 1);
    }
  });
  walk.walkBack(outletPressure);
  const known =
    !bed && rest < sets && (slurry.gelStrength !== undefined || !segments.some((_, i) => losses.holdsSolids(i)));
  const restarts = discharges.map((i, n): Restart => {
    const pressure = walk.actual[i];
    const stretch = points.slice(i, discharges.at(n + 1));
    const room = Math.min(...stretch.map(({ maxPressure }, j) => maxPressure - walk.actual[i + j]));
    const duty = { flow: 0, density: losses.density[i], suction: i > 0 ? walk.suction[i - 1] : 0 };
    const pumps = mostPressure(line, snapshot, points[i].at, duty);
    const possible = room >= 0 && !(pumps < pressure);
    return {
      after_s: rest,
      at_m: points[i].at,
      gel_strength_pa: gel,
      pressure_pa: Math.max(0, pressure),
      pipe_allows_pa: pressure + room,
      pumps_allow_pa: Number.isFinite(pumps) ? pumps : undefined,
      possible,
      verdict: !possible ? 'passed' : known ? 'kept' : 'unknown',
    };
  });
  return restarts.reduce((a, b) => (spareOf(b) < spareOf(a) ? b : a));
}

function spareOf({ pressure_pa, pipe_allows_pa, pumps_allow_pa = Infinity }: Restart): number {
  return Math.min(pipe_allows_pa, pumps_allow_pa) - pressure_pa;
}

/** Undefined if the line restarts even at the greatest gel strength that is known. */
export function longestStop(slurry: Slurry, after: (rest: number) => Restart): number | undefined {
  const failing = gelCurve(slurry).find(({ rest }) => !after(rest).possible);
  if (!failing) return undefined;
  return after(0).possible ? fallsThroughZero((rest) => spareOf(after(rest)), 0, failing.rest, ROUNDS) : 0;
}
