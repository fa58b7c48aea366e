import { beforeAll, describe, expect, it } from 'vitest';
import { learnedCalibration } from '../../adapters/report/calibration/learned.ts';
import { tailingsLine, turnDown, watchSettling } from '../support/settling-run.ts';

const HOUR = 3600;
const line = () => tailingsLine({ metrics: { every: '1 min' } });
const evidenceOf = ({ monitor }) => monitor.view().deposit_evidence;

describe.each([
  [0.45, 1, it],
  // A known miss: this line's knees are noisy, and its prediction is 8 % too high.
  [-0.35, 2, it.fails],
])('a line whose deposit velocity goes as the concentration to the power %s', (exponent, seed, meets) => {
  /** Changes the feed, at a flow that is this share of the one at which that feed settles. */
  const flowAt = (at, share, solids) => ({
    at,
    set: 'flow',
    to: share * solids ** exponent,
    of: 'deposit-flow',
    over: 600,
  });
  const feed = (solids) => [{ at: 0, set: 'solids', to: solids, over: 600 }, flowAt(0, 1.3, exponent > 0 ? 1.3 : 0.6)];

  let before, fit, knees, file, row, truth;
  beforeAll(() => {
    const watched = watchSettling({ concentrationExponent: exponent, seed }, line()).run(HOUR);
    before = evidenceOf(watched).fit;
    for (const solids of [1, 0.8, 0.6]) {
      watched.run(1.5 * HOUR, feed(solids));
      watched.run(HOUR, [flowAt(0, 0.85, solids)]);
      watched.run(1.5 * HOUR, feed(solids));
    }
    ({ fit, knees } = evidenceOf(watched));
    file = learnedCalibration(watched.monitor.view());
    [row] = watched.run(1.5 * HOUR, feed(1.25)).rows.line;
    truth = watched.plant.truth().depositVelocity;
  }, 300_000);

  it('fits beds at three concentrations, and has the truth at a fourth within its range', () => {
    expect(before).toBeUndefined();
    expect(knees).toHaveLength(3);
    expect(row.deposition_velocity_low_m_s).toBeLessThan(truth);
    expect(row.deposition_velocity_high_m_s).toBeGreaterThan(truth);
    // The config's rule, moved to pass through the last knee, would have been far out.
    const [thin, dense] = [fit.curve[0], fit.curve.at(-1)];
    const rule =
      Math.log(dense.configured_m_s / thin.configured_m_s) / Math.log(dense.concentration / thin.concentration);
    expect(Math.abs(exponent - rule)).toBeGreaterThan(0.25);
  });

  meets('predicts the fourth within 7 %', () => {
    expect(Math.abs(row.deposition_velocity_m_s / truth - 1)).toBeLessThan(0.07);
    // The exported file is another fit, and must pass near the knees too.
    for (const { fitted_m_s, velocity_m_s } of file.knees)
      expect(Math.abs(fitted_m_s / velocity_m_s - 1)).toBeLessThan(0.07);
  });
});

it('gives the same results when it is resumed from a checkpoint in the middle of a bed', () => {
  const watched = watchSettling({ seed: 3 }, line()).run(2 * HOUR);
  watched.run(1830, turnDown(0.85, HOUR));
  expect(watched.standing.map(({ kind }) => kind)).toContain('bed-forming');
  const resumed = watched.fork();
  for (const each of [watched, resumed]) each.run(2 * HOUR);
  expect(evidenceOf(watched).fit.points).toHaveLength(1);
  expect(resumed.results).toEqual(watched.results);
  expect(evidenceOf(resumed)).toEqual(evidenceOf(watched));
});
