import { setsAfter } from '../physics/paste.ts';
import { BED_CONCENTRATION, bedHalfAngle } from '../physics/settling/bed.ts';
import { TUNING } from '../tuning.ts';
import type { Limit, OperatingWindow } from './judgement.ts';
import { RULES } from './limit-rules.ts';
import { LimitSearch } from './limits.ts';
import type { Restart, StopOutlook, SurgeOutlook } from './outlook.ts';
import type { Pressures } from './pressures.ts';
import { gels, longestStop, restartAfter } from './restart.ts';
import { bedShare, settledShare, solidsIn, steepSlopes } from './slopes.ts';
import { Transit } from './transit.ts';

const T = TUNING.restart;

export interface StopOptions {
  /** Seconds of stop to give the restart for. */
  readonly after?: number;
  /** For a flush. By default the present flow, or the usual one. */
  readonly flow?: number;
  readonly outletPressure?: number;
  /** For the flow that sweeps solids out. */
  readonly window?: OperatingWindow;
  /** Seconds for which solids may stand before stopped-with-solids is raised. */
  readonly mayStand: number;
  /** The stops to list. */
  readonly stops?: readonly number[];
}

/** A stop with the contents where they are now. */
export function stopOutlook(pressures: Pressures, options: StopOptions): StopOutlook {
  const { line, snapshot, losses, known } = pressures;
  const { stoppedFor } = snapshot;
  const { after = stoppedFor ?? T.usualStop, outletPressure = pressures.outletPressure, stops = T.stops } = options;
  losses.place(0);
  const slopes = steepSlopes(pressures);
  const solids = snapshot.segments.reduce((sum, _, i) => sum + solidsIn(pressures, i), 0);
  const settles = solids > 0 && !gels(line.slurry);
  const bed = settles || bedShare(pressures) >= T.leastBed;
  const transit = losses.volumes[snapshot.segments.length] / (snapshot.usualFlow || snapshot.flow);
  const sets = solids > 0 ? setsAfter(line.slurry, transit) : undefined;
  const restart = (rest: number): Restart => restartAfter(pressures, { slopes, outletPressure, bed, sets }, rest);
  // Over settled solids the formula is only a floor, which says something only where even that is too much.
  const figured = known && (!settles || !restart(0).possible);
  const longest = figured ? longestStop(line.slurry, restart) : undefined;
  const stands = stoppedFor !== undefined && solids > 0;
  const flush = flushOf(pressures, options);
  return {
    solids_kg: solids,
    settled: bed ? settledOf(pressures, settles, options) : undefined,
    slopes,
    restart: figured ? restart(after) : undefined,
    restarts: known && !settles ? stops.map(restart) : [],
    longest_stop_s: longest,
    sets_after_s: sets,
    flush,
    stopped_s: stands ? stoppedFor : undefined,
    time_left_s: stands ? Math.max(0, Math.min(longest ?? Infinity, options.mayStand) - stoppedFor) : undefined,
    clean_in_s: cleanIn(pressures),
    standing: known ? standingOf(pressures, outletPressure) : undefined,
  };
}

function settledOf(pressures: Pressures, settles: boolean, { window = {} }: StopOptions): StopOutlook['settled'] {
  const { line, snapshot, losses } = pressures;
  const { points, segments, bed } = snapshot;
  const mean = bedShare(pressures);
  const holdsBed = (i: number): boolean => bed !== undefined && points[i].at <= bed.at && bed.at < points[i + 1].at;
  const shares = segments.map((_, i) => {
    const under = bed && holdsBed(i) ? Math.max(mean, bed.deepest) : mean;
    return settles ? settledShare(pressures, i, under) : under;
  });
  const i = shares.indexOf(Math.max(...shares));
  const flow = window.advised_m3_s ?? window.lowest?.flow_m3_s;
  return {
    from: settles ? 'settling' : 'bed',
    bed_kg: mean * BED_CONCENTRATION * (line.slurry.solids?.density ?? 0) * losses.volumes[segments.length],
    at_m: bed && holdsBed(i) ? bed.at : points[i].at,
    bore_share: shares[i],
    depth_m: (line.sections[segments[i].section].diameter * (1 - Math.cos(bedHalfAngle(shares[i])))) / 2,
    sweep:
      flow === undefined
        ? undefined
        : {
            flow_m3_s: flow,
            duration_s: clearingVolume(pressures) / flow,
            within_reach: window.advised_m3_s !== undefined,
          },
  };
}

/** The metered volume that follows the last of the solids to the outlet, and carries a bed off as an ordinary slurry. */
function clearingVolume(pressures: Pressures): number {
  const { volumes, concentration } = pressures.losses;
  const whole = volumes[volumes.length - 1];
  const bed = bedShare(pressures);
  const last = bed > 0 ? 0 : concentration.findIndex((_, i) => pressures.losses.holdsSolids(i));
  if (last < 0) return 0;
  const carried = Math.max(TUNING.line.ordinaryConcentration, ...concentration);
  return (
    (T.flushAllowance * (whole * (1 + (bed * BED_CONCENTRATION) / carried) - volumes[last])) /
    pressures.snapshot.volumeScale
  );
}

/** A flow that is under the window flushes nothing out. */
function flushOf(pressures: Pressures, { flow, window }: StopOptions): StopOutlook['flush'] {
  const { snapshot } = pressures;
  const water = clearingVolume(pressures);
  const given = flow ?? (snapshot.flow || snapshot.usualFlow);
  const least = window?.lowest?.flow_m3_s ?? 0;
  const rate = given < least ? (window?.advised_m3_s ?? least) : given;
  if (water === 0) return undefined;
  return { water_m3: water, ...(rate > 0 && { flow_m3_s: rate, duration_s: water / rate }) };
}

function cleanIn({ snapshot, losses }: Pressures): number | undefined {
  const { flow, unswept, volumeScale } = snapshot;
  const sweeps = losses.depositVelocity.every((velocity, i) => flow * losses.speedPerFlow[i] >= velocity);
  if (unswept === 0 || flow === 0 || !sweeps) return undefined;
  return (T.flushAllowance * unswept * losses.volumes[losses.volumes.length - 1]) / (flow * volumeScale);
}

function standingOf(pressures: Pressures, outletPressure: number): StopOutlook['standing'] {
  const { line, snapshot, actual, ifFull } = pressures;
  const { points } = snapshot;
  pressures.solve(0, outletPressure);
  // The outlet's pressure reaches back only as far as the last booster.
  const booster = line.stations.findLast(({ kind }) => kind === 'booster')?.at ?? -Infinity;
  const least = Math.min(...ifFull.filter((_, i) => points[i].at > booster));
  // A line that already stands behind a shut outlet has its pressures measured.
  if (snapshot.stoppedFor !== undefined && outletPressure === pressures.outletPressure && !line.openOutlet)
    points.forEach(
      ({ pressure }, i) => ([ifFull[i], actual[i]] = [pressure, Math.max(line.slurry.vapourPressure, pressure)]),
    );
  const atRest = new Transit(pressures, { flow: 0, outletPressure, feed: () => snapshot.feed, margin: 0 });
  const search = new LimitSearch(atRest, [], () => 0);
  const worst = (limit: Limit): SurgeOutlook['highest'] => {
    const i = search.worstNow(limit) ?? 0;
    return { at_m: points[i].at, pressure_pa: actual[i], limit_pa: RULES[limit].allowed(atRest, i) };
  };
  return {
    pressures: points.map(({ at, maxPressure }, i) => ({
      at_m: at,
      pressure_pa: actual[i],
      max_pressure_pa: maxPressure,
    })),
    highest: worst('overpressure'),
    lowest: worst('slack-flow'),
    full_from_pa: line.openOutlet ? undefined : outletPressure + line.minPressure - least,
  };
}
