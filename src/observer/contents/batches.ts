import { volumeTo, type Line } from '../../physics/line.ts';
import type { Slurry } from '../../physics/mixture.ts';
import { LAB_PROPERTIES } from '../../physics/sensor.ts';
import { atTemperature, labFault, withLabResults, type LabResults } from '../../physics/slurry-changes.ts';

const T = {
  /** A sample is placed to one part in this many of the line, for this many line volumes after it was taken. */
  marks: 256,
  keptVolumes: 1.2,
  /** Samples that are listed: a week of them at one every two hours. */
  mostBatches: 84,
  /** A tag that is within this share of its last result has no new one. No laboratory resolves less. */
  sameResult: 0.003,
  /** K by which the temperature must move to count. That is about 1 % of the viscosity. */
  temperatureStep: 0.5,
};

const SIZES = ['d50', 'd85', 'fines', 'sieve'] as const;

/** What the laboratory found in a sample of the feed. */
export interface LabSample {
  /** When it was taken, in milliseconds since 1970. */
  readonly time: number;
  readonly results: LabResults;
  /** Who entered it. Absent where it came by a tag. */
  readonly user?: string;
  readonly note?: string;
}

export interface Batch extends LabSample {
  /** The count of pumped volume when it began to enter: Infinity until the line has reached its time. */
  start: number;
  /** What is wrong with its results, which are then not used. */
  readonly refused?: string;
}

export interface BatchesState {
  /** The volume that has entered the line in all, as the meters count it. */
  pumped: number;
  /** That count at earlier times, oldest first, for as long as what entered then can be in the line. */
  readonly marks: { readonly time: number; readonly pumped: number }[];
  /** In order of time. */
  readonly batches: Batch[];
  /** What the batches that are no longer listed left in force. */
  earlier: LabResults;
  /** In °C, as last measured. */
  temperature?: number;
}

/** The slurry as the laboratory and the thermometers find it. A result holds for all that enters after its sample. */
export class Batches {
  private readonly own: BatchesState;
  private readonly lineVolume: number;
  /** Before the first batch, and then by batch. */
  private slurries: Slurry[] = [];

  /** `line` is the whole of it, whichever outlet is in use. */
  constructor(
    private readonly line: Line,
    saved?: BatchesState,
  ) {
    this.own = saved ?? { pumped: 0, marks: [], batches: [], earlier: {} };
    if (!line.sensors.some(({ kind }) => kind === 'temperature')) this.own.temperature = undefined;
    this.lineVolume = volumeTo(line, line.length);
    this.describe();
  }

  get state(): Readonly<BatchesState> {
    return this.own;
  }

  get pumped(): number {
    return this.own.pumped;
  }

  /** All the slurry is as the config says. */
  get usual(): boolean {
    return this.own.batches.length === 0 && this.own.temperature === undefined;
  }

  /** The slurry behind which this volume has entered. */
  slurryAt(since: number): Slurry {
    const entered = this.own.pumped - since;
    return this.slurries[this.own.batches.findLastIndex(({ start }) => start <= entered) + 1];
  }

  /** Counts the volume that has entered up to a time. */
  advance(time: number, volume: number): void {
    const { own, lineVolume } = this;
    const { marks } = own;
    own.pumped += volume;
    if (!(own.pumped - (marks.at(-2)?.pumped ?? -Infinity) >= lineVolume / T.marks)) marks.pop();
    marks.push({ time, pumped: own.pumped });
    while (marks.length > 2 && own.pumped - marks[1].pumped > T.keptVolumes * lineVolume) marks.shift();
    for (const batch of own.batches) if (batch.start === Infinity) batch.start = this.pumpedAt(batch.time);
  }

  /** NaN leaves it as it was. */
  warm(temperature: number): void {
    if (!(Math.abs(temperature - (this.own.temperature ?? Infinity)) >= T.temperatureStep)) return;
    this.own.temperature = temperature;
    this.describe();
  }

  /** Tags of one sample add to each other. An entry replaces an earlier one for the same sample. */
  note(sample: LabSample): void {
    const { own } = this;
    const { batches } = own;
    const byTag = sample.user === undefined;
    if (byTag && this.repeats(sample)) return;
    const { slurry, sections } = this.line;
    const refused = labFault(slurry, sample.results, Math.min(...sections.map(({ diameter }) => diameter)));
    const same = batches.findIndex(
      (batch) => batch.time === sample.time && (byTag ? !batch.user && !batch.refused === !refused : batch.user),
    );
    const before = same < 0 ? undefined : batches.splice(same, 1)[0];
    const results = byTag ? { ...before?.results, ...sample.results } : sample.results;
    const place = batches.findLastIndex(({ time }) => time <= sample.time) + 1;
    batches.splice(place, 0, { ...sample, results, refused, start: this.pumpedAt(sample.time) });
    for (const old of batches.splice(0, Math.max(0, batches.length - T.mostBatches)))
      own.earlier = after(own.earlier, old);
    this.describe();
  }

  /** A tag holds its value, and a historian writes that in every row. */
  private repeats({ time, results }: LabSample): boolean {
    const tagged = this.own.batches.filter((batch) => batch.user === undefined && batch.time <= time);
    return LAB_PROPERTIES.every((name) => {
      const last = tagged.findLast((batch) => name in batch.results)?.results[name] ?? this.own.earlier[name] ?? NaN;
      return results[name] === undefined || Math.abs(results[name] - last) <= T.sameResult * Math.abs(last);
    });
  }

  private pumpedAt(time: number): number {
    const { marks } = this.own;
    const next = marks.findIndex((mark) => mark.time >= time);
    if (next < 0) return Infinity;
    // It entered before the line was watched, or has left it. Either way, all that is known of is of this batch.
    if (next === 0) return marks[0].time === time ? marks[0].pumped : -Infinity;
    const [before, after] = [marks[next - 1], marks[next]];
    return before.pumped + ((after.pumped - before.pumped) * (time - before.time)) / (after.time - before.time);
  }

  private describe(): void {
    const { batches, earlier, temperature } = this.own;
    const { slurry } = this.line;
    const inForce = [earlier];
    for (const batch of batches) inForce.push(after(inForce[inForce.length - 1], batch));
    this.slurries = inForce.map((results) => {
      const found = Object.keys(results).length > 0 ? withLabResults(slurry, results) : slurry;
      return temperature === undefined ? found : atTemperature(found, temperature);
    });
  }
}

/** Each result stands until the next of its kind. Sizes that are entered replace all earlier ones, as they are one curve. */
function after(before: LabResults, { results, refused, user }: Batch): LabResults {
  if (refused) return before;
  if (!SIZES.some((name) => name in results)) return { ...before, ...results };
  const stale = user === undefined ? {} : { d50: undefined, d85: undefined, fines: undefined };
  return { ...before, ...stale, sieve: undefined, ...results };
}
