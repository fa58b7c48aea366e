import { markdownTable } from '../../scripts/marked-page.ts';
import { BED_KINDS } from '../../simulators/plant/settling/laws.ts';
import { BED_DEADLINE, BED_RULE, DEPOSIT_TOLERANCE } from './beds.ts';
import { FAULTS } from './faults.ts';
import { RULE } from './judge.ts';
import { LEARNING_VOLUMES, LEAST_LEARNING } from './operations.ts';
import { FOLLOW_UP } from './trial.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const shareOf = (count, of) => (of > 0 ? `${count} of ${of} (${((100 * count) / of).toFixed(0)} %)` : '');
const rangeOf = (values) => `${Math.min(...values)} to ${Math.max(...values)}`;
const minutes = (seconds) => (seconds / 60).toFixed(1);
const percent = (share) => (100 * share).toFixed(1);
const clock = (time) => new Date(time).toISOString().replace(/\.\d+/, '');
const isFalse = ({ isTrue }) => !isTrue;
const isInTime = ({ delay }) => delay <= BED_DEADLINE;
const isLearned = (error) => Math.abs(error) <= DEPOSIT_TOLERANCE;

const GROUPS = {
  'All lines': () => true,
  ...Object.fromEntries(BED_KINDS.map((kind) => [`\`${kind}\` beds`, ({ bed }) => bed === kind])),
  Tailings: ({ service }) => service === 'tailings',
  Sand: ({ service }) => service === 'sand',
  Concentrate: ({ service }) => service === 'concentrate',
  Paste: ({ service }) => service === 'paste',
  'One span': ({ instruments }) => instruments === 'least',
  'Two to four spans': ({ instruments }) => instruments === 'usual',
  'More spans, and meters at both ends': ({ instruments }) => instruments === 'full',
  'Deposit velocity configured': ({ configured }) => configured,
  'Deposit velocity not configured': ({ configured }) => !configured,
};

/** The median and the 90th percentile. */
function spread(values, format) {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  return sorted.length === 0
    ? ''
    : [0.5, 0.9].map((share) => format(sorted[Math.ceil(share * sorted.length) - 1])).join(' / ');
}

/** What went wrong on one line, for whoever tunes the detectors. `dumpCommand` gives the way to a trial's files. */
export function lineReport(line, dumpCommand) {
  const { number, service, bed, configured, length, taps, every, branchAt, alarms, outcomes } = line;
  const describe = ({ time, kind, tag, message }) => `FALSE ${clock(time)} ${kind}${tag ? ` ${tag}` : ''}: ${message}`;
  const failuresOf = ({ name, subject, delay, inSpan, error, beds = [], calledClean, depositError, wrong }) => [
    ...beds
      .filter((bed) => !isInTime(bed))
      .map(
        (bed) =>
          `${bed.delay ? `LATE by ${minutes(bed.delay - BED_DEADLINE)} min for` : 'MISSED'} the bed of ${clock(bed.time)}`,
      ),
    ...(calledClean > 0 ? [`CALLED CLEAN for ${calledClean} min over a bed`] : []),
    ...(depositError === undefined || isLearned(depositError)
      ? []
      : [`DEPOSIT VELOCITY off by ${percent(depositError)} %`]),
    ...(name in FAULTS && delay === undefined ? [`MISSED at ${subject}`] : []),
    ...(delay !== undefined && inSpan === false ? [`MISPLACED at ${subject}, by ${error?.toFixed(0) ?? '?'} m`] : []),
    ...wrong.map(describe),
  ];
  const about = `${service}, ${bed} beds, ${length / 1000} km, ${taps} gauges, every ${every} s, deposit velocity ${configured ? 'given' : 'not given'}`;
  return [
    `line ${number}: ${about}, trials from ${(branchAt / 3600).toFixed(1)} h`,
    ...[{ ...line, name: 'life', wrong: alarms.filter(isFalse) }, ...outcomes].flatMap((outcome) => {
      const failures = failuresOf(outcome).map((text) => `    ${text}`);
      return failures.length > 0 ? [`  ${outcome.name}: ${dumpCommand(number, outcome.name)}`, ...failures] : [];
    }),
  ].join('\n');
}

export function summary(lines, seed) {
  const method = [
    `Simulated, with seed ${seed}: ${lines.length} lines of ${rangeOf(lines.map(({ length }) => length / 1000))} km,`,
    `with ${rangeOf(lines.map(({ taps }) => taps))} pressure gauges read every ${rangeOf(lines.map(({ every }) => every))} s.`,
    `Each trial starts after ${LEARNING_VOLUMES} line volumes of routine running, and at least ${LEAST_LEARNING / 3600} h.`,
    'The hours of a life include that time. Pairs are the median and the 90th percentile.',
  ].join(' ');
  const faults = `A fault's delay counts from its start, and its place is taken ${FOLLOW_UP / 60} min after the alarm.`;
  return [method, lifeTable(lines), BED_RULE, RULE, alarmTable(lines), faults, faultTable(lines)].join('\n\n');
}

function lifeTable(lines) {
  const rows = Object.entries(GROUPS).flatMap(([label, holds]) => {
    const group = lines.filter(holds);
    if (group.length === 0) return [];
    const total = (key) => sum(group.map((line) => line[key]));
    const beds = group.flatMap((line) => line.beds);
    const errors = group.flatMap(({ depositError }) => depositError ?? []);
    const falseOnes = group.flatMap((line) => line.alarms).filter(isFalse).length;
    const row = [
      label,
      shareOf(beds.filter(isInTime).length, beds.length),
      shareOf(total('calledClean'), total('overBed')),
      shareOf(errors.filter(isLearned).length, errors.length),
      spread(errors.map(Math.abs), percent),
      total('hours').toFixed(0),
      ((500 * falseOnes) / total('hours')).toFixed(2),
    ];
    return [row];
  });
  const header = [
    'Lines',
    `Beds raised within ${BED_DEADLINE / 60} min`,
    'Minutes over a bed called clean',
    `Deposit velocity within ${(100 * DEPOSIT_TOLERANCE).toFixed(0)} %`,
    'Its error, %',
    'Hours',
    'False alarms per 500 h',
  ];
  return markdownTable([header, ...rows]);
}

function alarmTable(lines) {
  const inLives = lines.flatMap((line) => line.alarms);
  const inFaults = lines.flatMap(({ outcomes }) => outcomes.flatMap(({ wrong }) => wrong));
  const columns = [inLives.filter(({ isTrue }) => isTrue), inLives.filter(isFalse), inFaults];
  const kinds = [...new Set(columns.flat().map(({ kind }) => kind))].sort();
  return markdownTable([
    ['Alarm', 'True, in lives', 'False, in lives', 'False, in fault trials'],
    ...kinds.map((kind) => [
      `\`${kind}\``,
      ...columns.map((alarms) => alarms.filter((alarm) => alarm.kind === kind).length),
    ]),
  ]);
}

function faultTable(lines) {
  const rows = Object.entries(FAULTS).flatMap(([name, { label, window }]) => {
    const runs = lines.flatMap(({ length, outcomes }) =>
      outcomes.filter((run) => run.name === name).map((run) => ({ ...run, length })),
    );
    if (runs.length === 0) return [];
    const found = runs.filter(({ delay }) => delay !== undefined);
    const placed = found.filter(({ inSpan }) => inSpan !== undefined);
    const ranged = found.filter(({ covered }) => covered !== undefined);
    const errors = name.startsWith('leak') ? found.map(({ error, length }) => error && error / length) : [];
    const row = [
      label,
      `${window / 3600} h`,
      shareOf(found.length, runs.length),
      spread(
        found.map(({ delay }) => delay),
        minutes,
      ),
      shareOf(placed.filter(({ inSpan }) => inSpan).length, placed.length),
      spread(errors, percent),
      shareOf(ranged.filter(({ covered }) => covered).length, ranged.length),
    ];
    return [row];
  });
  return markdownTable([
    [
      'Fault',
      'Time allowed',
      'Detected',
      'Delay, min',
      'In the right span',
      'Place error, % of length',
      'Within the stated range',
    ],
    ...rows,
  ]);
}
