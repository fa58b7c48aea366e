import { describe, expect, test } from 'vitest';
import { limitAheadWords } from '../../src/alarms/messages/limit-ahead.ts';
import { Wording } from '../../src/alarms/wording.ts';
import { surgeOutlook } from '../../src/forecast/surge-case.ts';
import { outlookOf } from '../../src/forecast/what-if.ts';
import { GRAVITY } from '../../src/physics/constants.ts';
import { boreArea } from '../../src/physics/line.ts';
import { operatingFlow } from '../../src/physics/steady/operating-point.ts';
import { steadyPressures } from '../../src/physics/steady/pressures.ts';
import { flat, flow, lineWith, points, pressure } from '../simulators/lines.ts';
import { tailingsLine } from '../support/settling-run.ts';
import { steadySnapshot } from '../support/snapshots.ts';

const THRESHOLDS = { margin: 0.1, mayStand: 1800 };
const [WATER, SLURRY] = [1000, 2000];
const AREA = boreArea(0.25);
const FLOW = 2 * AREA;
const SOLIDS = { solidsDensity: '5000 kg/m3', carrierDensity: '1000 kg/m3', d50: '45 um', concentration: '25 %' };
const pipe = (maxPressure) => ({ innerDiameter: '250 mm', waveSpeed: '1000 m/s', roughness: '0.05 mm', maxPressure });

const concentrate = (keys) => lineWith({ slurry: SOLIDS, deposition: { velocity: '1.5 m/s' }, ...keys });
/** A summit at km 6, and 200 m down to the outlet. */
const summit = (keys) =>
  concentrate({
    profile: points([
      [0, 0],
      [6000, 200],
      [10_000, 0],
    ]),
    ...keys,
  });
const slurryBehindWater = (line, outletPressure, more) =>
  steadySnapshot(line, {
    flow: FLOW,
    outletPressure,
    batches: [
      [2500, SLURRY],
      [10_000, WATER],
    ],
    ...more,
  });
const filled = (line, more) =>
  steadySnapshot(line, { flow: FLOW, outletPressure: 5e5, batches: [[line.length, SLURRY]], ...more });
const inletOf = (line, batches, outletPressure, rate = FLOW) =>
  steadyPressures(line, rate, {
    contents: batches.map(([to, density]) => ({ to, density })),
    outletPressure,
    read: () => NaN,
  }).inletPressure;
const gradient = (density) => inletOf(concentrate(), [[10_000, density]], 0) / 10_000;

describe('the forecast', () => {
  test('gives the steady pressures of the batches where they will be, and when their front arrives', () => {
    const line = summit({ probes: [{ id: 'top', at: '6 km' }] });
    const { forecast } = outlookOf(slurryBehindWater(line, 4e6), THRESHOLDS);
    expect(forecast.horizon_s).toBeCloseTo(5000, 0);
    for (const { in_s, inlet_pressure_pa } of forecast.steps) {
      const exact = inletOf(
        line,
        [
          [Math.min(10_000, 2500 + 2 * in_s), SLURRY],
          [10_000, WATER],
        ],
        4e6,
      );
      expect(Math.abs(inlet_pressure_pa - exact)).toBeLessThan(25e3);
    }
    expect(forecast.fronts[0].arrivals.map(({ id, in_s }) => [id, Math.round(in_s)])).toEqual([
      ['top', 1750],
      ['outlet', 3750],
    ]);
    expect(forecast.limits).toEqual([]);
  });

  test('keeps what the model does not explain, so that a bias cancels', () => {
    const { line, snapshot } = filled(summit(), { outletPressure: 4e6 });
    const biased = snapshot.points.map((point) => ({ ...point, pressure: point.pressure + 50 * (10_000 - point.at) }));
    const { steps } = outlookOf({ line, snapshot: { ...snapshot, points: biased } }, THRESHOLDS).forecast;
    expect(steps.at(-1).inlet_pressure_pa).toBeCloseTo(biased[0].pressure, 0);
  });

  test('finds slack flow at the summit, its time, and the least outlet pressure that prevents it', () => {
    const line = summit();
    const given = slurryBehindWater(line, 2e6);
    const [ahead] = outlookOf(given, THRESHOLDS).forecast.limits;
    const summitWith = (slurry) =>
      2e6 +
      4000 * (gradient(WATER) - 0.05 * GRAVITY * WATER) +
      slurry * (gradient(SLURRY) - gradient(WATER) - 0.05 * GRAVITY * 1000);
    const reach = ((summitWith(0) - 20e3) * 4000) / (summitWith(0) - summitWith(4000));
    expect(ahead).toMatchObject({ limit: 'slack-flow', at_m: 6000, cause: { batch: 'slurry', on: 'descent' } });
    expect(Math.abs(ahead.in_s - (3500 + reach) / 2)).toBeLessThan(30);
    expect(Math.abs(ahead.worst - summitWith(4000))).toBeLessThan(5e3);
    const { change, from, to, within_s } = ahead.remedy;
    expect(change).toBe('outlet-pressure');
    expect((to - from) / (20e3 - summitWith(4000) + 2 * ahead.sigma)).toBeCloseTo(1.01, 1);
    expect(within_s).toBeLessThan(ahead.in_s);
    expect(outlookOf(given, THRESHOLDS, { outlet_pressure_pa: to }).forecast.limits).toEqual([]);
    const { problem, action } = limitAheadWords(ahead, given.snapshot.time, new Wording(line, 'metric'), 7200);
    expect(problem).toMatch(/^Slack flow at km 6.0 in \d\d min, as slurry comes down from the summit\.$/);
    expect(action).toMatch(/^Raise the outlet pressure by 1\.\d\d MPa, to 3\.\d\d MPa, before 14:\d\d UTC\+2\.$/);
  });

  test('is quiet within its uncertainty, but keeps a limit that already stands', () => {
    const line = summit({ control: { outlet: 'pressure' } });
    const { worst, sigma } = outlookOf(slurryBehindWater(line, 2e6), THRESHOLDS).forecast.limits[0];
    const barely = slurryBehindWater(line, 2e6 + 20e3 - worst - sigma);
    expect(outlookOf(barely, THRESHOLDS).forecast.limits).toEqual([]);
    expect(outlookOf(barely, { ...THRESHOLDS, standing: ['slack-flow'] }).forecast.limits).toHaveLength(1);
  });

  test('does not count on a feed that has only just changed, unless it is slurry after water', () => {
    const line = concentrate({ pipe: pipe('2.6 MPa') });
    const after = (metres, before = 1200) =>
      steadySnapshot(line, {
        flow: FLOW,
        outletPressure: 3e5,
        batches: [
          [metres, SLURRY],
          [10_000, before],
        ],
      });
    expect(outlookOf(after(500), THRESHOLDS).forecast.limits).toEqual([]);
    expect(outlookOf(after(500, WATER), THRESHOLDS).forecast.limits).toMatchObject([{ limit: 'overpressure' }]);
    expect(outlookOf(after(5500), THRESHOLDS).forecast.limits).toMatchObject([{ limit: 'overpressure', at_m: 0 }]);
  });

  test('turns to the flow where the outlet has no pressure to give up', () => {
    const line = concentrate({ pipe: pipe('2.3 MPa') });
    const given = steadySnapshot(line, {
      flow: FLOW,
      outletPressure: 5e4,
      batches: [
        [5500, SLURRY],
        [10_000, WATER],
      ],
    });
    const { change, to } = outlookOf(given, THRESHOLDS).forecast.limits[0].remedy;
    expect(change).toBe('flow');
    expect(inletOf(line, [[10_000, SLURRY]], 5e4, to) / 2.3e6).toBeGreaterThan(0.93);
    expect(inletOf(line, [[10_000, SLURRY]], 5e4, to) / 2.3e6).toBeLessThan(1);
  });

  test('warns of slurry that will settle in a wider pipe further on', () => {
    const line = concentrate({ sections: [{ from: '8 km', to: '10 km', innerDiameter: '310 mm' }] });
    const [ahead] = outlookOf(slurryBehindWater(line, 5e5), THRESHOLDS).forecast.limits;
    expect(ahead).toMatchObject({ limit: 'deposition', remedy: { change: 'flow' } });
    expect(ahead.at_m).toBeGreaterThan(8000);
    // The safe margin of a tenth, and two sigmas of 2 % for the forecast.
    expect(ahead.remedy.to / boreArea(0.31)).toBeCloseTo(1.5 * 1.1 * 1.04, 2);
  });

  test('lets a valve at one opening take twice the pressure on slurry that it took on water', () => {
    const { envelope } = outlookOf(
      slurryBehindWater(concentrate({ control: { outlet: 'opening' } }), 5e5),
      THRESHOLDS,
    ).forecast;
    expect(envelope.at(-1).highest_pa).toBeCloseTo(1e6, 0);
  });

  test('keeps a change beyond a booster that holds its suction from the pipe before it', () => {
    const line = concentrate({ stations: [{ id: 'PS-2', kind: 'booster', at: '5 km' }] });
    const given = steadySnapshot(line, {
      flow: FLOW,
      outletPressure: 5e5,
      batches: [
        [5000, SLURRY],
        [10_000, WATER],
      ],
      jumps: { 'PS-2': 8e5 },
    });
    const { envelope } = outlookOf(given, THRESHOLDS).forecast;
    const discharge = envelope.findLast(({ at_m }) => at_m === 5000);
    expect(envelope[0].highest_pa).toBeCloseTo(envelope[0].now_pa, -1);
    expect((discharge.highest_pa - discharge.now_pa) / (5000 * (gradient(SLURRY) - gradient(WATER)))).toBeCloseTo(1, 2);
  });

  test('moves the flow along the curve of pumps that keep their speed', () => {
    const line = tailingsLine({ control: { flow: 'nothing' } });
    const readings = line.sensors.map(() => 10);
    const settles = (density) =>
      operatingFlow(line, { contents: [{ to: 5000, density }], outletPressure: 0, read: () => 10 });
    const given = steadySnapshot(line, { flow: settles(1200), batches: [[5000, 1200]], readings });
    const { steps } = outlookOf(given, THRESHOLDS, { feed_density_kg_m3: 1400 }).forecast;
    expect(steps[1].flow_m3_s).toBeGreaterThan(1.02 * settles(1200));
    expect(steps.at(-1).flow_m3_s / settles(1400)).toBeCloseTo(1, 2);
  });

  test('sends a water batch of the length that is asked for', () => {
    const { steps } = outlookOf(filled(concentrate()), THRESHOLDS, { water_batch_s: 1000 }).forecast;
    const relief = steps[0].inlet_pressure_pa - steps.at(-1).inlet_pressure_pa;
    expect(relief / (2000 * (gradient(SLURRY) - gradient(WATER)))).toBeCloseTo(1, 1);
  });

  test.each([
    [{ flow_m3_s: 350 }, /Check its unit/],
    [{ flow_m3_s: 0 }, /is a stop/],
    [{ feed_density_kg_m3: 1.4 }, /feed_density_kg_m3 must be from 1000 to 3600/],
    [{ outlet_pressure_pa: -1e6 }, /Check its unit/],
  ])('refuses %o', (changes, why) => {
    expect(() => outlookOf(filled(concentrate()), THRESHOLDS, changes)).toThrow(why);
  });
});

describe('the operating window', () => {
  test('runs from the safe margin to the flow that takes the pipe to its limit', () => {
    const line = concentrate({ pipe: pipe('5 MPa') });
    const { lowest, highest, least_energy } = outlookOf(filled(line), THRESHOLDS).window;
    expect(lowest.flow_m3_s).toBeCloseTo(1.1 * 1.5 * AREA, 5);
    expect(highest).toMatchObject({ set_by: 'pipe', at_m: 0 });
    expect(inletOf(line, [[10_000, SLURRY]], 5e5, highest.flow_m3_s) / 5e6).toBeCloseTo(1, 2);
    expect(least_energy.flow_m3_s).toBe(lowest.flow_m3_s);
    expect(least_energy.now_j_kg / (inletOf(line, [[10_000, SLURRY]], 5e5) / 1250)).toBeCloseTo(1, 3);
  });

  test('gives the head that pumps can lose before no flow is stable', () => {
    const line = tailingsLine({ deposition: { velocity: '2.6 m/s' } });
    const at = (speed) =>
      operatingFlow(line, { contents: [{ to: 5000, density: 1400 }], outletPressure: 0, read: () => speed });
    const given = steadySnapshot(line, { flow: at(10), batches: [[5000, 1400]], readings: line.sensors.map(() => 10) });
    const { runaway, highest } = outlookOf(given, THRESHOLDS).window;
    const worn = (share) => {
      const waterCurve = line.pumps[0].waterCurve.map(({ flow, head }) => ({ flow, head: head * (1 - share) }));
      const pumps = [{ ...line.pumps[0], waterCurve }];
      return (
        operatingFlow(
          { ...line, pumps },
          { contents: [{ to: 5000, density: 1400 }], outletPressure: 0, read: () => 10 },
        ) ?? 0
      );
    };
    expect(worn(runaway.head_reserve - 0.02)).toBeGreaterThan(0.97 * runaway.flow_m3_s);
    expect(worn(runaway.head_reserve + 0.02)).toBeLessThan(0.7 * runaway.flow_m3_s);
    expect(highest.set_by).toBe('pumps');
    expect(highest.flow_m3_s / at(650 / 60)).toBeCloseTo(1, 1);
  });
});

describe('a stop', () => {
  test('leaves the weight of the contents, and says what keeps the summit full', () => {
    const { standing } = outlookOf(filled(summit(), { outletPressure: 3.5e6 }), THRESHOLDS).stop;
    expect(standing.lowest.at_m).toBe(6000);
    expect(standing.full_from_pa).toBeCloseTo(SLURRY * GRAVITY * 200 + 20e3, 0);
  });

  test('needs 1.33 MPa to restart 10 km of level 0.3 m pipe at 10 Pa, and runs out of time at the pump limit', () => {
    const line = concentrate({
      pipe: { ...pipe('16 MPa'), innerDiameter: '300 mm' },
      profile: flat(10_000),
      slurry: {
        ...SOLIDS,
        gelStrength: [
          ['0 h', '0 Pa'],
          ['10 h', '50 Pa'],
        ],
      },
      sensors: [pressure('PT-1', 0), flow('FT-1', 0), { tag: 'SC-1', kind: 'speed', unit: 'rpm' }],
      pumps: [{ id: 'P-1', type: 'piston', strokes: 'SC-1', displacement: '45 L', maxPressure: '4 MPa' }],
    });
    const stopped = filled(line, { flow: 0, outletPressure: 0, usualFlow: 0.14, stoppedFor: 7200 });
    const { stop, assumed, forecast } = outlookOf(stopped, { ...THRESHOLDS, mayStand: 86_400 });
    expect(forecast).toBeUndefined();
    expect(stop.restart).toMatchObject({
      gel_strength_pa: 10,
      pumps_allow_pa: 4e6,
      pipe_allows_pa: 16e6,
      possible: true,
    });
    expect(stop.restart.pressure_pa).toBeCloseTo(1.3333e6, -2);
    expect(stop.time_left_s).toBeCloseTo(4 * 3600, -1);
    expect(stop.flush.duration_s).toBeCloseTo((1.2 * 10_000 * boreArea(0.3)) / 0.14, 3);
    expect(assumed).not.toContain('gel-strength');
    expect(outlookOf(stopped, THRESHOLDS, { stop_s: 7 * 3600 }).stop.restart.possible).toBe(false);
  });

  test('finds solids on steep slopes, and the plug where they slide', () => {
    const line = concentrate({
      profile: points([
        [0, 0],
        [1000, 0],
        [1100, 50],
        [5000, 50],
        [5200, 10],
        [9000, 10],
        [9100, 40],
        [10_000, 40],
      ]),
    });
    const { stop, assumed } = outlookOf(
      steadySnapshot(line, {
        flow: FLOW,
        outletPressure: 1e6,
        batches: [
          [7500, SLURRY],
          [10_000, WATER],
        ],
      }),
      THRESHOLDS,
    );
    expect(stop.slopes).toMatchObject([
      { from_m: 1000, collects_at_m: 1000 },
      { from_m: 5000, collects_at_m: 5200, plug_m: undefined },
    ]);
    expect(stop.slopes[0].plug_m).toBeCloseTo((100 * 0.25) / 0.6, 6);
    expect(stop.solids_kg / (7500 * AREA * 1250)).toBeCloseTo(1, 3);
    expect(assumed).toContain('gel-strength');
  });
});

describe('a surge from a snapshot', () => {
  test('starts from its pressures, and rises by Joukowsky in the batch at the valve', () => {
    const given = slurryBehindWater(concentrate(), 3e6);
    const { steps, envelope } = surgeOutlook(given, { close: 'outlet', over_s: 1, duration_s: 3 });
    expect(envelope[0].now_pa).toBeCloseTo(given.snapshot.points[0].pressure, -3);
    // Packing adds the friction of the length that the wave has stopped: half of 2.5 km at 123 Pa/m.
    expect((steps.at(-1).outlet_pa - 3e6) / (WATER * 1000 * 2 + 1250 * gradient(WATER))).toBeCloseTo(1, 1);
  });

  test('names a valve that the line lacks', () => {
    expect(() => surgeOutlook(filled(concentrate()), { close: 'XV-9', over_s: 5 })).toThrow(/no valve "XV-9"/);
  });
});
