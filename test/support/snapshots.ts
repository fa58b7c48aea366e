import { NOMINAL_FRICTION } from '../../src/forecast/snapshot.ts';
import { steadyPressures } from '../../src/physics/steady/pressures.ts';
import { Route } from '../../src/physics/waterhammer/route.ts';

const CELLS = 256;

/**
 * A line in the steady state that the published models give, as a monitor that had seen it all would have it. `batches` are
 * pairs of an end in metres and a density, on a line of one bore.
 */
export function steadySnapshot(line, { flow, outletPressure = 0, batches, readings = [], jumps, ...more }) {
  const route = new Route(line);
  const contents = batches.map(([to, density]) => ({ to, density }));
  const marked = { ...line, profile: Array.from(route.at, (at, i) => ({ at, elevation: route.elevation[i] })) };
  const { points, walk } = steadyPressures(marked, flow, { contents, outletPressure, jumps, read: (i) => readings[i] });
  const pointOf = (at, i) => points[route.at[i + 1] === at ? 'findIndex' : 'findLastIndex']((point) => point.at === at);
  const snapshot = {
    time: Date.UTC(2026, 0, 1, 12),
    points: Array.from(route.at, (at, i) => ({
      at,
      elevation: route.elevation[i],
      maxPressure: route.maxPressure[i],
      pressure: walk.ifFull[pointOf(at, i)],
      sigma: 0,
    })),
    segments: Array.from(route.section, (section) => ({
      section,
      flowRatio: 1,
      friction: NOMINAL_FRICTION,
      doubt: 0,
      slack: false,
    })),
    contents: Array.from(
      { length: CELLS },
      (_, i) => contents.find(({ to }) => (i + 0.5) / CELLS < to / line.length).density,
    ),
    feed: contents[0].density,
    solidsFrom: 0.02,
    fronts: contents
      .slice(1)
      .map(({ density }, i) => ({ at: contents[i].to, densityAhead: density, densityBehind: contents[i].density })),
    flow,
    usualFlow: flow,
    volumeScale: 1,
    readings,
    depositFactor: 1,
    depositAllowance: 1,
    depositSigma: 0,
    bedFraction: 0,
    frictionSigma: { water: 0.04, slurry: 0.04 },
    variation: { flow: 0, feed: 0, outlet: 0 },
    measuredShare: 1,
    unswept: 0,
    ...more,
  };
  return { line, snapshot };
}
