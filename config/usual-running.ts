import { marginLimit } from '../src/alarms/settings.ts';
import { judge } from '../src/forecast/judge.ts';
import type { Judgement, OperatingWindow } from '../src/forecast/judgement.ts';
import { nominalSnapshot } from '../src/forecast/nominal-snapshot.ts';
import { Pressures } from '../src/forecast/pressures.ts';
import type { Snapshot } from '../src/forecast/snapshot.ts';
import { Transit } from '../src/forecast/transit.ts';
import { concentrateWeight } from '../src/physics/deposition/iron-concentrate.ts';
import { boreArea, sectionAt, type Line } from '../src/physics/line.ts';
import { mixtureDensity } from '../src/physics/mixture.ts';
import { geometricBlend } from '../src/physics/range.ts';
import { pumpStations } from '../src/physics/pump/station.ts';
import { stagesOf } from '../src/physics/pump/types.ts';
import type { Readings } from '../src/physics/sensor.ts';
import { filledWith, flowAt, type SteadyCase } from '../src/physics/steady/pressures.ts';
import type { MonitoredLine } from '../src/pipeline/monitor/monitored-line.ts';

/** By volume: 40 % by weight of tailings, and 65 % of iron concentrate. */
const TYPICAL_CONCENTRATION = { tailings: 0.2, ironConcentrate: 0.28 };

/** In m/s: the speed at which a line with no solids and no usual flow is shown. */
const TYPICAL_SPEED = 2;

/** What a user may ask for in place of the line's usual running. The concentration is by volume. */
export interface Asked {
  readonly flow?: number;
  readonly concentration?: number;
  readonly outletPressure?: number;
}

/** A line as it runs at a desk: on one mixture, to its farthest outlet, with every choke in service. */
export interface Running extends SteadyCase {
  readonly flow: number;
  readonly concentration: number;
  readonly snapshot: Snapshot;
  /** With every pump at hand. */
  readonly judgement: Judgement;
  /** The window's lowest flow, with its speed at the place that needs it. */
  readonly least?: NonNullable<OperatingWindow['lowest']> & { readonly velocity: number };
  /** What neither the user nor the config gave. */
  readonly assumed: Readonly<Record<keyof Asked, boolean>>;
}

/**
 * Readings for a line with no plant behind it. Pumps turn at rated speed, every status is on, and no metered water
 * joins. Of parallel trains that each have a `running` status, the first `duty` run.
 */
export function ratedReadings(line: Line, duty = 1): Readings {
  const values = line.sensors.map(({ kind }): number => (kind === 'status' ? 1 : 0));
  for (const bank of pumpStations(line).flatMap(({ banks }) => banks)) {
    const switched = bank.filter((branch) => branch.some(({ running }) => running !== undefined));
    const standby = switched.slice(Math.max(0, duty - (bank.length - switched.length))).flat();
    for (const { running } of standby) if (running !== undefined) values[running] = 0;
    for (const { speed, ratedSpeed } of bank.flat().flatMap(stagesOf))
      if (speed !== undefined) values[speed] = ratedSpeed;
  }
  return (sensor) => values[sensor];
}

/** Stands in where a sensor gives the concentration, and the config no usual one. */
export function typicalConcentration({ slurry: { solids, carrierDensity } }: Line): number {
  const weight = solids ? concentrateWeight(solids.density / carrierDensity, solids.d50) : 0;
  return geometricBlend(TYPICAL_CONCENTRATION.tailings, TYPICAL_CONCENTRATION.ironConcentrate, weight);
}

export function usualRunning(line: MonitoredLine, asked: Asked = {}): Running {
  const given = {
    flow: asked.flow ?? line.operation.flow,
    concentration: asked.concentration ?? line.slurry.concentration,
    outletPressure: asked.outletPressure ?? line.operation.outletPressure ?? (line.openOutlet ? 0 : undefined),
  };
  const { concentration = typicalConcentration(line) } = given;
  const read = ratedReadings(line);
  const density = mixtureDensity(line.slurry, concentration);
  const readings = line.sensors.map((_, i) => ratedReadings(line, Infinity)(i));
  const at = (flow: number, outletPressure = 0): SteadyCase & Pick<Running, 'snapshot' | 'judgement' | 'least'> => {
    const steady = { contents: filledWith(line, { density }, flow, read), outletPressure, read, trimsBoosters: true };
    const snapshot = { ...nominalSnapshot(line, flow, steady), readings };
    const settings = { flow, outletPressure, feed: () => density, margin: marginLimit(line.alarms) };
    const judgement = judge(new Transit(new Pressures(line, snapshot), settings), { feedIsGiven: true });
    const { lowest } = judgement.window;
    const through =
      lowest && flowAt(line, lowest.flow_m3_s, lowest.at_m, read) / boreArea(sectionAt(line, lowest.at_m).diameter);
    return { ...steady, snapshot, judgement, least: lowest && { ...lowest, velocity: through ?? 0 } };
  };
  const trial = TYPICAL_SPEED * boreArea(line.sections[0].diameter);
  // Water that joins is a share of the flow that depends on the flow, so the least is found in two rounds.
  const leastFrom = (flow: number): number => at(flow).least?.flow_m3_s ?? trial;
  const flow = given.flow ?? leastFrom(leastFrom(trial));
  const keepsFull = (): number =>
    -(at(flow).judgement.margins.find(({ limit }) => limit === 'slack-flow')?.margin ?? 0);
  return {
    ...at(flow, given.outletPressure ?? keepsFull()),
    flow,
    concentration,
    assumed: {
      flow: given.flow === undefined,
      concentration: given.concentration === undefined,
      outletPressure: given.outletPressure === undefined,
    },
  };
}
