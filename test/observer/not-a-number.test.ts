import { describe, expect, it } from 'vitest';
import { WatchedPlant, concentrateLine } from '../support/watched-plant.ts';

const line = concentrateLine({ probes: [{ id: 'middle', at: '5 km' }] });
const DENSITOMETER = line.sensors.findIndex(({ kind }) => kind === 'density');

function running() {
  const watched = new WatchedPlant(line).run(300);
  return { watched, parts: watched.monitor.observer.parts };
}

const probeError = ({ rows, plant }) => Math.abs(rows.probe[0].pressure_pa - plant.probe(5000).pressure);

describe('the contents stay what a slurry can be', () => {
  const blame = (error) => (parts) => parts.instruments.apply([{ gauge: DENSITOMETER, event: 'error-found', error }]);

  it.each([
    ['a density sensor is said to read far too high', blame(1e5)],
    ['a density sensor is said to read far too low', blame(-1e5)],
    ['they are scaled to less than nothing', ({ contents }) => contents.correct(Infinity, -3)],
    ['they are scaled a hundredfold', ({ contents }) => contents.correct(Infinity, 99)],
  ])('when %s', (_, upset) => {
    const { watched, parts } = running();
    upset(parts);
    watched.run(60);
    const { density } = parts.contents.save().parcels;
    expect(Math.min(...density)).toBeGreaterThan(700);
    expect(Math.max(...density)).toBeLessThan(4800);
    expect(parts.model.travelTime).toBeGreaterThan(0);
  });
});

describe.each([NaN, Infinity])('%d costs at most one cycle', (bad) => {
  it.each([
    ['a verdict', ({ instruments }) => instruments.apply([{ gauge: DENSITOMETER, event: 'error-found', error: bad }])],
    ['a calibration', ({ instruments }) => instruments.calibrate(() => ({ offset: bad, gain: 1 }))],
    ['a correction of the contents', ({ contents }) => contents.correct(Infinity, bad)],
    ['a pumped volume', ({ contents }) => contents.carry(bad, bad, bad)],
    ['a level of the wave model', ({ model }) => (model.waves.stepper.level[3] = bad)],
    ['a flow of the wave model', ({ model }) => (model.waves.stepper.flow[3] = bad)],
    ["a span's loss", ({ model }) => (model.corrections[1].extraLoss = bad)],
  ])('in %s', (_, upset) => {
    const { watched, parts } = running();
    upset(parts);
    expect(probeError(watched.run(30))).toBeLessThan(60e3);
    expect(watched.run(300).kinds).toEqual([]);
  });
});
