import { Simulation } from '../../simulators/simulation.ts';
import { lineWith, points } from '../simulators/lines.ts';
import { WatchedPlant } from './watched-plant.ts';

const gauge = (tag, at) => ({ tag, kind: 'pressure', at: `${at} m`, unit: 'kPa' });

/** Five kilometres of tailings, from a centrifugal pump on a drive to an open end. `head` scales the pump's curve. */
export const tailingsKeys = (head = 1) => ({
  pipe: {
    innerDiameter: '350 mm',
    wallThickness: '10 mm',
    roughness: '0.05 mm',
    maxPressure: '6 MPa',
    openOutlet: true,
  },
  profile: points([
    [0, 0],
    [1500, 12],
    [3200, 15],
    [5000, 34],
  ]),
  slurry: { solidsDensity: '2750 kg/m3', d50: '170 um', fines: '30 %', concentration: '22 %' },
  sensors: [
    ...[0, 1600, 3300, 4900].map((at, index) => gauge(`PT-${index + 1}`, at)),
    { tag: 'FT-1', kind: 'flow', at: '0 m', unit: 'm3/h' },
    { tag: 'DT-1', kind: 'density', at: '0 m', unit: 'kg/m3' },
    { tag: 'ST-1', kind: 'speed', unit: 'rpm' },
  ],
  pumps: [
    {
      id: 'P-1',
      discharge: 'PT-1',
      flow: 'FT-1',
      speed: 'ST-1',
      ratedSpeed: '650 rpm',
      impellerDiameter: '1200 mm',
      waterCurve: [0, 600, 1200, 1800, 2400].map((flow) => [`${flow} m3/h`, `${head * (270 - 1.6e-5 * flow ** 2)} m`]),
    },
  ],
});

/** Its config gives no deposit velocity. */
export const tailingsLine = (keys) => lineWith({ ...tailingsKeys(), ...keys });

/**
 * A seeded run of a line whose solids settle: each scan's `time`, `samples` and `truth`, and its `elapsed` seconds.
 * It lasts for `hours`, or to the end of its `scenario`. `events` are timed from the start.
 */
export function settlingRun(line, { events = [], hours, ...options } = {}) {
  const simulation = new Simulation(line, { slurry: 'settling', every: 10, ...options });
  const start = simulation.time;
  simulation.schedule(events);
  return Array.from(simulation.run(hours && 3600 * hours), (scan) => {
    return { ...scan, elapsed: (scan.time - start) / 1000, truth: simulation.truth() };
  });
}

/** A monitor on a line that settles by these `laws`. Their seed also draws the noise and the mismatch. */
export const watchSettling = (laws, line = tailingsLine(), options = {}) =>
  new WatchedPlant(line, { laws, seed: laws.seed, every: 10, ...options });

/** Eases the flow to a share of the usual slurry's deposit flow in ten minutes, and brings it back after `seconds`. */
export const turnDown = (share, seconds) => [
  { at: 0, set: 'flow', to: share, of: 'deposit-flow', over: 600 },
  { at: seconds, set: 'flow', to: 1, over: 300 },
];
