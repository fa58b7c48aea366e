import { describe, expect, it } from 'vitest';
import { TYPICAL } from '../../simulators/imperfections.ts';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { tailingsLine } from '../support/settling-run.ts';
import { WatchedPlant } from '../support/watched-plant.ts';

const HOUR = 3600;
const TURN_DOWN = { at: 0, set: 'flow', to: 0.88, of: 'deposit-flow', over: 1500 };
const TURN_UP = { at: 0, set: 'flow', to: 1, over: 300 };

const settled = (keys, imperfections) =>
  new WatchedPlant(tailingsLine({ metrics: { every: '1 min' }, ...keys }), {
    slurry: 'settling',
    every: 10,
    imperfections: { ...TYPICAL, ...imperfections },
  }).run(2 * HOUR);
const depositError = ({ rows, plant }) => rows.line[0].deposition_velocity_m_s / plant.truth().depositVelocity - 1;
const standingKinds = ({ standing }) => standing.map(({ kind }) => kind).sort();
const sensorsBut = (...tags) =>
  [
    ...[0, 1600, 3300, 4900].map((at, i) => ({ tag: `PT-${i + 1}`, kind: 'pressure', at: `${at} m`, unit: 'kPa' })),
    { tag: 'FT-1', kind: 'flow', at: '0 m', unit: 'm3/h' },
    { tag: 'DT-1', kind: 'density', at: '0 m', unit: 'kg/m3' },
  ].filter(({ tag }) => !tags.includes(tag));

/** Runs until a bed takes 1 % of the line, and for ten minutes more. */
function intoBed(watched, events) {
  watched.run(10, events);
  while (watched.plant.truth().bedFraction < 0.01) watched.run(10);
  return watched.run(600);
}

describe.each([
  ['four gauges', {}],
  ['one gauge and an open end', { sensors: sensorsBut('PT-2', 'PT-3', 'PT-4'), pumps: [] }],
])('a turn-down on a line with %s', (_, keys) => {
  it('raises a bed that stands until it is swept out, blames no sensor, and teaches the deposit velocity', () => {
    const watched = intoBed(settled(keys), [TURN_DOWN]);
    expect(standingKinds(watched)).toContain('bed-forming');

    const [{ bed_fraction, bed_mass_kg, bed_clearing_flow_m3_s }] = watched.run(3 * HOUR).rows.line;
    const truth = watched.plant.truth();
    expect(standingKinds(watched)).toContain('bed-forming');
    expect(Math.abs(Math.log2(bed_fraction / truth.bedFraction))).toBeLessThan(1);
    expect(bed_mass_kg).toBeGreaterThan(30e3);
    expect(bed_clearing_flow_m3_s / truth.inletFlow).toBeGreaterThan(1 / 0.95);

    expect(watched.run(HOUR, [TURN_UP]).standing).toEqual([]);
    expect(watched.rows.line[0].bed_fraction).toBe(0);
    expect(watched.kinds.toSorted()).toEqual(['bed-forming', 'deposition-risk']);
    expect(Math.abs(depositError(watched))).toBeLessThan(0.07);
  });
});

describe('a configured deposit velocity', () => {
  const afterKnee = (deposition, depositVelocity) =>
    intoBed(settled({ deposition }, { depositVelocity }), [TURN_DOWN]).run(HOUR, [TURN_UP]);

  it('is raised by a knee above it, through a restart, until that is reset', () => {
    const watched = afterKnee({ velocity: '2.6 m/s' }, 1.15);
    watched.monitor = new Monitor(watched.line, watched.monitor.save());
    expect(Math.abs(depositError(watched.run(120)))).toBeLessThan(0.07);
    watched.monitor.apply({ type: 'reset', reset: { line: watched.line.id, what: 'deposit-velocity' } }, []);
    expect(depositError(watched.run(120))).toBeLessThan(-0.08);
  });

  it('is lowered by a knee under it only where the config allows that', () => {
    const anchored = afterKnee({ velocity: '3.4 m/s' }, 0.85);
    expect(anchored.rows.line[0].deposition_velocity_m_s).toBeGreaterThanOrEqual(3.4);
    expect(anchored.monitor.observer.estimate.depositEvidence.suggestedOnly).toBe(true);
    const free = afterKnee({ velocity: '3.4 m/s', allowLowering: true }, 0.85);
    expect(Math.abs(depositError(free))).toBeLessThan(0.07);
  });
});

it('a stop and a restart teach no knee, and raise no bed', () => {
  const watched = settled().run(HOUR, [
    { at: 0, set: 'flow', to: 0, over: 240 },
    { at: 900, set: 'flow', to: 1, over: 240 },
  ]);
  expect(watched.monitor.observer.estimate.depositEvidence.knees).toEqual([]);
  expect(watched.kinds).toEqual([]);
  expect(watched.standing).toEqual([]);
});

it('a feed that coarsens at a fixed pump speed is warned of before the bed, and ends in a blockage', () => {
  const watched = settled({ deposition: { velocity: '3 m/s' } }, { depositVelocity: 1 }).run(1800, [
    { at: 0, set: 'flow', to: 1.22, of: 'deposit-flow', over: 600 },
    { at: 1200, set: 'holdSpeed', to: 1 },
  ]);
  const grain = watched.rows.line[0].grain_size_m;
  expect(watched.kinds).toEqual([]);
  watched.run(10, [{ at: 0, set: 'grind', to: 2.5, over: 3 * HOUR }]);
  while (watched.plant.truth().bedFraction < 0.001) watched.run(10);
  expect(watched.kinds).toContain('deposition-risk');
  expect(watched.rows.line[0].grain_size_m / grain).toBeGreaterThan(1.15);
  expect(standingKinds(watched.run(1800))).toContain('blockage');
});

it('scale that builds over days in one span is a restriction, and no bed', () => {
  const watched = settled({ metrics: { every: '1 h' } }).run(60 * HOUR, [
    { at: 0, set: 'friction', to: 0.2, over: 72 * HOUR, place: 0.5 },
  ]);
  expect(watched.raised).toMatchObject([{ kind: 'restriction', at_m: 2450 }]);
});
