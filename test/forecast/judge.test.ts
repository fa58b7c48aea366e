import { describe, expect, it } from 'vitest';
import { limitAheadWords, verdictWords } from '../../src/alarms/messages/limit-ahead.ts';
import { restartSentences } from '../../src/alarms/messages/outlook.ts';
import { Wording } from '../../src/alarms/wording.ts';
import { outlookOf } from '../../src/forecast/what-if.ts';
import { randomState } from '../support/random-states.ts';

const THRESHOLDS = { margin: 0.1, mayStand: 1800 };
const CHANGED_BY = { 'outlet-pressure': 'outlet_pressure_pa', flow: 'flow_m3_s', 'feed-density': 'feed_density_kg_m3' };
const SEEDS = Array.from({ length: Number(process.env.SLURRYWATCH_SEEDS ?? 36) }, (_, i) => i + 1);

const judged = new Map();
function cases() {
  for (const seed of SEEDS.filter((each) => !judged.has(each))) {
    const { given, changes } = randomState(seed);
    judged.set(seed, { seed, given, changes, outlook: outlookOf(given, THRESHOLDS, changes) });
  }
  return [...judged.values()];
}
const remedies = () =>
  cases().flatMap((each) => each.outlook.forecast.margins.flatMap((ahead) => (ahead.remedy ? { ...each, ahead } : [])));
const ends = ({ lowest, highest }) => [lowest?.flow_m3_s ?? 0, highest?.flow_m3_s ?? Infinity];

describe('on seeded lines, states and what-if cases', () => {
  it('the cases pass every limit that they have, and call for changes of flow and of pressure', () => {
    const margins = cases().flatMap(({ outlook }) => outlook.forecast.margins);
    const passed = new Set(margins.flatMap(({ limit, state }) => (state === 'kept' ? [] : limit)));
    expect([...passed].sort()).toEqual([...new Set(margins.map(({ limit }) => limit))].sort());
    expect(remedies().map(({ ahead }) => ahead.remedy.change)).toEqual(
      expect.arrayContaining(['flow', 'outlet-pressure']),
    );
    expect(cases().filter(({ outlook }) => outlook.forecast.verdict === 'kept').length).toBeGreaterThan(3);
  });

  it('"No limit ahead" is said exactly when no figure passes a limit', () => {
    for (const { seed, given, outlook } of cases()) {
      const { forecast, window, flow_m3_s: flow } = outlook;
      const [lowest, highest] = ends(window);
      const inside = forecast.steps.every(
        ({ pressure_share, lowest_pressure_pa = Infinity, deposition_margin = 1 }) =>
          pressure_share <= 1 && lowest_pressure_pa >= given.line.minPressure && deposition_margin >= 0.1,
      );
      const words = verdictWords(forecast.verdict, forecast.horizon_s, new Wording(given.line, 'metric'));
      expect(words?.problem === 'No limit ahead', `seed ${seed}`).toBe(inside && lowest <= flow && flow <= highest);
      for (const { state, margin } of forecast.margins) expect(state === 'kept', `seed ${seed}`).toBe(margin >= 0);
    }
  });

  it('every flow that is advised is inside the window', () => {
    for (const { seed, outlook, ahead } of remedies().filter(({ ahead }) => ahead.remedy.change === 'flow')) {
      const [lowest, highest] = ends(outlook.window);
      expect(ahead.remedy.to, `seed ${seed}`).toBeGreaterThanOrEqual(lowest);
      expect(ahead.remedy.to, `seed ${seed}`).toBeLessThanOrEqual(highest);
    }
  });

  it('a flow that is too low is told to rise whenever the window has room', () => {
    for (const { seed, outlook } of cases()) {
      const { margins } = outlook.forecast;
      for (const { limit, state, remedy } of margins)
        if (['deposition', 'bed'].includes(limit) && state !== 'kept')
          expect(remedy?.change === 'flow' && remedy.to, `seed ${seed}`).toBe(outlook.window.advised_m3_s ?? false);
    }
  });

  it('a remedy keeps its limit, and makes no other worse', () => {
    for (const { seed, given, changes, outlook, ahead } of remedies().filter(({ ahead }) => !ahead.remedy.between_s)) {
      const after = outlookOf(given, THRESHOLDS, { ...changes, [CHANGED_BY[ahead.remedy.change]]: ahead.remedy.to });
      const was = outlook.forecast.margins.filter(({ state, limit }) => state !== 'kept' && limit !== ahead.limit);
      for (const { limit } of after.forecast.margins.filter(({ state }) => state !== 'kept'))
        expect(
          was.map((each) => each.limit),
          `seed ${seed}, for ${ahead.limit}`,
        ).toContain(limit);
    }
  });

  it('the words are whole, and call no restart allowed on a guess', () => {
    for (const { seed, given, outlook } of cases()) {
      const say = new Wording(given.line, seed % 2 ? 'metric' : 'us');
      const passed = outlook.forecast.margins.filter(({ state }) => state !== 'kept');
      const words = passed.flatMap((ahead) =>
        Object.values(limitAheadWords({ ...ahead, window: outlook.window }, 0, say)),
      );
      const text = [...words, ...restartSentences(outlook.stop, say).filter(Boolean)].join(' ');
      expect(text, `seed ${seed}`).not.toMatch(
        /NaN|undefined|Infinity|within what is allowed|from ([\d.]+) \S+ to \1 /,
      );
    }
  });
});

it('a line with no pressures is not called safe', () => {
  const { given } = cases().find(({ outlook, changes }) => outlook.forecast.verdict === 'kept' && !changes.flow_m3_s);
  const points = given.snapshot.points.map((point) => ({ ...point, pressure: NaN }));
  expect(outlookOf({ ...given, snapshot: { ...given.snapshot, points } }, THRESHOLDS).forecast.verdict).toBe('unknown');
});

it('a line is not called safe while the alarm of a limit stands, though a what-if case may be', () => {
  const { given } = cases().find(
    ({ outlook, changes }) => outlook.forecast.verdict === 'kept' && Object.keys(changes).length === 0,
  );
  const verdict = (changes) => outlookOf(given, { ...THRESHOLDS, alarmed: true }, changes).forecast.verdict;
  expect([{}, { flow_m3_s: given.snapshot.flow }].map(verdict)).toEqual(['recovering', 'kept']);
});
