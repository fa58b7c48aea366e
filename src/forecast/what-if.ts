import { InputError } from '../input-error.ts';
import type { Line } from '../physics/line.ts';
import { MAX_CONCENTRATION, mixtureDensity } from '../physics/mixture.ts';
import { clamp, within } from '../physics/range.ts';
import { highestFlow } from '../physics/steady/operating-point.ts';
import { TUNING } from '../tuning.ts';
import { boosterControl, flowHeldBy } from './controls.ts';
import { finite, forecast } from './forecast.ts';
import { judge } from './judge.ts';
import type { Limit } from './judgement.ts';
import type { Assumption, ChangeRanges, Changes, Outlook } from './outlook.ts';
import { Pressures } from './pressures.ts';
import { gels } from './restart.ts';
import type { LineSnapshot } from './snapshot.ts';
import { stopOutlook } from './stop.ts';
import { Transit } from './transit.ts';

const DAY = 86_400;

/** Pa, as the config allows. */
const YIELD_STRESSES = [1, 5000] as const;

/** What the line's alarms go by. */
export interface Thresholds {
  /** The least safe margin over the deposit velocity, and the seconds for which solids may stand. */
  readonly margin: number;
  readonly mayStand: number;
  /** The limits that limit-ahead stands for. */
  readonly standing?: readonly Limit[];
  /** The alarm of a limit that has been passed stands. */
  readonly alarmed?: boolean;
}

/** All that follows from a snapshot, as things are or after some changes. Throws `InputError` for a change that cannot be. */
export function outlookOf({ line, snapshot }: LineSnapshot, thresholds: Thresholds, changes: Changes = {}): Outlook {
  const pressures = new Pressures(line, snapshot);
  checkChanges(pressures, changes);
  const { flow_m3_s, outlet_pressure_pa: outletPressure, feed_density_kg_m3, water_batch_s = 0 } = changes;
  const flow = flow_m3_s ?? snapshot.flow;
  const yieldStress = changes.feed_yield_stress_pa;
  const density = feed_density_kg_m3 ?? snapshot.feed;
  const waterCells = (water_batch_s * flow * snapshot.volumeScale) / pressures.losses.cellVolume;
  const feed = (cell: number): number =>
    density + clamp(waterCells - cell, [0, 1]) * (line.slurry.carrierDensity - density);
  const transit = new Transit(pressures, {
    flow: flow_m3_s,
    outletPressure,
    feed,
    yieldStress,
    margin: thresholds.margin,
  });
  const changed = [flow_m3_s, outletPressure, yieldStress, feed_density_kg_m3, changes.water_batch_s].some(
    (each) => each !== undefined,
  );
  const options = changed ? { feedIsGiven: true } : { standing: thresholds.standing, alarmed: thresholds.alarmed };
  const ahead = flow > 0 ? forecast(transit, { ...options, withPictures: true }) : undefined;
  const { usualFlow } = snapshot;
  const judged =
    ahead?.judgement ?? (usualFlow > 0 ? judge(transit.with({ flow: usualFlow }), { limits: [] }) : undefined);
  const parts = {
    forecast: ahead?.forecast,
    window: judged?.window,
    stop: stopOutlook(pressures, {
      ...thresholds,
      after: changes.stop_s,
      flow: flow_m3_s,
      outletPressure,
      window: judged?.window,
    }),
  };
  return {
    line: line.id,
    time: snapshot.time,
    flow_m3_s: flow,
    feed_density_kg_m3: density,
    feed_yield_stress_pa: line.slurry.paste ? (yieldStress ?? pressures.losses.paste.feed) : undefined,
    outlet_pressure_pa: line.openOutlet ? undefined : finite(outletPressure ?? pressures.outletPressure),
    ...parts,
    assumed: assumptionsOf(transit, parts.stop),
    ranges: changeRanges(line),
  };
}

/** Outside these, a figure is in the wrong unit. */
export function changeRanges(line: Line): ChangeRanges {
  const { slurry, sections } = line;
  return {
    flow_m3_s: [highestFlow(line) / 1000, highestFlow(line)],
    feed_density_kg_m3: [Math.floor(slurry.carrierDensity), Math.floor(mixtureDensity(slurry, MAX_CONCENTRATION))],
    outlet_pressure_pa: [slurry.vapourPressure, 2 * sections[sections.length - 1].maxPressure],
    feed_yield_stress_pa: YIELD_STRESSES,
    water_batch_s: [0, 30 * DAY],
    stop_s: [0, 365 * DAY],
  };
}

function checkChanges({ line, snapshot, known }: Pressures, changes: Changes): void {
  const { flow_m3_s: flow, feed_density_kg_m3: density, outlet_pressure_pa: outlet, water_batch_s: water } = changes;
  if (flow === 0) throw new InputError('A flow of zero is a stop. Give the length of the stop instead.');
  if ((density ?? water) !== undefined && !line.slurry.solids)
    throw new InputError(`The line "${line.id}" carries no solids, so its feed cannot change.`);
  if ((density ?? water) !== undefined && !((flow ?? snapshot.flow) > 0))
    throw new InputError('The line is stopped. Give a flow too, to see another feed go in.');
  if (changes.feed_yield_stress_pa !== undefined && !line.slurry.paste)
    throw new InputError(`The line "${line.id}" carries no paste, so its yield stress cannot be changed.`);
  if (outlet !== undefined && line.openOutlet)
    throw new InputError(`The line "${line.id}" has an open outlet, whose pressure cannot be set.`);
  if (outlet !== undefined && !known)
    throw new InputError(`The pressures of the line "${line.id}" are not known, so they cannot be changed.`);
  for (const [name, range] of Object.entries(changeRanges(line))) {
    const value = changes[name as keyof Changes];
    if (value !== undefined && !within(value, range))
      throw new InputError(
        `${name} must be from ${range.map((end) => Number(end.toPrecision(4))).join(' to ')} on this line. Check its unit.`,
      );
  }
}

function assumptionsOf({ pressures, settings, flowFollows }: Transit, stop: Outlook['stop']): Assumption[] {
  const { line, snapshot, known } = pressures;
  const solids = stop.solids_kg > 0;
  const sensed = line.sensors.some(({ kind }) => kind === 'density');
  const setOutlet =
    line.openOutlet || (line.control?.outlet ?? snapshot.outletHolds) !== undefined || flowHeldBy(line) === 'outlet';
  const applies: Record<Assumption, boolean> = {
    'old-readings': snapshot.silent === true,
    'gel-strength': known && solids && gels(line.slurry) && !line.slurry.gelStrength,
    'pump-limit': stop.restart !== undefined && stop.restart.pumps_allow_pa === undefined,
    'flush-allowance': stop.flush !== undefined,
    'outlet-holds-pressure': known && !setOutlet && settings.outletPressure === undefined,
    'pumps-hold-flow': isUnsaid(line) && flowHeldBy(line) === 'pumps' && settings.flow === undefined,
    'pumps-hold-speed': isUnsaid(line) && (flowFollows || flowHeldBy(line) === 'outlet'),
    boosters: line.stations.some((each) => each.kind === 'booster' && boosterControl(line, each).orElse !== undefined),
    contents: sensed && snapshot.measuredShare < 1 - 1 / snapshot.contents.length,
    concentration: !sensed && line.slurry.solids !== undefined,
    'deposit-velocity':
      line.slurry.solids !== undefined && line.deposition.kind === 'first-guess' && !line.slurry.paste,
    'yield-stress': line.slurry.paste === true,
    friction:
      known && Math.max(snapshot.frictionSigma.water, snapshot.frictionSigma.slurry) > TUNING.forecast.unlearnedShare,
  };
  return (Object.keys(applies) as Assumption[]).filter((name) => applies[name]);
}

/** The config leaves open what holds the flow. */
function isUnsaid({ control, pumps }: Line): boolean {
  return !control?.flow && !pumps.some(({ type, at }) => type === 'piston' && at === 0);
}
