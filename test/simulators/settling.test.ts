import { describe, expect, it } from 'vitest';
import { IDEAL } from '../../simulators/imperfections.ts';
import { Simulation } from '../../simulators/simulation.ts';
import { settlingRun, tailingsLine } from '../support/settling-run.ts';
import { after, byTag } from './lines.ts';

const ideal = (line, options) =>
  new Simulation(line, { slurry: 'settling', every: 10, imperfections: IDEAL, ...options });
const holdAt = (simulation, share, hours) => {
  simulation.schedule([{ at: 0, set: 'flow', to: share, of: 'deposit-flow', over: 300 }]);
  return after(simulation, 3600 * hours);
};
const level = (keys) =>
  tailingsLine({
    profile: [
      ['0 m', '0 m'],
      ['5 km', '0 m'],
    ],
    ...keys,
  });

describe('a settling plant', () => {
  it.each([true, false])(
    'neither makes nor loses solids through a bed, a leak, a stop and a reversal (waves: %s)',
    (waves) => {
      const simulation = new Simulation(tailingsLine(), { slurry: 'settling', every: 10, waves });
      const before = simulation.plant.contents.solids;
      simulation.schedule([
        { at: 0, set: 'flow', to: 0.8, of: 'deposit-flow', over: 300 },
        { at: 600, set: 'grind', to: 2 },
        { at: 900, set: 'leak', to: 0.05, over: 10, place: 0.4 },
        { at: 1200, set: 'solids', to: 0 },
        { at: 1800, set: 'flow', to: -0.3, over: 600 },
        { at: 3000, set: 'flow', to: 0.6, over: 600 },
      ]);
      after(simulation, 4000);
      const { fed, discharged, drawn, held } = simulation.plant.contents.solids;
      expect(simulation.truth().bedFraction).toBeGreaterThan(0.02);
      expect(drawn).toBeGreaterThan(0.01 * fed);
      expect(fed - discharged - drawn).toBeCloseTo(held - before.held, 8);
    },
  );

  it('has a knee at its deposit velocity, and a bed of 1 − V/Vd under it', () => {
    const simulation = ideal(level());
    const above = holdAt(simulation, 1.02, 1)['PT-1'];
    expect(simulation.truth().bed).toBe(0);
    expect(holdAt(simulation, 0.97, 2)['PT-1']).toBeGreaterThan(1.1 * above);
    holdAt(simulation, 0.85, 3);
    expect(simulation.truth().bedFraction).toBeCloseTo(0.15, 2);
    holdAt(simulation, 1.2, 0.25);
    expect(simulation.truth().bed).toBe(0);
  });

  it('runs thin at the outlet while a bed grows, and thick as it is swept out, as the densitometers show', () => {
    const density = (tag, at) => ({ tag, kind: 'density', at, unit: 'kg/m3' });
    const sensors = [
      density('IN', '0 km'),
      density('OUT', '5 km'),
      { tag: 'Q', kind: 'flow', at: '0 m', unit: 'm3/s' },
    ];
    const run = settlingRun(level({ sensors, pumps: [] }), { scenario: 'turn-down', onset: 0, imperfections: IDEAL });
    const missing = run.map(byTag).map(({ IN, OUT, Q }) => (10 * Q * (IN - OUT)) / (2750 - 998.2));
    const missingBy = (minutes) => missing.slice(0, 6 * minutes).reduce((sum, each) => sum + each);
    const bedVolume = run[6 * 85].truth.bedFraction * 5000 * (Math.PI / 4) * 0.35 ** 2;
    // A bed holds 60 % grains in place of the flow's 16 %, and slower grains lag more.
    expect(missingBy(85) / bedVolume).toBeGreaterThan(0.44);
    expect(missingBy(85) / bedVolume).toBeLessThan(0.55);
    expect(Math.abs(missingBy(200) / bedVolume)).toBeLessThan(0.01);
  });

  it('carries a coarse batch down the line, a little behind the water', () => {
    const simulation = ideal(level());
    const transit = (5000 * (Math.PI / 4) * 0.35 ** 2) / simulation.normal.flow;
    simulation.schedule([{ at: 0, set: 'grind', to: 1.21 }]);
    while (simulation.plant.reaches.state.ratings.at(-1).grind < 1.1) simulation.scan();
    expect(simulation.elapsed / transit).toBeGreaterThan(1.005);
    expect(simulation.elapsed / transit).toBeLessThan(1.08);
  });

  it('sands out at a fixed pump speed, where a held flow keeps its bed', () => {
    const lastFlow = (hold) => {
      const simulation = ideal(level());
      holdAt(simulation, 1.05, 0.5);
      simulation.schedule([
        { at: 0, set: 'holdSpeed', to: hold },
        { at: 60, set: 'grind', to: 1.6 },
      ]);
      after(simulation, 7200);
      expect(simulation.truth().bedFraction).toBeGreaterThan(0.02);
      return simulation.truth().inletFlow / (1.05 * simulation.normal.depositFlow);
    };
    expect(lastFlow(0)).toBeCloseTo(1, 2);
    expect(lastFlow(1)).toBeLessThan(0.5);
  });

  it('settles at a stated velocity times its mismatch', () => {
    const line = level({ deposition: { velocity: '2.5 m/s' } });
    const simulation = ideal(line, { imperfections: { ...IDEAL, depositVelocity: 1.2 } });
    expect(simulation.truth().depositVelocity).toBeCloseTo(3, 1);
  });

  it('gives the same slow pressures with waves and without', () => {
    const [slow, waves] = [false, true].map((each) => {
      const simulation = ideal(tailingsLine(), { waves: each });
      return [1.2, 0.9].map((share) => holdAt(simulation, share, 0.4)['PT-2']);
    });
    slow.forEach((pressure, index) => expect(pressure / waves[index]).toBeCloseTo(1, 2));
  });
});

describe('the settling laws', () => {
  const SEEDS = [1, 2, 3];

  it.each(SEEDS)('give the deposit velocity and its exponent that are asked for (seed %d)', (seed) => {
    const simulation = ideal(level(), { laws: { depositVelocity: 2.2, concentrationExponent: -0.3, seed } });
    expect(simulation.truth().depositVelocity).toBeCloseTo(2.2, 1);
    const usual = simulation.truth().depositVelocity;
    simulation.schedule([{ at: 0, set: 'solids', to: 0.7 }]);
    after(simulation, 3600);
    expect(simulation.truth().depositVelocity / usual).toBeCloseTo(0.7 ** -0.3, 2);
  });

  it("take nothing from the config's model of deposition", () => {
    const [one, other] = ['wasp', 'durand'].map((model) => ideal(level({ deposition: { model } })).normal.depositFlow);
    expect(one).toBe(other);
  });

  it.each(SEEDS)('lay a faint bed with no knee, and a slow bed late (seed %d)', (seed) => {
    const [knee, faint, slow] = ['knee', 'faint', 'slow'].map((bed) => {
      const simulation = ideal(level(), { laws: { bed, seed } });
      const above = holdAt(simulation, 1.02, 1)['PT-1'];
      holdAt(simulation, 0.95, 0.25);
      const early = simulation.truth().bedFraction;
      const rise = holdAt(simulation, 0.95, 3)['PT-1'] / above - 1;
      return { rise, laidEarly: early / simulation.truth().bedFraction };
    });
    expect(knee.rise).toBeGreaterThan(0.07);
    expect(faint.rise).toBeLessThan(0.03);
    expect(knee.laidEarly).toBeGreaterThan(0.7);
    expect(slow.laidEarly).toBeLessThan(0.6);
  });

  it('differ from seed to seed, and repeat with the same one', () => {
    const [first, again, other] = [1, 1, 2].map((seed) => ideal(level(), { laws: { seed } }).probe(0).pressure);
    expect(again).toBe(first);
    expect(Math.abs(other / first - 1)).toBeGreaterThan(0.005);
  });
});
