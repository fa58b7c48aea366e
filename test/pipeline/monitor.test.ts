import { deserialize, serialize } from 'node:v8';
import fc from 'fast-check';
import pino from 'pino';
import { describe, expect, it } from 'vitest';
import { Random } from '../../simulators/random.ts';
import { Simulation } from '../../simulators/simulation.ts';
import { Fleet } from '../../src/pipeline/monitor/fleet.ts';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { SAVED_VERSION } from '../../src/pipeline/monitor/saved-monitor.ts';
import { concentrateLine, SENSORS, WatchedPlant } from '../support/watched-plant.ts';

const line = concentrateLine({ probes: [{ id: 'summit', at: '7300 m' }] });
const stored = (monitor) => deserialize(serialize(monitor.save()));

/** Half an hour in which a batch enters, a sensor fails, a leak opens, a valve slams and the flow falls. */
function eventfulScans(of = line) {
  const plant = new Simulation(of, { every: 1 });
  plant.schedule([
    { at: 100, set: 'solids', to: 0, over: 30 },
    { at: 300, sensor: 'PT-2', fault: 'frozen' },
    { at: 700, set: 'leak', to: 0.06, over: 5, place: 0.4 },
    { at: 1200, set: 'valve', to: 0.3, over: 3 },
    { at: 1215, set: 'valve', to: 1, over: 10 },
    { at: 1500, set: 'flow', to: 0.7, over: 60 },
  ]);
  return [...plant.run(1800)];
}

function feed(monitor, batches, results = []) {
  for (const samples of batches) monitor.apply({ type: 'samples', samples }, results);
  return results;
}

const scans = eventfulScans();
const batches = scans.map(({ samples }) => samples);
const reference = feed(new Monitor(line), batches);

describe('results', () => {
  it('hold several kinds of alarm here, and a row every 10 s', () => {
    const kinds = new Set(reference.map(({ event }) => event?.kind));
    for (const kind of ['sensor-fault', 'leak', 'deposition-risk']) expect(kinds).toContain(kind);
    const times = reference.flatMap(({ metrics }) => metrics?.time ?? []);
    expect(times).toEqual(Array.from({ length: 180 }, (_, i) => scans[0].time + 10_000 * i));
  });

  it('do not depend on batching, on order within the lateness window, or on repeats', () => {
    const random = new Random(4);
    const arrivals = batches
      .flat()
      .flatMap((sample) => (random.between(0, 1) < 0.1 ? [sample, sample] : sample))
      .map((sample) => ({ sample, at: sample.time + random.between(0, 1900) }))
      .sort((a, b) => a.at - b.at);
    expect(
      feed(
        new Monitor(line),
        arrivals.map(({ sample }) => [sample]),
      ),
    ).toEqual(reference);
  });

  it('do not depend on one sensor sending its whole backlog before the next', () => {
    const bySensor = line.sensors.map((_, index) => batches.map((samples) => samples[index]));
    expect(feed(new Monitor(line), bySensor)).toEqual(reference);
  });

  it('use no later sample', () => {
    const cut = 720;
    const spoiled = batches.map((samples, i) =>
      i <= cut ? samples : samples.map((s) => ({ ...s, value: s.value / 2 })),
    );
    const upToCut = (results) => results.filter(({ metrics, event }) => (metrics ?? event).time <= scans[cut].time);
    expect(upToCut(feed(new Monitor(line), spoiled))).toEqual(upToCut(reference));
  });

  it('are the same for a bad reading and an absent one', () => {
    const gone = (sample) => sample.channel.sensor.tag === 'PT-4' && (sample.time / 1000) % 7 === 0;
    const bad = batches.map((samples) => samples.map((sample) => (gone(sample) ? { ...sample, value: NaN } : sample)));
    const absent = batches.map((samples) => samples.filter((sample) => !gone(sample)));
    expect(feed(new Monitor(line), bad)).toEqual(feed(new Monitor(line), absent));
  });

  it('hold no NaN or infinity, whatever the sensors say', () => {
    const reading = fc.oneof(fc.double(), fc.double({ min: -1, max: 1 }), fc.double({ min: 0, max: 8e6 }));
    const burst = fc.record({
      from: fc.nat(100),
      length: fc.nat(60),
      index: fc.nat(SENSORS.length - 1),
      value: reading,
    });
    const staysFinite = (bursts) => {
      const spoiled = batches.slice(0, 200).map((samples, i) =>
        samples.map((sample, index) => {
          const hit = bursts.find((b) => b.index === index && i >= b.from && i <= b.from + b.length);
          return hit ? { ...sample, value: hit.value } : sample;
        }),
      );
      const text = JSON.stringify(feed(new Monitor(line), spoiled), (_, value) =>
        typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
      );
      expect(text).not.toMatch(/NaN|Infinity/);
    };
    fc.assert(fc.property(fc.array(burst, { maxLength: 12 }), staysFinite), { seed: 7, numRuns: 60 });
  });
});

describe('a checkpoint', () => {
  it('lets a new monitor go on exactly, from any moment', () => {
    const results = [];
    let monitor = new Monitor(line);
    for (let from = 0, count = 1; from < batches.length; from += count, count = (count * 7) % 61) {
      feed(monitor, batches.slice(from, from + count), results);
      monitor = new Monitor(line, stored(monitor));
    }
    expect(results).toEqual(reference);
  });

  it('keeps batches, baselines and alarms through a change of config', () => {
    const watched = new WatchedPlant(line).learn().run(1800, [
      { at: 0, set: 'friction', to: 0.3, over: 600, place: 0.6 },
      { at: 1500, set: 'solids', to: 0, over: 30 },
    ]);
    const [bed] = watched.standing;
    const action = { id: bed.id, verb: 'acknowledge', user: 'operator', time: 0 };
    watched.monitor.apply({ type: 'action', line: line.id, action }, []);
    const front = watched.rows.front[0].at_m;

    watched.monitor = new Monitor(
      concentrateLine({ probes: [{ id: 'valley', at: '4700 m' }] }),
      stored(watched.monitor),
    );
    watched.run(1200);
    expect(watched.kinds).toEqual(['bed-forming']);
    expect(watched.standing).toMatchObject([{ id: bed.id, status: 'acknowledged' }]);
    expect(watched.rows.span[2].friction_rise).toBeCloseTo(0.3, 1);
    expect(watched.rows.front[0].at_m - front).toBeCloseTo(1200 * watched.rows.line[0].velocity_m_s, -2);
  });

  it('from a newer release is refused', () => {
    expect(() => new Monitor(line, { ...stored(new Monitor(line)), version: SAVED_VERSION + 1 })).toThrow(
      /newer slurrywatch/,
    );
  });
});

describe('a fleet', () => {
  const log = pino({ enabled: false });

  it("keeps one line's failure from the others, and restarts it", () => {
    const other = concentrateLine({ id: 'other' });
    const fleet = new Fleet([line, other], log);
    const results = eventfulScans(other).flatMap(({ samples }, i) => {
      if (i === 900) fleet.monitors.get('other').observer.step = () => expect.unreachable('A fault in the model');
      return fleet.apply({ type: 'samples', samples: [...samples, ...batches[i]] });
    });
    expect(results.filter(({ metrics, event }) => (metrics ?? event).line === line.id)).toEqual(reference);
    expect(results.findLast(({ metrics }) => metrics?.line === 'other').metrics.time).toBe(scans[1790].time);
    expect(fleet.health().map(({ counters }) => counters.restarts)).toEqual([0, 1]);
  });
});
