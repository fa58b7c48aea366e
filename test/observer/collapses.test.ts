import { describe, expect, it } from 'vitest';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { flat, flow, lineWith, pressure } from '../simulators/lines.ts';
import { concentrateLine, density, taps, WatchedPlant } from '../support/watched-plant.ts';

/** Its summits are at 2,100 and 7,300 m, and no tap is near either. */
const pistonLine = () =>
  concentrateLine({
    pumps: [{ id: 'P-1', type: 'piston', strokes: 'SC-1', displacement: '47 L' }],
    sensors: [
      ...taps(0, 3500, 6000, 8800, 10_000),
      ...[flow('FT-1', 0), flow('FT-2', 10_000), density('DT-1', 0)],
      { tag: 'SC-1', kind: 'speed', unit: 'rpm' },
    ],
  });

/** The cavities of over 10 L that the plant closed, and the collapses that the monitor heard. */
function listen(plant, seconds, events = []) {
  const [closed, heard, largest] = [[], [], []];
  const { grid, pipe } = plant.plant.plant;
  plant.plant.schedule(events);
  while (plant.plant.elapsed < seconds) {
    plant.run(0.1);
    pipe.state.cavity.forEach((volume, node) => {
      if (volume === 0 && largest[node] > 0.01) closed.push({ time: plant.plant.time, at: grid.nodes[node] });
      largest[node] = volume === 0 ? 0 : Math.max(volume, largest[node]);
    });
    const { collapse } = plant.monitor.observer.estimate.pressure;
    if (collapse && collapse.time !== heard.at(-1)?.time) heard.push(collapse);
  }
  return { closed, heard };
}

const FAST = { every: 0.1, reaches: 100, onset: 15 };

describe('on a simulated line', () => {
  const PARTING = { ...FAST, scenario: 'cavitation', outletPressure: 2.6e6 };
  const consequences = ({ standing }) => standing.flatMap((alarm) => alarm.consequences);

  it('each summit is named as its cavity closes, and with no word of the trip the surge alarm says so', () => {
    const alter = (sample) => (sample.channel.sensor.tag === 'SC-1' ? undefined : sample);
    const plant = new WatchedPlant(pistonLine(), { ...PARTING, alter });
    const { closed, heard } = listen(plant, 45);
    expect(closed.map(({ at }) => at)).toEqual([2100, 7300]);
    expect(heard).toHaveLength(2);
    heard.forEach(({ at, time }, i) => {
      expect(Math.abs(at - closed[i].at)).toBeLessThan(150);
      expect(time - closed[i].time).toBeGreaterThan(0);
      expect(time - closed[i].time).toBeLessThan(2500);
    });
    const surges = plant.events.filter(({ kind }) => kind === 'surge');
    expect(surges.slice(0, 2).map(({ state, priority }) => `${state} ${priority}`)).toEqual([
      'raised medium',
      'updated high',
    ]);
    expect(surges[1].message).toMatch(/^A vapour cavity collapsed at km 2\.[01], give or take/);
  });

  it('the collapse is listed under the trip that caused it', () => {
    const plant = new WatchedPlant(pistonLine(), PARTING);
    expect(listen(plant, 45).heard).toHaveLength(2);
    expect(plant.kinds).toEqual(['pump-tripped']);
    expect(consequences(plant).find(({ kind }) => kind === 'surge').message).toMatch(
      /^A vapour cavity collapsed at km 7\.[2-4]/,
    );
  });

  it('the same trip is only a surge where the column holds', () => {
    const plant = new WatchedPlant(pistonLine(), { ...FAST, scenario: 'cavitation', outletPressure: 6e6 });
    expect(listen(plant, 45)).toEqual({ closed: [], heard: [] });
    expect(plant.kinds).toEqual(['pump-tripped']);
    expect(consequences(plant)).toMatchObject([
      { kind: 'surge', facts: { type: 'surge' } },
      { kind: 'deposition-risk' },
    ]);
  });
});

describe('at a single tap', () => {
  /** 100 m, so that a wave's round trip is 0.2 s. */
  function heardIn(seconds, pressureAt) {
    const line = lineWith({
      pipe: { innerDiameter: '100 mm', waveSpeed: '1000 m/s', roughness: '0.05 mm', maxPressure: '5 MPa' },
      profile: flat(100),
      sensors: [pressure('PT-1', 100)],
    });
    const monitor = new Monitor(line);
    const channel = { line: line.id, index: 0, sensor: line.sensors[0] };
    const samples = Array.from({ length: 200 * seconds }, (_, i) => ({
      channel,
      time: 5 * i,
      value: pressureAt(i / 200),
    }));
    monitor.apply({ type: 'samples', samples }, []);
    monitor.apply({ type: 'release', line: line.id, until: 1000 * seconds }, []);
    return monitor.observer.estimate.pressure.collapse;
  }
  const dip = (lasts) => (t) => (t < 1 ? 1e6 : t < 1 + lasts ? -95_000 : 2e6) + 500 * Math.sin(900 * t);

  it('a low that outlasts a round trip ends in a collapse', () => {
    expect(heardIn(2, dip(0.6))).toMatchObject({ at: 100, time: 1600 });
  });

  it('a low of one round trip is what a full pipe does', () => {
    expect(heardIn(2, dip(0.2))).toBeUndefined();
  });

  it('pump pulsation is no collapse, even where its troughs are near vapour pressure', () => {
    const mean = (t) => Math.max(150_000, 1e6 - 2e5 * t);
    expect(heardIn(12, (t) => mean(t) + 200_000 * Math.sin(2 * Math.PI * 12 * t))).toBeUndefined();
  });
});
