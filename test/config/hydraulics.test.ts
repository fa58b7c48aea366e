import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { cautionsOf } from '../../config/cautions.ts';
import { hydraulicsOf } from '../../config/hydraulics.ts';
import { loadConfig } from '../../config/load.ts';
import { usualRunning } from '../../config/usual-running.ts';
import { Wording } from '../../src/alarms/wording.ts';

const example = (name) =>
  loadConfig(fileURLToPath(new URL(`../../config/examples/${name}.yaml`, import.meta.url))).lines[0];
const warnings = (line, asked) => hydraulicsOf(line, usualRunning(line, asked), new Wording(line, 'metric')).warnings;

it.each(['copper-tailings', 'iron-concentrate', 'dredge', 'booster', 'starter'])(
  'the example %s is inside its limits',
  (name) => {
    expect(warnings(example(name))).toEqual([]);
  },
);

it.each([
  ['copper-tailings', { flow: 0.3 }, /Solids will settle.*Raise the flow from 1080 m3\/h to 157\d m3\/h/],
  ['copper-tailings', { flow: 0.8 }, /The pumps fall short at km 0.0/],
  ['dredge', { flow: 3 }, /Overpressure at km 0.0/],
  ['iron-concentrate', { flow: 0.1 }, /Slack flow at km 41.*Raise the outlet pressure/],
  ['long-concentrate', { flow: 0.125 }, /they deliver 43\d m3\/h at most/],
])('%s at %j is warned of', (name, asked, warning) => {
  expect(warnings(example(name), asked)).toContainEqual(expect.stringMatching(warning));
});

it('gives the least flow for the margin, and the flow of least energy within the window', () => {
  const line = example('long-concentrate');
  const { lowest, least_energy, highest } = usualRunning(line).judgement.window;
  expect(lowest.flow_m3_s).toBeCloseTo((1.1 * 1.2 * Math.PI * line.sections[0].diameter ** 2) / 4, 9);
  expect(least_energy.flow_m3_s).toBeGreaterThanOrEqual(lowest.flow_m3_s);
  expect(least_energy.flow_m3_s).toBeLessThan(highest.flow_m3_s);
});

it("gives each booster's suction and discharge", () => {
  const line = example('booster');
  const { figures } = hydraulicsOf(line, usualRunning(line), new Wording(line, 'metric'));
  const [, words] = figures.find(([label]) => label.includes('Booster'));
  // The two halves of the line rise alike and have nearly the same friction, so each takes about the same.
  const inlet = parseFloat(new Map(figures).get('  Inlet pressure'));
  const [, suction, discharge] = /^([\d.]+) kPa suction, (\d+) kPa discharge, at km 3.0/.exec(words);
  expect(Number(suction)).toBe(20);
  expect(discharge / (inlet - suction)).toBeCloseTo(1, 1);
});

it.each([
  ['a flow in the wrong unit', {}, { flow: 440 }, /is \d+ m\/s, which no pipe.*innerDiameter/],
  [
    'a deposit velocity in the wrong unit',
    { deposition: { kind: 'velocity', velocity: 88 } },
    {},
    /no pipe.*deposition/,
  ],
  [
    'a bore that is too small for its length',
    {},
    { flow: 0.6 },
    /pressure at km 0.0 comes to \d+.* MPa, which no pipe/,
  ],
])('calls %s a likely mistake, and gives no advice on it', (_, keys, asked, words) => {
  expect(warnings({ ...example('iron-concentrate'), ...keys }, asked)).toEqual([expect.stringMatching(words)]);
});

it('warns that a density in a bare % is read by volume', () => {
  const line = example('dredge');
  const sensors = line.sensors.map((sensor) => (sensor.kind === 'density' ? { ...sensor, unit: '%' } : sensor));
  expect(cautionsOf({ ...line, sensors }, new Wording(line, 'metric'))[0]).toMatch(/DT-1.*by volume.*%wt/);
});

it('gives the same highest flow whether or not a booster is slowed at the flow that is shown', () => {
  const line = example('booster');
  const [slowed, full] = [943, 2000].map((flow) => usualRunning(line, { flow: flow / 3600 }));
  const suction = ({ snapshot }) => snapshot.points.find(({ at }) => at === 3000).pressure;
  expect(suction(slowed)).toBe(line.minPressure);
  expect(suction(full)).toBeGreaterThan(line.minPressure);
  expect(slowed.judgement.window.highest.flow_m3_s / full.judgement.window.highest.flow_m3_s).toBeCloseTo(1, 2);
});
