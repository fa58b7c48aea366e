import type { Alarm, AlarmEvent } from '../../alarms/alarm.ts';
import { Annunciator } from '../../alarms/annunciator.ts';
import { marginLimit } from '../../alarms/settings.ts';
import type { Estimate } from '../../observer/estimate/estimate.ts';
import { Observer, type ObserverSettings } from '../../observer/observer.ts';
import { readingToSi, type LabProperty } from '../../physics/sensor.ts';
import { Aligner, onTick } from '../align/aligner.ts';
import type { Input } from '../input/inputs.ts';
import type { Sample } from '../input/samples.ts';
import type { LapseView, LineView } from '../output/line-view.ts';
import type { Result } from '../output/results.ts';
import { Lapses } from './lapses.ts';
import { metricRows } from './metric-rows.ts';
import type { MonitoredLine } from './monitored-line.ts';
import { SAVED_VERSION, upgraded, type SavedMonitor } from './saved-monitor.ts';
import { viewOf } from './view.ts';

/** With no new frame, rows go on for this many of the line's usual intervals, or this many rows if that is longer. */
const HELD_INTERVALS = 3;
const HELD_ROWS = 10;

/** One line from samples to results: aligner, observer, annunciator. Synchronous and deterministic. */
export class Monitor {
  readonly aligner: Aligner;
  readonly annunciator: Annunciator;
  private current: Observer;
  private readonly ledger: Lapses;
  /** The next metric row is this multiple of `metricsEvery`. */
  private nextRow = -Infinity;

  /** It goes on exactly where `checkpoint` left off or, if the config or the release has changed, keeps what still applies. */
  constructor(
    readonly line: MonitoredLine,
    checkpoint?: SavedMonitor,
  ) {
    const saved = checkpoint && upgraded(structuredClone(checkpoint), line);
    this.aligner = new Aligner(line);
    this.current = new Observer(line, observerSettings(line), saved?.observer);
    this.annunciator = new Annunciator(line, line.alarms, saved?.alarms);
    this.ledger = new Lapses(saved?.lapses);
    if (!saved) return;
    this.aligner.restore(saved.aligner);
    this.skipRowsBefore(saved.nextRow);
  }

  /** It is another one after the line has changed its outlet. */
  get observer(): Observer {
    return this.current;
  }

  apply(input: Input, results: Result[]): void {
    const events: AlarmEvent[] = [];
    switch (input.type) {
      case 'samples':
        this.take(input.samples, results);
        return;
      case 'release':
        this.aligner.release(input.until);
        this.drain(results);
        return;
      case 'reset':
        this.observer.forget(input.reset.what, input.reset.tag);
        results.push({ type: 'reset', reset: input.reset });
        return;
      case 'planned-stop':
        this.observer.declareStop(input.order.declaration);
        results.push({ type: 'planned-stop', order: input.order });
        return;
      case 'lab-sample':
        this.observer.noteSample(input.sample);
        return;
      case 'silence':
        // The wall clock never moves event time: the alarm is stamped with the moment that the data stopped.
        this.annunciator.noteSilence(
          input.seconds,
          Number.isNaN(this.observer.cadence.time) ? input.time : this.observer.cadence.time,
          events,
        );
        break;
      case 'action':
        this.annunciator.act(input.action, events);
    }
    for (const event of events) results.push({ type: 'alarm', event });
  }

  /** It shares memory with the monitor, so serialise it at once. */
  save(): SavedMonitor {
    const [aligner, observer, alarms] = [this.aligner.save(), this.observer.save(), this.annunciator.save()];
    return { version: SAVED_VERSION, nextRow: this.rowTime, aligner, observer, alarms, lapses: this.ledger.save() };
  }

  view(): LineView {
    return viewOf(this.line, this.aligner, this.observer.estimate, this.annunciator, this.lapses());
  }

  lapses(): LapseView[] {
    return this.ledger.view(this.observer.estimate);
  }

  alarms(): Alarm[] {
    return this.annunciator.alarms();
  }

  private take(samples: readonly Sample[], results: Result[]): void {
    for (const sample of samples) {
      if (sample.channel.sensor.measures) this.takeLabResult(sample, sample.channel.sensor.measures, results);
      else this.aligner.push(sample);
    }
    this.drain(results);
  }

  /** It is stamped with its sample's time, hours ago as a rule, and so is never late. */
  private takeLabResult(sample: Sample, property: LabProperty, results: Result[]): void {
    const { channel, time, value } = sample;
    if (time > this.aligner.newestOf(channel.index)) this.aligner.push(sample);
    if (Number.isNaN(value)) return;
    // What had been released before it came does not depend on it, however the samples were batched.
    this.drain(results);
    this.observer.noteSample({ time, results: { [property]: readingToSi(channel.sensor, value) } });
  }

  private drain(results: Result[]): void {
    const events: AlarmEvent[] = [];
    const review = (estimate: Estimate): void => {
      this.annunciator.review(estimate, events);
      this.ledger.review(estimate);
      if (events.length > 0) for (const event of events.splice(0)) results.push({ type: 'alarm', event });
      if (this.rowTime === estimate.time) this.report(results);
    };
    for (let frame = this.aligner.next(); frame; frame = this.aligner.next()) {
      for (let time; (time = this.observer.coastTime(frame.time)) !== undefined;) {
        this.reportBefore(time, results);
        review(this.observer.coast(time));
      }
      this.reportBefore(frame.time, results);
      this.current = this.current.observerFor(frame);
      review(this.current.step(frame));
    }
  }

  private get rowTime(): number {
    return onTick(this.nextRow * this.line.metricsEvery * 1000);
  }

  /** Rows that fall between two frames hold the earlier one's estimate, which keeps them causal. A gap has no rows. */
  private reportBefore(time: number, results: Result[]): void {
    if (this.rowTime >= time) return;
    const { observer, line } = this;
    const held = Math.max(
      HELD_INTERVALS * observer.cadence.longest,
      Math.min(observer.gapLimit, HELD_ROWS * line.metricsEvery),
    );
    while (this.rowTime < time && this.rowTime <= observer.estimate.time + 1000 * held) this.report(results);
    if (this.rowTime < time) this.skipRowsBefore(time);
  }

  private skipRowsBefore(time: number): void {
    this.nextRow = Math.floor(time / (1000 * this.line.metricsEvery));
    while (this.rowTime < time) this.nextRow++;
  }

  private report(results: Result[]): void {
    const { line } = this;
    results.push({
      type: 'metrics',
      metrics: { line: line.id, time: this.rowTime, rows: metricRows(this.observer.estimate, line) },
    });
    this.nextRow++;
  }
}

export function observerSettings({ alarms }: MonitoredLine): ObserverSettings {
  return {
    silence: alarms.sensorFault.silence,
    bedRise: alarms.bedForming.rise,
    lowMargin: alarms.depositionRisk.margin,
    leakFraction: alarms.leak.fraction,
    safeMargin: marginLimit(alarms),
    notice: alarms.limitAhead.within,
  };
}
