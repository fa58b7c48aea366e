import { describe, expect, it } from 'vitest';
import { Annunciator } from '../../src/alarms/annunciator.ts';
import { DETECTORS } from '../../src/alarms/detectors.ts';
import { DEFAULT_ALARM_SETTINGS } from '../../src/alarms/settings.ts';
import { blind, KNOWN, learning } from '../../src/observer/estimate/knowledge.ts';
import { depositPlace, estimateWith, LINE, TAPS } from '../support/estimate.ts';

const OUT = blind('sensor-out');
const between = { from: TAPS[1], to: TAPS[2] };
const reach = { knowledge: KNOWN, ...between, rise: 0.3, recentRise: 0, unexplainedRise: 0, fraction: 0.06 };
const bed = (keys, ofReach) => ({
  beds: {
    reaches: [{ ...reach, ...ofReach }],
    bed: {
      reaches: [{ ...reach, ...ofReach }],
      settled: true,
      mass: 16e3,
      trend: 'steady',
      clearingFlow: 0.42,
      ...keys,
    },
  },
});
const margin = (alarmMargin) => ({
  deposition: { worst: depositPlace(alarmMargin), alarmMargin, depositFlow: 0.4 / (1 + alarmMargin) },
});
const breach = (pressure, limit, excess) => ({ at: 900, pressure, limit, excess, worst: excess });
const swing = (share) => ({ pressure: { swing: { tap: TAPS[0], size: share * 6e6, share, within: 9 } } });
const leak = (share) => ({ massBalance: { leak: { size: 0.4 * share, share, at: 4200, spread: 300 } } });
const stoppedFor = (stillFor) => ({ operation: { state: 'stopped', stillFor } });
const slackIn = (in_s) => ({
  ahead: {
    forecast: {
      limits: [{ limit: 'slack-flow', at_m: 3200, in_s, worst_in_s: in_s, worst: -2e5, allowed: -5e4, sigma: 2e4 }],
    },
  },
});
const tripped = (keys) => ({ trips: { trip: { pumps: [LINE.pumps[0].id], time: 0, confirmed: true, ...keys } } });
const suction = (short) => ({ pressure: { suctions: [{ ...breach(2e4 - short, 2e4, short), pump: 'P-2' }] } });
const noPressure = { pressure: { knowledgeAt: () => OUT } };
const noSpans = { spans: [0, 1, 2].map(() => ({ knowledge: OUT, creep: undefined })) };

/** By kind: what raises it, with its priority and place; what nearly does; and what hides it. */
const CASES = {
  overpressure: [
    { pressure: { high: breach(6.1e6, 6e6, 1e5) } },
    'critical',
    900,
    { pressure: { high: breach(5.95e6, 6e6, -5e4) } },
    noPressure,
  ],
  'slack-flow': [
    { pressure: { low: breach(-6e4, -5e4, 1e4) } },
    'medium',
    900,
    { pressure: { low: breach(-4e4, -5e4, -1e4) } },
    noPressure,
  ],
  blockage: [bed({}, { rise: 0.9, unexplainedRise: 0.9 }), 'critical', 2450, bed({}, { rise: 0.9 }), noSpans],
  leak: [leak(0.02), 'high', 4200, { massBalance: { imbalance: 0.002 } }, { massBalance: { knowledge: OUT } }],
  'pump-tripped': [tripped(), 'high', 0, tripped({ confirmed: false }), { flow: { knowledge: OUT } }],
  'low-suction': [suction(2000), 'high', 900, suction(-2000), noPressure],
  'bed-forming': [bed(), 'high', 2450, { spans: [{ rise: 0.07 }] }, noSpans],
  'deposition-risk': [margin(0.09), 'medium', 2000, margin(0.11), { deposition: { knowledge: OUT, worst: undefined } }],
  'stopped-with-solids': [stoppedFor(1900), 'high', 0, stoppedFor(1700), { flow: { knowledge: OUT } }],
  'limit-ahead': [slackIn(6000), 'medium', 3200, slackIn(30_000), { ahead: { knowledge: () => OUT } }],
  surge: [swing(0.11), 'medium', 0, swing(0.09), noPressure],
  'laminar-flow': [
    { deposition: { laminar: { at: 700, velocity: 1, reynolds: 1500, turbulentFlow: 0.5 } } },
    'medium',
    700,
    { deposition: { wouldBeLaminar: () => true } },
    { deposition: { knowledge: OUT } },
  ],
  'pump-underperforming': [
    { pumps: [{ head: 180, lost: 0.1 }] },
    'medium',
    0,
    { pumps: [{ head: 192, lost: 0.04 }] },
    { pumps: [{ knowledge: OUT }] },
  ],
  restriction: [{ spans: [{}, { creep: 0.11 }] }, 'low', 2450, { spans: [{}, { creep: 0.09 }] }, noSpans],
  'sensor-fault': [
    { sensors: [{}, { condition: 'drifting', error: 9e4, usable: false }] },
    'low',
    1600,
    { sensors: [{}, { condition: 'waiting' }] },
    { sensors: [{}, { knowledge: learning('restarted') }] },
  ],
};

class Watched {
  time = 0;
  events = [];

  constructor(settings) {
    this.annunciator = new Annunciator(LINE, { ...DEFAULT_ALARM_SETTINGS, ...settings });
  }

  /** Shows it one estimate every ten seconds. */
  show(changes, seconds = 4000) {
    const estimate = estimateWith(changes);
    for (const end = this.time + 1000 * seconds; this.time < end;) {
      this.time += 10_000;
      const ahead = { ...estimate.ahead, forecast: { ...estimate.ahead.forecast, time: this.time } };
      this.annunciator.review({ ...estimate, time: this.time, ahead }, this.events);
    }
    return this;
  }

  /** One frame that ends a gap. */
  resume(seconds) {
    this.time += 1000 * seconds;
    return this.show({ frameSeconds: 0, cycleSeconds: 0 }, 10);
  }

  standing(kind) {
    return this.annunciator.alarms().find((alarm) => alarm.active && alarm.kind === kind);
  }
}

it('a healthy estimate raises nothing, and every kind has a case here', () => {
  expect(new Watched().show({}).events).toEqual([]);
  expect(Object.keys(CASES).sort()).toEqual(Object.keys(DETECTORS).sort());
});

describe.each(Object.entries(CASES))('%s', (kind, [cause, priority, at_m, nearly, hidden]) => {
  it('is raised by its cause, in whole words, and not short of it', () => {
    const alarm = new Watched().show(cause).standing(kind);
    expect(alarm).toMatchObject({ priority, at_m });
    expect(alarm.message).not.toMatch(/NaN|undefined|Infinity/);
    expect(new Watched().show(nearly).standing(kind)).toBeUndefined();
  });

  it('stands while it cannot be checked, says since when, and then clears on evidence', () => {
    const watched = new Watched().show(cause);
    const since = watched.time;
    expect(watched.show(hidden).standing(kind).unchecked).toMatchObject({ since });
    expect(watched.show({}, DETECTORS[kind].clearSeconds - 10).standing(kind)).toBeDefined();
    expect(watched.show({}, 20).standing(kind)).toBeUndefined();
  });

  it('does not count a gap towards clearing', () => {
    const watched = new Watched().show(cause).show({}, DETECTORS[kind].clearSeconds - 10);
    expect(watched.resume(7200).show({}, 10).standing(kind)).toBeDefined();
  });
});

describe('a bed', () => {
  it('at a held flow calls for more flow, and one that costs the flow is a blockage', () => {
    const watched = new Watched().show(bed());
    expect(watched.standing('bed-forming').facts.clearing_flow_m3_s).toBeCloseTo(1.1 * 0.42, 6);
    watched.show(bed({ lostFrom: 0.5 }));
    expect(watched.standing('blockage').facts.type).toBe('sanding-out');
    expect(watched.standing('bed-forming')).toBeUndefined();
  });

  it('is accepted up to the share that a site sets', () => {
    const watched = new Watched({ bedForming: { ...DEFAULT_ALARM_SETTINGS.bedForming, accepted: 0.1 } });
    expect(watched.show(bed()).events).toEqual([]);
    expect(watched.show(bed({}, { fraction: 0.11 })).standing('bed-forming')).toBeDefined();
  });
});

it('a margin that hovers at its limit is one alarm, which is urgent under the deposit velocity', () => {
  const watched = new Watched();
  for (const each of [0.09, 0.11, 0.09, 0.115, -0.01]) watched.show(margin(each), 600);
  expect(watched.events.map(({ state, priority }) => `${state} ${priority}`)).toEqual([
    'raised medium',
    'updated high',
  ]);
});

describe('a cause that returns within minutes', () => {
  const states = ({ events }) => events.map(({ state, status }) => `${state} ${status}`);
  function acknowledged(watched, kind) {
    const action = { id: watched.standing(kind).id, verb: 'acknowledge', user: 'ana', time: watched.time };
    watched.annunciator.act(action, []);
    return watched;
  }

  it('keeps its acknowledgement, stands through further returns with a count, and clears once they end', () => {
    const watched = acknowledged(new Watched().show(margin(0.05), 60), 'deposition-risk');
    for (let i = 0; i < 5; i++) watched.show({}, 180).show(margin(0.05), 60);
    expect(watched.standing('deposition-risk').message).toContain('This has happened 6 times in 20 min.');
    watched.show({}, 620);
    expect(states(watched)).toEqual([
      'raised unacknowledged',
      'cleared normal',
      'raised acknowledged',
      'cleared normal',
    ]);
    expect(watched.events.at(-1).repeats.count).toBe(6);
    expect(watched.show(margin(0.05), 60).events.at(-1)).toMatchObject({
      status: 'unacknowledged',
      repeats: undefined,
    });
  });

  it('is a new alarm after a longer time, and always for overpressure', () => {
    const late = acknowledged(new Watched().show(margin(0.05), 60), 'deposition-risk');
    expect(states(late.show({}, 700).show(margin(0.05), 60)).at(-1)).toBe('raised unacknowledged');
    const [over] = CASES.overpressure;
    const watched = new Watched();
    for (let i = 0; i < 4; i++) watched.show(over, 20).show({}, 60);
    expect(watched.events.filter(({ state }) => state === 'raised')).toHaveLength(4);
  });

  const choke = { tap: TAPS[0], flow: 0.1, usualFlow: 0.4, pressure: 3e6, usualPressure: 2e6, dips: 0 };
  const choking = { beds: { choke } };
  function choked(times) {
    const watched = new Watched();
    for (let i = 0; i < times; i++) watched.show(choking, 10).show({}, 410);
    return watched;
  }

  it('makes one counted alarm of chokes that are each too brief for one', () => {
    expect(choked(2).events).toEqual([]);
    const watched = choked(9);
    expect(states(watched)).toEqual(['raised unacknowledged']);
    expect(watched.standing('blockage').repeats).toEqual({ count: 9, within_s: 8 * 420, absent: true });
  });

  it('hides no other alarm between its returns, and sounds again when one lasts', () => {
    const watched = acknowledged(choked(4), 'blockage');
    expect(watched.show(leak(0.02), 60).standing('leak')).toBeDefined();
    expect(watched.show(choking, 60).standing('blockage').status).toBe('acknowledged');
    expect(watched.show(choking, 90).standing('blockage').status).toBe('unacknowledged');
  });
});

it('a trip holds back its consequences from the moment that the pump slows, and lists them', () => {
  const effects = { ...margin(-0.3), pressure: { ...swing(0.3).pressure, ...suction(9e4).pressure } };
  const watched = new Watched().show({ ...effects, trips: { slowing: 'P-1' } }, 20);
  watched.show({ ...effects, ...tripped() }, 300);
  expect(watched.events.map(({ kind }) => kind)).toEqual(['pump-tripped']);
  const listed = watched.standing('pump-tripped').consequences.map(({ kind }) => kind);
  expect(listed.sort()).toEqual(['deposition-risk', 'low-suction', 'surge']);
});

it('a leak whose place wanders for an hour is updated a few times, and a surge during it is an alarm of its own', () => {
  const watched = new Watched();
  for (let i = 0; i < 60; i++)
    watched.show({ massBalance: { leak: { ...leak(0.02).massBalance.leak, at: 2000 + 900 * (i % 3) } } }, 60);
  expect(watched.events.length).toBeLessThan(7);
  expect(watched.show({ ...leak(0.02), ...swing(0.2) }, 10).standing('surge')).toBeDefined();
});
