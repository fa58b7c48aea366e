import { escape } from 'influx';
import type { Metrics } from '../../src/pipeline/output/results.ts';
import type { EventResult } from '../../src/pipeline/journal/store.ts';
import { TABLE_NAMES, TABLES } from '../../src/pipeline/output/tables.ts';

type Cell = number | string | boolean | undefined;
type Cells = Readonly<Record<string, Cell>>;

/** Which of a row's cells are tags, and which are fields. */
interface Shape {
  readonly measurement: string;
  readonly tags: readonly string[];
  readonly fields: readonly string[];
}

const METRIC_SHAPES = TABLE_NAMES.map((table) => {
  const { measurement, keys, fields } = TABLES[table];
  return { table, measurement, tags: Object.keys(keys), fields: Object.keys(fields) };
});

/** Points with the same tags and time overwrite each other, and `id` and `state` keep two events apart. */
const ALARM_SHAPE: Shape = {
  measurement: 'slurry_alarm',
  tags: ['id', 'kind', 'state'],
  fields: ['priority', 'at_m', 'tag', 'message', 'status', 'user', 'reason'],
};

const RESET_SHAPE: Shape = { measurement: 'slurry_reset', tags: ['tag', 'what'], fields: ['user', 'reason'] };

const STOP_SHAPE: Shape = {
  measurement: 'slurry_planned_stop',
  tags: ['state'],
  fields: ['user', 'reason', 'duration_s'],
};

/** Text that needs no escape, which is nearly all. */
const PLAIN = /^[\w.:/-]+$/;

export function metricPoints({ line, time, rows }: Metrics): string[] {
  const lineTag = tag('line', line);
  const stamp = nanoseconds(time);
  const points: string[] = [];
  for (const shape of METRIC_SHAPES) {
    for (const row of rows[shape.table]) addPoint(points, shape, lineTag, row, stamp);
  }
  return points;
}

export function eventPoints(result: EventResult): string[] {
  const points: string[] = [];
  if (result.type === 'planned-stop') {
    const { line, time, user, declaration } = result.order;
    const cells = {
      state: declaration ? 'declared' : 'ended',
      user,
      reason: declaration?.reason,
      duration_s: declaration?.seconds,
    };
    addPoint(points, STOP_SHAPE, tag('line', line), cells, nanoseconds(time));
    return points;
  }
  const [shape, event] = result.type === 'alarm' ? [ALARM_SHAPE, result.event] : [RESET_SHAPE, result.reset];
  addPoint(
    points,
    shape,
    tag('line', event.line),
    { ...event, facts: undefined, repeats: undefined, clearance: undefined },
    nanoseconds(event.time),
  );
  return points;
}

/** InfluxDB has no point without a field, so a row in which nothing is known adds none. */
function addPoint(points: string[], shape: Shape, lineTag: string, cells: Cells, stamp: string): void {
  let fields = '';
  for (const name of shape.fields) {
    const cell = cells[name];
    // NaN or Infinity would get the point refused.
    if (cell === undefined || (typeof cell === 'number' && !Number.isFinite(cell))) continue;
    fields += `${fields && ','}${name}=${typeof cell === 'string' ? quoted(cell) : String(cell)}`;
  }
  if (!fields) return;
  let tags = lineTag;
  for (const name of shape.tags) tags += tag(name, String(cells[name] ?? ''));
  points.push(`${shape.measurement}${tags} ${fields} ${stamp}`);
}

/** A tag cannot be empty, hold a line break or end in a backslash. It is left out, gets `\n`, or gets a space. */
function tag(name: string, text: string): string {
  if (PLAIN.test(text)) return `,${name}=${text}`;
  const possible = text.replaceAll('\n', '\\n').replaceAll('\r', '\\r').replace(/\\$/, '\\ ');
  return text && `,${name}=${betweenApostrophes(possible, escape.tag)}`;
}

function quoted(text: string): string {
  return `"${PLAIN.test(text) ? text : betweenApostrophes(text, (part) => escape.quoted(part).slice(1, -1))}"`;
}

/** The client library doubles a backslash that stands before an apostrophe, so it is shown none. */
function betweenApostrophes(text: string, escapePart: (part: string) => string): string {
  return text
    .split("'")
    .map((part) => escapePart(part))
    .join("'");
}

/** To the microsecond, which is as fine as a time in milliseconds is held. */
function nanoseconds(time: number): string {
  return `${Math.round(time * 1000)}000`;
}
