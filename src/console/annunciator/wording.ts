import type { Snapshot } from '../../../adapters/http/answers.ts';
import {
  PRIORITIES,
  type Alarm,
  type AlarmStatus,
  type AlarmEvent,
  type AlarmText,
  type Description,
} from '../../alarms/alarm.ts';
import { clearedMessage } from '../../alarms/messages/clearance.ts';
import { sentences, type Statement } from '../../alarms/messages/message.ts';
import { isKnown, statementOf } from '../../alarms/messages/messages.ts';
import { repeatsMessage } from '../../alarms/messages/repeats.ts';
import type { Limit } from '../../forecast/judgement.ts';
import { dateMinute, words } from '../format.ts';
import type { Units } from '../units.ts';

export const STATUS_WORDS: Record<AlarmStatus, string> = {
  normal: 'Normal',
  unacknowledged: 'Unacknowledged',
  acknowledged: 'Acknowledged',
  'returned-unacknowledged': 'Back to normal, unacknowledged',
  shelved: 'Shelved',
  'suppressed-by-design': 'Expected while the line is in this state',
  'out-of-service': 'Out of service',
};

export const LIMIT_NAMES: Record<Limit, string> = {
  overpressure: 'Overpressure',
  'slack-flow': 'Slack flow',
  'low-suction': 'Low suction',
  deposition: 'Settling',
  bed: 'Bed',
  'laminar-flow': 'Laminar flow',
  'pump-pressure': 'Pumps at limit',
  'thin-paste': 'Paste too thin',
  'pump-flow': 'Pumps at limit',
};

/** Its cause is present, and nothing hides it. */
export const isStanding = ({ status }: Alarm): boolean => status === 'unacknowledged' || status === 'acknowledged';

export const awaitsAcknowledgement = ({ status }: Alarm): boolean =>
  status === 'unacknowledged' || status === 'returned-unacknowledged';

/** The operator should have it in view. */
export const isShown = (alarm: Alarm): boolean => isStanding(alarm) || awaitsAcknowledgement(alarm);

/** Standing alarms first, then by priority, and then the newest. */
export function byUrgency(a: Alarm, b: Alarm): number {
  const rank = (alarm: Alarm): number =>
    PRIORITIES.indexOf(alarm.priority) + (isStanding(alarm) ? 0 : PRIORITIES.length);
  return rank(a) - rank(b) || b.raisedAt - a.raisedAt;
}

/** Such as ` since 2026-03-17 03:12`. JSON turns a time that is not known into null. */
export function uncheckedSince({ since }: { readonly since: number | null }): string {
  return since === null ? '' : ` since ${dateMinute(since)}`;
}

interface Viewer {
  readonly snapshot: Snapshot;
  readonly units: Units;
}

const lengthOf = (line: string, snapshot: Snapshot): number | undefined =>
  snapshot.lines.find(({ id }) => id === line)?.length_m;

type Placed = Pick<AlarmText, 'at_m' | 'facts'>;

/** The place that an alarm's text gives, which moves more finely than `at_m`, and how far off that may be. */
export function placeOf({ at_m, facts }: Placed): { at?: number; within?: number } {
  if (!facts || !('at_m' in facts) || at_m === undefined) return { at: at_m };
  return {
    at: facts.at_m,
    within: 'within_m' in facts ? facts.within_m : 'spread_m' in facts ? facts.spread_m : undefined,
  };
}

/** The stretch that an alarm's text gives, where it knows no one place. */
export function stretchIn({ facts }: Placed): readonly [number, number] | undefined {
  if (facts?.type === 'bed-forming') return [facts.from_m, facts.to_m];
  const [from, to] = facts && 'upstream' in facts ? [facts.upstream.at_m, facts.downstream.at_m] : [];
  return from === undefined || to === undefined ? undefined : [from, to];
}

export function nameOf({ kind, facts }: Pick<AlarmText, 'kind' | 'facts'>): string {
  if (facts?.type === 'free-fall') return 'Free fall';
  if (facts?.type === 'binder-standing') return 'Binder left standing';
  if (facts?.type === 'cavity-collapse') return 'Cavity collapse';
  return facts?.type === 'limit-ahead' ? `${LIMIT_NAMES[facts.limit]} ahead` : words(kind);
}

/** Such as `Bed forming, km 6.0 to km 9.0`, `Leak near km 4.2 ± 1.1 km` or `Sensor fault: PT-3`. */
export function headline(
  alarm: Placed & Pick<AlarmText, 'kind' | 'line' | 'tag'>,
  { snapshot, units }: Viewer,
): string {
  const name = nameOf(alarm);
  const { at, within } = placeOf(alarm);
  const say = units.wording(lengthOf(alarm.line, snapshot));
  if (alarm.facts?.type === 'pump-tripped') return `${name}: ${alarm.facts.pumps.join(', ')}`;
  if (alarm.tag) return `${name}: ${alarm.tag}`;
  const stretch = stretchIn(alarm);
  if (stretch) return `${name}, ${stretch.map((end) => say.place(end)).join(' to ')}`;
  if (at === undefined) return name;
  if (within !== undefined && !say.locates(within)) return `${name}, place not known yet`;
  return within === undefined
    ? `${name} at ${say.place(at)}`
    : `${name} near ${say.place(at)} ±\u00a0${say.distance(within)}`;
}

type Described = Description & Pick<AlarmEvent, 'line' | 'clearance'>;

/** An alarm's parts in the viewer's units. One that was stored without facts has only its message, as it was written. */
export function statementFor({ facts, repeats, message, line }: Described, { snapshot, units }: Viewer): Statement {
  if (!facts || !isKnown(facts)) return { problem: message, action: '' };
  const statement = statementOf(facts, units.wording(lengthOf(line, snapshot)));
  return repeats ? { ...statement, problem: sentences(statement.problem, repeatsMessage(repeats)) } : statement;
}

/** The same as one text. */
export function messageFor(alarm: Described, viewer: Viewer): string {
  const { facts, message, clearance } = alarm;
  if (!facts || !isKnown(facts)) return message;
  const { problem, action, evidence } = statementFor(alarm, viewer);
  const text = sentences(problem, action, evidence);
  return clearance ? clearedMessage(clearance, text) : text;
}
