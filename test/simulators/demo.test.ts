import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openPlant } from '../../simulators/demo/demo-plant.ts';
import { demoConfig } from '../../simulators/demo/line.ts';
import { BUTTONS, DEMO_SCAN, DEPOSIT_VELOCITY, press, WARM_UP } from '../../simulators/demo/story.ts';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { startCli } from '../support/cli.ts';
import { until } from '../support/network.ts';
import { scratchFolder } from '../support/scratch.ts';

const demoLine = (dataDir) =>
  demoConfig({ dataDir, brokerUrl: 'mqtt://127.0.0.1', opcuaPort: 4840, httpPort: 0 }).lines[0];

describe("the demo's story", () => {
  function begin() {
    const folder = scratchFolder();
    const line = demoLine(folder);
    const [plant, monitor] = [openPlant(line, folder), new Monitor(line)];
    const raisedIn = (seconds) => {
      const results = [];
      for (const { samples } of plant.run(seconds)) monitor.apply({ type: 'samples', samples }, results);
      return results.filter(({ event }) => event?.state === 'raised').map(({ event }) => event);
    };
    return { plant, raisedIn, active: () => monitor.alarms().filter(({ active }) => active) };
  }

  it('is quiet while it warms up, has one deposition alarm, and is quiet through batches after it', () => {
    const { raisedIn, active } = begin();
    expect(raisedIn(WARM_UP)).toEqual([]);
    expect(raisedIn(180)).toMatchObject([{ kind: 'deposition-risk' }]);
    expect(raisedIn(6 * 3600)).toEqual([]);
    expect(active()).toEqual([]);
  });

  it.each([
    ['slowdown', { kind: 'deposition-risk' }],
    ['leak', { kind: 'leak', facts: expect.toSatisfy(({ at_m, within_m }) => Math.abs(at_m - 4200) < within_m) }],
    ['surge', { kind: 'surge', at_m: 12_000 }],
    ['pump-wear', { kind: 'pump-underperforming', tag: 'P-101' }],
    ['sensor-fault', { kind: 'sensor-fault', tag: 'PT-102' }],
  ])('answers the %s button with its one alarm, and goes back to normal', (button, alarm) => {
    const { plant, raisedIn, active } = begin();
    raisedIn(WARM_UP + 1500);
    plant.schedule(BUTTONS[button].events);
    expect(raisedIn(600)).toMatchObject([alarm]);
    plant.schedule(BUTTONS.normal.events);
    raisedIn(1200);
    expect(active()).toEqual([]);
  });

  it('answers the bed button with a warning and then a bed, which more flow sweeps out', () => {
    const { plant, raisedIn, active } = begin();
    raisedIn(WARM_UP);
    press(plant, 'bed');
    expect(raisedIn(1500)).toMatchObject([{ kind: 'deposition-risk' }, { kind: 'bed-forming' }]);
    expect(plant.truth().bedFraction).toBeGreaterThan(0.03);
    plant.schedule(BUTTONS.normal.events);
    expect(raisedIn(1800)).toEqual([]);
    expect(active()).toEqual([]);
  });

  it('has a knee in friction at its stated deposit velocity', () => {
    const { plant } = begin();
    // The steepest climb settles a little sooner than level pipe.
    expect(plant.truth().depositVelocity / DEPOSIT_VELOCITY).toBeCloseTo(1.01, 1);
    plant.cancel('solids');
    plant.cancel('flow');
    const lossAfter = (seconds) => {
      Array.from(plant.run(seconds));
      return (plant.probe(0).pressure - plant.probe(12_000).pressure) / plant.truth().velocity ** 2;
    };
    press(plant, 'slowdown');
    const clean = lossAfter(600);
    press(plant, 'bed');
    expect(lossAfter(1500) / clean).toBeGreaterThan(1.3);
  });

  it("goes on from where an earlier release's plant had come to", () => {
    const folder = scratchFolder();
    const start = Date.UTC(2026, 5, 1);
    writeFileSync(join(folder, 'demo-plant.bin'), serialize({ version: 1, state: [{ start, scans: 900 }] }));
    expect(openPlant(demoLine(folder), folder).time).toBe(start + 900 * DEMO_SCAN * 1000);
  });

  it("leaves alone a folder that is not the demo's, or is a newer demo's", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'slurrywatch.db'), '');
    expect(() => openPlant(demoLine(folder), folder)).toThrow("not the demo's");
    writeFileSync(join(folder, 'demo-plant.bin'), 'something else');
    expect(() => openPlant(demoLine(folder), folder)).toThrow('another version');
  });
});

it('raises a deposition alarm over MQTT and OPC UA, and leaves nothing behind', async () => {
  const TMPDIR = scratchFolder();
  const demo = startCli(['demo', '--port', '0'], { env: { TMPDIR } });
  onTestFinished(() => demo.stop('SIGKILL'));
  await until('the alarm', () => demo.stdout.includes('deposition-risk raised'), 100_000);
  const [url] = /http:\S+/.exec(demo.stdout);
  const get = async (path) => (await fetch(new URL(path, url))).json();
  expect(await get('/api/alarms')).toMatchObject([{ kind: 'deposition-risk', line: 'concentrate' }]);
  const sources = (await get('/healthz')).parts.filter(({ role }) => role === 'source');
  expect(sources.map(({ type, state }) => `${type} ${state}`).sort()).toEqual(['mqtt ok', 'opcua ok']);
  expect(await demo.stop()).toBe(0);
  expect(readdirSync(TMPDIR).filter((name) => name.startsWith('slurrywatch'))).toEqual([]);
});
