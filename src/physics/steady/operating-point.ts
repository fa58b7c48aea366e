import { boreArea, type Line } from '../line.ts';
import { pumpStations, stationDuty } from '../pump/station.ts';
import { fallsThroughZero } from '../solve.ts';
import { steadyPressures, type SteadyCase } from './pressures.ts';

/** In m/s. No slurry line runs faster, so a search for a flow ends here. */
export const FASTEST = 15;

/** A search first steps through its flows, as the system curve has a knee and may be crossed twice. */
const STEPS = 120;

/** Halvings of one step, which leave a few parts in a million of the flow. */
const ROUNDS = 14;

/** The flow, in m³/s, at the top of any search. */
export function highestFlow({ sections }: Line): number {
  return FASTEST * Math.min(...sections.map(({ diameter }) => boreArea(diameter)));
}

/** The inlet pressure that each flow needs, with any bed at its full depth. */
export function systemCurve(line: Line, flows: readonly number[], given: SteadyCase): number[] {
  return flows.map((flow) => steadyPressures(line, flow, given).inletPressure);
}

/**
 * The flow at which the centrifugal pumps at the inlet give what the line needs. Of two such flows it is the higher,
 * which is the stable one. Undefined where there are no such pumps, or they cannot hold any flow.
 */
export function operatingFlow(line: Line, given: SteadyCase, suctionPressure = 0): number | undefined {
  const station = pumpStations(line).find(({ at, banks }) => at === 0 && banks.length > 0);
  if (!station) return undefined;
  const pumped = { ...given.contents[0], slurry: line.slurry };
  const surplus = (flow: number): number =>
    suctionPressure +
    stationDuty(station, flow, pumped, given.read).rise -
    steadyPressures(line, flow, given).inletPressure;
  const step = highestFlow(line) / STEPS;
  for (let i = STEPS - 1; i > 0; i--) {
    if (surplus(i * step) > 0) return fallsThroughZero(surplus, i * step, (i + 1) * step, ROUNDS);
  }
  return undefined;
}
