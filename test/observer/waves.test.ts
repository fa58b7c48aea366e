import { expect, it } from 'vitest';
import { Observer } from '../../src/observer/observer.ts';
import { observerSettings } from '../../src/pipeline/monitor/monitor.ts';
import { flat, flow, lineWith, pressure } from '../simulators/lines.ts';

const FLOW = 0.147;
/** Pa/m, which is about what water takes at that flow. */
const GRADIENT = 280;
const steady = (at) => 4e5 - GRADIENT * at;
const booster = {
  id: 'P-2',
  suction: 'PT-2',
  discharge: 'PT-3',
  flow: 'FT-1',
  ratedSpeed: '600 rpm',
  impellerDiameter: '700 mm',
  waterCurve: [
    ['0 m3/h', '60 m'],
    ['900 m3/h', '40 m'],
  ],
};

it.each([
  ["a booster's suction and discharge are the last gauges", [0, 1000, 1000], [0], [booster]],
  ['the last two gauges are at one place', [0, 1000, 1000], [0]],
  ['the last two gauges are 10 m apart', [0, 990, 1000], [0]],
  ['the last three gauges are at one place', [0, 1000, 1000, 1000], [0]],
  ['the first two gauges are at one place', [0, 0, 1000], [1000]],
  ['there are two meters at each end', [0, 1000], [0, 0, 1000, 1000]],
])('the wave model stays steady where %s', (_, taps, meters, pumps = []) => {
  const line = lineWith({
    pipe: { innerDiameter: '250 mm', wallThickness: '9 mm', roughness: '0.05 mm', maxPressure: '10 MPa' },
    profile: flat(1200),
    sensors: [...taps.map((at, i) => pressure(`PT-${i + 1}`, at)), ...meters.map((at, i) => flow(`FT-${i + 1}`, at))],
    probes: [{ id: 'middle', at: '800 m' }],
    pumps,
  });
  const observer = new Observer(line, observerSettings(line));
  for (let step = 1; step <= 100; step++) {
    const values = Float64Array.from(line.sensors, ({ kind, at, tag }, i) => {
      const rise = tag === pumps[0]?.discharge ? 4.5e5 : 0;
      return (kind === 'flow' ? FLOW : steady(at) + rise) * (1 + 0.002 * Math.sin((step + i) ** 2));
    });
    observer.step({ time: 1000 * step, values, bad: new Uint8Array(values.length) });
    expect(Math.abs(observer.estimate.probe(800).pressure - steady(800))).toBeLessThan(3e4);
  }
});
