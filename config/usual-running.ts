import { concentrateWeight } from '../src/physics/deposition/iron-concentrate.ts';
import { boreArea, type Line } from '../src/physics/line.ts';
import { mixtureDensity } from '../src/physics/mixture.ts';
import { geometricBlend } from '../src/physics/range.ts';
import { pumpStations } from '../src/physics/pump/station.ts';
import { stagesOf } from '../src/physics/pump/types.ts';
import type { Readings } from '../src/physics/sensor.ts';
import { leastFlow, type LeastFlow } from '../src/physics/steady/operating-point.ts';
import { filledWith, pressureExtremes, steadyPressures, type SteadyCase } from '../src/physics/steady/pressures.ts';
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
  readonly least?: LeastFlow;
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
  const at = (flow: number, outletPressure = 0): SteadyCase => ({
    contents: filledWith(line, { density: mixtureDensity(line.slurry, concentration) }, flow, read),
    outletPressure,
    read,
    trimsBoosters: true,
  });
  const trial = given.flow ?? TYPICAL_SPEED * boreArea(line.sections[0].diameter);
  const least = leastFlow(line, steadyPressures(line, trial, at(trial)), line.alarms.depositionRisk.margin);
  const flow = given.flow ?? (least && least.flow > 0 ? least.flow : trial);
  const keepsFull = (): number =>
    line.minPressure - pressureExtremes(line, steadyPressures(line, flow, at(flow))).lowest.pressure;
  return {
    ...at(flow, given.outletPressure ?? keepsFull()),
    flow,
    concentration,
    least,
    assumed: {
      flow: given.flow === undefined,
      concentration: given.concentration === undefined,
      outletPressure: given.outletPressure === undefined,
    },
  };
}
