import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/calibration/random.ts';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { channelsOf } from '../../src/pipeline/monitor/monitored-line.ts';
import { flat, flow, lineWith, points, pressure } from '../simulators/lines.ts';

const LIMIT = 4e6;
const ONSET = 300;
const USUAL = { 'PT-1': 1.4e6, 'PT-1B': 1.4e6, 'PT-2': 0.85e6, 'PT-3': 0.3e6, 'FT-1': 0.194 };
const SENSORS = [pressure('PT-1', 0), pressure('PT-2', 2000), pressure('PT-3', 4000), flow('FT-1', 0)];

/** Reads a steady line each second. From the onset, `change` gives what differs, and may act on the observer's stages. */
function watch(change, { usual = USUAL, seconds = 180, ...keys } = {}) {
  const line = lineWith({
    pipe: { innerDiameter: '300 mm', wallThickness: '9.5 mm', roughness: '0.045 mm', maxPressure: `${LIMIT} Pa` },
    profile: flat(4000),
    slurry: { solidsDensity: '2700 kg/m3', d50: '120 um', concentration: '25 %' },
    sensors: SENSORS,
    ...keys,
  });
  const [monitor, random, results] = [new Monitor(line), seededRandom(5), []];
  for (let second = 0; second < ONSET + seconds; second++) {
    const row = { ...usual, ...(second >= ONSET && change(second - ONSET, monitor.observer.parts)) };
    const time = 1000 * second;
    const samples = channelsOf(line).map((channel) => {
      const { tag } = channel.sensor;
      return { channel, time, value: row[tag] + 0.004 * usual[tag] * (random() - 0.5) };
    });
    monitor.apply({ type: 'samples', samples }, results);
    monitor.apply({ type: 'release', line: line.id, until: time }, results);
  }
  const raised = results.flatMap(({ event }) => (event?.state === 'raised' ? event : []));
  const alarm = raised.find(({ kind }) => kind === 'overpressure');
  const stands = monitor.alarms().some(({ kind, active }) => active && kind === 'overpressure');
  return { raised, alarm, stands, after: alarm && alarm.time / 1000 - ONSET };
}

describe('pressure that rises past the limit at the inlet alone', () => {
  it.each([1, 3, 30, 100])('over %d s is an overpressure, and no fault of the sensor', (over) => {
    const { raised, after, stands } = watch((t) => ({ 'PT-1': 1.4e6 + 3.1e6 * Math.min(1, t / over) }));
    expect(after - (over * 2.6) / 3.1).toBeLessThan(4.5);
    expect(stands).toBe(true);
    expect(raised.map(({ kind }) => kind)).not.toContain('sensor-fault');
  });

  it.each([1, 2, 3])('for %d s is a spike', (lasts) => {
    expect(watch((t) => t < lasts && { 'PT-1': 4.5e6 }).raised).toEqual([]);
  });
});

describe('a lasting reading over the limit', () => {
  const verdict = (event) => (t, parts) => {
    parts.instruments.apply([{ gauge: 0, event, error: 3e6 }]);
    return t >= 60 && { 'PT-1': 4.5e6 };
  };
  const corrected = (t, parts) => {
    parts.instruments.calibrate(({ index }) => ({ offset: index === 0 ? 1e6 : 0, gain: 1 }));
    return t >= 60 && { 'PT-1': 4.5e6 };
  };
  const ranged = [pressure('PT-1', 0, { range: ['0 Pa', '3 MPa'] }), ...SENSORS.slice(1)];

  it.each([
    ['has been spiking', (t) => (t >= 60 || t % 6 === 0) && { 'PT-1': 4.5e6 }],
    ['has jumped', (t) => ({ 'PT-1': t >= 60 ? 4.5e6 : 0.9e6 })],
    ['is held to be biased', verdict('error-found')],
    ['is held to be implausible', verdict('impossible')],
    ['has been corrected to under the limit', corrected],
    ['reads more than a pipe can hold', (t) => t >= 60 && { 'PT-1': 5 * LIMIT }],
    ['reads beyond its range', (t) => t >= 60 && { 'PT-1': 4.5e6 }, { sensors: ranged }],
  ])('is an overpressure from a sensor that %s', (_, change, keys) => {
    const { after, stands } = watch(change, keys);
    expect(after).toBeGreaterThan(60);
    expect(after).toBeLessThan(70);
    expect(stands).toBe(true);
  });

  it("is an overpressure from a running train's own gauge that reads beyond its range", () => {
    const range = ['0 Pa', '3 MPa'];
    const statuses = ['XS-A', 'XS-B'].map((tag) => ({ tag, kind: 'status' }));
    const sensors = [pressure('PT-1', 0, { range }), pressure('PT-1B', 0, { range }), ...SENSORS.slice(1), ...statuses];
    const waterCurve = [0, 700, 1400].map((rate, i) => [`${rate} m3/h`, `${110 - 10 * i * i} m`]);
    const train = { flow: 'FT-1', ratedSpeed: '700 rpm', impellerDiameter: '1 m', waterCurve };
    const pumps = [
      { id: 'P-A', running: 'XS-A', discharge: 'PT-1', ...train },
      { id: 'P-B', running: 'XS-B', discharge: 'PT-1B', ...train },
    ];
    const usual = { ...USUAL, 'XS-A': 1, 'XS-B': 0 };
    const { after, stands } = watch(() => ({ 'PT-1': 4.5e6 }), { sensors, pumps, usual });
    expect(after).toBeLessThan(15);
    expect(stands).toBe(true);
  });

  it('names a sensor in doubt, and clears once that reads right', () => {
    const { alarm, stands } = watch((t) => t < 30 && { 'PT-1': 5 * LIMIT });
    expect(alarm.message).toContain('PT-1 may be faulty');
    expect(stands).toBe(false);
  });

  it.each([
    ['upstream', 'PT-2', SENSORS],
    ['beside it', 'PT-1', [...SENSORS, pressure('PT-1B', 0)]],
  ])('is refuted by a sensor %s', (_, tag, sensors) => {
    const { raised } = watch(() => ({ [tag]: 4.5e6 }), { sensors });
    expect(raised).toMatchObject([{ kind: 'sensor-fault', tag }]);
  });

  it('stands once the sensor that refuted it has gone silent', () => {
    const { after } = watch((t) => ({ 'PT-2': 5 * LIMIT, ...(t >= 60 && { 'PT-1': NaN }) }));
    expect(after).toBeGreaterThan(60);
    expect(after).toBeLessThan(70);
  });

  it('is not refuted from the top of a hill whose weight could take it past the limit', () => {
    // 1.4 MPa and 200 m of slurry at 1,425 kg/m3 make 4.2 MPa.
    const profile = points([0, 2000, 4000].map((at) => [at, at === 0 ? 200 : 0]));
    const usual = { ...USUAL, 'PT-2': 3.65e6, 'PT-3': 3.1e6 };
    expect(watch(() => ({ 'PT-2': 5 * LIMIT }), { profile, usual }).alarm).toMatchObject({ facts: { at_m: 2000 } });
  });
});
