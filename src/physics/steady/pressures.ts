import { GRAVITY } from '../constants.ts';
import { boreArea, elevationAt, sectionAt, type Line, type Section, type Station } from '../line.ts';
import { boostersOf } from '../pump/boosters.ts';
import { pumpStations, stationDuty } from '../pump/station.ts';
import { inflowRate, stationLoss } from '../routing.ts';
import type { Readings } from '../sensor.ts';
import { settledFriction, type Mixture } from './j-curve.ts';
import { Walk } from './walk.ts';

/** One mixture, from the end of the batch before it, or from the inlet, to a place. */
export interface PlacedBatch extends Mixture {
  readonly to: number;
}

/** All that sets a steady line's pressures but its flow. */
export interface SteadyCase {
  /** In order. The last one fills the rest of the line. */
  readonly contents: readonly PlacedBatch[];
  readonly outletPressure: number;
  /** Gives the speeds of booster pumps, the chokes in service and the water that joins. */
  readonly read: Readings;
  /** Where the line discharges. Its length by default. */
  readonly end?: number;
  /** Known jumps in pressure by station id, which replace what its pumps or chokes would give. */
  readonly jumps?: Readonly<Record<string, number>>;
  /** Whether a booster with a drive slows down, rather than draw its suction under its limit. */
  readonly trimsBoosters?: boolean;
}

/** A length of straight pipe with one mixture and one flow in it. A station is one of no length. */
export interface Stretch {
  readonly section: Section;
  readonly flow: number;
}

export interface SteadyLine {
  /** Stretch i runs from point i to i + 1. */
  readonly points: readonly { readonly at: number; readonly elevation: number; readonly maxPressure: number }[];
  readonly stretches: readonly Stretch[];
  readonly walk: Walk;
  /** What the inlet must give. Where the line runs slack, the summit sets it and not the outlet. */
  readonly inletPressure: number;
  /** Seconds from the inlet to the outlet. */
  readonly transitTime: number;
  /** The mean share of the bore that beds take. */
  readonly bedFraction: number;
}

/** The flow at a place. `flow` is that which leaves the inlet, with the water that joins there. */
export function flowAt(line: Line, flow: number, at: number, read: Readings): number {
  return line.inflows.reduce(
    (sum, inflow) => (inflow.at > 0 && inflow.at <= at ? sum + inflowRate(line, inflow, read) : sum),
    flow,
  );
}

/** A line that has been fed one mixture for a whole transit, thinned by each supply of water along it. */
export function filledWith(line: Line, mixture: Mixture, flow: number, read: Readings): PlacedBatch[] {
  const { carrierDensity } = line.slurry;
  const joins = line.inflows.flatMap(({ at }) => (at > 0 ? [at] : []));
  return [0, ...joins].map((from, i) => ({
    ...mixture,
    to: joins.at(i) ?? line.length,
    density:
      carrierDensity + (mixture.density - carrierDensity) * (flow > 0 ? flow / flowAt(line, flow, from, read) : 1),
  }));
}

/**
 * Pressures along a line at a steady flow of zero or more, worked back from the outlet. A booster with no curve and no
 * known jump is taken to draw its suction down to its limit.
 */
export function steadyPressures(line: Line, flow: number, given: SteadyCase): SteadyLine {
  const { contents, outletPressure, read, end = line.length } = given;
  const marks = [line.profile, line.stations, line.inflows].flatMap((parts) => parts.map(({ at }) => at));
  const joints = [line.sections, contents].flatMap((parts) => parts.map(({ to }) => to));
  const places = [...new Set([0, end, ...marks, ...joints])].filter((at) => at >= 0 && at <= end).sort((a, b) => a - b);
  const stretches: (Stretch & { from: number; mixture: Mixture; fall: number; suction: number })[] = [];
  let [transitTime, bedFraction] = [0, 0];
  let friction = { fluid: 0, solids: 0, bedFraction: 0 };
  for (const [i, to] of places.slice(1).entries()) {
    const from = places[i];
    const section = sectionAt(line, from);
    const mixture = contents.find((batch) => from < batch.to) ?? contents[contents.length - 1];
    const here = { from, section, mixture, flow: flowAt(line, flow, from, read), suction: -Infinity };
    const speed = here.flow / boreArea(section.diameter);
    const last = stretches.at(-1);
    if (last?.section !== section || last.mixture !== mixture || last.flow !== here.flow) {
      friction = settledFriction(line, section, mixture, speed);
    }
    const station = line.stations.find(({ at }) => at === from);
    if (station) {
      const jump = jumpAt(line, station, here.flow, mixture, given);
      const driven = line.pumps.some(
        (pump) => pump.at === from && pump.type === 'centrifugal' && pump.speed !== undefined,
      );
      const least = boostersOf(line).find(({ at }) => at === from)?.minSuction ?? line.minPressure;
      const suction = jump === undefined || (given.trimsBoosters && driven) ? least : -Infinity;
      // Its suction is in the pipe before it.
      stretches.push({ ...here, section: last?.section ?? section, fall: -(jump ?? Infinity), suction });
    }
    const weight = mixture.density * GRAVITY * (elevationAt(line, to) - elevationAt(line, from));
    stretches.push({ ...here, fall: weight + (friction.fluid + friction.solids) * (to - from) });
    transitTime += ((to - from) * (1 - friction.bedFraction)) / speed;
    bedFraction += (friction.bedFraction * (to - from)) / end;
  }
  const points = [...stretches.map(({ from }) => from), end].map((at, i, all) => {
    // Where two sections meet with no station between them, the weaker sets the limit.
    const beside = stretches.slice(i === 0 || all[i - 1] === at ? i : i - 1, i + 1);
    return {
      at,
      elevation: elevationAt(line, at),
      maxPressure: Math.min(...beside.map(({ section }) => section.maxPressure)),
    };
  });
  const walk = new Walk(line, points);
  stretches.forEach(({ fall, suction }, i) => ([walk.fall[i], walk.suction[i]] = [fall, suction]));
  walk.walkBack(outletPressure);
  return { points, stretches, walk, inletPressure: walk.actual[0], transitTime, bedFraction };
}

/** The rise in pressure across a station, or undefined for a booster of which nothing is known. */
function jumpAt(
  line: Line,
  station: Station,
  flow: number,
  mixture: Mixture,
  { read, jumps }: SteadyCase,
): number | undefined {
  if (jumps && Object.hasOwn(jumps, station.id)) return jumps[station.id];
  if (station.kind !== 'booster') return -stationLoss(station, flow, mixture.density, read);
  const pumps = pumpStations(line).find(({ at, banks }) => at === station.at && banks.length > 0);
  return pumps && stationDuty(pumps, flow, { ...mixture, slurry: line.slurry }, read).rise;
}
