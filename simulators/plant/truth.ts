import type { Plant } from './plant.ts';

/** The state of the line as far as the outlet in use, for judging a monitor against. */
export interface Truth {
  readonly inletFlow: number;
  readonly outletFlow: number;
  /** Through leaks and dump valves. */
  readonly lostFlow: number;
  /** The line's mean. */
  readonly velocity: number;
  readonly lowestPressure: number;
  /** The same of the places from which the pipe falls, which leaves out a level open end. */
  readonly lowestAboveFall: number;
  /** The highest pressure as a share of the limit at its place. */
  readonly pressureLoad: number;
  /** V/Vd − 1 at the worst place, by the true deposit velocity. Infinity without solids. */
  readonly margin: number;
  /** The deposit velocity and the median grain size at that place. Undefined without solids. */
  readonly depositVelocity?: number;
  readonly d50?: number;
  /** The largest share of the bore that a bed takes. */
  readonly bed: number;
  /** The share of the line's volume that beds take. */
  readonly bedFraction: number;
  /** Whether solids are carried in laminar flow anywhere. */
  readonly laminar: boolean;
  /** Of a paste, in the softest reach. */
  readonly leastYieldStress?: number;
  /** The largest vapour cavity, if one is open: its place and volume. */
  readonly cavity?: { readonly at: number; readonly volume: number };
  /** At the start of each reach. */
  readonly pressures: Float64Array;
}

export function truthOf(plant: Plant): Truth {
  const { nodes, points, pointOfNode, sections } = plant.grid;
  const { startFlow, endFlow, startPressure, draw, cavity } = plant.pipe.state;
  const { speed, ratings } = plant.reaches.state;
  let [lowestPressure, pressureLoad, margin, laminar] = [Infinity, -Infinity, Infinity, false];
  let lowestAboveFall = Infinity;
  let [worst, bedVolume, travel] = [-1, 0, 0];
  const { flowing, joining } = plant.machinery;
  sections.slice(0, flowing).forEach(({ maxPressure }, reach) => {
    const [first, last] = [pointOfNode[reach], pointOfNode[reach + 1]];
    for (let point = first; point <= last; point++) {
      const alongReach = (points[point].at - nodes[reach]) / (nodes[reach + 1] - nodes[reach]);
      const past = point > first ? 1 : 0;
      const pressure = plant.pressureAt({ reach, alongReach, point: point - past, pastPoint: past });
      lowestPressure = Math.min(lowestPressure, pressure);
      if (point < last && points[point + 1].elevation < points[point].elevation)
        lowestAboveFall = Math.min(lowestAboveFall, pressure);
      pressureLoad = Math.max(pressureLoad, pressure / maxPressure);
    }
    const { settlesAt, bed } = ratings[reach];
    bedVolume += bed * (points[last].volume - points[first].volume);
    travel += speed[reach] * (nodes[reach + 1] - nodes[reach]);
    if (settlesAt === 0) return;
    if (speed[reach] / settlesAt - 1 < margin) [margin, worst] = [speed[reach] / settlesAt - 1, reach];
    laminar ||= ratings[reach].laminar;
  });
  const volume = Math.max(...cavity);
  const { solids } = plant.line.slurry;
  return {
    inletFlow: startFlow[0],
    outletFlow: endFlow[flowing - 1],
    lostFlow: draw.reduce((sum, each, node) => sum + (node > 0 ? Math.max(0, each + joining[node]) : 0), 0),
    velocity: travel / nodes[flowing],
    lowestPressure,
    lowestAboveFall,
    pressureLoad,
    margin,
    ...(solids && worst >= 0 && { depositVelocity: ratings[worst].settlesAt, d50: solids.d50 * ratings[worst].grind }),
    bed: Math.max(...ratings.slice(0, flowing).map(({ bed }) => bed)),
    bedFraction: bedVolume / points[pointOfNode[flowing]].volume,
    laminar,
    ...(plant.line.slurry.paste && {
      leastYieldStress: Math.min(...ratings.map(({ yieldStress = 0 }) => yieldStress)),
    }),
    ...(volume > 0 && { cavity: { at: nodes[cavity.indexOf(volume)], volume } }),
    pressures: startPressure.slice(),
  };
}
