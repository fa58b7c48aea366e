import { GRAVITY } from '../../src/physics/constants.ts';

const MOST_BOOSTERS = 2;
/** A booster is sized for this share of what its length of pipe takes, so that a water batch leaves it some suction. */
const BOOSTER_SHARE = 0.33;

/**
 * Gives an open line a train of pumps on a drive, taken as one, sized from a simulation of it without pumps. If it is
 * `boosted`, every second inner gauge becomes the suction of another.
 */
export function addCentrifugalPumps(random, entry, simulation, boosted) {
  const { flow, density } = simulation.normal;
  const inner = entry.sensors.filter(({ kind }) => kind === 'pressure').slice(1, -1);
  const suctions = inner.filter((_, index) => boosted && index % 2 === 0).slice(0, MOST_BOOSTERS);
  const [atInlet, ...onward] = ['0 m', ...suctions.map(({ at }) => at)].map(
    (at) => simulation.probe(parseFloat(at)).pressure,
  );
  const pump = (number, suction, discharge, rise) => {
    const head = (random.between(1.15, 1.4) * rise) / (density * GRAVITY);
    const droop = random.between(0.08, 0.22);
    const point = (share) => [
      `${(3600 * share * flow).toFixed(0)} m3/h`,
      `${(head * (1 + droop * (1 - share ** 2))).toFixed(1)} m`,
    ];
    entry.sensors.push({ tag: `ST-${number}`, kind: 'speed', unit: 'rpm' });
    return {
      id: `P-${number}`,
      suction,
      discharge,
      flow: 'FT-1',
      speed: `ST-${number}`,
      ratedSpeed: '600 rpm',
      impellerDiameter: `${Math.round(3.2 * parseFloat(entry.pipe.innerDiameter))} mm`,
      waterCurve: [0, 0.45, 0.9, 1.35, 1.8].map(point),
    };
  };
  entry.sensors.push({ tag: 'PT-0', kind: 'pressure', unit: 'kPa' });
  entry.pumps = [pump(1, 'PT-0', 'PT-1', atInlet - BOOSTER_SHARE * (onward[0] ?? 0))];
  suctions.forEach((gauge, index) => {
    const rise = BOOSTER_SHARE * (onward[index] - (onward[index + 1] ?? 0));
    entry.sensors.push({ ...gauge, tag: `${gauge.tag}D` });
    entry.pumps.push(pump(index + 2, gauge.tag, `${gauge.tag}D`, rise));
  });
}
