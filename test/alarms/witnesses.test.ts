import { describe, expect, it } from 'vitest';
import { flat } from '../simulators/lines.ts';
import { tailingsLine } from '../support/settling-run.ts';
import { concentrateLine, density, taps, WatchedPlant } from '../support/watched-plant.ts';

const METERS = [{ tag: 'FT-1', kind: 'flow', at: '0 m', unit: 'm3/h' }, density('DT-1', 0)];
const gauges = (...places) => taps(...places).map((tap) => ({ ...tap, unit: 'kPa' }));

const LINES = {
  'the pump': tailingsLine({ sensors: [...gauges(0), ...METERS, { tag: 'ST-1', kind: 'speed', unit: 'rpm' }] }),
  'the hills': concentrateLine({}),
  'a second meter': tailingsLine({
    pumps: [],
    profile: flat(5000),
    sensors: [...gauges(0, 2500, 4900), ...METERS, density('DT-2', 4900)],
  }),
};

const healthy = (witness) => new WatchedPlant(LINES[witness], { slurry: 'settling', every: 10 }).learn().run(3600);

/** The error that the only alarm gives, as a share of its sensor's reading. */
function errorShare(watched) {
  const [{ tag, facts }] = watched.standing;
  return facts.error / watched.rows.sensor.find((row) => row.tag === tag).measured;
}

describe('a density sensor', () => {
  const cases = Object.keys(LINES).flatMap((witness) => [-0.07, 0.05].map((step) => [step, witness]));

  it.each(cases)('that steps by %d is found by %s, and taken back when it is mended', (step, witness) => {
    const watched = healthy(witness).run(3000, [{ at: 0, sensor: 'DT-1', fault: 'stepped', rate: step }]);
    expect(watched.kinds).toEqual(['sensor-fault DT-1']);
    expect(Math.abs(errorShare(watched) - step / (1 + step))).toBeLessThan(0.02);
    expect(watched.run(5400, [{ at: 0, sensor: 'DT-1', fault: 'none' }]).standing).toEqual([]);
  });

  it.each(Object.keys(LINES))('is believed by %s when the feed really thins at a stroke', (witness) => {
    expect(healthy(witness).run(3600, [{ at: 0, set: 'solids', to: 0.75, over: 10 }]).kinds).toEqual([]);
  });

  it('that sticks is named', () => {
    expect(healthy('the pump').run(600, [{ at: 0, sensor: 'DT-1', fault: 'frozen' }]).kinds).toEqual([
      'sensor-fault DT-1',
    ]);
  });

  it('that drifts low is found by the pump', () => {
    const watched = healthy('the pump').run(2 * 3600, [{ at: 0, sensor: 'DT-1', fault: 'drifting', rate: -0.03 }]);
    expect(watched.kinds).toEqual(['sensor-fault DT-1']);
    expect(errorShare(watched)).toBeLessThan(-0.02);
  });

  it('at the far end is blamed when it is the one that steps', () => {
    const watched = healthy('a second meter').run(1800, [{ at: 0, sensor: 'DT-2', fault: 'stepped', rate: -0.06 }]);
    expect(watched.kinds).toEqual(['sensor-fault DT-2']);
  });
});

describe('the only flow meter', () => {
  it.each([0.12, -0.12])("is found by the pump's curve when it steps by %d, and taken back", (step) => {
    const watched = healthy('the pump');
    const before = watched.rows.line[0].velocity_m_s;
    watched.run(900, [{ at: 0, sensor: 'FT-1', fault: 'stepped', rate: step }]);
    expect(watched.kinds).toEqual(['sensor-fault FT-1']);
    expect(Math.abs(errorShare(watched) - step / (1 + step))).toBeLessThan(0.04);
    expect(Math.abs(watched.rows.line[0].velocity_m_s / before - 1)).toBeLessThan(0.04);
    expect(watched.run(3600, [{ at: 0, sensor: 'FT-1', fault: 'none' }]).standing).toEqual([]);
  });

  it('is found when it drifts high, which would hide settling', () => {
    const watched = healthy('the pump').run(4 * 3600, [{ at: 0, sensor: 'FT-1', fault: 'drifting', rate: 0.04 }]);
    expect(watched.kinds).toEqual(['sensor-fault FT-1']);
    expect(errorShare(watched)).toBeGreaterThan(0.05);
  });

  it('is believed when the flow really changes', () => {
    const events = [
      { at: 0, set: 'flow', to: 1.15, over: 60 },
      { at: 1800, set: 'flow', to: 0.95, over: 60 },
    ];
    expect(healthy('the pump').run(3600, events).kinds).toEqual([]);
  });
});
