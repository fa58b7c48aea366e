import { beforeAll, describe, expect, it, vi } from 'vitest';
import { SCENARIOS } from '../../simulators/scenarios.ts';
import { WatchedPlant, concentrateLine } from '../support/watched-plant.ts';

/** Changes what one call of a method is given. */
function spoilOnce(object, method, change) {
  const original = object[method].bind(object);
  vi.spyOn(object, method).mockImplementationOnce((...given) => original(...change(...given)));
}

const UPSETS = [
  ['an innovation', ({ baselines }) => spoilOnce(baselines.filter, 'update', (row, _, R) => [row, NaN, R])],
  ['a variance', ({ baselines }) => spoilOnce(baselines.filter, 'update', (row, value) => [row, value, NaN])],
  ['the time update', ({ baselines }) => spoilOnce(baselines.filter, 'predict', (moves) => [moves, Infinity])],
  [
    "the bank's ageing",
    ({ beliefs }) => spoilOnce(beliefs.bank, 'predict', (means, ...others) => [{ ...means, seconds: NaN }, ...others]),
  ],
];

let learned;
beforeAll(() => {
  learned = new WatchedPlant(concentrateLine(), { every: 5 }).learn();
});

describe.each(UPSETS)('a step in which %s gives no number', (_, upset) => {
  function failed() {
    const watched = learned.fork().run(60);
    const { parts } = watched.monitor.observer;
    const believed = () => structuredClone([parts.baselines.filter.copy(), parts.beliefs.save().bank.weights]);
    const before = believed();
    upset(parts);
    watched.run(60);
    return { watched, before, after: believed() };
  }

  it('is undone', () => {
    const { before, after } = failed();
    expect(after).toEqual(before);
  });

  it('is counted once, also after a restart', () => {
    const { watched } = failed();
    expect(learned.rows.line[0].failed_steps).toBe(0);
    expect(watched.run(300).rows.line[0].failed_steps).toBe(1);
    expect(watched.fork().run(60).rows.line[0].failed_steps).toBe(1);
  });

  it('leaves the line quiet, with the estimate of an undisturbed one, and able to find a leak', () => {
    const { watched } = failed();
    const [row, undisturbed] = [watched.run(300).rows.line[0], learned.fork().run(420).rows.line[0]];
    for (const column of ['deposition_velocity_low_m_s', 'deposition_velocity_high_m_s', 'bed_probability'])
      expect(row[column], column).toBeCloseTo(undisturbed[column], 2);
    expect(watched.kinds).toEqual([]);
    expect(watched.run(300, SCENARIOS.leak.events).kinds).toEqual(['leak']);
  });
});
