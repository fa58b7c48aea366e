import { Monitor } from '../../src/pipeline/monitor/monitor.ts';
import { Judge } from './judge.ts';

/** A monitor on a site's plant. Only what it publishes is read: alarm events and metric rows. */
export class Run {
  /** Alarm events, each with its seconds from the start. */
  events = [];
  /** At each metric row: what the monitor said of the line, and the truth. */
  rows = [];

  /** `watch` is shown each scan, with the truth where that was looked at. */
  constructor(site, saved, watch) {
    this.site = site;
    this.watch = watch;
    if (saved) site.simulation.restore(saved.plant);
    this.monitor = new Monitor(site.line, saved?.monitor);
    this.judge = new Judge(site, saved?.judge);
    /** Events from before a branch, which tell what stands in it. */
    this.earlier = saved?.events ?? [];
  }

  save() {
    const { site, monitor, judge, events } = this;
    return structuredClone({ plant: site.simulation.save(), monitor: monitor.save(), judge: judge.state, events });
  }

  /** Runs to a time, or until `stop` says so of the truth. */
  until(elapsed, stop) {
    const { simulation, start, options } = this.site;
    while (simulation.elapsed < elapsed - options.every / 2) {
      const scans = [
        ...simulation.run(Math.max(options.every, Math.min(this.judge.period, elapsed - simulation.elapsed))),
      ];
      const truth = simulation.truth();
      this.judge.look(truth);
      this.watch?.(scans, truth);
      const results = [];
      this.monitor.apply({ type: 'samples', samples: scans.flatMap(({ samples }) => samples) }, results);
      // Otherwise a silent sensor would be waited for until a wall clock gave up on it.
      this.monitor.apply({ type: 'release', line: simulation.line.id, until: simulation.time - 1 }, results);
      for (const { event, metrics } of results) {
        if (event) this.events.push({ ...event, elapsed: (event.time - start) / 1000 });
        if (!metrics) continue;
        const { bed, bedFraction, depositVelocity, margin } = truth;
        this.rows.push({
          elapsed: (metrics.time - start) / 1000,
          said: metrics.rows.line[0] ?? {},
          truth: { bed, bedFraction, depositVelocity, margin, stopped: simulation.plant.controls.state.flow.to === 0 },
        });
      }
      if (stop?.(truth)) return;
    }
  }

  /** What an operator got, each marked as true or not. */
  raised() {
    return this.events
      .filter(({ state, status }) => state === 'raised' && status === 'unacknowledged')
      .map(({ time, elapsed, kind, tag, message }) => ({
        time,
        elapsed,
        kind,
        tag,
        message,
        isTrue: this.judge.isTrue({ kind, elapsed }),
      }));
  }

  /** When an alarm of these kinds was raised that still stood at a time, or else the next one after it. */
  firstStanding(kinds, elapsed) {
    const events = [...this.earlier, ...this.events].filter(({ kind }) => kinds.includes(kind));
    const endOf = ({ id, time }) =>
      events.find((each) => each.id === id && each.state === 'cleared' && each.time > time);
    return events.find((each) => each.state === 'raised' && !(endOf(each)?.elapsed <= elapsed))?.elapsed;
  }
}
