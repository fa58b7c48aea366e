import type { Config } from '../../config/config.ts';
import { PRIORITIES } from '../../src/alarms/alarm.ts';
import { failedSteps } from '../../src/alarms/messages/knowledge.ts';
import { offCurveFinding } from '../../src/alarms/messages/pump.ts';
import type { Channel } from '../../src/pipeline/input/samples.ts';
import type { LineView } from '../../src/pipeline/output/line-view.ts';
import type { Verdict } from '../page/document.ts';
import { REMEDIES, skipText, type Tally } from '../recording/tally.ts';
import type { Episode } from './collector.ts';
import type { LineRecord } from './line-record.ts';
import type { Judged, Scorecard } from './scorecard.ts';
import { hasNotableLapse } from './unwatched.ts';
import { counted, duration, percent, whole, type ReportWording } from './wording.ts';

/** All that a finished replay knows. */
export interface Replayed {
  readonly recordings: readonly string[];
  readonly config: Config;
  readonly channels: readonly Channel[];
  readonly tally: Tally;
  /** The lines that had readings. */
  readonly lines: readonly LineRecord[];
  readonly views: readonly LineView[];
  readonly episodes: readonly Episode[];
  readonly scorecard?: Scorecard;
  readonly wording: ReportWording;
}

const MOST_DETAILS = 8;

/** Layouts named for one tag, where the files have several. */
const MOST_SOURCES = 3;

/** With fewer usable readings than this from a sensor, a quiet report is not reassuring. */
const LEAST_USABLE_SHARE = 0.5;

export const urgency = ({ priority }: Episode): number => PRIORITIES.length - PRIORITIES.indexOf(priority);

/** Orders lines by their lowest margin, and those with none last. */
export const byMargin = (a: LineRecord, b: LineRecord): number =>
  (a.lowestMargin?.margin ?? Number.MAX_VALUE) - (b.lowestMargin?.margin ?? Number.MAX_VALUE);

/** What happened, in a sentence, and what backs it. */
export function verdictOf(replayed: Replayed): Verdict {
  const { episodes, tally, lines, wording } = replayed;
  const period = `${duration(tally.to - tally.from)} of data`;
  const doubts = doubtsOf(replayed);
  const details = [
    ...kindSentences(replayed),
    ...lines
      .toSorted(byMargin)
      .flatMap((line) => marginSentence(line, wording))
      .slice(0, MOST_DETAILS),
    ...dipSentences(replayed).slice(0, MOST_DETAILS),
    ...pumpSentences(replayed).slice(0, MOST_DETAILS),
    ...doubts,
  ];
  const worst = episodes.reduce<Episode | undefined>((a, b) => (a && urgency(a) >= urgency(b) ? a : b), undefined);
  if (!worst) {
    const gaps = doubts.length > 0 || hasNotableLapse(replayed);
    const text = `No alarm was raised in ${period}${gaps ? ', but the data has gaps' : ''}.`;
    return { type: 'verdict', tone: gaps ? 'warning' : 'normal', text, details };
  }
  const which = episodes.length === 1 ? ':' : '. The most serious was';
  const text = `${counted(episodes.length, 'alarm')} in ${period}${which} ${worst.kind} on ${worst.line} at ${wording.time(worst.raised)}.`;
  return { type: 'verdict', tone: ['critical', 'high'].includes(worst.priority) ? 'alarm' : 'warning', text, details };
}

function kindSentences({ episodes, tally, wording }: Replayed): string[] {
  const groups = new Map<string, Episode[]>();
  for (const episode of episodes.toSorted((a, b) => urgency(b) - urgency(a))) {
    const subject = `${episode.line}: ${episode.kind}${episode.tag ? ` (${episode.tag})` : ''}`;
    const group = groups.get(subject);
    if (group) group.push(episode);
    else groups.set(subject, [episode]);
  }
  return [...groups].slice(0, MOST_DETAILS).map(([subject, group]) => {
    const stood = duration(group.reduce((sum, { raised, cleared = tally.to }) => sum + cleared - raised, 0));
    const when = group.length === 1 ? `at ${wording.time(group[0].raised)}` : `${whole(group.length)} times`;
    const end = group.some(({ cleared }) => cleared === undefined) ? ', until the recording ended' : '';
    return `${subject} was raised ${when} and stood for ${stood}${end}. ${group[0].message}`;
  });
}

function marginSentence({ line, lowestMargin, rows }: LineRecord, wording: ReportWording): string[] {
  if (!lowestMargin) return [];
  const { time, margin, row } = lowestMargin;
  const place = row.margin_at_m === undefined ? '' : ` at ${wording.place(row.margin_at_m, line)}`;
  const calibrated = row.deposition_calibrated ? '' : ', not calibrated to this site';
  const range = rows.outOfRange > rows.running / 2 ? ', and used outside its range' : '';
  return [
    `${line.id}: the lowest margin over the deposit velocity while running was ${percent(margin)}${place}, at ` +
      `${wording.time(time)} (${row.deposition_model ?? 'unknown model'}${calibrated}${range}).`,
  ];
}

function dipSentences({ views }: Replayed): string[] {
  return views.flatMap(({ id, flow_dips: { total } }) =>
    total > 0
      ? `${id}: the flow dipped and came back ${counted(total, 'time')}. Dips close together often come before a choke.`
      : [],
  );
}

function pumpSentences({ lines }: Replayed): string[] {
  return lines.flatMap(({ line, pumps }) =>
    [...pumps].flatMap(([id, { shown }]) => offCurveFinding(`${line.id}: ${id}`, shown) ?? []),
  );
}

function doubtsOf({ channels, tally, lines, config }: Replayed): string[] {
  const poor = channels.filter(({ line }, i) => {
    const { used, bad } = tally.channels[i];
    const rows = lines.find((record) => record.line.id === line)?.rows.all;
    // A sensor that is slower than its neighbours leaves blanks in a wide table, and is fine.
    return rows !== undefined && used <= LEAST_USABLE_SHARE * (used + bad) && used <= LEAST_USABLE_SHARE * rows;
  });
  const tags = poor.filter(({ sensor }) => !sensor.reportsOnChange).map(({ sensor }) => sensor.tag);
  const short = lines.filter(({ rows }) => rows.all === 0).map(({ line }) => line.id);
  return [
    ...(tags.length > 0 ? [`Few or no usable readings came from ${tags.slice(0, MOST_DETAILS).join(', ')}.`] : []),
    ...(short.length > 0
      ? [`No metric row was written for ${short.join(', ')}: the data is shorter than metrics.every.`]
      : []),
    ...(lines.length < config.lines.length
      ? [`${counted(config.lines.length - lines.length, 'line')} of the config had no readings.`]
      : []),
  ];
}

/** What was left out in reading the files, and then by the monitor, each with what would bring it back. */
export function skippedSentences({ tally, views }: Replayed): string[] {
  const unread = [...tally.skipped.keys()].map((reason) =>
    `${skipText(tally, reason)}. ${REMEDIES[reason] ?? ''}`.trim(),
  );
  const dropped = views.flatMap(({ id, sensors }) =>
    sensors.flatMap(({ tag, counts: { spike = 0, out_of_range: outOfRange = 0 } }) => {
      const of = `of ${tag}${views.length > 1 ? ` on ${id}` : ''}`;
      return [
        ...(spike > 0 ? [`${counted(spike, 'reading')} ${of} dropped as isolated spikes.`] : []),
        ...(outOfRange > 0
          ? [
              `${counted(outOfRange, 'reading')} ${of} out of range. If they are real, check the sensor's unit and range in the config.`,
            ]
          : []),
      ];
    }),
  );
  const corrupt = views.flatMap(({ id, corrupt_rows: rows }) =>
    rows > 0
      ? `${counted(rows, 'row')} of ${id} dropped whole, with several readings wrong at once. Check the logger.`
      : [],
  );
  const failed = views.flatMap(({ id, rows }) => {
    const steps = rows?.line.at(0)?.failed_steps;
    return steps ? `${id}: ${failedSteps(steps)}` : [];
  });
  return [...unread, ...corrupt, ...failed, ...dropped];
}

/** For each tag, the columns that its values and times came from. */
export function sourceSentences({ channels, tally }: Replayed): string[] {
  const sentences = channels.flatMap(({ sensor }, i) => {
    const sources = [...tally.channels[i].sources];
    const more = sources.length > MOST_SOURCES ? [`${sources.length - MOST_SOURCES} more`] : [];
    return sources.length > 0 ? [`${sensor.tag}: ${[...sources.slice(0, MOST_SOURCES), ...more].join('; and ')}`] : [];
  });
  return [...new Set(sentences)];
}

export function scoreSentence({ incidents, falseAlarms }: Scorecard): string {
  const count = (wanted: Judged['outcome']): number => incidents.filter(({ outcome }) => outcome === wanted).length;
  const outside = count('not-recorded') > 0 ? `, ${count('not-recorded')} outside the recording` : '';
  return `${counted(incidents.length, 'known incident')}: ${count('caught')} caught, ${count('missed')} missed${outside}; ${counted(falseAlarms.length, 'false alarm')}.`;
}

export function outcomeText({ outcome, alarm, lead = 0 }: Judged): string {
  if (!alarm) return outcome === 'missed' ? 'missed' : 'outside the recording';
  return `caught by ${alarm.kind}, ${duration(Math.abs(lead))} ${lead >= 0 ? 'early' : 'after its start'}`;
}
