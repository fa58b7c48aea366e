import { describe, expect, it } from 'vitest';
import { readCheckpoint } from '../../adapters/store/learned.ts';
import { loadConfig } from '../../config/load.ts';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { fixtureReadings, KILLED_AT, unpackFixture } from '../support/data-fixture.ts';
import { samplerOf } from '../support/driven-service.ts';
import { START } from '../support/feed.ts';
import { scratchFolder } from '../support/scratch.ts';

/** The fixture's configured deposit velocity in m/s, and the solids fraction of its 1,400 kg/m3. */
const CONFIGURED = 1.5;
const CONCENTRATION = 0.243;

function checkpointOf(release) {
  const { config, dataDir } = unpackFixture(release, scratchFolder());
  const [line] = loadConfig(config).lines;
  return { line, saved: readCheckpoint(dataDir, line.id) };
}

/** The fixture's line never laid a bed, so this adds knees as release 0.2.0 stored them. */
function withKnees(velocities) {
  const { line, saved } = checkpointOf('0.2.0');
  expect(saved.version).toBe(2);
  saved.observer.lasting.settling.evidence.knees = velocities.map((velocity, i) => ({
    time: START - (velocities.length - i) * 86_400_000,
    velocity,
    concentration: CONCENTRATION,
    diameter: 0.25,
    grain: 1,
    ratio: velocity / CONFIGURED,
    fall: 0.02,
  }));
  return { line, saved };
}

/** Opens a checkpoint, and gives it the next half minute of readings. */
function resumed({ line, saved }) {
  const [monitor, results] = [new Monitor(line, saved), []];
  monitor.apply({ type: 'samples', samples: samplerOf([line])(fixtureReadings(KILLED_AT, KILLED_AT + 35)) }, results);
  const [row] = results.findLast(({ metrics }) => metrics).metrics.rows.line;
  const [low, high] = [row.deposition_velocity_low_m_s, row.deposition_velocity_high_m_s];
  return { low, high, width: Math.log(high / low), velocity: row.deposition_velocity_m_s };
}

describe("the knees in an earlier release's checkpoint", () => {
  const KNEES = [1.74, 1.78, 1.76];

  it.each(['0.1.0', '0.2.0'])('are not needed: without any, release %s opens on the configured value', (release) => {
    const { velocity, low, high } = resumed(checkpointOf(release));
    expect(velocity / CONFIGURED).toBeCloseTo(1, 1);
    expect(low).toBeLessThan(CONFIGURED);
    expect(high).toBeGreaterThan(CONFIGURED);
  });

  it('bring the estimate to them, and each narrows the range', () => {
    const [none, one, three] = [[], KNEES.slice(0, 1), KNEES].map((knees) => resumed(withKnees(knees)));
    expect(three.velocity / 1.76).toBeCloseTo(1, 1);
    expect(three.low).toBeGreaterThan(CONFIGURED);
    expect(three.high).toBeGreaterThan(Math.max(...KNEES));
    expect(one.width).toBeLessThan(none.width);
    expect(three.width).toBeLessThan(one.width);
  });

  it('keep their velocities when the config has been changed too', () => {
    const { line, saved } = withKnees(KNEES);
    const edited = { ...line, deposition: { ...line.deposition, velocity: 1.65 } };
    expect(resumed({ line: edited, saved }).velocity / 1.76).toBeCloseTo(1, 1);
  });

  it('move the range under a configured value, which stays in force', () => {
    const [none, lower] = [[], [1.28, 1.32, 1.3]].map((knees) => resumed(withKnees(knees)));
    expect(lower.velocity).toBeCloseTo(CONFIGURED, 6);
    expect(lower.low).toBeLessThan(Math.min(none.low, 1.28));
  });

  it('count once, however often the monitor starts again', () => {
    const { line, saved } = withKnees(KNEES);
    const again = new Monitor(line, new Monitor(line, saved).save()).save();
    expect(resumed({ line, saved: again }).width).toBeCloseTo(resumed({ line, saved }).width, 6);
  });
});
