import { lapseWords, remedyOf, type Lapse, type WatchName } from '../../alarms/messages/lapses.ts';
import { sentences } from '../../alarms/messages/message.ts';
import { duration } from '../../alarms/wording.ts';
import type { Estimate } from '../../observer/estimate/estimate.ts';
import { KNOWN, leastKnown, type Knowledge } from '../../observer/estimate/knowledge.ts';
import type { LapseView } from '../output/line-view.ts';

const T = {
  /** s between two looks at what cannot be watched, and s that a lapse must last to be told of. */
  everySeconds: 10,
  momentSeconds: 30,
};

const MOST_NAMED = 3;

const FOR_WANT_OF_SENSORS: readonly Lapse['cause'][] = [
  'no-flow-meter',
  'no-pressure',
  'no-density',
  'sensor-out',
  'saturated',
];

/** Observed seconds: in all, and without a break up to now. */
type Timed = Lapse & { total: number; going: number };

export interface SavedLapses {
  /** Observed seconds that have yet to be counted. */
  waited: number;
  readonly lapses: Timed[];
}

/** Keeps account of what could not be watched on a line, why, and for how long. */
export class Lapses {
  constructor(private readonly own: SavedLapses = { waited: 0, lapses: [] }) {}

  review(estimate: Estimate): void {
    const { own } = this;
    if (estimate.cycleSeconds === undefined || (own.waited += estimate.cycleSeconds) < T.everySeconds) return;
    const going = lapsesIn(estimate).map((lapse) => this.recordOf(lapse));
    for (const lapse of own.lapses) {
      const goes = going.includes(lapse);
      lapse.going = goes ? lapse.going + own.waited : 0;
      if (goes) lapse.total += own.waited;
    }
    own.waited = 0;
  }

  /** Those of more than a moment in all: sensors first, and then the longest first. */
  view({ sensors }: Estimate): LapseView[] {
    const configured = ({ of, subject }: Lapse): boolean =>
      of === 'watch' || sensors.some(({ sensor }) => sensor.tag === subject);
    return this.own.lapses
      .filter((lapse) => lapse.total >= T.momentSeconds && configured(lapse))
      .sort((a, b) => a.of.localeCompare(b.of) || b.total - a.total)
      .map(({ total, going, ...lapse }) => {
        const goes = going >= T.momentSeconds;
        const text = lapseWords(lapse, duration(goes ? going : total), goes);
        return { ...lapse, total_s: total, for_s: goes ? going : undefined, text, remedy: remedyOf(lapse) };
      });
  }

  save(): SavedLapses {
    return this.own;
  }

  private recordOf(lapse: Lapse): Timed {
    const { lapses } = this.own;
    const known = lapses.find(
      ({ of, subject, cause }) => subject === lapse.subject && cause === lapse.cause && of === lapse.of,
    );
    return known ?? lapses[lapses.push({ ...lapse, total: 0, going: 0 }) - 1];
  }
}

/** The sensors that are in trouble now, and what is not watched for want of them. Empty while all of them work. */
export function troubleWords(lapses: readonly LapseView[]): string {
  const going = lapses.filter(({ for_s }) => for_s !== undefined);
  const sensors = going.filter(({ of }) => of === 'sensor');
  if (sensors.length === 0) return '';
  const watches = going.filter(({ of, cause }) => of === 'watch' && FOR_WANT_OF_SENSORS.includes(cause));
  const others = sensors.slice(MOST_NAMED).map(({ subject }) => subject);
  return sentences(
    ...sensors.slice(0, MOST_NAMED).map(({ text }) => text),
    others.length > 0 && `Also in trouble: ${others.join(', ')}.`,
    ...watches.map(({ text }) => text),
  );
}

function lapsesIn(estimate: Estimate): Lapse[] {
  const lapses: Lapse[] = [];
  for (const [subject, knowledge] of watchesOf(estimate)) {
    if (knowledge.status !== 'known') lapses.push({ of: 'watch', subject, cause: knowledge.reason });
  }
  for (const [i, { sensor, condition, usable }] of estimate.sensors.entries()) {
    // A lab result comes when it comes.
    if (sensor.kind === 'lab' || (condition === 'ok' && usable)) continue;
    // A sum of meters waits for as long as its pumps stand by.
    if (condition === 'waiting' && i >= estimate.line.sensors.length) continue;
    lapses.push({ of: 'sensor', subject: sensor.tag, cause: condition === 'ok' ? 'doubted' : condition });
  }
  return lapses;
}

function watchesOf({ line, pressure, deposition, beds, massBalance, pumps }: Estimate): [WatchName, Knowledge][] {
  // A standby pump has nothing to watch.
  const onDuty = pumps.filter(({ running }) => running !== false);
  const byPump = (onDuty.length > 0 ? onDuty : pumps).map(({ knowledge }) => knowledge);
  return [
    ['pressure', leastKnown([0, line.length].map((at) => pressure.knowledgeAt(at)))],
    ['deposition', line.slurry.solids ? deposition.knowledge : KNOWN],
    ['beds', line.slurry.solids ? beds.knowledge : KNOWN],
    ['leak', massBalance.knowledge],
    ['pumps', leastKnown(byPump)],
  ];
}
