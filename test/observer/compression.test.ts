import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/calibration/random.ts';
import { Instruments } from '../../src/observer/sensors/instruments.ts';
import { flow, lineWith, pressure } from '../simulators/lines.ts';

const [SCAN, SCANS, NOISE, LONGEST] = [5, 17_280, 10e3, 120];
const EXPECTED = { travelTime: 10, resistance: 1e7, predicted: [NaN, NaN] };
const line = lineWith();

/** A day of a pressure that wanders by a few times its noise: the truth, and its scans. */
function day(seed, pulsation = () => 0) {
  const random = seededRandom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const truth = Array.from({ length: SCANS }, (_, i) => 3e6 + 3 * NOISE * (Math.sin(i / 310) + Math.sin(i / 130)));
  return { truth, scans: truth.map((value, i) => value + NOISE * normal() + pulsation(i * SCAN)) };
}

// Each gives what a historian keeps, by scan, with NaN for the rest.
const raw = (scans) => scans;
const minuteMeans = (scans) =>
  scans.map((_, i) => (i > 0 && i % 12 === 0 ? scans.slice(i - 11, i + 1).reduce((a, b) => a + b) / 12 : NaN));
const deadband = (band) => (scans) => {
  let last = 0;
  return scans.map((value, i) =>
    i === 0 || Math.abs(value - scans[last]) > band || i - last >= LONGEST ? scans[(last = i)] : NaN,
  );
};
/** After Bristol (1990): a point is kept when no line from the last one passes near all those since. */
const swingingDoor = (deviation) => (scans) => {
  const kept = scans.map((value, i) => (i === 0 ? value : NaN));
  let [last, low, high] = [0, -Infinity, Infinity];
  for (let i = 1; i < scans.length; i++) {
    const slope = (side) => (scans[i] + side * deviation - scans[last]) / (i - last);
    [low, high] = [Math.max(low, slope(-1)), Math.min(high, slope(1))];
    if (low <= high && i - last <= LONGEST) continue;
    kept[(last = i - 1)] = scans[last];
    [low, high] = [slope(-1), slope(1)];
  }
  return kept;
};

/** Feeds them beside a scanned flow. Gives each minute's squared error over its claimed variance, and when it was out. */
function replay(kept, truth, on = line) {
  const instruments = new Instruments(on, 60, () => ({ value: 0, sigma: 0 }));
  const [gauge, ratios, out] = [instruments.gauges[0], [], []];
  kept.forEach((value, i) => {
    const values = Float64Array.from(on.sensors, (_, sensor) => (sensor === 0 ? value : 0.1));
    instruments.take({ time: 1000 * SCAN * i, values, bad: new Uint8Array(3) }, i && SCAN, EXPECTED, false);
    if (i > 12 && !gauge.usable) out.push({ at: i * SCAN, condition: gauge.condition });
    if (i % 12 !== 0) return;
    instruments.endCycle(i && 60);
    if (i > 720) ratios.push((gauge.mean - truth[i - 6]) ** 2 / gauge.varianceOfMean(60));
  });
  return { gauge, out, ratio: ratios.reduce((a, b) => a + b) / ratios.length };
}

describe.each([
  ['every scan', raw],
  ['a deadband of 3 sigmas', deadband(3 * NOISE)],
  ['a deadband of 5 sigmas', deadband(5 * NOISE)],
  ['a swinging door of 1.5 sigmas', swingingDoor(1.5 * NOISE)],
  ['a swinging door of 3 sigmas', swingingDoor(3 * NOISE)],
])('history kept by %s, which the config does not mention,', (_, keep) => {
  it.each([1, 2, 3])('is always in use, and claims its variance within a factor of two (seed %d)', (seed) => {
    const { truth, scans } = day(seed);
    const { out, ratio } = replay(keep(scans), truth);
    expect(out).toEqual([]);
    expect(ratio).toBeGreaterThan(0.5);
    expect(ratio).toBeLessThan(2);
  });

  it('is called silent within an hour of its end', () => {
    const { truth, scans } = day(4);
    const kept = keep(scans).map((value, i) => (i * SCAN < 40_000 ? value : NaN));
    const { at } = replay(kept, truth).out.find(({ condition }) => condition === 'silent');
    expect(at - 40_000).toBeGreaterThan(0);
    expect(at - 40_000).toBeLessThan(3700);
  });
});

it('one-minute means are always in use, and show the noise that is left in them', () => {
  const { truth, scans } = day(1);
  const { out, gauge } = replay(minuteMeans(scans), truth);
  expect(out).toEqual([]);
  expect(Math.abs(gauge.noise / (NOISE / Math.sqrt(12)) - 1)).toBeLessThan(0.2);
});

it('a lively compressed signal that falls still, as in a stop, is not silent between its ten-minute points', () => {
  const { truth, scans } = day(1);
  const kept = swingingDoor(NOISE)(scans.map((value, i) => (i < 5000 ? value : 2.9e6 + (value - 3e6) / 100)));
  expect(replay(kept, truth).out).toEqual([]);
});

it('a swinging door on a smooth signal, whose intervals are much alike, is recognised too', () => {
  const truth = Array.from(
    { length: SCANS },
    (_, i) => 3e6 + 2e5 * Math.sin(Math.min(i, 5000) / 14) + 1e5 * Math.sin(Math.min(i, 5000) / 9),
  );
  const { out, gauge } = replay(swingingDoor(NOISE)(day(1).scans.map((value, i) => truth[i] + value / 1000)), truth);
  expect(out).toEqual([]);
  expect(gauge.holdSeconds).toBeGreaterThan(60);
});

describe('behind a swinging door', () => {
  const seen = (added) => {
    const { truth, scans } = day(1);
    const kept = swingingDoor(3 * NOISE)(scans.map((value, i) => value + added(i)));
    return (until) => replay(kept.slice(0, until), truth).gauge;
  };

  it('a spike is dropped', () => {
    const gauge = seen((i) => (i === 5000 ? 2e6 : 0))(5001);
    expect(Math.abs(gauge.value - 3e6)).toBeLessThan(0.2e6);
  });

  it('a step is believed without waiting for the next point', () => {
    const gauge = seen((i) => (i >= 5000 ? -2e6 : 0))(5005);
    expect(Math.abs(gauge.value - 1e6)).toBeLessThan(0.2e6);
  });
});

it.each([23, 150, 300, 600])("a piston pump's pulsation that beats every %d s counts as error", (beat) => {
  const pulsed = lineWith({
    sensors: [pressure('PT-1', 0), flow('FT-1', 0), { tag: 'ST-1', kind: 'speed', unit: 'rpm' }],
    pumps: [{ id: 'P-1', type: 'piston', strokes: 'ST-1', displacement: '50 L' }],
  });
  const { truth, scans } = day(1, (second) => 5 * NOISE * Math.sin((2 * Math.PI * second) / beat));
  expect(replay(scans, truth, pulsed).ratio).toBeLessThan(2);
});
