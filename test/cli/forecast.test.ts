import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { fromService } from '../../src/cli/forecast-sources.ts';
import { boreArea } from '../../src/physics/line.ts';
import { flow, lineEntry, pressure } from '../simulators/lines.ts';
import { runCli } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Ten level kilometres of water at 2 m/s, for ten minutes. */
function forecast(...flags) {
  const cwd = scratchFolder();
  const line = lineEntry({ sensors: [pressure('PT-1', 0), pressure('PT-2', 10_000), flow('FT-1', 0)] });
  const rows = Array.from(
    { length: 61 },
    (_, i) => `${new Date(Date.UTC(2026, 0, 1, 0, 0, 10 * i)).toISOString()},1.7e6,5e5,${2 * boreArea(0.25)}`,
  );
  writeFileSync(join(cwd, 'plant.yaml'), JSON.stringify({ lines: [line] }));
  writeFileSync(join(cwd, 'day.csv'), ['time,PT-1,PT-2,FT-1', ...rows].join('\n'));
  return runCli(['forecast', 'day.csv', '--config', 'plant.yaml', ...flags], { cwd });
}

it('answers a case from an instant of a recording', async () => {
  const { time, forecast: ahead } = JSON.parse(
    (await forecast('--at', '5min', '--outlet-pressure', '1.5MPa', '--json')).stdout,
  );
  expect(time).toBe(Date.UTC(2026, 0, 1, 0, 5));
  expect(ahead.horizon_s / 5000).toBeCloseTo(1, 2);
  expect(ahead.envelope[0].highest_pa / 2.7e6).toBeCloseTo(1, 2);
});

it("refuses a case by its flag's name, in the config's units", async () => {
  const { status, stderr } = await forecast('--flow', '350m3/s');
  expect(status).toBe(2);
  expect(stderr).toContain('--flow must be from 2.65 m3/h to 2651 m3/h on this line, and is 1260000 m3/h.');
});

it('names the end of a recording that does not reach the instant', async () => {
  const { status, stderr } = await forecast('--at', '2h');
  expect(status).toBe(2);
  expect(stderr).toContain('ends at 2026-01-01T00:10:00Z');
});

it.each([
  ['http://127.0.0.1:1', 'secret\nsecond line'],
  ['http://:secret@127.0.0.1:1', ''],
])('never repeats a secret that cannot be sent to %s', async (url, token) => {
  vi.stubEnv('SLURRYWATCH_TOKEN', token);
  onTestFinished(() => vi.unstubAllEnvs());
  const asked = { type: 'slow', changes: {} };
  const { message } = await fromService({ lines: [{ id: 'a' }] }, url, asked).catch((error) => error);
  expect(message).toContain('SLURRYWATCH_TOKEN');
  expect(message).not.toContain('secret');
});
