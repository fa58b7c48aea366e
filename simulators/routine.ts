import { boreArea, volumeTo, type Line } from '../src/physics/line.ts';
import { waveSpeed } from '../src/physics/mixture.ts';
import { delayed, type Change, type PlantEvent } from './events.ts';
import { pumpSetsOf } from './plant/machinery/pump-set.ts';
import type { OperatingPoint } from './plant/operating-point.ts';

const MINUTE = 60;
/** Seconds of steady running after each operation. */
const REST = 30 * MINUTE;
/** Ramps are slow enough to keep inertia's share of a swing under this part of the pressure limit. */
const GENTLE_SWING = 0.04;
/** A flush pumps this many line volumes of water. A line that would need longer than this gets a water batch. */
const FLUSH_VOLUMES = 1.3;
const LONGEST_FLUSH = 90 * MINUTE;
const WATER_BATCH = 20 * MINUTE;
const STOP = 20 * MINUTE;

export function roundTripOf(line: Line, density: number): number {
  return (2 * line.length) / waveSpeed(line.sections[0], line.slurry, density);
}

/** Seconds in which the flow can change by this share of the normal without a surge. */
export function gentleRamp(line: Line, { flow, density, peakPressure }: OperatingPoint, change: number): number {
  const [section] = line.sections;
  const joukowsky = (density * waveSpeed(section, line.slurry, density) * flow) / boreArea(section.diameter);
  const weakest = Math.min(...line.sections.map(({ maxPressure }) => maxPressure));
  return Math.max(
    MINUTE,
    (change * roundTripOf(line, density) * (joukowsky + peakPressure / 4)) / (GENTLE_SWING * weakest),
  );
}

/** Each operation that a line is built for, one after another. */
export function routineOf(line: Line, normal: OperatingPoint): PlantEvent[] {
  // Water falls freely in a borehole, which the plant does not model.
  if (line.slurry.paste) return plannedStop(line, normal, 0);
  const flush = (FLUSH_VOLUMES * volumeTo(line, line.length)) / normal.flow;
  const gently = (change: number): number => gentleRamp(line, normal, change);
  const water = (lasts: number): Change[] => [
    { at: 0, set: 'solids', to: 0, over: MINUTE },
    { at: lasts, set: 'solids', to: 1, over: MINUTE },
  ];
  const andBack = (set: Change['set'], to: number, back: number, over: number): Change[] => [
    { at: 0, set, to, over },
    { at: over + REST, set, to: back, over },
  ];
  // The pipe that is left idle is flushed first.
  const spigot = (to: number): Change[] => [
    ...water(flush + 2 * MINUTE),
    { at: flush, set: 'outlet', to, over: MINUTE },
  ];
  const spigots = line.outlets.some(({ since }) => since !== undefined) ? 0 : line.outlets.length - 1;
  const operations: (false | Change[])[] = [
    pumpSetsOf(line, normal.flow).some((set) => set.hasStandby) && [{ at: 0, set: 'duty', to: 1, over: MINUTE }],
    line.stations.some(({ losses }) => losses.some(({ inService }) => inService !== undefined)) &&
      andBack('chokes', 1, 0, gently(0.2)),
    line.inflows.some(({ open }) => open !== undefined) && andBack('dilution', 0, 1, MINUTE),
    ...Array.from({ length: spigots }, (_, index) => spigot(index + 1)),
    spigots > 0
      ? [{ at: 0, set: 'outlet', to: 0, over: spigots * 2 * MINUTE }]
      : water(flush < LONGEST_FLUSH ? flush : WATER_BATCH),
    plannedStop(line, normal, flush < LONGEST_FLUSH ? flush : 0),
  ];
  let at = 0;
  return operations.flatMap((events) => {
    if (!events) return [];
    const start = at;
    at += REST + Math.max(...events.map((event) => event.at + (event.over ?? 0)));
    return delayed(events, start);
  });
}

/** A declared stop, after `flush` seconds of water. */
function plannedStop(line: Line, normal: OperatingPoint, flush: number): Change[] {
  const ramp = gentleRamp(line, normal, 1);
  const started = flush + MINUTE + ramp + STOP;
  const events: Change[] = [
    { at: flush, set: 'plannedStop', to: 1 },
    { at: flush + MINUTE, set: 'flow', to: 0, over: ramp },
    { at: started, set: 'flow', to: 1, over: ramp },
    { at: started + ramp + 5 * MINUTE, set: 'plannedStop', to: 0 },
  ];
  if (flush === 0) return events;
  return [
    { at: 0, set: 'solids', to: 0, over: MINUTE },
    ...events,
    { at: started + ramp + MINUTE, set: 'solids', to: 1, over: MINUTE },
  ];
}

/** The dates, in ms since 1970, on which a line has yet to be lengthened. */
export function lengthenedAfter({ outlets }: Line, start: number): number[] {
  return outlets.slice(1).flatMap(({ since }) => (since !== undefined && since > start ? since : []));
}

/** The flush, stop and restart around each of those dates, timed from `start`. */
export function lengthening(line: Line, normal: OperatingPoint, start: number): PlantEvent[] {
  const dates = lengthenedAfter(line, start);
  const flush = Math.min(LONGEST_FLUSH, (FLUSH_VOLUMES * volumeTo(line, line.length)) / normal.flow);
  const stop = plannedStop(line, normal, flush);
  const halfway = flush + MINUTE + gentleRamp(line, normal, 1) + STOP / 2;
  return dates.flatMap((since, index) => {
    const at = (since - start) / 1000;
    const joined: Change = { at, set: 'outlet', to: dates.length - 1 - index, over: MINUTE };
    return at < halfway ? [joined] : [...delayed(stop, at - halfway), joined];
  });
}
