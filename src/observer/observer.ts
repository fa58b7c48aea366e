import type { Line } from '../physics/line.ts';
import { TUNING } from '../tuning.ts';
import type { Declaration } from './ahead/planned-stop.ts';
import type { LabSample } from './contents/batches.ts';
import type { Estimate } from './estimate/estimate.ts';
import { LiveEstimate } from './estimate/live-estimate.ts';
import type { Interval } from './filter/interval.ts';
import { secondsBetween } from '../physics/time.ts';
import type { Frame } from './frame.ts';
import type { Margins } from './margins/deposition.ts';
import { followSwing } from './margins/swing.ts';
import { partsOf, stateOf, type ObserverSettings, type Parts } from './parts.ts';
import { newCadence, silenceLimit, tick, type Cadence } from './sensors/cadence.ts';
import { motionOf } from './sensors/motion.ts';
import type { ObserverState, OtherOutlets } from './state/observer-state.ts';
import { withOtherOutlets } from './state/other-outlets.ts';

export type { ObserverSettings };

/** What an engineer can make the observer forget. */
export type Forgettable = 'all' | 'friction' | 'wave-speed' | 'deposit-velocity' | 'sensor';

/**
 * One line's estimated state. Each frame is screened, moves the wave model and is checked against the pressure limits.
 * Every few seconds a cycle does the slow work. It has no clock and does no I/O.
 *
 * Each stage writes only its own state, and sees the others through read-only types. What one stage needs another to
 * change comes back here as data, so this file is the only one in which the order of calls matters.
 */
export class Observer {
  private readonly parts: Parts;
  private readonly cycleMs: number;
  private readonly frames: Cadence;
  private cycleTime: number;
  private restartDue: boolean;
  private otherOutlets?: OtherOutlets;
  private latest: Estimate;

  /** It goes on exactly from `saved`, which it takes over, or with all of it that still applies if the line has changed. */
  constructor(
    private readonly whole: Line,
    private readonly settings: ObserverSettings,
    saved?: ObserverState,
  ) {
    this.parts = partsOf(whole, settings, saved);
    const { line, fit } = this.parts;
    const lasting = saved?.lasting;
    const running = saved?.running?.fit === fit ? saved.running : undefined;
    this.otherOutlets = lasting?.otherOutlets;
    this.cycleMs = 1000 * (TUNING.line.cycleSeconds.find((seconds) => seconds <= line.length / 1000) ?? 1);
    this.frames = lasting?.cadence ?? newCadence();
    this.cycleTime = lasting?.cycleTime ?? NaN;
    this.restartDue = running?.restartDue ?? true;
    this.latest = new LiveEstimate(this.parts, running ? this.frames.time : NaN, 0);
    this.calibrate();
  }

  /** As of the latest frame. */
  get estimate(): Estimate {
    return this.latest;
  }

  /** How often frames come, and when the last one did. */
  get cadence(): Readonly<Cadence> {
    return this.frames;
  }

  /** Seconds without a frame that make a gap, after which the model starts afresh. */
  get gapLimit(): number {
    return silenceLimit(this.frames, this.settings.silence);
  }

  /** The observer that must take a frame: this one, or if the line has changed its outlet, one for the new length. */
  observerFor(frame: Frame): Observer {
    this.parts.discharge.take(frame);
    if (this.parts.discharge.at === this.parts.line.length) return this;
    return new Observer(this.whole, this.settings, { lasting: withOtherOutlets(this.save().lasting) });
  }

  /** Frames must come in order of time. */
  step(frame: Frame): Estimate {
    const { instruments, model, operation, envelope } = this.parts;
    const { gapLimit } = this;
    const { time } = frame;
    const elapsed = tick(this.frames, time, gapLimit);
    const gap = elapsed > gapLimit;
    const observed = gap ? 0 : this.latest.coasting ? secondsBetween(this.latest.time, time) : elapsed;
    const anyFirst = instruments.take(frame, observed, model, operation.still);
    this.parts.trips.update(time, gap ? 0 : elapsed, this.tripMatters);

    const restart = gap || anyFirst || this.restartDue;
    const cycleEnds = restart || Math.floor(time / this.cycleMs) > Math.floor(this.cycleTime / this.cycleMs);
    const seconds = restart ? 0 : secondsBetween(this.cycleTime, time);
    if (restart) this.restart(time, gap);
    else if (model.advance(time, this.mayTimeWaves)) envelope.prepare();
    const margins = cycleEnds ? this.cycle(time, seconds) : undefined;

    envelope.check();
    this.parts.collapses.update(time, restart ? 0 : elapsed, envelope.partFull);
    const stroke = this.strokeSeconds();
    for (let i = 0; i < this.parts.swings.length; i++) {
      const tap = instruments.taps[i];
      if (!tap.virtual) followSwing(this.parts.swings[i], tap, restart ? 0 : elapsed, 2 * model.travelTime, stroke);
    }
    if (cycleEnds) this.parts.ahead.update(time, seconds);
    this.latest = new LiveEstimate(this.parts, time, observed, cycleEnds ? seconds : undefined, margins);
    return this.latest;
  }

  /**
   * Many loggers write nothing while nothing changes. If one goes quiet just after the flow has moved, this is the next
   * time before `until` that `coast` should be called for, so that the model and the alarms catch up with the flow.
   */
  coastTime(until: number): number | undefined {
    const { time, period } = this.frames;
    const first = time + 1000 * TUNING.cadence.missedReports * period;
    if (!(until > first) || !this.parts.instruments.unsettled) return undefined;
    const next = this.cycleMs * (Math.floor(Math.max(first, this.latest.time) / this.cycleMs) + 1);
    return next < until && secondsBetween(time, next) <= this.gapLimit ? next : undefined;
  }

  /** Runs a cycle on readings that stand. The frame that ends the quiet must follow before the state is saved. */
  coast(time: number): Estimate {
    const observed = secondsBetween(this.latest.time, time);
    const seconds = secondsBetween(this.cycleTime, time);
    this.parts.instruments.coast(observed, this.parts.model);
    this.parts.model.advance(time, false);
    const margins = this.cycle(time, seconds, true);
    this.latest = new LiveEstimate(this.parts, time, observed, seconds, margins, true);
    return this.latest;
  }

  /** `tag` names the sensor, when that is what is forgotten. */
  forget(what: Forgettable, tag?: string): void {
    const { baselines: learning, instruments, beliefs } = this.parts;
    const all = what === 'all';
    const gauges = all ? instruments.gauges : what === 'sensor' ? instruments.named(tag ?? '') : [];
    if (what === 'sensor') this.parts.watches.creep.hold();
    if (all) learning.forgetAll();
    else for (const gauge of gauges) learning.forgetSensor(gauge);
    if (what === 'friction') learning.forgetFriction();
    if (gauges.length > 0) this.parts.pumps.forget();
    if (gauges.length > 0 || what === 'friction') this.otherOutlets = undefined;
    if (all || what === 'wave-speed') this.parts.model.forgetWaveSpeed();
    if (all || what === 'deposit-velocity') {
      this.parts.settling.forgetEvidence();
      beliefs.forgetDepositVelocity();
    }
    if (what !== 'wave-speed') beliefs.forgetFaults(gauges, all || what === 'friction');
    instruments.apply(gauges.map(({ index }) => ({ gauge: index, event: 'reset' })));
    this.calibrate();
    this.latest = new LiveEstimate(this.parts, this.latest.time, 0);
  }

  /** Takes an operator's word that a stop is planned, or with none, that it no longer is. */
  declareStop(declaration: Declaration | undefined): void {
    this.parts.ahead.declareStop(declaration, this.frames.time);
    this.latest = new LiveEstimate(this.parts, this.latest.time, 0);
  }

  /** Takes a laboratory's results, whose sample may be hours old. */
  noteSample(sample: LabSample): void {
    this.parts.batches.note(sample);
    this.parts.settling.noteSizes(sample.time);
  }

  /** It shares memory with the observer, so copy or serialise it at once. */
  save(): ObserverState {
    const { frames: cadence, cycleTime, otherOutlets, restartDue } = this;
    const { lasting, running } = stateOf(this.parts, { cadence, cycleTime, otherOutlets, restartDue });
    return { lasting, running: Number.isNaN(this.latest.time) ? undefined : running };
  }

  /** Carries the contents up to now at the last known flow, and starts the model from the readings of the moment. */
  private restart(time: number, gap: boolean): void {
    const { instruments, contents, model, baselines: learning } = this.parts;
    const seconds = secondsBetween(this.cycleTime, time) || 0;
    this.endCycle(0);
    this.parts.batches.advance(time, model.flow * seconds);
    if (gap) contents.skip(model.flow * seconds);
    contents.carry(gap ? 0 : model.flow * seconds, this.volumeScale, model.flow);
    instruments.apply(learning.balanceMeters());
    this.calibrate();
    model.restart(time);
    this.restartDue = false;
  }

  /** The slow work. With no time in the cycle, it takes the line as steady. */
  private cycle(time: number, seconds: number, coasting = false): Margins {
    const { line, instruments, contents, model, balances, baselines: learning, envelope, settling, pumps } = this.parts;
    const { operation, watches, beliefs } = this.parts;
    const { slack } = envelope.state;
    this.cycleTime = time;
    this.endCycle(seconds);

    model.measureFlow(seconds);
    if (model.flowSource === 'none') contents.loseTrack();
    this.parts.batches.advance(time, model.flow * seconds);
    contents.carry(model.flow * seconds, this.volumeScale, model.flow);
    model.weigh(model.flow);
    pumps.update(seconds);
    const volumeSigma = learning.filter.sigma(learning.states.shared.volumeScale);
    operation.update(motionOf(this.parts), seconds);
    const steady =
      !coasting && model.flowSource === 'meter' && operation.flowing && !operation.dumping && !operation.pigging;
    const running = { steady, slack, anySlack: envelope.partFull, refilling: watches.refilling };
    balances.record({ line, model, contents, pumps, volumeSigma }, running, seconds);
    model.correct(
      balances.momentum.map(({ reading }) => reading),
      balances.fastShare,
      seconds,
    );
    if (seconds === 0) model.settle(time);
    envelope.prepare();

    this.parts.production.update(seconds, operation.state.mode === 'stopped');
    settling.survey();
    const interval = seconds === 0 || beliefs.due(time) ? this.stepEstimator(time) : undefined;
    const margins = settling.update(seconds);
    const rises = watches.rises(slack);
    if (interval) settling.gather(interval, margins, rises);
    const found = watches.review({ time, seconds, rises, ...running, depositFlow: settling.deposition.depositFlow() });
    instruments.apply(found.verdicts);
    this.restartDue ||= found.gross;
    return margins;
  }

  /** Steps the estimator on the means since its last step, and applies what it finds of the sensors. */
  private stepEstimator(time: number): Interval {
    const { instruments, contents, model, balances, cells, beliefs, settling } = this.parts;
    const means = balances.close(
      time,
      contents.lineVolume / contents.volumeScale,
      cells.sample(settling.deposition.modelledFlow),
    );
    // Over a gap, the line is taken to have run on as it last did.
    const seconds = means.seconds || secondsBetween(beliefs.state.time, time) || 0;
    const transits = means.transits || (Math.abs(means.flow) * seconds) / contents.lineVolume;
    const interval = { ...means, seconds, transits };
    const found = beliefs.step(interval, settling.novelty(interval));
    instruments.apply(found.verdicts);
    this.calibrate();
    if (!found.contents) return interval;
    contents.correct(model.route.placeOfVolume(found.contents.transits * contents.lineVolume), found.contents.share);
    this.restartDue = found.contents.sudden;
    return interval;
  }

  private get volumeScale(): number {
    return 1 + this.parts.baselines.filter.values[this.parts.baselines.states.shared.volumeScale];
  }

  /** Takes the means of the readings, and from them the water that joins the line and its temperature. */
  private endCycle(seconds: number): void {
    const { instruments } = this.parts;
    instruments.endCycle(seconds);
    this.parts.batches.warm(instruments.meanOf('temperature'));
    if (this.parts.line.inflows.length === 0) return;
    this.parts.inflows.update(instruments.read);
    this.calibrate();
  }

  /** A flow meter's offset takes in the water that has joined before it, so that every meter gives the inlet's flow. */
  private calibrate(): void {
    this.parts.instruments.calibrate((gauge) => {
      const { offset, gain } = this.parts.baselines.calibrationOf(gauge);
      const joined =
        gauge.sensor.kind === 'flow' && gauge.sensor.at !== undefined ? this.parts.inflows.joined(gauge.sensor) : 0;
      return { offset: offset + gain * joined, gain };
    });
  }

  private readonly tripMatters = (): boolean => {
    const { ahead, model, contents } = this.parts;
    return !ahead.estimate.plannedStop && model.gradeline.density.some((density) => contents.hasSolids(density));
  };

  /** In a fault or a start, the model's friction is wrong, and the wave speed would take the blame. */
  private get mayTimeWaves(): boolean {
    const { beliefs, operation } = this.parts;
    return !beliefs.troubled && operation.state.mode !== 'starting';
  }

  private strokeSeconds(): number {
    let longest = 0;
    for (const pump of this.parts.line.pumps) {
      if (pump.type !== 'piston') continue;
      const { value } = this.parts.instruments.gauges[pump.strokes];
      if (value > 0) longest = Math.max(longest, Math.min(TUNING.swing.longestStroke, pump.displacement / value));
    }
    return longest;
  }
}
