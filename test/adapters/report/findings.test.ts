import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseConfig } from '../../../config/load.ts';
import { recordingRows } from '../../../simulators/recording.ts';
import { Simulation } from '../../../simulators/simulation.ts';
import { replayFiles } from '../../../src/cli/replay-files.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { tailingsKeys } from '../../support/settling-run.ts';

/** Replays a sound pump under a config whose curve gives this many times its true head. */
async function replayed(claimed) {
  const configOf = (head) =>
    parseConfig(JSON.stringify({ lines: [{ id: 'tailings', ...tailingsKeys(head) }] }), 'plant.yaml');
  const out = scratchFolder();
  const recording = join(scratchFolder(), 'day.csv');
  const plant = new Simulation(configOf(1).lines[0], { slurry: 'settling', every: 10 });
  writeFileSync(recording, Array.from(recordingRows([plant], 3 * 3600), (cells) => cells.join()).join('\n'));
  await replayFiles({ recordings: [recording], config: configOf(claimed), out });
  const [report, alarms] = ['report.html', 'alarms.csv'].map((name) => readFileSync(join(out, name), 'utf8'));
  return { findings: [...report.matchAll(/P-1 has given (\d+) % (\w+) head than its curve/g)], alarms };
}

it('says once that a sound pump has been off its curve from the start, and raises no alarm', async () => {
  const { findings, alarms } = await replayed(1 / 0.9);
  expect(findings).toHaveLength(1);
  const [[, size, side]] = findings;
  expect(side).toBe('less');
  expect(Math.abs(size - 10)).toBeLessThanOrEqual(3);
  expect(alarms.trim().split('\n')).toHaveLength(1);
});

it('says nothing of a pump that is on its curve', async () => {
  expect((await replayed(1)).findings).toEqual([]);
});
