import type { Line, Pump, Sensor } from '../src/physics/line.ts';
import { stagesOf } from '../src/physics/pump/types.ts';
import { placesOf, plainSpans, watchedSpans, type Instrument } from './coverage.ts';

/** One thing that the monitor can do for a line, given its sensors. */
interface Feature {
  readonly name: string;
  readonly enabled: boolean;
  /** When it is not enabled: what it would take. */
  readonly needs?: string;
}

/** Instruments by kind, counting those at one place once. */
type Counts = Record<Instrument, number>;

interface Rule {
  readonly name: string;
  /** Any one of these sets of instruments is enough. */
  readonly sets?: readonly Partial<Counts>[];
  readonly needsSolids?: boolean;
  /** What a line that has those instruments still lacks. */
  readonly lacks?: (line: Line) => string | false;
  /** Without it, the feature is listed for every line. */
  readonly appliesTo?: (line: Line) => boolean;
}

const isCentrifugal = ({ type }: Pump): boolean => type === 'centrifugal';
const isMetered = ({ power, current }: Pump): boolean => (power ?? current) !== undefined;
const hasPumps = ({ pumps }: Line): boolean => pumps.length > 0;
const hasCentrifugal = ({ pumps }: Line): boolean => pumps.some(isCentrifugal);

const RULES: readonly Rule[] = [
  {
    name: 'Deposition margin and lowest safe flow',
    sets: [{ flow: 1 }],
    needsSolids: true,
    appliesTo: ({ slurry }) => !slurry.paste,
  },
  {
    name: 'Yield stress of the paste, stiff batches and free fall',
    sets: [{ pressure: 2, flow: 1 }],
    lacks: lacksSpans(1),
    appliesTo: ({ slurry }) => slurry.paste === true,
  },
  {
    name: 'Observer: pressure and flow anywhere, overpressure, slack flow, surge, forecast',
    sets: [{ pressure: 1, flow: 1 }, { pressure: 2 }],
    lacks: (line) => placesOf(line, 'flow').length === 0 && plainSpans(line).length === 0 && 'a flow meter',
  },
  { name: 'Friction by span, beds and blockages', sets: [{ pressure: 2, flow: 1 }], lacks: lacksSpans(1) },
  { name: 'Telling which span holds a bed', sets: [{ pressure: 3, flow: 1 }], lacks: lacksSpans(2) },
  { name: 'Leak detection', sets: [{ flow: 2 }] },
  {
    name: 'Leak location',
    sets: [{ flow: 2, pressure: 2 }],
    lacks: (line) =>
      lacksSpans(1)(line) || (!coversMeters(line) && 'pressure sensors along the pipe between the meters'),
  },
  { name: 'Batch tracking', sets: [{ density: 1, flow: 1 }] },
  { name: 'Tonnes in, out and in the line', sets: [{ flow: 1 }], needsSolids: true },
  {
    name: 'Pump head against its curve',
    lacks: (line) => !hasCentrifugal(line) && 'a centrifugal pump under pumps, with its water curve',
  },
  {
    name: 'Pump efficiency and energy per tonne',
    sets: [{ pressure: 1, flow: 1 }],
    needsSolids: true,
    appliesTo: hasPumps,
    lacks: ({ pumps }) => needOf(pumps, (pump) => !isMetered(pump), 'power or current'),
  },
  {
    name: 'Telling a worn pump from air or a wrong density',
    appliesTo: hasCentrifugal,
    lacks: ({ pumps }) =>
      needOf(pumps.filter(isCentrifugal), (pump) => !isMetered(pump), 'power or current') ||
      needOf(pumps, lacksEfficiencyCurve, 'efficiencyCurve'),
  },
  {
    name: 'Telling a starved pump from a worn one',
    appliesTo: (line) => line.pumps.some((pump) => isCentrifugal(pump) && pump.at === 0),
    lacks: ({ pumps }) =>
      !pumps.some((pump) => isCentrifugal(pump) && pump.sump) && 'sump, on the pump that draws from it',
  },
];

const INSTRUMENTS = { pressure: 'pressure sensor', flow: 'flow meter', density: 'density sensor' };
const KINDS = Object.keys(INSTRUMENTS) as Instrument[];

export function featuresOf(line: Line): Feature[] {
  return RULES.filter(({ appliesTo }) => appliesTo?.(line) ?? true).map((rule) => {
    const needs = missingInstruments(rule, line);
    if (rule.needsSolids && !line.slurry.solids) needs.push('slurry.solidsDensity and d50');
    const lack = needs.join(' and ') || rule.lacks?.(line);
    return lack ? { name: rule.name, enabled: false, needs: lack } : { name: rule.name, enabled: true };
  });
}

/** For each kind of instrument, the features that one more of it would enable, if it were well placed. */
export function nextSensors(line: Line): { instrument: string; adds: string[] }[] {
  const open = featuresOf(line).flatMap(({ name, enabled }) => (enabled ? [] : name));
  return KINDS.map((kind) => {
    const gained = trialSensors(line, kind)
      .flatMap((sensor) => featuresOf({ ...line, sensors: [...line.sensors, sensor] }))
      .flatMap(({ name, enabled }) => (enabled ? name : []));
    return { instrument: INSTRUMENTS[kind], adds: open.filter((name) => gained.includes(name)) };
  }).filter(({ adds }) => adds.length > 0);
}

/** One at each end, at each side of each station, and half-way between any two of those or of the present sensors. */
function trialSensors(line: Line, kind: Instrument): Sensor[] {
  const marks = [0, line.length, ...line.stations.map(({ at }) => at), ...placesOf(line, kind)].sort((a, b) => a - b);
  const places = new Set(marks.flatMap((at, i) => [at, (at + (marks[i + 1] ?? at)) / 2]));
  const sensor = { tag: '', kind, unit: '', toSi: { gain: 1, offset: 0 }, reportsOnChange: false };
  return [...places].flatMap((at) => (['upstream', 'downstream'] as const).map((side) => ({ ...sensor, at, side })));
}

/** What is missing from the set that is nearest to complete. */
function missingInstruments({ sets = [{}] }: Rule, line: Line): string[] {
  const has = (kind: Instrument): number => placesOf(line, kind).length;
  const short = (set: Partial<Counts>, kind: Instrument): number => Math.max(0, (set[kind] ?? 0) - has(kind));
  const total = (set: Partial<Counts>): number => KINDS.reduce((sum, kind) => sum + short(set, kind), 0);
  const nearest = sets.reduce((a, b) => (total(b) < total(a) ? b : a));
  return KINDS.flatMap((kind) => {
    const count = short(nearest, kind);
    return count === 0 ? [] : `${count} ${has(kind) > 0 ? 'more ' : ''}${INSTRUMENTS[kind]}${count > 1 ? 's' : ''}`;
  });
}

function lacksSpans(count: number): (line: Line) => string | false {
  return (line) => {
    if (plainSpans(line).length < count) return 'a pressure sensor on each side of each station';
    return watchedSpans(line).length < count && 'a density sensor nearer the inlet';
  };
}

/** A leak is placed by the friction that is lost beyond it. */
function coversMeters(line: Line): boolean {
  const meters = placesOf(line, 'flow');
  return watchedSpans(line).some(({ from, to }) => to > meters[0] && from < meters[meters.length - 1]);
}

function lacksEfficiencyCurve(pump: Pump): boolean {
  return pump.type === 'centrifugal' && stagesOf(pump).some(({ efficiencyCurve }) => !efficiencyCurve);
}

function needOf(pumps: readonly Pump[], lacks: (pump: Pump) => boolean, key: string): string | false {
  const ids = pumps.filter(lacks).map(({ id }) => id);
  return ids.length > 0 && `${key} for ${ids.join(', ')}`;
}
