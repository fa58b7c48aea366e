import { describe, expect, it } from 'vitest';
import { tailingsLine, turnDown, watchSettling } from '../support/settling-run.ts';
import { concentrateLine, WatchedPlant } from '../support/watched-plant.ts';

const HOUR = 3600;
const metrics = { every: '1 min' };

describe('on a healthy line, the normalised innovations of every balance average about 1', () => {
  it.each([
    ['tailings', () => watchSettling({ seed: 11 }, tailingsLine({ metrics }))],
    ['concentrate', () => new WatchedPlant(concentrateLine({ metrics }), { slurry: 'settling', every: 10, seed: 12 })],
  ])('%s', (_, watch) => {
    const { rows, kinds } = watch().run(14 * HOUR);
    const published = [...rows.span, ...rows.pump, ...rows.sensor].flatMap(({ nis }) => nis ?? []);
    expect(published.length).toBeGreaterThan(3);
    expect(Math.min(...published)).toBeGreaterThan(0.7);
    expect(Math.max(...published)).toBeLessThan(1.3);
    expect(kinds).toEqual([]);
  });
});

describe.each(['knee', 'faint', 'slow'])('a %s bed', (bed) => {
  it.each([21, 22, 23])(
    'is warned of, is never called clean, and blames nothing else, with the laws of seed %d',
    (seed) => {
      const watched = watchSettling({ bed, seed }, tailingsLine({ metrics })).run(3 * HOUR);
      watched.run(HOUR, turnDown(0.85, HOUR));
      expect(watched.plant.truth().bedFraction).toBeGreaterThan(0.03);
      expect(watched.rows.line[0].bed_probability).toBeGreaterThan(0.1);
      expect(watched.standing.length).toBeGreaterThan(0);
      if (bed === 'knee') expect(watched.kinds).toContain('bed-forming');
      watched.run(2 * HOUR);
      expect(watched.kinds.filter((kind) => !['deposition-risk', 'bed-forming', 'limit-ahead'].includes(kind))).toEqual(
        [],
      );
    },
  );
});
