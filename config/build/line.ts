import { DEFAULT_ALARM_SETTINGS, type AlarmSettings } from '../../src/alarms/settings.ts';
import type { DepositionRule } from '../../src/physics/deposition/rule.ts';
import { carriesSolids } from '../../src/physics/paste.ts';
import type { MonitoredLine } from '../../src/pipeline/monitor/monitored-line.ts';
import { readDepositionCalibration, readFrictionCalibration } from '../calibration-file.ts';
import { pipeSize } from '../pipe-wall.ts';
import type { AlarmsEntry } from '../schema/alarms.ts';
import type { LineEntry } from '../schema/line.ts';
import type { RootEntry } from '../schema/root.ts';
import { buildPump, markTrainGauges } from './pumps.ts';
import { buildInflows, buildOutlets } from './route.ts';
import { buildSections } from './sections.ts';
import { buildSensor } from './sensors.ts';
import { buildSlurry } from './slurry.ts';
import { placeStations } from './stations.ts';

/** Seconds between metric rows: fine enough for a trend, and a month of it stays small. */
const METRICS_EVERY = 10;

/** Seconds. Covers a gateway that polls its PLCs in turn once a second. */
const LATENESS = 2;

/** Turns a line that has passed every check into the form that the rest of the program uses. */
export function buildLine(entry: LineEntry, root: RootEntry): MonitoredLine {
  const profile = entry.profile.map(([at, elevation]) => ({ at, elevation }));
  const length = profile[profile.length - 1].at;
  const { calibration } = entry.friction;
  const roughness = calibration
    ? readFrictionCalibration(calibration, pipeSize(entry.pipe).bore).roughness
    : entry.pipe.roughness;
  const sections = buildSections({ ...entry.pipe, roughness }, entry.sections, length);
  const paste = sections.every(({ diameter }) => carriesSolids(entry.slurry.yieldStress ?? 0, diameter));
  const slurry = { ...buildSlurry(entry.slurry), frictionModel: entry.friction.slurry, ...(paste && { paste }) };
  const { stations, sensors } = placeStations(entry, length);
  const pumps = entry.pumps.map((pump) => buildPump(pump, entry, stations));
  const built = sensors.map((sensor) => buildSensor(sensor, { sections, slurry, pumps: entry.pumps }));
  return {
    id: entry.id,
    length,
    sections,
    profile,
    minPressure: entry.pipe.minPressure,
    openOutlet: entry.pipe.openOutlet ?? entry.outlets.length > 0,
    slurry,
    friction: entry.friction.model,
    deposition: buildDeposition(entry.deposition),
    allowLowering: entry.deposition.allowLowering,
    slopeCorrection: entry.deposition.slopeCorrection,
    sensors: markTrainGauges(built, pumps),
    probes: entry.probes,
    pumps,
    stations,
    reliefs: entry.reliefs.map((relief) => ({ ...relief, at: Math.min(relief.at, length) })),
    outlets: buildOutlets(entry, length),
    inflows: buildInflows(entry, pumps),
    operation: entry.operation,
    control: entry.control,
    alarms: [root.alarms, entry.alarms].reduce(overrideAlarms, {
      ...DEFAULT_ALARM_SETTINGS,
      units: root.units,
      timezone: root.timezone,
    }),
    metricsEvery: entry.metrics?.every ?? root.metrics?.every ?? METRICS_EVERY,
    lateness: entry.lateness ?? root.lateness ?? LATENESS,
  };
}

function buildDeposition({ model, calibration, velocity }: LineEntry['deposition']): DepositionRule {
  if (model) return { kind: 'model', model };
  if (calibration) return readDepositionCalibration(calibration);
  return velocity === undefined ? { kind: 'first-guess' } : { kind: 'velocity', velocity };
}

function overrideAlarms(settings: AlarmSettings, given: AlarmsEntry = {}): AlarmSettings {
  const kinds = Object.keys(given) as (keyof AlarmsEntry)[];
  return { ...settings, ...Object.fromEntries(kinds.map((kind) => [kind, { ...settings[kind], ...given[kind] }])) };
}
