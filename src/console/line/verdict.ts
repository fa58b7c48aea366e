import type { Snapshot } from '../../../adapters/http/answers.ts';
import type { Alarm, Priority } from '../../alarms/alarm.ts';
import { byUrgency, headline, isStanding, STATUS_WORDS } from '../annunciator/wording.ts';
import type { ConsoleState } from '../context.ts';
import { unseenBed } from '../solids/bed.ts';

export type LiveLine = Snapshot['lines'][number];

/** How a line is doing, in a few words. */
export interface Verdict {
  readonly tone?: Priority | 'doubt';
  readonly text: string;
}

/** Worst first. A line that cannot be seen is worse than one with a minor alarm. */
export const TONES: readonly Verdict['tone'][] = ['critical', 'high', 'doubt', 'medium', 'low', undefined];

export const isOld = ({ time, silent, stalled }: LiveLine): boolean => time === undefined || silent || stalled;

export function standingAlarms({ alarms }: Snapshot, line: string): Alarm[] {
  return alarms.filter((alarm) => alarm.line === line && isStanding(alarm)).sort(byUrgency);
}

/** Those whose cause is there, even if someone has shelved them or taken them out of service. */
export function presentAlarms({ alarms }: Snapshot, line: string): Alarm[] {
  return alarms
    .filter((alarm) => alarm.line === line && alarm.active && alarm.status !== 'suppressed-by-design')
    .sort(byUrgency);
}

export function verdictOf(line: LiveLine, context: ConsoleState): Verdict {
  if (context.lost) return { tone: 'doubt', text: 'Not known' };
  const alarms = standingAlarms(context.snapshot, line.id);
  const worst = alarms.at(0);
  if (isOld(line) && TONES.indexOf(worst?.priority) > TONES.indexOf('doubt')) {
    return { tone: 'doubt', text: line.time === undefined ? 'No data yet' : 'No new data' };
  }
  if (worst) {
    const more = alarms.length > 1 ? ` (and\u00a0${alarms.length - 1}\u00a0more)` : '';
    return { tone: worst.priority, text: headline(worst, context) + more };
  }
  const hidden = presentAlarms(context.snapshot, line.id).at(0);
  if (hidden) return { text: `${headline(hidden, context)}, ${STATUS_WORDS[hidden.status].toLowerCase()}` };
  const { state, deposition_margin: margin = Infinity } = line.estimate ?? {};
  const unseen = state === 'running' && unseenBed(line.estimate);
  if (unseen === 'Likely') return { tone: 'doubt', text: 'A bed is likely' };
  if (state === 'running' && margin < line.margin_limit) return { text: 'Margin under its limit' };
  const quiet = quietVerdict(line);
  return unseen && !quiet.tone ? { text: 'No alarm, but a bed is possible' } : quiet;
}

/** A line with no alarm is called normal only if it could have raised one. */
function quietVerdict({ knowledge }: LiveLine): Verdict {
  if (!knowledge) return { text: 'No alarm' };
  const { flow, deposition, beds, leak } = knowledge;
  if (flow.status === 'blind') return { tone: 'doubt', text: 'Flow is not known' };
  if (deposition.status === 'blind') return { tone: 'doubt', text: 'Settling is not watched' };
  const unwatched = Object.entries({ beds, leaks: leak }).flatMap(([name, { status }]) =>
    status === 'blind' ? name : [],
  );
  if (unwatched.length > 0) return { text: `No alarm, but ${unwatched.join(' and ')} are not watched` };
  return {
    text: [deposition, beds, leak].every(({ status }) => status === 'known') ? 'Normal' : 'No alarm, still learning',
  };
}

/** The priority of the standing deposition alarm, if this margin is part of it. */
export function marginTone(
  snapshot: Snapshot,
  line: Pick<LiveLine, 'id' | 'margin_limit'>,
  margin = Infinity,
): Priority | undefined {
  if (margin >= line.margin_limit) return undefined;
  return standingAlarms(snapshot, line.id).find(({ kind }) => kind === 'deposition-risk')?.priority;
}
