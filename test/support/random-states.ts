import { Random } from '../../simulators/random.ts';
import { boreArea } from '../../src/physics/line.ts';
import { steadyPressures } from '../../src/physics/steady/pressures.ts';
import { flow, lineWith, points, pressure } from '../simulators/lines.ts';
import { steadySnapshot } from './snapshots.ts';

const LENGTH = 6000;
const AREA = boreArea(0.25);

/** A line, a state of it and a what-if case, drawn from a seed. About half of them pass a limit of some sort. */
export function randomState(seed) {
  const random = new Random(seed);
  const between = (low, high) => random.between(low, high);
  const pick = (...choices) => choices[Math.floor(between(0, choices.length))];
  const [deposit, openOutlet, sand] = [between(1.2, 2.2), pick(true, false, false), pick(true, false)];
  const rate = deposit * AREA * between(0.9, 1.5);
  const [dense, outletPressure] = [between(1300, 1700), openOutlet ? 0 : between(1e5, 1.5e6)];
  const batches = pick(
    [[LENGTH, dense]],
    [
      [between(1000, 5000), dense],
      [LENGTH, 1000],
    ],
    [
      [between(1000, 5000), 1000],
      [LENGTH, dense],
    ],
  );
  const keys = {
    profile: points([
      [0, 0],
      [3000, between(-20, 90)],
      [LENGTH, between(-20, 40)],
    ]),
    slurry: {
      solidsDensity: '3000 kg/m3',
      carrierDensity: '1000 kg/m3',
      d50: sand ? '200 um' : '45 um',
      concentration: '25 %',
    },
    deposition: { velocity: `${deposit} m/s` },
    sensors: [pressure('PT-1', 0), flow('FT-1', 0), { tag: 'ST-1', kind: 'speed', unit: 'rpm' }],
  };
  const pipe = (limit) => ({
    innerDiameter: '250 mm',
    waveSpeed: '1000 m/s',
    roughness: '0.05 mm',
    maxPressure: `${limit} Pa`,
    openOutlet,
  });
  const full = { contents: [{ to: LENGTH, density: dense }], outletPressure, read: () => NaN };
  const needed = Math.max(5e5, steadyPressures(lineWith({ ...keys, pipe: pipe(2e7) }), rate, full).inletPressure);
  const head = (between(0.9, 1.8) * needed) / (9.81 * dense);
  const pumps = pick(
    [],
    [{ id: 'P', type: 'piston', strokes: 'ST-1', displacement: `${rate * between(1, 1.6)} m3`, ratedSpeed: '60 rpm' }],
    [
      {
        ...{ id: 'P', discharge: 'PT-1', flow: 'FT-1', speed: 'ST-1', ratedSpeed: '60 rpm', impellerDiameter: '1 m' },
        waterCurve: [0, 1, 2].map((times) => [`${times * rate} m3/s`, `${head * (1.15 - 0.15 * times ** 2)} m`]),
      },
    ],
  );
  const line = lineWith({ ...keys, pumps, pipe: pipe(Math.max(2 * outletPressure, needed * between(0.95, 2.5))) });
  const bed = pick(undefined, undefined, undefined, {
    ...{ at: 2000, deepest: between(0.02, 0.2), mass: between(5e3, 5e4), probability: 0.9 },
    ...{ trend: pick('growing', 'clearing'), clearingFlow: deposit * AREA },
  });
  const given = steadySnapshot(line, {
    flow: rate,
    outletPressure,
    batches,
    readings: [0, rate, 0.9],
    bed,
    depositSigma: 0.1,
  });
  const changes = pick({}, {}, { flow_m3_s: rate * between(0.6, 2) }, { feed_density_kg_m3: between(1000, 2100) });
  return { given, changes };
}
