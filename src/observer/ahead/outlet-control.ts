import type { Control } from '../../physics/line.ts';
import { clamp } from '../../physics/range.ts';
import type { Present } from '../estimate/present.ts';

const T = {
  /** A change in ln ρQ² that tests the outlet, and the s within which it must come: a front takes minutes to pass. */
  leastChange: 0.1,
  longestSeconds: 1800,
  /** Under this share of its limit, the outlet's pressure is too small to tell by. */
  leastPressure: 0.01,
  /** How near to 0 or 1 the exponent of pressure against ρQ² must be. */
  tolerance: 0.35,
  /** The largest lead in votes that is kept, so that a change of control is soon followed. */
  mostVotes: 6,
};

/**
 * Evidence of what the outlet does by itself. Across a fixed opening, pressure goes as ρQ². Under a controller it stays.
 * So each large change in ρQ² is a vote.
 */
export interface OutletEvidence {
  /** Above zero for a fixed opening, and under it for a held pressure. */
  votes: number;
  /** The logarithms of ρQ² and of the pressure that a change is measured from, and their age in seconds. */
  load: number;
  pressure: number;
  age: number;
}

export function newOutletEvidence(): OutletEvidence {
  return { votes: 0, load: NaN, pressure: NaN, age: 0 };
}

/** Call at the end of each cycle. */
export function followOutlet(evidence: OutletEvidence, { line, model, operation }: Present, seconds: number): void {
  if (line.openOutlet || line.control?.outlet) return;
  const { route, waves, gradeline } = model;
  const end = route.segments;
  const atOutlet = waves.pressureAt(end);
  const usable = operation.flowing && model.modelled && atOutlet > T.leastPressure * route.maxPressure[end];
  const load = usable ? Math.log(gradeline.density[end - 1] * waves.flowAt(route.at[end]) ** 2) : NaN;
  const pressure = Math.log(atOutlet);
  const change = load - evidence.load;
  evidence.age += seconds;
  if (Math.abs(change) < T.leastChange && evidence.age < T.longestSeconds && seconds > 0) return;
  if (Math.abs(change) >= T.leastChange && seconds > 0) {
    const exponent = (pressure - evidence.pressure) / change;
    const vote = Number(Math.abs(exponent - 1) < T.tolerance) - Number(Math.abs(exponent) < T.tolerance);
    evidence.votes = clamp(evidence.votes + vote, [-T.mostVotes, T.mostVotes]);
  }
  [evidence.load, evidence.pressure, evidence.age] = [load, pressure, 0];
}

export function outletHolds({ votes }: Readonly<OutletEvidence>): Control['outlet'] {
  return votes === 0 ? undefined : votes > 0 ? 'opening' : 'pressure';
}
