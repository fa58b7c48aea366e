import type { Judgement, Limit, LimitAhead, OperatingWindow, Remedy } from '../../forecast/judgement.ts';
import type { Wording } from '../wording.ts';
import { noFlowWords } from './flow-advice.ts';
import type { Messages, Statement } from './message.ts';
import { thickenWords } from './paste.ts';

/** Facts of older releases have no state and no margin. */
type Told = Omit<LimitAhead, 'state' | 'margin'> & Partial<LimitAhead>;

/** A limit's times count from `time`, in milliseconds since 1970. The site's clocks are `utc_offset_s` ahead of UTC. */
export interface LimitAheadFacts extends Told {
  time: number;
  utc_offset_s: number;
}

export const LIMIT_AHEAD_MESSAGES = {
  'limit-ahead': (facts: LimitAheadFacts, say) => limitAheadWords(facts, facts.time, say, facts.utc_offset_s),
} satisfies Messages;

interface LimitWords {
  /** As a row of a table has it. */
  readonly name: string;
  /** What is wrong, to be followed by its place. */
  readonly problem: (ahead: Told) => string;
  readonly figure: 'pressure' | 'flow' | 'percent' | 'stress';
  readonly worst: (ahead: Told, say: Wording) => string;
  /** What to do where no one change is enough, if the limit itself says. */
  readonly advice?: (ahead: Told, say: Wording) => string;
}

const likely = (sure: string, possible: string) => (ahead: Told) => (ahead.state === 'possible' ? possible : sure);

const by = ({ worst, allowed, sigma }: Told, say: Wording): string =>
  say.pressure(Math.abs(worst - allowed)) + (sigma > 0 ? ` (give or take ${say.pressure(2 * sigma)})` : '');

const WORDS: Record<Limit, LimitWords> = {
  overpressure: {
    name: 'Highest pressure',
    problem: likely('Overpressure', 'Overpressure is possible'),
    figure: 'pressure',
    worst: (ahead, say) => `the pressure there is ${by(ahead, say)} over the limit of ${say.pressure(ahead.allowed)}`,
  },
  'slack-flow': {
    name: 'Lowest pressure',
    problem: likely('Slack flow', 'Slack flow is possible'),
    figure: 'pressure',
    worst: (ahead, say) => `the pressure there falls short of keeping the pipe full by ${by(ahead, say)}`,
  },
  'low-suction': {
    name: "Booster's suction",
    problem: likely('Low suction at the booster', 'Low suction is possible at the booster'),
    figure: 'pressure',
    worst: (ahead, say) => `its suction is ${by(ahead, say)} under the limit of ${say.pressure(ahead.allowed)}`,
  },
  deposition: {
    name: 'Deposition margin',
    problem: ({ worst }) => (worst < 0 ? 'Solids will settle' : 'Solids are close to settling'),
    figure: 'percent',
    worst: ({ worst, allowed, sigma }, say) =>
      `the flow there is ${say.percent(Math.abs(worst))} ${worst < 0 ? 'under' : 'over'} the deposit velocity` +
      (sigma > 0 ? ` (give or take ${say.percent(2 * sigma)})` : '') +
      (worst < 0 ? '' : ` and a safe margin is ${say.percent(allowed)}`),
  },
  bed: {
    name: 'Flow over the bed',
    problem: () => 'The flow is too low to sweep out the bed',
    figure: 'flow',
    worst: ({ worst, allowed }, say) => `it takes ${say.flow(allowed)}, and the flow is ${say.flow(worst)}`,
  },
  'laminar-flow': {
    name: 'Turbulent flow',
    problem: () => 'Laminar flow',
    figure: 'flow',
    worst: ({ worst, allowed }, say) => `it is turbulent from ${say.flow(allowed)}, and the flow is ${say.flow(worst)}`,
  },
  'thin-paste': {
    name: 'Lowest yield stress',
    problem: likely('The paste is too thin', 'The paste may be too thin'),
    figure: 'stress',
    worst: ({ worst, allowed }, say) =>
      `its yield stress there is ${say.stress(worst)}, and it takes ${say.stress(allowed)} to keep the solids moving`,
    advice: ({ allowed }, say) => thickenWords(allowed, say),
  },
  'pump-pressure': {
    name: 'Pump pressure',
    problem: likely('The pumps fall short', 'The pumps may fall short'),
    figure: 'pressure',
    worst: (ahead, say) =>
      ahead.allowed > 0
        ? `the line needs ${by(ahead, say)} more than the ${say.pressure(ahead.allowed)} that they give`
        : `the line needs ${say.pressure(ahead.worst)}, and they give no pressure at that flow`,
  },
  'pump-flow': {
    name: 'Pump flow',
    problem: () => 'The pumps cannot deliver this flow',
    figure: 'flow',
    worst: ({ worst, allowed }, say) =>
      `they deliver ${say.flow(allowed)} at most, and ${say.flow(worst)} is asked for`,
  },
};

const BATCHES = {
  slurry: 'slurry',
  water: 'water',
  denser: 'denser slurry',
  lighter: 'thinner slurry',
  stiffer: 'stiffer paste',
  softer: 'softer paste',
};
/** Where no one change is sure to be enough, the way to turn a paste plant is still known. */
const PASTE_ADVICE: Partial<Record<keyof typeof BATCHES, string>> = {
  stiffer: 'Add water to the feed now, and lower the flow. What is in the line already may still pass the limit.',
  softer: 'Thicken the feed now, and raise the flow. What is in the line already may still pass the limit.',
};
const MOVES = { climb: 'climbs', descent: 'comes down from the summit', level: 'moves along the line' };

/** The headline of a judgement that finds no limit passed. Undefined for one that does: its limits are the headlines. */
export function verdictWords(verdict: Judgement['verdict'], horizon: number, say: Wording): Statement | undefined {
  const next = `Over the next ${say.duration(horizon)}`;
  if (verdict === 'kept') return { problem: 'No limit ahead', action: `${next}, the line keeps within every limit.` };
  if (verdict === 'recovering')
    return {
      problem: 'An alarm still stands',
      action: `${next}, the forecast passes no limit. Follow the alarm until it clears.`,
    };
  if (verdict !== 'unknown') return undefined;
  return {
    problem: 'Not every limit can be judged',
    action: `${next}, the line keeps those that can. The rest need new readings, with a working pressure sensor.`,
  };
}

/** A label, and the worst figure against its limit. */
export function marginWords({ limit, worst, allowed, at_m }: LimitAhead, say: Wording): [string, string] {
  const { name, figure } = WORDS[limit];
  // A pipe that runs slack has no pressure as low as the full one that it is judged by.
  const reading = limit === 'slack-flow' && worst < 0 && worst < allowed ? 'Slack' : say[figure](worst);
  return [`${name}, ${say.place(at_m)}`, `${reading}, limit ${say[figure](allowed)}`];
}

/** A limit that a steady line passes, by figures whose error is not known. */
export function steadyLimitWords(ahead: LimitAhead, say: Wording): string {
  const { limit, at_m, remedy } = ahead;
  const { problem, worst } = WORDS[limit];
  const exact = { ...ahead, state: 'passed', sigma: 0 } as const;
  return `${problem(exact)} at ${say.place(at_m)}: ${worst(exact, say)}.${remedy ? ` ${changeWords(remedy, say).replace(/,$/, '')}.` : ''}`;
}

/** Clock times are in the reader's own zone, unless an offset from UTC in seconds is given. */
export function limitAheadWords(
  ahead: Told & { readonly window?: OperatingWindow },
  time: number,
  say: Wording,
  offset = -60 * new Date(time).getTimezoneOffset(),
): Statement {
  const { limit, cause, remedy, in_s, worst_in_s, window: { lowest, highest } = {} } = ahead;
  const clock = (seconds: number): string => say.clock(time + 1000 * seconds, offset);
  const when = in_s > 0 ? `in ${say.duration(in_s)}` : 'now';
  const moves = cause && limit !== 'slack-flow' && cause.on === 'descent' ? 'runs downhill' : cause && MOVES[cause.on];
  const why = cause ? `, as ${BATCHES[cause.batch]} ${moves}` : '';
  const otherwise =
    lowest && highest && lowest.flow_m3_s > highest.flow_m3_s && limit !== 'slack-flow'
      ? noFlowWords(lowest.flow_m3_s, highest, say)
      : 'No one change of outlet pressure, flow or feed keeps the line inside its limits. Try others as what-if cases.';
  return {
    problem: `${WORDS[limit].problem(ahead)} at ${say.place(ahead.at_m)} ${when}${why}.`,
    action: remedy
      ? remedyWords(remedy, say, clock)
      : (WORDS[limit].advice?.(ahead, say) ?? (cause && PASTE_ADVICE[cause.batch]) ?? otherwise),
    evidence: `With nothing changed, ${WORDS[limit].worst(ahead, say)}${worst_in_s > 0 ? ` at ${clock(worst_in_s)}` : ''}.`,
  };
}

function changeWords({ change, from, to }: Remedy, say: Wording): string {
  if (change === 'flow' && say.flow(from) === say.flow(to)) return `Hold the flow at ${say.flow(to)}`;
  const what = {
    'outlet-pressure': `the outlet pressure by ${say.pressure(Math.abs(to - from))}, to ${say.pressure(to)},`,
    flow: `the flow from ${say.flow(from)} to ${say.flow(to)}`,
    'feed-density': `the feed's density from ${say.density(from)} to ${say.density(to)}`,
    'feed-yield-stress': `the feed's yield stress from ${say.stress(from)} to ${say.stress(to)}, with ${to > from ? 'less' : 'more'} water,`,
  }[change];
  return `${to > from ? 'Raise' : 'Lower'} ${what}`;
}

function remedyWords(remedy: Remedy, say: Wording, clock: (seconds: number) => string): string {
  const { within_s, between_s } = remedy;
  const change = changeWords(remedy, say);
  if (!between_s) return `${change} ${within_s > 0 ? `before ${clock(within_s)}` : 'now'}.`;
  const begin = between_s[0] > 0 ? `at ${clock(between_s[0])}` : 'now';
  return `${change} ${begin}, and set it back at ${clock(between_s[1])}. Outside that time it would pass another limit.`;
}
