// What looking ahead gives, in words for the console and the command line.
import type { Limit, OperatingWindow } from '../../forecast/judgement.ts';
import type { Restart, SettledSolids, StopOutlook, SurgeOutlook } from '../../forecast/outlook.ts';
import type { Wording } from '../wording.ts';
import { reachesLimit } from './flow-advice.ts';
import { sentences } from './message.ts';

/** One that does not apply is false or undefined. */
export type Sentence = string | false | undefined;

/** Steep slopes that are named. The rest are counted. */
const MOST_SLOPES = 5;

/** In kg. A smaller bed is not worth naming. */
const LEAST_BED = 100;

/** A share of the pumps' head that is within the error of their curve. */
const NO_RESERVE = 0.005;

const KEEPS: Partial<Record<Limit, string>> = { 'laminar-flow': 'keeps the flow turbulent', bed: 'sweeps the bed out' };

export function windowSentences(
  { lowest, highest, least_energy: energy, runaway }: OperatingWindow,
  say: Wording,
): Sentence[] {
  return [
    lowest &&
      `Lowest: ${say.flow(lowest.flow_m3_s)}, which ${KEEPS[lowest.set_by] ?? 'keeps a safe margin over the deposit velocity'}.`,
    highest &&
      (highest.flow_m3_s > 0
        ? `Highest: ${say.flow(highest.flow_m3_s)}, where ${reachesLimit(highest)} at ${say.place(highest.at_m)}.`
        : `At every flow, ${reachesLimit(highest)} at ${say.place(highest.at_m)}.`),
    lowest &&
      highest &&
      lowest.flow_m3_s > highest.flow_m3_s &&
      'No flow meets both. Thin the feed, or switch to water.',
    energy &&
      `Least energy: ${say.amount('specificEnergy', energy.energy_j_kg)} at ${say.flow(energy.flow_m3_s)}, against ` +
        `${say.amount('specificEnergy', energy.now_j_kg)} at this flow. That is before the pumps' own losses.`,
    runaway &&
      (runaway.head_reserve < NO_RESERVE
        ? 'At their present speed the pumps have no head in reserve: if friction rises, the flow collapses.'
        : `At their present speed the pumps can lose ${say.percent(runaway.head_reserve)} of their head. ` +
          `Beyond that, at ${say.flow(runaway.flow_m3_s)}, the flow collapses.`),
  ];
}

/** The line at rest. */
export function standingSentences({ standing, slopes, solids_kg }: StopOutlook, say: Wording): Sentence[] {
  const slack = standing && standing.lowest.pressure_pa < standing.lowest.limit_pa;
  const named = slopes.toSorted((a, b) => b.slope - a.slope).slice(0, MOST_SLOPES);
  return [
    standing &&
      `At rest, pressure is ${say.pressure(standing.highest.pressure_pa)} at ${say.place(standing.highest.at_m)}, ` +
        `where the limit is ${say.pressure(standing.highest.limit_pa)}.`,
    slack &&
      sentences(
        `The line is slack at ${say.place(standing.lowest.at_m)}.`,
        standing.full_from_pa !== undefined &&
          `It stays full with ${say.pressure(standing.full_from_pa)} or more at the outlet.`,
      ),
    solids_kg > 0 ? `${say.amount('mass', solids_kg)} of solids stand in the line.` : 'The line holds no solids.',
    ...named.map(
      ({ from_m, to_m, slope, solids_kg: on, collects_at_m, plug_m }) =>
        `${say.amount('mass', on)} are on a ${say.percent(slope)} slope from ${say.place(from_m)} to ${say.place(to_m)}, and ` +
        (plug_m ? `can slide into a plug of ${say.distance(plug_m)} at` : 'creep towards') +
        ` ${say.place(collects_at_m)}.`,
    ),
    slopes.length > named.length && `${slopes.length - named.length} more steep slopes hold solids.`,
  ];
}

export function restartSentences(stop: StopOutlook, say: Wording): Sentence[] {
  const { restart, settled, flush, stopped_s, time_left_s, longest_stop_s, clean_in_s, sets_after_s } = stop;
  const isSet = restart?.verdict === 'unknown' && restart.after_s >= (sets_after_s ?? Infinity);
  return [
    stopped_s !== undefined &&
      `Solids have stood for ${say.duration(stopped_s)}. ${time_left_s ? `${say.duration(time_left_s)} are left.` : 'Restart or flush now.'}`,
    clean_in_s !== undefined &&
      `What settled in the last stop will have been swept out in ${say.duration(clean_in_s)}.`,
    ...(settled ? settledSentences(settled, say) : []),
    sets_after_s !== undefined &&
      `The binder sets in a stop of over ${say.duration(sets_after_s)}, and no pressure is then sure to restart the line.`,
    restart
      ? !isSet && restartWords(restart, settled !== undefined, say)
      : settled && 'No formula gives the pressure that a restart takes over settled solids.',
    longest_stop_s !== undefined &&
      longest_stop_s < (sets_after_s ?? Infinity) &&
      (longest_stop_s === 0
        ? 'Flush before any stop.'
        : restart?.verdict === 'kept'
          ? `The line restarts after a stop of up to ${say.duration(longest_stop_s)}.`
          : `By that figure, a stop of over ${say.duration(longest_stop_s)} is too long.`),
    flush &&
      `A flush takes ${say.amount('volume', flush.water_m3)} of water` +
        (flush.duration_s && flush.flow_m3_s
          ? `, and ${say.duration(flush.duration_s)} at ${say.flow(flush.flow_m3_s)}.`
          : '.'),
  ];
}

function settledSentences({ from, bed_kg, at_m, bore_share, depth_m, sweep }: SettledSolids, say: Wording): Sentence[] {
  const depth = `${say.amount('bore', depth_m, 2)} deep at ${say.place(at_m)}, which is ${say.percent(bore_share)} of the bore`;
  return [
    from === 'bed'
      ? `A bed of ${say.mass(bed_kg)} lies under the slurry. It is ${depth}.`
      : `At rest the solids settle${bed_kg >= LEAST_BED ? `, on a bed of ${say.mass(bed_kg)} that is there already` : ''}. They lie about ${depth}.`,
    sweep &&
      (sweep.within_reach
        ? `To sweep them out, build up slowly to ${say.flow(sweep.flow_m3_s)}, on water if you can, and hold it for at least ${say.duration(sweep.duration_s)}.`
        : `It takes ${say.flow(sweep.flow_m3_s)} to sweep them out, which the line does not allow on this slurry. Switch to water.`),
  ];
}

function restartWords({ after_s, pressure_pa, at_m, verdict }: Restart, bed: boolean, say: Wording): string {
  const needs = (how: string): string =>
    `A restart after ${say.duration(after_s)} needs ${how}${say.pressure(pressure_pa)} at ${say.place(at_m)}`;
  if (verdict !== 'unknown')
    return `${needs(bed ? 'over ' : '')}, which is ${verdict === 'kept' ? 'within' : 'beyond'} what is allowed.`;
  return bed
    ? `${needs('over ')}. The bed adds to that by an amount that no formula gives, so it is not known whether the line would restart.`
    : `${needs('roughly ')}. The gel strength is not measured, so it is not known whether the line would restart.`;
}

export function surgeSentences(surge: SurgeOutlook, say: Wording): Sentence[] {
  const { highest, lowest } = surge;
  return [
    `Pressure reaches ${say.pressure(highest.pressure_pa)} at ${say.place(highest.at_m)}, where the limit is ${say.pressure(highest.limit_pa)}.`,
    surge.column_parts
      ? `The column parts at ${say.place(lowest.at_m)}: a vapour cavity opens, and may slam shut.`
      : `It falls to ${say.pressure(lowest.pressure_pa)} at ${say.place(lowest.at_m)}.`,
    surge.reliefs_opened.length > 0 && `Reliefs open: ${surge.reliefs_opened.join(', ')}.`,
    surge.keeps_filling && 'The piston pumps are still pushing against the shut valve, so pressure goes on rising.',
    surge.inlet === 'pressure' &&
      'The config has no pump at the inlet, which is taken to hold its pressure. A real pump gives a higher peak.',
    surge.inlet === 'flow' && 'The config has no pump at the inlet, whose flow is taken to stop within seconds.',
  ];
}
