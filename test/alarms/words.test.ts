import { expect, it } from 'vitest';
import { statementOf } from '../../src/alarms/messages/messages.ts';
import { Wording } from '../../src/alarms/wording.ts';

const say = (facts, units = 'metric') => statementOf(facts, new Wording({ length: 12_000 }, units));

it('tells a starved pump from a worn one in what is wrong and in what to do', () => {
  const facts = {
    type: 'pump-underperforming',
    pump: 'P-1',
    head_m: 45,
    head_expected_m: 50,
    flow_m3_s: 0.1,
    speed_ratio: 1,
  };
  const starved = say({ ...facts, cause: 'starved', sump_low_share: 0.25 });
  expect(starved.problem).toBe('P-1 gives 10 % less head than it should, because its sump is low.');
  expect(starved.action).toContain('above 25 %');
  expect(say({ ...facts, cause: 'starved', sump_low_m: 3.048 }, 'us').action).toContain('above 10.0 ft');
  expect(say({ ...facts, cause: 'worn' }).action).toContain('impeller');
});

it("sends a leak's patrol over all of its doubt, and never off the line", () => {
  const patrol = (at_m) => say({ type: 'leak', at_m, within_m: 1100, leak_m3_s: 0.003, share: 0.03 }).action;
  expect(patrol(4200)).toContain('from km 3.1 to km 5.3');
  expect(patrol(500)).toContain('from km 0.0 to km 1.6');
  expect(patrol(11_500)).toContain('from km 10.4 to km 12.0');
});

const storedRisk = {
  type: 'deposition-risk',
  at_m: 100,
  deposition_velocity_m_s: 1.5,
  margin: -0.1,
  model: 'measured',
  calibrated: false,
  in_range: true,
  min_safe_flow_m3_s: 0.1,
  coarse_feed: false,
};
const range = { deposition_velocity_low_m_s: 1.2, deposition_velocity_high_m_s: 1.8 };

it('gives the range of the deposit velocity, except in facts that were stored without one', () => {
  expect(say(storedRisk).evidence).toBe('Velocity is 1.35 m/s, and they settle at about 1.50 m/s.');
  expect(say({ ...storedRisk, ...range }).evidence).toContain('1.50 m/s (probably between 1.20 and 1.80 m/s).');
  expect(say({ ...storedRisk, ...range }, 'us').evidence).toContain('between 3.9 and 5.9 ft/s');
});

it('calls a bed likely that friction does not show, and says whether it would have shown', () => {
  const evidence = (unseen_bed_probability, beds_visible) =>
    say({ ...storedRisk, unseen_bed_probability, beds_visible }).evidence;
  expect(evidence(0.8, 0.2)).toMatch(/A bed is likely \(80 %\), though friction .* whether its beds can be seen\.$/);
  expect(evidence(1, 1)).toMatch(/likely \(over 95 %\), though friction does not show one\.$/);
  expect(evidence(0.2, 0.2)).not.toContain('bed');
});

it('says how sure it is of a bed only while that is in doubt', () => {
  const stored = {
    type: 'bed-forming',
    upstream: { tag: 'PT-1', at_m: 0 },
    downstream: { tag: 'PT-2', at_m: 4000 },
    from_m: 0,
    to_m: 4000,
    rise: 0.2,
    bed_fraction: 0.1,
    mass_kg: 0,
    trend: 'growing',
    clearing_flow_m3_s: 0.1,
    density_unmeasured: false,
  };
  expect(say(stored).evidence).toMatch(/10 % of the bore\.$/);
  expect(say({ ...stored, probability: 0.99 })).toEqual(say(stored));
  expect(say({ ...stored, ...range, probability: 0.7 }).evidence).toMatch(
    /is 70 %\..* between 1\.20 and 1\.80 m\/s\.$/,
  );
});
