import { conditionsIn } from '../physics/deposition/conditions.ts';
import { depositVelocity, likeliestDepositVelocity } from '../physics/deposition/rule.ts';
import type { Line } from '../physics/line.ts';
import { concentrationOf } from '../physics/mixture.ts';
import { TRACE_OF_SOLIDS } from '../physics/steady/j-curve.ts';
import { steadyPressures, type SteadyCase } from '../physics/steady/pressures.ts';
import { TUNING } from '../tuning.ts';
import { finite } from './forecast.ts';
import { NOMINAL_FRICTION, type Snapshot } from './snapshot.ts';

/** A line that is full of its first batch at a flow above zero, by its config alone. */
export function nominalSnapshot(line: Line, flow: number, given: SteadyCase): Snapshot {
  const { stretches, points, walk, bedFraction } = steadyPressures(line, flow, given);
  const { density } = given.contents[0];
  return {
    time: 0,
    nominal: true,
    points: points.map((point, i) => ({ ...point, pressure: walk.ifFull[i], sigma: 0 })),
    segments: stretches.map((stretch, i) => ({
      section: line.sections.indexOf(stretch.section),
      flowRatio: stretch.flow / flow,
      friction: NOMINAL_FRICTION,
      doubt: 0,
      slack: i >= walk.exemptFrom && walk.ifFull[i] === 0,
      fullRise: walk.ifFull[i] === walk.suction[i] ? finite(-walk.fall[i]) : undefined,
    })),
    contents: Array.from({ length: TUNING.forecast.cells }, () => density),
    feed: density,
    solidsFrom: TRACE_OF_SOLIDS,
    fronts: [],
    flow,
    usualFlow: flow,
    volumeScale: 1,
    readings: line.sensors.map((_, i) => given.read(i)),
    depositFactor: 1,
    depositAllowance: allowanceOf(line, density),
    depositSigma: 0,
    bedFraction,
    frictionSigma: { water: 0, slurry: 0 },
    variation: { flow: 0, feed: 0, outlet: 0 },
    measuredShare: 1,
    unswept: 0,
  };
}

/** A calibration's upper bound over its best estimate. */
function allowanceOf({ slurry, sections, deposition }: Line, density: number): number {
  const concentration = concentrationOf(slurry, density);
  if (!slurry.solids || concentration < TRACE_OF_SOLIDS) return 1;
  const conditions = conditionsIn(sections[0].diameter, slurry, slurry.solids, concentration);
  return depositVelocity(deposition, conditions).velocity / likeliestDepositVelocity(deposition, conditions);
}
