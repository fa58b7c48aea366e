import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { loadConfig } from '../../config/load.ts';
import { usualRunning } from '../../config/usual-running.ts';
import { IDEAL, TYPICAL } from '../../simulators/imperfections.ts';
import { outlookOf } from '../../src/forecast/what-if.ts';
import { GRAVITY } from '../../src/physics/constants.ts';
import { buckinghamReiner } from '../../src/physics/friction/bingham.ts';
import { yieldShare } from '../../src/physics/paste.ts';
import { lineWith } from '../simulators/lines.ts';
import { WatchedPlant } from '../support/watched-plant.ts';

const MINUTE = 60;
const example = fileURLToPath(new URL('../../config/examples/paste-backfill.yaml', import.meta.url));
const LINE = { ...loadConfig(example).lines[0], metricsEvery: MINUTE };

/** Its paste is a fifth stiffer than the config says, and holds steady. */
const TRUE_STRESS = 1.2 * 220;
const imperfections = { ...IDEAL, noise: TYPICAL.noise, slurryFriction: 1.2 };
let trunk;
const learned = () => (trunk ??= new WatchedPlant(LINE, { every: 10, imperfections }).learn()).fork();
const mixedAt = (to) => [{ at: 0, set: 'solids', to, over: 2 * MINUTE }];

it("a yield stress's share of friction is the slope of the exact laminar factor", () => {
  const [reynolds, hedstrom] = [600, 40_000];
  const factor = buckinghamReiner(reynolds, hedstrom);
  const slope = Math.log(buckinghamReiner(reynolds, 1.0001 * hedstrom) / factor) / Math.log(1.0001);
  expect(yieldShare(8 * hedstrom, factor * reynolds ** 2)).toBeCloseTo(slope, 3);
});

it.each([
  ['150 Pa', '600 mm', true],
  ['60 Pa', '200 mm', true],
  ['60 Pa', '400 mm', undefined],
  ['5 Pa', '100 mm', undefined],
])('a yield stress of %s in a bore of %s is laminar by design: %s', (yieldStress, innerDiameter, paste) => {
  const pipe = { innerDiameter, waveSpeed: '1000 m/s', roughness: '0.05 mm', maxPressure: '16 MPa' };
  const solids = { solidsDensity: '2800 kg/m3', d50: '30 um', concentration: '45 %' };
  expect(lineWith({ pipe, slurry: { ...solids, yieldStress, plasticViscosity: '0.2 Pa.s' } }).slurry.paste).toBe(paste);
});

describe('a paste line', () => {
  const { snapshot } = usualRunning(LINE);
  const outlook = (changes) => outlookOf({ line: LINE, snapshot }, { margin: 0.1, mayStand: 1800 }, changes);

  it('holds its borehole full at rest, by the yield stress along the level below', () => {
    const { pressures, lowest } = outlook().stop.standing;
    const atCollar = ((4 * 220) / 0.2) * 1800 - snapshot.feed * GRAVITY * 350;
    expect(pressures.find(({ at_m }) => at_m === 300).pressure_pa).toBeCloseTo(atCollar, -1);
    expect(lowest.pressure_pa).toBeGreaterThan(lowest.limit_pa);
  });

  it('is judged too thin under the yield stress that gives 1 kPa/m, in doubt while its flow makes that up', () => {
    const stateAt = (stress) =>
      outlook({ feed_yield_stress_pa: stress }).forecast.margins.find(({ limit }) => limit === 'thin-paste').state;
    expect([55, 45, 30].map(stateAt)).toEqual(['kept', 'possible', 'passed']);
  });

  it('runs with no alarm and no deposit velocity, and shows its true yield stress', () => {
    const watched = learned().run(10 * MINUTE);
    expect(watched.kinds).toEqual([]);
    expect(watched.rows.line[0].deposition_velocity_m_s).toBeUndefined();
    for (const span of watched.rows.span) expect(Math.abs(span.yield_stress_pa / TRUE_STRESS - 1)).toBeLessThan(0.1);
  });

  it('carries a stiff batch along, and warns minutes before it passes the pressure limit', () => {
    const watched = learned().run(14 * MINUTE, mixedAt(1.035));
    const [first, , , last] = watched.rows.span.map((span) => span.yield_stress_pa / TRUE_STRESS);
    expect(first).toBeGreaterThan(1.4);
    expect(last).toBeLessThan(1.15);
    const [ahead, reached] = watched.run(30 * MINUTE).raised;
    expect(ahead).toMatchObject({ kind: 'limit-ahead', facts: { limit: 'overpressure', cause: { batch: 'stiffer' } } });
    expect(reached.kind).toBe('overpressure');
    expect(reached.after - ahead.after).toBeGreaterThan(5 * MINUTE);
    expect(watched.raised).toHaveLength(2);
  });

  it('warns of free fall from a thin batch, with a yield stress that prevents it', () => {
    const watched = learned().run(0, mixedAt(0.935));
    while (watched.raised.length === 0 && watched.plant.elapsed < 2 * 3600) watched.run(MINUTE);
    const { limit, remedy } = watched.raised[0].facts;
    expect([limit, remedy.change]).toEqual(['slack-flow', 'feed-yield-stress']);

    const left = watched.fork().run(40 * MINUTE);
    expect(left.raised.map(({ facts }) => facts.type)).toContain('free-fall');
    // A finer grind stiffens the plant's paste in proportion.
    watched.run(40 * MINUTE, [{ at: 0, set: 'grind', to: remedy.from / remedy.to }]);
    expect(watched.kinds).toEqual(['limit-ahead']);
  });

  it('warns before its binder sets even in a declared stop, and is critical by then', () => {
    const watched = learned();
    const declaration = { user: 'ana', reason: 'Stope change', seconds: 8 * 3600 };
    const order = { line: LINE.id, user: 'ana', time: 0, declaration };
    watched.monitor.apply({ type: 'planned-stop', line: LINE.id, order }, watched.results);
    watched.run(150 * MINUTE, [{ at: 0, set: 'flow', to: 0, over: 3 * MINUTE }]);
    const [raised, updated] = watched.events.filter(({ kind }) => kind === 'stopped-with-solids');
    expect(raised).toMatchObject({ priority: 'high', facts: { type: 'binder-standing' } });
    // Three hours, less the 36 minutes of a transit.
    expect((raised.facts.stopped_s + raised.facts.sets_in_s) / MINUTE).toBeCloseTo(144, -1);
    expect(raised.facts.sets_in_s).toBeGreaterThan(55 * MINUTE);
    expect(updated.priority).toBe('critical');
  });
});
