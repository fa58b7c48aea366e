import { describe, expect, it } from 'vitest';
import { IDEAL, TYPICAL } from '../../simulators/imperfections.ts';
import { CONCENTRATE, flow, pressure } from '../simulators/lines.ts';
import {
  concentrateLine,
  density,
  onTag,
  PIPE,
  SENSORS,
  status,
  TAPS,
  WatchedPlant,
} from '../support/watched-plant.ts';

const play = (scenario, keys, options) => new WatchedPlant(concentrateLine(keys), { scenario, ...options }).finish();
const healthy = (keys, options) => new WatchedPlant(concentrateLine(keys), options).learn();
const statesOf = ({ metrics }) =>
  metrics.map(({ rows }) => rows.line[0].state).filter((state, i, states) => state !== states[i - 1]);

describe('deposition-risk', () => {
  it('rises in priority under the deposit velocity, says what to do, and clears', () => {
    const watched = play('slowdown', {}, { imperfections: { ...TYPICAL, settles: false } });
    expect(watched.kinds).toEqual(['deposition-risk']);
    expect(watched.events.some(({ priority }) => priority === 'high')).toBe(true);
    expect(watched.events.at(-1).state).toBe('cleared');
    // 1.1 × 1.3 m/s in a bore of 250 mm is 253 m3/h. The advice is enough to clear the alarm, and 2 % more.
    expect(watched.raised[0].facts.min_safe_flow_m3_s * 3600).toBeCloseTo(253, 0);
    expect(watched.raised[0].message).toMatch(/at km .*Raise flow from \d+ to 263 m3\/h.*settle at about 1\.30 m\/s/);
  });

  it('is raised once while the flow hovers at the limit', () => {
    const events = [{ at: 0, set: 'flow', to: 1.1, of: 'deposit-flow', over: 300 }];
    const imperfections = { ...TYPICAL, depositVelocity: 0.995, bias: IDEAL.bias };
    expect(new WatchedPlant(concentrateLine(), { imperfections }).run(3600, events).kinds).toEqual(['deposition-risk']);
  });

  it('is foretold while the margin falls', () => {
    const watched = new WatchedPlant(concentrateLine(), { imperfections: { ...TYPICAL, depositVelocity: 1 } }).run(600);
    expect(watched.rows.line[0].time_to_deposition_s).toBeUndefined();
    watched.run(900, [{ at: 0, set: 'flow', to: 1, of: 'deposit-flow', over: 1800 }]);
    expect(Math.abs(watched.rows.line[0].time_to_deposition_s - 900)).toBeLessThan(200);
  });

  it('is no longer foretold once the fall has ended', () => {
    const watched = new WatchedPlant(concentrateLine()).run(300);
    watched.run(400, [{ at: 0, set: 'flow', to: 1.06, of: 'deposit-flow', over: 60 }]);
    const forecasts = watched.metrics.slice(-28).map(({ rows }) => rows.line[0].time_to_deposition_s);
    expect(forecasts).toEqual(Array(28).fill(undefined));
  });

  it('lies in the widest section', () => {
    const sections = [{ from: '6 km', to: '7 km', innerDiameter: '280 mm' }];
    const { raised } = play('slowdown', { sections });
    expect(raised[0].kind).toBe('deposition-risk');
    expect(Math.abs(raised[0].at_m - 6500)).toBeLessThanOrEqual(500);
  });
});

describe('bed-forming and blockage', () => {
  it('name the span, the rise and the bore lost, and the baseline does not learn the bed away', () => {
    const watched = play('bed').run(12 * 3600);
    expect(watched.kinds).toEqual(['bed-forming']);
    expect(watched.standing).toMatchObject([{ at_m: 6250, message: expect.stringMatching(/PT-3.*PT-4/) }]);
    const span = watched.rows.span[2];
    expect(span.friction_rise).toBeCloseTo(0.4, 1);
    // Friction goes with the fifth power of the bore, and the area with its square.
    expect(span.bore_lost).toBeCloseTo(1 - 1.4 ** (-2 / 5), 1);
  });

  it('name the end sensor too, where its drift would look the same', () => {
    const watched = healthy().run(3600, [{ at: 0, set: 'friction', to: 0.3, over: 1800, place: 0.1 }]);
    expect(watched.raised).toMatchObject([
      { kind: 'bed-forming', at_m: 1250, message: expect.stringContaining('drift of PT-1') },
    ]);
  });

  it('see a bed that grows under the deposit velocity, and clear once it has eroded', () => {
    const watched = play('settling').run(3600);
    expect(watched.kinds[0]).toBe('deposition-risk');
    expect(watched.kinds.some((kind) => kind === 'bed-forming' || kind === 'blockage')).toBe(true);
    expect(watched.kinds.filter((kind) => /leak|sensor/.test(kind))).toEqual([]);
    expect(watched.standing).toEqual([]);
  });

  it('give one alarm for a plug', () => {
    const watched = play('blockage');
    expect(watched.standing).toMatchObject([{ kind: 'blockage', priority: 'critical', at_m: 6250 }]);
    expect(watched.raised.at(-1).after - watched.plant.onset).toBeLessThan(120);
    expect(watched.kinds.filter((kind) => kind !== 'surge')).toEqual(['blockage']);
  });

  it('stay quiet while a pig is in the line', () => {
    expect(play('pigging', { sensors: [...SENSORS, status('XS-1', 'pig-in-line')] }).kinds).toEqual([]);
  });

  it('work with a single flow meter', () => {
    const { raised } = play('bed', { sensors: [...TAPS, flow('FT-1', 10_000), density('DT-1', 0)] });
    expect(raised).toMatchObject([{ kind: 'bed-forming', at_m: 6250 }]);
  });

  it('work beyond a booster', () => {
    const sensors = [
      ...SENSORS.filter(({ tag }) => tag !== 'PT-2'),
      pressure('PT-S', 2500, { side: 'upstream' }),
      pressure('PT-D', 2500, { side: 'downstream' }),
    ];
    const { raised } = play('bed', { sensors, stations: [{ id: 'PS-2', kind: 'booster', at: '2500 m' }] });
    expect(raised).toMatchObject([{ kind: 'bed-forming', at_m: 6250 }]);
  });

  it('work in reverse flow', () => {
    const watched = new WatchedPlant(concentrateLine({ sensors: [...TAPS, flow('FT-1', 0)] }));
    watched.run(7200, [{ at: 0, set: 'flow', to: -1, over: 600 }]);
    expect(watched.rows.line[0].velocity_m_s).toBeLessThan(-1.4);
    expect(watched.rows.line[0].deposition_margin).toBeGreaterThan(0.1);
    expect(watched.standing).toEqual([]);
    watched.run(3600, [{ at: 0, set: 'friction', to: 0.3, over: 900, place: 0.6 }]);
    expect(watched.standing).toMatchObject([{ kind: 'bed-forming', at_m: 6250 }]);
  });
});

describe('leak', () => {
  it('gives the rate and the place', () => {
    const watched = play('leak');
    expect(watched.kinds).toEqual(['leak']);
    expect(Math.abs(watched.standing[0].at_m - 3500)).toBeLessThan(1000);
    expect(Math.abs(watched.rows.line[0].leak_m3_s / watched.plant.normal.flow - 0.03)).toBeLessThan(0.006);
  });

  it('is placed beside a bed', () => {
    const watched = healthy().run(3000, [
      { at: 0, set: 'friction', to: 0.3, over: 900, place: 0.9 },
      { at: 1800, set: 'leak', to: 0.04, over: 5, place: 0.35 },
    ]);
    expect(watched.kinds).toEqual(['bed-forming', 'leak']);
    expect(Math.abs(watched.standing.find(({ kind }) => kind === 'leak').at_m - 3500)).toBeLessThan(1500);
  });

  it('is found at the size that is said to be detectable', () => {
    const watched = healthy();
    const share = watched.rows.line[0].leak_detectable_m3_s / watched.plant.normal.flow;
    expect(share).toBeLessThan(0.02);
    expect(watched.run(3600, [{ at: 0, set: 'leak', to: 1.25 * share, over: 5, place: 0.5 }]).kinds).toEqual(['leak']);
  });

  it('is not raised by meters that disagree by 10 % from the start, which still show a real one', () => {
    const options = { alter: onTag('FT-2', (value) => 0.9 * value), imperfections: { ...TYPICAL, bias: IDEAL.bias } };
    const watched = play('batches', {}, options);
    expect(watched.kinds).toEqual([]);
    expect(watched.run(1800, [{ at: 0, set: 'leak', to: 0.03, over: 5, place: 0.5 }]).kinds).toEqual(['leak']);
  });

  it('is not raised by packing a soft pipe', () => {
    const pipe = { ...PIPE, material: 'hdpe', wallThickness: '40 mm' };
    const watched = healthy({ pipe }).run(3600, [{ at: 0, set: 'backPressure', to: 1.4, over: 600 }]);
    expect(watched.kinds).toEqual([]);
  });

  it('is not raised by a planned dump, unless no tag says so', () => {
    const sensors = [...SENSORS, status('XS-1', 'dump-valve-open')];
    expect(play('dump', { sensors }).kinds).not.toContain('leak');
    expect(play('dump').kinds).toContain('leak');
  });
});

describe('pressure alarms', () => {
  it('find overpressure in a weak section that has no sensor, within a second', () => {
    const sections = [{ from: '6 km', to: '6.5 km', maxPressure: '4 MPa' }];
    const watched = new WatchedPlant(concentrateLine({ sections }), { every: 0.1, outletPressure: 2.8e6 }).run(30);
    watched.plant.schedule([{ at: 0, set: 'valve', to: 0.2, over: 3 }]);
    while (watched.plant.truth().pressureLoad < 1 && watched.plant.elapsed < 60) watched.run(0.1);
    const passed = watched.plant.elapsed;
    const alarm = watched.run(5).raised.find(({ kind }) => kind === 'overpressure');
    expect(Math.abs(alarm.after - passed)).toBeLessThan(1);
    expect(Math.abs(alarm.at_m - 6250)).toBeLessThanOrEqual(250);
  });

  it('raise a surge once, with its echoes', () => {
    expect(play('surge', {}, { every: 0.2 }).kinds.filter((kind) => kind === 'surge')).toHaveLength(1);
  });

  it('place slack flow at the summit, and mark the results degraded meanwhile', () => {
    const watched = play('slack');
    expect(watched.raised).toMatchObject([{ kind: 'slack-flow', at_m: expect.closeTo(7300, -2.5) }]);
    const during = watched.metrics.find(({ time }) => time > watched.raised[0].time + 60_000).rows;
    expect([during.line[0].degraded, during.span[2].degraded]).toEqual([true, true]);
    expect(watched.rows.line[0].degraded).toBe(false);
  });

  it('take neither pulsation for a surge nor strokes for a faulty meter', () => {
    const keys = {
      sensors: [...SENSORS.filter(({ tag }) => tag !== 'FT-1'), { tag: 'SC-1', kind: 'speed', unit: 'rpm' }],
      pumps: [{ id: 'P-1', type: 'piston', strokes: 'SC-1', displacement: '47 L' }],
    };
    const watched = new WatchedPlant(concentrateLine(keys), { every: 0.1 }).run(900);
    expect(watched.kinds).toEqual([]);
    expect(watched.rows.line[0].flow_m3_s / watched.plant.normal.flow).toBeCloseTo(1, 1);
  });
});

describe('operating state', () => {
  it('follows a stop, in which only standing solids alarm', () => {
    const sensors = [...SENSORS, status('XS-1', 'pump-running')];
    const watched = play('shutdown', { sensors }, { imperfections: { ...TYPICAL, settles: false } });
    expect(statesOf(watched)).toEqual(['running', 'stopping', 'stopped', 'starting', 'running']);
    const [stood, ...others] = watched.raised.filter(({ kind }) => kind !== 'deposition-risk');
    expect(others).toEqual([]);
    expect(stood).toMatchObject({ kind: 'stopped-with-solids' });
    expect(Math.abs(stood.after - (60 + 180 + 1800))).toBeLessThan(60);
    expect(watched.standing).toEqual([]);
  });

  it('lets a flushed line stand', () => {
    const watched = new WatchedPlant(concentrateLine());
    watched.run(watched.plant.learningTime, [{ at: 60, set: 'solids', to: 0, over: 30 }]);
    expect(watched.run(3600, [{ at: 0, set: 'flow', to: 0, over: 300 }]).kinds).toEqual([]);
    expect(watched.rows.line[0].state).toBe('stopped');
  });

  it('reports solids in laminar flow, and advises a flow of the window that clears it', () => {
    const slurry = { ...CONCENTRATE, yieldStress: '25 Pa', plasticViscosity: '30 cP' };
    const line = concentrateLine({ slurry, pipe: { ...PIPE, maxPressure: '20 MPa' } });
    const watched = new WatchedPlant(line, { flow: 0.08 }).run(300);
    expect(watched.kinds).toEqual(['laminar-flow']);
    const { lowest, advised_m3_s } = watched.monitor.observer.estimate.ahead.window;
    const { advised_flow_m3_s: advised, turbulent_flow_m3_s: turbulent } = watched.standing[0].facts;
    expect(lowest.set_by).toBe('laminar-flow');
    expect(turbulent / lowest.flow_m3_s).toBeCloseTo(1, 1.7);
    expect(advised / advised_m3_s).toBeCloseTo(1, 1.7);
    expect(watched.run(900, [{ at: 0, set: 'flow', to: advised / 0.08, over: 120 }]).standing).toEqual([]);
  });
});

describe('pump-underperforming', () => {
  const pump = {
    id: 'P-1',
    discharge: 'PT-1',
    flow: 'FT-1',
    speed: 'ST-1',
    ratedSpeed: '1200 rpm',
    impellerDiameter: '900 mm',
    waterCurve: [
      ['0 m3/h', '260 m'],
      ['300 m3/h', '245 m'],
      ['600 m3/h', '200 m'],
    ],
  };
  const keys = { sensors: [...SENSORS, { tag: 'ST-1', kind: 'speed', unit: 'rpm' }], pumps: [pump] };

  it('is raised by wear, and not by batches or changes of speed', () => {
    expect(play('batches', keys).kinds).toEqual([]);
    const worn = play('pump-wear', keys);
    expect(worn.kinds).toEqual(['pump-underperforming P-1']);
    expect(worn.rows.pump[0].head_m / worn.rows.pump[0].head_expected_m).toBeCloseTo(0.88, 1);
  });
});
