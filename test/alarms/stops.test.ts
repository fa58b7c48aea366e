import { describe, expect, it } from 'vitest';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { flow, lineWith, pressure } from '../simulators/lines.ts';
import { status } from '../support/watched-plant.ts';

const CURVE = [
  ['0 m3/h', '60 m'],
  ['900 m3/h', '40 m'],
];
const pump = (id, keys) => ({
  id,
  flow: 'FT',
  ratedSpeed: '600 rpm',
  impellerDiameter: '700 mm',
  waterCurve: CURVE,
  ...keys,
});
const gauge = (tag, at) => pressure(tag, at, { unit: 'kPa' });
const speed = (tag) => ({ tag, kind: 'speed', unit: 'rpm' });

/** Two level kilometres of sand at 3 m/s, with a booster half way. Solids settle at 2.4 m/s. */
const lineOf = (booster, more = {}) =>
  lineWith({
    pipe: { innerDiameter: '250 mm', wallThickness: '9 mm', roughness: '0.05 mm', maxPressure: '10 MPa' },
    profile: [
      ['0 m', '0 m'],
      ['2 km', '0 m'],
    ],
    slurry: { solidsDensity: '2650 kg/m3', d50: '0.2 mm', concentration: '15 %' },
    deposition: { velocity: '2.4 m/s' },
    sensors: [
      gauge('PD-1', 0),
      gauge('PS-2', 1000),
      gauge('PD-2', 1000),
      gauge('PT-3', 2000),
      flow('FT', 0, { unit: 'm3/h' }),
      speed('ST-1'),
      speed('ST-2'),
      ...(more.sensors ?? []),
    ],
    pumps: [
      pump('P-1', { discharge: 'PD-1', speed: 'ST-1' }),
      pump('P-2', { suction: 'PS-2', discharge: 'PD-2', speed: 'ST-2', ...booster }),
      ...(more.pumps ?? []),
    ],
  });

const RATE = 530;
const between = (low, value, high) => Math.min(high, Math.max(low, value));

/** `story` gives shares of the usual flow and speeds, and any reading, for each second after ten quiet minutes. */
function watched(story, seconds, line = lineOf()) {
  const monitor = new Monitor(line);
  const results = [];
  for (let t = -600; t <= seconds; t += 2) {
    const { share = 1, first = share, second = share, ...given } = story(Math.max(0, t));
    const [friction, rated] = [450 * share ** 2, 600];
    const readings = {
      FT: RATE * share,
      'PD-1': 100 + friction,
      'PS-2': 100,
      'PD-2': 100 + friction,
      'PT-3': 100,
      'ST-1': rated * first,
      'ST-2': rated * second,
      ...given,
    };
    const time = 1.7e12 + 1000 * t;
    const samples = line.sensors.map((sensor, index) => {
      const noise = sensor.kind === 'status' ? 0 : 0.002 * Math.sin((t + index) ** 2);
      return { channel: { line: line.id, index, sensor }, time, value: readings[sensor.tag] * (1 + noise) };
    });
    monitor.apply({ type: 'samples', samples }, results);
    monitor.apply({ type: 'release', line: line.id, until: time }, results);
  }
  const events = results.flatMap(({ event }) => (event ? { ...event, after: (event.time - 1.7e12) / 1000 } : []));
  const raised = events.filter(({ state, kind }) => state === 'raised' && kind !== 'sensor-fault');
  const [row] = results.findLast(({ metrics }) => metrics).metrics.rows.line;
  return { monitor, row, events, raised, kinds: raised.map(({ kind }) => kind) };
}

describe('a stop that nobody declared', () => {
  it.each([90, 600])('raises nothing on ramps of %d s down and up', (over) => {
    const story = (t) => ({ share: between(0, Math.max(1 - t / over, (t - over - 300) / over), 1) });
    expect(watched(story, 2 * over + 500).kinds).toEqual([]);
  });

  it('raises deposition-risk within a minute of lingering, on the way down or up', () => {
    const down = watched((t) => ({ share: between(0.6, 1 - t / 300, 1) }), 180);
    expect(down.kinds).toEqual(['deposition-risk']);
    const up = watched(
      (t) => ({ share: t < 300 ? between(0, 1 - t / 120, 1) : between(0, (t - 300) / 120, 0.6) }),
      480,
    );
    expect(up.kinds).toEqual(['deposition-risk']);
  });

  it('is not what a slow sag of the flow is', () => {
    const [first] = watched((t) => ({ share: 1 - t / 3000 }), 500).raised;
    expect(first.kind).toBe('deposition-risk');
    expect(first.facts.margin).toBeGreaterThan(0.05);
  });
});

describe('a trip', () => {
  const coasting = (t) => Math.exp(-t / 10);

  it('of every pump is one alarm that names them, and stands until the line is back at its rate', () => {
    const story = (t) => ({ share: t < 400 ? coasting(t) : between(0, (t - 400) / 120, 1) });
    const { raised, events } = watched(story, 900);
    expect(raised).toMatchObject([{ kind: 'pump-tripped', facts: { pumps: ['P-1', 'P-2'] } }]);
    expect(raised[0].message).toMatch(
      /^P-1 and P-2 tripped at \d\d:\d\d UTC, with 39 t of solids .* Restart within 30 min/,
    );
    expect(events.find(({ kind, state }) => kind === 'pump-tripped' && state === 'cleared').after).toBeGreaterThan(520);
  });

  it('of a booster has the low flow under it', () => {
    const { monitor, kinds } = watched((t) => ({ share: 0.7 + 0.3 * coasting(t), first: 1, second: coasting(t) }), 120);
    expect(kinds).toEqual(['pump-tripped']);
    const { facts, consequences } = monitor.alarms().find(({ kind }) => kind === 'pump-tripped');
    expect(facts.pumps).toEqual(['P-2']);
    expect(consequences.map(({ kind }) => kind)).toContain('deposition-risk');
  });

  it('is not a speed tag that fails while flow and pressure hold', () => {
    expect(watched((t) => ({ second: t > 0 ? 0 : 1 }), 300).kinds).toEqual([]);
  });

  it('is not a change to the standby', () => {
    const standby = pump('P-3', { suction: 'PS-2', discharge: 'PD-2', running: 'XS-3' });
    const line = lineOf({ running: 'XS-2' }, { sensors: [status('XS-2'), status('XS-3')], pumps: [standby] });
    const story = (t) => ({ 'XS-2': +(t < 20), 'XS-3': +(t >= 26), share: t >= 20 && t < 34 ? 0.9 : 1 });
    expect(watched(story, 200, line).kinds).not.toContain('pump-tripped');
    const alone = (t) => ({ 'XS-2': +(t < 20), 'XS-3': 0, share: t >= 20 ? 0.9 : 1 });
    expect(watched(alone, 200, line).kinds).toContain('pump-tripped');
  });
});

describe("a booster's suction", () => {
  const falling = (to) => (t) => {
    const suction = 100 + (to - 100) * between(0, t / 100, 1);
    return { 'PS-2': suction, 'PD-1': suction + 450 };
  };

  it('of 15 kPa is low-suction and not slack flow, and leaves the spans watched', () => {
    const { raised, row } = watched(falling(15), 200);
    expect(raised).toMatchObject([{ kind: 'low-suction', tag: 'P-2', at_m: 1000 }]);
    expect(row.degraded).toBe(false);
  });

  it("goes by the pump's own limit", () => {
    expect(watched(falling(50), 200).kinds).toEqual([]);
    expect(watched(falling(50), 200, lineOf({ minSuction: '60 kPa' })).kinds).toEqual(['low-suction']);
    expect(watched(falling(5), 200, lineOf({ minSuction: '0 kPa' })).kinds).toEqual([]);
  });
});
