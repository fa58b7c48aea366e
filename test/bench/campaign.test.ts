import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scoreBeds } from '../../bench/campaign/beds.ts';
import { dumpTrial } from '../../bench/campaign/dump.ts';
import { Judge } from '../../bench/campaign/judge.ts';
import { Life } from '../../bench/campaign/life.ts';
import { randomLine } from '../../bench/campaign/random-line.ts';
import { lineReport, summary } from '../../bench/campaign/report.ts';
import { setUp } from '../../bench/campaign/trial.ts';
import { Simulation } from '../../simulators/simulation.ts';
import { runCli } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Tailings, slowly read, and so quick to run. */
const QUICK = { number: 7, seed: 1, hours: 1 };

it('draws every kind of line, each running clean and inside its limits', () => {
  const sites = Array.from({ length: 18 }, (_, index) => randomLine(index + 1, 1));
  const kinds = sites.map(({ traits }) => `${traits.service} ${traits.instruments} ${traits.configured}`);
  expect(new Set(kinds).size).toBe(18);
  for (const trait of ['service', 'instruments'])
    expect(new Set(sites.map(({ traits }) => `${traits.bed} ${traits[trait]}`)).size).toBe(9);
  for (const { line, options } of sites) {
    const { margin, pressureLoad } = new Simulation(line, options).truth();
    expect(margin).toBeGreaterThan(0.25);
    expect(pressureLoad).toBeLessThan(0.9);
  }
});

it('calls an alarm true only when the plant met its condition', () => {
  const site = setUp(QUICK.number, QUICK.seed);
  const { simulation } = site;
  const judge = new Judge(site);
  const trueAfter = (seconds) => {
    const scans = simulation.run(seconds);
    while (!scans.next().done) judge.look(simulation.truth());
    const kinds = ['deposition-risk', 'bed-forming', 'blockage', 'slack-flow', 'leak', 'sensor-fault'];
    return kinds.filter((kind) => judge.isTrue({ kind, elapsed: simulation.elapsed }));
  };
  expect(trueAfter(60)).toEqual([]);
  simulation.schedule([{ at: 0, set: 'flow', to: 1.08, of: 'deposit-flow', over: 120 }]);
  expect(trueAfter(180)).toEqual(['deposition-risk']);
  simulation.schedule([{ at: 0, set: 'flow', to: 0.9, of: 'deposit-flow', over: 120 }]);
  expect(trueAfter(300)).toEqual(['deposition-risk', 'bed-forming']);
});

it('lays beds in a life, flushes a line that sands out, and stays inside the pressure limit', () => {
  const site = setUp(QUICK.number, QUICK.seed, { every: [10], length: [3000, 3000] });
  const { simulation } = site;
  Array.from(simulation.run(site.branchAt));
  const life = new Life(site, 12 * 3600);
  const truths = Array.from({ length: 12 * 60 }, () => {
    Array.from(simulation.run(60));
    life.attend(simulation.truth());
    return simulation.truth();
  });
  expect(Math.max(...truths.map(({ bedFraction }) => bedFraction))).toBeGreaterThan(0.1);
  expect(Math.max(...truths.map(({ pressureLoad }) => pressureLoad))).toBeLessThan(1);
  expect(truths.at(-1).bed).toBe(0);
});

it("scores the beds of a running line, and leaves out a stop's", () => {
  const within = (minute, from) => minute >= from && minute < from + 20;
  const rows = Array.from({ length: 500 }, (_, minute) => {
    const bed = [100, 200, 300].some((from) => within(minute, from)) ? 0.05 : 0;
    return {
      elapsed: 60 * minute,
      said: { bed_probability: minute < 105 ? 0 : 0.5, deposition_velocity_m_s: minute < 380 ? 1 : 2.1 },
      truth: { bed, bedFraction: bed, depositVelocity: 2, margin: 0.3, stopped: within(minute, 190) },
    };
  });
  expect(scoreBeds({ rows, site: { start: 0 }, firstStanding: (_, from) => (from < 7000 ? 6300 : 20_000) })).toEqual({
    beds: [{ time: 6e6, delay: 300 }, { time: 18e6 }],
    overBed: 40,
    calledClean: 5,
    depositError: expect.closeTo(0.05),
  });
});

it('counts late beds, wrong deposit velocities, missed faults and false alarms, and says how to dump them', () => {
  const alarm = (kind, isTrue) => ({ time: 0, kind, isTrue, message: '' });
  const lines = [60, 180, undefined, 900].map((delay, number) => ({
    number,
    service: 'sand',
    length: 1e4,
    taps: 3,
    every: 1,
    hours: 100,
    alarms: [alarm('leak', false), alarm('deposition-risk', true), alarm('deposition-risk', true)],
    bed: 'faint',
    beds: [{ time: 0, delay }],
    overBed: 50,
    calledClean: 5,
    depositError: -0.03 * number,
    outcomes: [{ name: 'leak-2', delay, error: 100, inSpan: true, wrong: [] }],
  }));
  expect(summary(lines, 1)).toContain(
    '| `faint` beds | 2 of 4 (50 %) | 20 of 200 (10 %) | 3 of 4 (75 %) | 3.0 / 9.0 | 400 | 5.00 |',
  );
  expect(summary(lines, 1)).toContain('| 3 of 4 (75 %) | 3.0 / 15.0 | 3 of 3 (100 %) | 1.0 / 1.0 |');
  expect(lineReport(lines[3], (number, name) => `dump ${number} ${name}`)).toMatch(/dump 3 life\n +LATE by 5.0 min/);
});

it('finds a branched fault when a replay of its dump does', async () => {
  const folder = scratchFolder();
  const { branchAt, outcomes } = dumpTrial(folder, { ...QUICK, trials: ['leak-5'] });
  await runCli(['replay', 'recording.csv', '--config', 'config.yaml', '--out', 'out'], { cwd: folder });
  const raised = new Date(Date.UTC(2026, 0, 1) + 1000 * (branchAt + outcomes[0].delay)).toISOString().slice(0, 19);
  expect(readFileSync(join(folder, 'out/alarms.csv'), 'utf8')).toMatch(new RegExp(`^${raised}.*,leak,raised,`, 'm'));
});
