import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openPlant } from '../../simulators/demo/demo-plant.ts';
import { demoConfig } from '../../simulators/demo/line.ts';
import { BUTTONS, DEPOSIT_VELOCITY, press, WARM_UP } from '../../simulators/demo/story.ts';
import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { scratchFolder } from '../support/scratch.ts';

const PAGE = readFileSync(new URL('../../docs/simulator.md', import.meta.url), 'utf8');

/** The alarms in the last column of a button's row in the docs, in order. */
function documented(button) {
  const row = PAGE.split('\n').find((text) => text.startsWith(`| ${BUTTONS[button].label} `));
  return Array.from(row.split('|')[3].matchAll(/`(.+?)`/g), ([, kind]) => kind);
}

let warm;

/** The demo once its opening slowdown is over and `wait` more seconds have passed. */
function begin(wait) {
  const dataDir = scratchFolder();
  const [line] = demoConfig({ dataDir, brokerUrl: 'mqtt://127.0.0.1', opcuaPort: 4840, httpPort: 0 }).lines;
  const [plant, monitor] = [openPlant(line, dataDir), new Monitor(line, warm?.monitor)];
  const raisedIn = (seconds) => {
    const results = [];
    for (const { samples } of plant.run(seconds)) monitor.apply({ type: 'samples', samples }, results);
    return results.filter(({ event }) => event?.state === 'raised').map(({ event }) => event.kind);
  };
  if (warm) plant.restore(warm.plant);
  else raisedIn(WARM_UP + 1500);
  warm ??= { plant: plant.save(), monitor: structuredClone(monitor.save()) };
  raisedIn(wait);
  return { plant, monitor, raisedIn };
}

// The story's next water batch enters 1,740 s after the first of these moments.
describe.each([
  ['before a water batch enters', 0],
  ['behind a water batch', 3000],
])('pressed %s', (_, wait) => {
  it.each(Object.keys(BUTTONS).filter((button) => button !== 'normal'))(
    'the %s button raises what the docs say and nothing else, until Back to normal clears it',
    (button) => {
      const { plant, monitor, raisedIn } = begin(wait);
      press(plant, button);
      const raised = raisedIn(1500);
      const bedCameFirst = button === 'bed' && raised[0] === 'bed-forming';
      expect(raised).toEqual(documented(button).slice(bedCameFirst ? 1 : 0));
      press(plant, 'normal');
      expect(raisedIn(1800)).toEqual([]);
      expect(monitor.alarms().filter(({ active }) => active)).toEqual([]);
    },
  );

  it('the bed button teaches the deposit velocity within 7 %', () => {
    const { plant, monitor, raisedIn } = begin(wait);
    press(plant, 'bed');
    raisedIn(1500);
    press(plant, 'normal');
    raisedIn(1800);
    const { deposition, depositEvidence } = monitor.observer.estimate;
    expect(depositEvidence.knees).toHaveLength(1);
    expect(Math.abs(depositEvidence.knees[0].velocity / DEPOSIT_VELOCITY - 1)).toBeLessThan(0.07);
    expect(Math.abs(deposition.worst.depositVelocity / plant.truth().depositVelocity - 1)).toBeLessThan(0.07);
  });
});
