import { describe, expect, it } from 'vitest';
import { Random } from '../../simulators/random.ts';
import { DETECTORS } from '../../src/alarms/detectors.ts';
import { messageOf, statementOf } from '../../src/alarms/messages/messages.ts';
import { DEFAULT_ALARM_SETTINGS } from '../../src/alarms/settings.ts';
import { Wording } from '../../src/alarms/wording.ts';
import { outlookOf } from '../../src/forecast/what-if.ts';
import { KNOWN } from '../../src/observer/estimate/knowledge.ts';
import { depositPlace, estimateWith, LINE, TAPS } from '../support/estimate.ts';
import { randomState } from '../support/random-states.ts';

const FLOW = 0.4;
const random = new Random(5);
const between = (low, high) => random.between(low, high);
const pick = (...choices) => choices[Math.floor(between(0, choices.length))];
/** Sizes from barely there to gross, since it is at the ends that words go wrong. */
const size = (least, most) => Math.exp(between(Math.log(least), Math.log(most)));
const place = () => between(0, LINE.length);
const breach = (limit, excess, side) => ({
  at: place(),
  pressure: limit + side * excess,
  limit,
  excess,
  worst: excess,
});
const stretch = { from: TAPS[1], to: TAPS[2] };
const reach = (keys) => ({
  knowledge: KNOWN,
  ...stretch,
  rise: pick(-0.01, size(1e-5, 2)),
  recentRise: 0,
  unexplainedRise: 0,
  fraction: size(1e-5, 0.4),
  ...keys,
});
const bed = (keys) => ({
  ...{ reaches: [reach()], settled: true, mass: size(1e-3, 2e5), clearingFlow: FLOW * between(0.8, 1.4) },
  ...{ trend: pick('growing', 'steady', 'clearing'), ...keys },
});
function window(least) {
  const [lowest, highest] = [least * pick(1, between(1, 1.1)), least * pick(between(0.7, 1.2), 2)];
  const ends = {
    lowest: { flow_m3_s: lowest },
    highest: { flow_m3_s: highest, at_m: 0, set_by: pick('pipe', 'pumps') },
  };
  return pick(undefined, ends);
}
const LIMITS_AHEAD = [2, 3, 4, 5, 6, 7].flatMap((seed) => {
  const { given, changes } = randomState(seed);
  return outlookOf(given, { margin: 0.1, mayStand: 0 }, changes).forecast.limits;
});

/** By kind: an estimate in which its cause is present. */
const CAUSES = {
  overpressure: () => ({ pressure: { high: breach(6e6, size(10, 3e6), 1) } }),
  'slack-flow': () => ({ line: { openOutlet: pick(true, false) }, pressure: { low: breach(2e4, size(10, 1e6), -1) } }),
  'low-suction': () => ({ pressure: { suctions: [{ ...breach(2e4, size(10, 2e5), -1), pump: 'P-2' }] } }),
  'pump-tripped': () => ({
    trips: { trip: { pumps: ['P-1'], time: 0, confirmed: true, restarted: pick(true, false) } },
  }),
  blockage: () => ({
    beds: pick(
      { reaches: [reach({ rise: between(0.6, 3), unexplainedRise: 0.6 })] },
      { bed: bed({ reaches: [reach({ rise: between(0.1, 3) })], lostFrom: FLOW * between(1.1, 2) }) },
      { plug: { ...stretch, held: size(1e4, 3e6), flow: between(0, 0.1), usualFlow: FLOW } },
      {
        choke: {
          tap: TAPS[0],
          flow: 0.2,
          usualFlow: FLOW,
          pressure: size(2e6, 6e6),
          usualPressure: 1e6,
          dips: pick(0, 3),
        },
      },
    ),
  }),
  leak() {
    const share = size(0.005, 0.5);
    return { massBalance: { leak: { size: FLOW * share, share, at: place(), spread: size(5, 4000) } } };
  },
  'bed-forming'() {
    const lying = bed();
    return { beds: { bed: lying, probability: between(0, 1) }, ahead: { window: window(1.1 * lying.clearingFlow) } };
  },
  'deposition-risk'() {
    const [alarmMargin, allowance] = [0.1 - size(1e-4, 0.6), pick(1, between(1, 1.2))];
    const depositFlow = FLOW / (1 + alarmMargin);
    const worst = depositPlace((1 + alarmMargin) * allowance - 1);
    return { deposition: { worst, alarmMargin, depositFlow }, ahead: { window: window(1.1 * depositFlow) } };
  },
  'stopped-with-solids': () => ({
    operation: { state: 'stopped', stillFor: size(1800, 1e6) },
    ahead: {
      forecast: {
        limits: [],
        flushWater: size(1, 1e4),
        ...pick({ settledShare: between(0.02, 0.9) }, { restartPressure: size(1e4, 1e7) }),
      },
    },
  }),
  'limit-ahead': () => ({ ahead: { forecast: { time: 0, limits: [pick(...LIMITS_AHEAD)] } } }),
  surge: () => ({
    pressure: pick(
      { swing: { tap: TAPS[0], size: size(6e5, 6e6), share: 0.2, within: size(0.05, 300) } },
      { collapse: { time: 0, at: place(), spread: size(2, 2000), tap: TAPS[0] } },
    ),
  }),
  'laminar-flow'() {
    const turbulentFlow = FLOW * between(1.01, 3);
    const laminar = { at: place(), velocity: between(0.3, 3), reynolds: size(20, 2000), turbulentFlow };
    return { deposition: { laminar }, ahead: { window: window(turbulentFlow) } };
  },
  'pump-underperforming'() {
    const lost = between(0.051, 0.6);
    return {
      pumps: [
        { head: 200 * (1 - lost), lost, starved: pick(true, false, undefined), powerChange: pick(undefined, -lost) },
      ],
    };
  },
  restriction: () => ({ spans: [{}, { creep: size(0.101, 2) }] }),
  'sensor-fault': () => ({
    sensors: LINE.sensors.map(() => ({
      ...pick(
        { condition: pick('silent', 'out-of-range', 'frozen', 'drifting', 'spiking') },
        { recurring: { fault: 'silent', times: 3 } },
        { saturation: { top: 5e6, seconds: size(60, 1e5) } },
      ),
      ...{
        reading: pick(NaN, 3.4e38, size(1, 1e6)),
        error: pick(-1, 1) * size(100, 1e6),
        trust: pick('trusted', 'implausible'),
      },
      ...{
        silentFor: pick(undefined, size(60, 1e6)),
        unchangedFor: size(60, 1e6),
        counts: { spike: 9, outOfRange: 1 },
      },
    })),
  }),
};

const found = Object.fromEntries(
  Object.entries(CAUSES).map(([kind, cause]) => [
    kind,
    Array.from({ length: 200 }, () => estimateWith(cause())).flatMap((estimate) =>
      DETECTORS[kind]
        .find({ estimate, settings: DEFAULT_ALARM_SETTINGS, standing: () => undefined })
        .map((finding) => ({ ...finding, estimate })),
    ),
  ]),
);
const metric = new Wording(LINE, 'metric');
const words = ({ facts }) => messageOf(facts, metric);
const numbersIn = (finding, pattern) => pattern.exec(words(finding))?.slice(1).map(Number);

it('every kind of alarm has its causes drawn here', () => {
  expect(Object.keys(CAUSES).sort()).toEqual(Object.keys(DETECTORS).sort());
});

describe.each(Object.keys(CAUSES))('every message of %s', (kind) => {
  it.each(['metric', 'us'])('is whole sentences in %s units, with no figure that means nothing', (units) => {
    expect(found[kind].length).toBeGreaterThan(100);
    for (const { facts } of found[kind]) {
      const {
        problem,
        action,
        evidence = 'None.',
      } = statementOf(JSON.parse(JSON.stringify(facts)), new Wording(LINE, units));
      const text = `${problem} ${action} ${evidence}`;
      for (const part of [problem, action, evidence]) expect(part).toMatch(/^[A-Z\d].*\.$/);
      expect(text).not.toMatch(
        /NaN|undefined|null|Infinity|\de[+-]\d| {2}|\.\.|(\b0\.0|-[\d.]+) %| 0(\.0+)? (t|s|min)\b/,
      );
      expect(action).not.toMatch(/(by|by at least|there is) 0\.\d+ (kPa|psi)/);
      const [, from, to] = /Raise (?:the )?flow from ([\d.]+)(?: \S+)? to ([\d.]+)/.exec(action) ?? [0, 1, 2];
      expect(to / from, text).toBeGreaterThan(1.005);
    }
  });
});

describe.each(['deposition-risk', 'bed-forming', 'laminar-flow'])('the flow that %s advises', (kind) => {
  it('is inside the window, or is said to be out of reach', () => {
    for (const finding of found[kind].filter(({ estimate }) => estimate.ahead.window)) {
      const { lowest, highest } = finding.estimate.ahead.window;
      const [to] = numbersIn(finding, /Raise flow from \d+ to (\d+)/) ?? [];
      if (to === undefined) continue;
      expect(to).toBeGreaterThanOrEqual(Math.floor(3600 * lowest.flow_m3_s));
      expect(to).toBeLessThanOrEqual(Math.ceil(3600 * highest.flow_m3_s));
    }
    expect(found[kind].some((finding) => words(finding).includes('as high as the line allows'))).toBe(true);
  });
});

it('deposition-risk quotes the true velocity, and advises a flow at which it would clear', () => {
  for (const finding of found['deposition-risk']) {
    const { deposition, ahead } = finding.estimate;
    expect(numbersIn(finding, /Velocity is ([\d.]+)/)[0]).toBeCloseTo(deposition.worst.velocity, 1.9);
    if (ahead.window) continue;
    const alarmMargin = finding.facts.advised_flow_m3_s / deposition.depositFlow - 1;
    const estimate = estimateWith({ deposition: { ...deposition, alarmMargin } });
    const standing = () => ({ priority: finding.priority, at_m: finding.at });
    expect(DETECTORS['deposition-risk'].find({ estimate, settings: DEFAULT_ALARM_SETTINGS, standing })).toEqual([]);
  }
});

it('slack flow asks for more than it lacks, and never for pressure at an open end', () => {
  for (const finding of found['slack-flow']) {
    const { line, pressure } = finding.estimate;
    expect(words(finding).includes('Raise the pressure downstream')).toBe(!line.openOutlet);
    expect(finding.facts.raise_by_pa).toBeGreaterThan(pressure.low.worst + 1e4);
  }
});

it('a leak is critical from a twentieth of the flow, and has a place only if that narrows the search', () => {
  for (const finding of found.leak) {
    const { share, spread } = finding.estimate.massBalance.leak;
    expect(finding.priority).toBe(share > 0.05 ? 'critical' : 'high');
    if (4 * spread > LINE.length) expect(words(finding)).toContain('the place is not known yet');
    if (8 * spread < LINE.length) expect(words(finding)).toContain('is leaking near');
  }
});

it('a limit ahead is urgent within a quarter of an hour', () => {
  const priority = (in_s) => {
    const estimate = estimateWith({ ahead: { forecast: { time: 0, limits: [{ ...LIMITS_AHEAD[0], in_s }] } } });
    return DETECTORS['limit-ahead'].find({ estimate, settings: DEFAULT_ALARM_SETTINGS, standing: () => undefined })[0]
      .priority;
  };
  expect([800, 1000].map(priority)).toEqual(['high', 'medium']);
});

it('solids that stand alarm before a measured gel would be too strong to restart', () => {
  const alarms = (gelStrength) => {
    const estimate = estimateWith({
      line: { slurry: { ...LINE.slurry, gelStrength } },
      operation: { state: 'stopped', stillFor: 700 },
      ahead: { forecast: { limits: [], longestStop: 1500 } },
    });
    return DETECTORS['stopped-with-solids'].find({ estimate, settings: DEFAULT_ALARM_SETTINGS }).length;
  };
  expect([[{ rest: 0, stress: 10 }], undefined].map(alarms)).toEqual([1, 0]);
});

it('words the facts that an older release stored', () => {
  const deposition = {
    at_m: 900,
    deposition_velocity_m_s: 2,
    margin: 0.05,
    model: 'measured',
    calibrated: true,
    in_range: true,
  };
  const ahead = {
    limit: 'overpressure',
    at_m: 0,
    in_s: 600,
    worst_in_s: 900,
    worst: 7e6,
    allowed: 6e6,
    sigma: 1e5,
    time: 0,
    utc_offset_s: 0,
  };
  const slack = { at_m: 900, pressure_pa: 0, limit_pa: 2e4, at_vapour_pressure: false, shortfall_pa: 2e4 };
  expect(
    words({ facts: { type: 'deposition-risk', ...deposition, flow_m3_s: 0.1, min_safe_flow_m3_s: 0.2 } }),
  ).toContain('from 360 to 720 m3/h');
  expect(words({ facts: { type: 'limit-ahead', ...ahead } })).toMatch(/^Overpressure at km 0.0 in 10 min\./);
  expect(words({ facts: { type: 'slack-flow', ...slack } })).toContain('by at least 20.0 kPa');
});
