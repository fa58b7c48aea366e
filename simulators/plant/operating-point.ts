import { GRAVITY } from '../../src/physics/constants.ts';
import { transitionVelocity } from '../../src/physics/friction/bingham.ts';
import { boreArea, elevationAt, sectionAt, type Line } from '../../src/physics/line.ts';
import { mixtureDensity } from '../../src/physics/mixture.ts';
import { fallsThroughZero } from '../../src/physics/solve.ts';
import type { SteadySlurry } from './contents.ts';
import { steadyHeavyLiquid } from './heavy-liquid/heavy-liquid.ts';
import { centrifugalsAt, pumpSetsOf, usualWork } from './machinery/pump-set.ts';
import { chokeResistance } from './machinery/valves.ts';

/** By volume, where the config leaves it to a density sensor. */
const USUAL_CONCENTRATION = 0.25;
/** m/s, where neither settling nor laminar flow asks for more. */
const USUAL_VELOCITY = 1.5;
/** m/s. No line runs faster. */
const FASTEST = 12;
/** Over the deposit velocity: where the line runs if its pressure limit allows, and the least that is tried. */
const USUAL_MARGIN = 1.35;
const LEAST_MARGIN = 1.15;

/** Room kept from each pressure limit, as a share of the lowest maxPressure. */
const HEADROOM = 0.06;
/** Pa. The outlet valve needs a drop to work with, and an open outlet has next to none. */
const LEAST_VALVE_DROP = 5000;
/** Friction may be this far from the normal, through rate changes and mismatch. */
const FRICTION_RANGE = [0.3, 1.35];

/** With no outlet valve to hold up its suction, a booster on a drive makes at most this share of its pipe's need. */
const BOOSTER_SHARE = 0.6;

/** How the line is run when all is normal. */
export interface OperatingPoint {
  readonly flow: number;
  readonly concentration: number;
  readonly density: number;
  readonly outletPressure: number;
  /** The flow under which solids settle somewhere. 0 without solids. */
  readonly depositFlow: number;
  /** The outlet pressure under which the line runs slack somewhere. */
  readonly slackPressure: number;
  /** The highest pressure that batches, rate changes and stops are expected to bring. */
  readonly peakPressure: number;
  /** By station: the jump in pressure that it holds at any flow, and the part that goes as the flow squared. */
  readonly jumps: readonly { readonly held: number; readonly dynamic: number }[];
}

export type Wishes = Partial<Pick<OperatingPoint, 'flow' | 'concentration' | 'outletPressure'>>;

/** The solids fraction by volume that a line usually carries. */
export function usualConcentration({ slurry }: Line, wishes: Wishes = {}): number {
  return slurry.solids ? (wishes.concentration ?? slurry.concentration ?? USUAL_CONCENTRATION) : 0;
}

/**
 * Above the deposit velocity and inside the pressure limits, as far as the line allows both. An operator knows only the
 * config's deposit velocity, so the flow keeps above that as well as the true one of `settling`.
 */
export function chooseOperatingPoint(line: Line, wishes: Wishes = {}, settling?: SteadySlurry): OperatingPoint {
  const { slurry, sections } = line;
  const concentration = usualConcentration(line, wishes);
  const density = mixtureDensity(slurry, concentration);
  const nominal = steadyHeavyLiquid(line, concentration);
  const legs = legsOf(line, settling ?? nominal);
  const depositFlowOf = (model: SteadySlurry): number =>
    Math.max(
      ...legs.map(
        ({ section, length, rise }) => boreArea(section.diameter) * model.depositVelocity(section, rise / length),
      ),
    );
  const depositFlow = depositFlowOf(settling ?? nominal);
  const widest = Math.max(...sections.map(({ diameter }) => boreArea(diameter)));
  const laminarFlow =
    slurry.bingham && !slurry.paste ? widest * transitionVelocity(slurry.bingham.yieldStress, density) : 0;
  const limit = Math.max(depositFlow, depositFlowOf(nominal), laminarFlow);
  const wanted = wishes.flow ?? line.operation.flow ?? flowOnCurve(line, legs, density, limit);
  const least = wanted ?? Math.max(LEAST_MARGIN * limit, (widest * USUAL_VELOCITY) / 100);
  let flow = wanted ?? Math.max(USUAL_MARGIN * limit, widest * USUAL_VELOCITY);
  for (; ; flow = Math.max(least, 0.95 * flow)) {
    const {
      fits,
      outletPressure: chosen,
      peakOverOutlet,
      slackPressure,
      jumps,
    } = fitPressures(line, legs, flow, density);
    if (!fits && flow > least) continue;
    const outletPressure = wishes.outletPressure ?? Math.max(LEAST_VALVE_DROP, line.operation.outletPressure ?? chosen);
    const peakPressure = outletPressure + peakOverOutlet;
    return { flow, concentration, density, outletPressure, depositFlow, slackPressure, peakPressure, jumps };
  }
}

/** Pumps with no drive and no outlet valve run where their curve crosses the line's, if it does above the `least` flow. */
function flowOnCurve(line: Line, legs: readonly Leg[], density: number, least: number): number | undefined {
  const pumps = centrifugalsAt(pumpSetsOf(line, USUAL_MARGIN * least), 0);
  if (!pumps || pumps.driven || !line.openOutlet) return undefined;
  const spare = (flow: number): number => {
    const work = usualWork(flow, density);
    const marks = envelopeOf(line, legs, flow, density, jumpsOf(line, legs, flow, density));
    return pumps.suction(work) + pumps.rise(work) - marks[marks.length - 1].normal - LEAST_VALVE_DROP;
  };
  const fastest = FASTEST * boreArea(line.sections[0].diameter);
  return spare(least || fastest / 1000) > 0 ? fallsThroughZero(spare, least, fastest) : undefined;
}

/** Pipe of one slope and one section, with no station inside. */
interface Leg {
  readonly from: number;
  readonly length: number;
  readonly rise: number;
  readonly section: Line['sections'][number];
  /** The pressure that friction takes from it. */
  readonly lossAt: (flow: number) => number;
}

function legsOf(line: Line, slurry: SteadySlurry): Leg[] {
  const marks = [...line.profile, ...line.stations].map(({ at }) => at).concat(line.sections.map(({ to }) => to));
  const places = [...new Set(marks)].sort((a, b) => a - b);
  return places.slice(1).map((to, index) => {
    const from = places[index];
    const rise = elevationAt(line, to) - elevationAt(line, from);
    const section = sectionAt(line, from);
    const lossAt = (flow: number): number => (to - from) * slurry.gradient(section, flow / boreArea(section.diameter));
    return { from, length: to - from, rise, section, lossAt };
  });
}

/** A booster makes up for the pipe as far as the next station. A choke of unknown loss takes half the fall from the one before. */
function jumpsOf(line: Line, legs: readonly Leg[], flow: number, density: number): OperatingPoint['jumps'] {
  const places = [0, ...line.stations.map(({ at }) => at), line.length];
  const sets = pumpSetsOf(line, flow);
  return line.stations.map((station, index) => {
    const { kind, at, losses } = station;
    if (kind === 'valve' || losses.length > 0) {
      return { held: 0, dynamic: -density * GRAVITY * chokeResistance(station, 0) * flow * flow };
    }
    const pump = centrifugalsAt(sets, at);
    const [from, to] = kind === 'booster' ? [at, places[index + 2]] : [places[index], at];
    const served = legs.filter((leg) => leg.from >= from && leg.from < to);
    const loss = served.reduce((sum, leg) => sum + leg.lossAt(flow), 0);
    const lift = density * GRAVITY * (elevationAt(line, to) - elevationAt(line, from));
    if (pump) {
      const rated = pump.rise(usualWork(flow, density));
      const slowed = line.openOutlet && pump.driven && loss + lift > 0;
      return { held: 0, dynamic: slowed ? Math.min(rated, BOOSTER_SHARE * (loss + lift)) : rated };
    }
    return kind === 'booster'
      ? { held: Math.max(0, lift), dynamic: loss }
      : { held: Math.min(0, lift / 2), dynamic: -loss / 4 };
  });
}

interface Fit extends Pick<OperatingPoint, 'outletPressure' | 'slackPressure' | 'jumps'> {
  readonly fits: boolean;
  readonly peakOverOutlet: number;
}

function fitPressures(line: Line, legs: readonly Leg[], flow: number, density: number): Fit {
  const jumps = jumpsOf(line, legs, flow, density);
  const marks = envelopeOf(line, legs, flow, density, jumps);
  const room = HEADROOM * Math.min(...line.sections.map(({ maxPressure }) => maxPressure));
  const floorOf = (key: 'low' | 'normal'): number => line.minPressure + room - Math.min(...marks.map((m) => m[key]));
  const ceilingOf = (key: 'high' | 'normal'): number => Math.min(...marks.map((m) => m.limit - m[key])) - room;
  const [floor, ceiling] = [floorOf('normal'), ceilingOf('normal')];
  const slackPressure = floor - room;
  const peakOverOutlet = Math.max(...marks.map(({ high }) => high));
  const fit = (fits: boolean, pressure: number): Fit => {
    return { fits, outletPressure: Math.max(LEAST_VALVE_DROP, pressure), slackPressure, peakOverOutlet, jumps };
  };
  if (line.openOutlet) return fit(ceiling >= 0, 0);
  const safest = Math.max(floor, Math.min(floorOf('low'), (floorOf('low') + ceilingOf('high')) / 2, ceiling));
  const pump = centrifugalsAt(pumpSetsOf(line, flow), 0);
  if (!pump) return fit(floor <= ceiling, safest);
  const work = usualWork(flow, density);
  const left = pump.suction(work) + pump.rise(work) - marks[marks.length - 1].normal;
  if (!pump.driven) return fit(left >= floor, left);
  return fit(floor <= Math.min(ceiling, left), Math.max(safest, Math.min(left, ceilingOf('high'))));
}

/** A pressure over the outlet's: in normal running, and its extremes with one water batch at any rate or at rest. */
interface Mark {
  readonly limit: number;
  readonly normal: number;
  readonly low: number;
  readonly high: number;
}

/** From the outlet back to the inlet. */
function envelopeOf(line: Line, legs: readonly Leg[], flow: number, density: number, jumps: Fit['jumps']): Mark[] {
  const lighter = GRAVITY * (line.slurry.carrierDensity - density);
  const here = { still: 0, moving: 0, waterLow: 0, waterHigh: 0 };
  const marks: (typeof here & { limit: number })[] = [];
  let [runLow, runHigh, meanMoving] = [0, 0, 0];
  for (const leg of legs.toReversed()) {
    const loss = leg.lossAt(flow);
    marks.push({ ...here, limit: leg.section.maxPressure });
    meanMoving += ((here.moving + loss / 2) * leg.length) / line.length;
    here.still += density * GRAVITY * leg.rise;
    here.moving += loss;
    runLow = Math.min(0, runLow + lighter * leg.rise);
    runHigh = Math.max(0, runHigh + lighter * leg.rise);
    here.waterLow = Math.min(here.waterLow, runLow);
    here.waterHigh = Math.max(here.waterHigh, runHigh);
    marks.push({ ...here, limit: leg.section.maxPressure });
    const station = line.stations.findIndex(({ at }) => at === leg.from);
    if (station >= 0) {
      here.still -= jumps[station].held;
      here.moving -= jumps[station].dynamic;
    }
  }
  return marks.map(({ limit, still, moving, waterLow, waterHigh }) => {
    // A line that is shut in at both ends keeps its mean pressure.
    const cases = [moving, meanMoving].flatMap((loss) => FRICTION_RANGE.map((share) => share * loss));
    const low = still + waterLow + Math.min(...cases);
    return { limit, normal: still + moving, low, high: still + waterHigh + Math.max(...cases) };
  });
}
