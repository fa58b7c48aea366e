import { fingerprint } from '../../fingerprint.ts';
import type { Sensor } from '../../physics/line.ts';
import { smoothing } from '../../physics/smoothing.ts';
import { TUNING } from '../../tuning.ts';
import { secondsBetween } from '../../physics/time.ts';
import { followBeats } from './beat.ts';
import { isIrregular, silenceLimit, tick } from './cadence.ts';
import { canSaturate, followCeiling, newCeiling } from './ceiling.ts';
import { conditionOf, isUsable } from './condition.ts';
import { followDips } from './dips.ts';
import { newGaugeState, type GaugeState, type RealGauge } from './gauge-state.ts';
import { isBound, type Calibration, type SensorCondition } from './gauge.ts';
import { noteHold } from './held-error.ts';
import { isLeap } from './jumps.ts';
import type { Limits } from './limits.ts';
import { followOverload, noteLoad } from './overload.ts';
import { holdSecondsOf, resolutionSigmaOf, varianceOfMean } from './precision.ts';
import { followRecord, newFaultRecord } from './record.ts';
import { isStuck, newSignal, noiseOf, noteReading } from './signal.ts';
import { hasError, isHeldBack, nextTrust, type Trust, type TrustEvent } from './trust.ts';

const T = TUNING.transmitter;
const { firstReadings, frozenRun } = TUNING.condition;
const { longestSpike } = TUNING.jumps;

export function sensorKey({ tag, kind, at, idleAt, side, toSi }: Sensor): string {
  return fingerprint([tag, kind, at ?? idleAt, side, toSi.gain, toSi.offset]);
}

/** One real sensor. It alone writes its state, and only `Instruments` asks it to. */
export class Transmitter implements RealGauge {
  readonly key: string;
  readonly virtual = false;
  private readonly own: GaugeState;

  constructor(
    readonly index: number,
    readonly sensor: Sensor,
    readonly limits: Limits,
    /** Seconds without a good reading that count as silence. */
    private readonly silence: number,
    saved: Readonly<Partial<Record<string, Partial<GaugeState>>>> = {},
  ) {
    this.key = sensorKey(sensor);
    // In an object made by spreading, V8 allocates for every number that is written.
    this.own = Object.assign(newGaugeState(), saved[this.key]);
  }

  get state(): Readonly<GaugeState> {
    return this.own;
  }
  get condition(): SensorCondition {
    return this.own.condition;
  }
  get trust(): Trust {
    return this.own.trust;
  }
  get usable(): boolean {
    return this.own.usable;
  }
  get standsIn(): boolean {
    return this.own.standsIn;
  }
  get leapt(): boolean {
    return this.own.leapt;
  }
  get overload(): number | undefined {
    return this.own.overload.persists && this.own.condition !== 'silent' ? this.own.raw : undefined;
  }
  get error(): number {
    return this.own.error;
  }
  get offset(): number {
    return this.own.offset;
  }
  get gain(): number {
    return this.own.gain;
  }
  get value(): number {
    return this.own.value;
  }
  get corrected(): number {
    return (this.own.value - this.own.offset) / this.own.gain;
  }
  get time(): number {
    return this.own.time;
  }
  get mean(): number {
    return this.own.mean;
  }
  get correctedMean(): number {
    return (this.own.mean - this.own.offset) / this.own.gain;
  }
  get change(): number {
    return this.own.change;
  }
  get holding(): boolean {
    return this.own.heldCount > 0;
  }
  get period(): number {
    return this.own.cadence.period;
  }
  get noise(): number {
    return noiseOf(this.own.signal);
  }
  get movement(): number {
    return this.own.movement;
  }
  get unusuallyStill(): boolean {
    const { run, repeatsBefore } = this.own.signal;
    return run * (1 - repeatsBefore) > frozenRun;
  }

  /** By the config, or by never repeating itself, like a deadband. */
  get onChange(): boolean {
    const { signal, cadence } = this.own;
    if (this.sensor.reportsOnChange || this.sensor.kind === 'status') return true;
    if (signal.repeats > 0 || signal.noisy) return false;
    return cadence.uneven > T.uneven || (signal.leastSteps > T.evenSteps && cadence.uneven > 0);
  }

  get resolution(): number {
    const { usualStep } = this.own.signal;
    const { scale } = this.limits;
    return Number.isNaN(usualStep) ? T.assumedResolution * scale : Math.min(usualStep, T.coarsestResolution * scale);
  }

  get resolutionSigma(): number {
    return resolutionSigmaOf(this);
  }
  get holdSeconds(): number {
    return holdSecondsOf(this);
  }
  varianceOfMean(seconds: number): number {
    return varianceOfMean(this, seconds);
  }

  /** Takes note of a reading, and of whether it is possible at all. */
  receive(value: number, time: number): void {
    const { own, limits } = this;
    const seconds = tick(own.cadence, time, this.onChange ? Infinity : silenceLimit(own.cadence, this.silence));
    own.rawStepBefore = own.rawStep;
    own.rawStep = value - own.raw;
    own.raw = value;
    if (own.spikes > 0) own.spikes *= 1 - smoothing(seconds, T.spikeMemory);
    own.outOfRangeRun = value >= limits.min && value <= limits.max ? 0 : own.outOfRangeRun + 1;
  }

  /** The latest reading came in a corrupt row, which is no fault of this sensor. */
  disregard(): void {
    const { own } = this;
    own.raw -= own.rawStep;
    if (!Number.isFinite(own.raw) || own.outOfRangeRun === 1) own.raw = own.value;
    own.rawStep = own.rawStepBefore;
    if (own.outOfRangeRun > 0) own.outOfRangeRun--;
  }

  /** Takes up again a reading that was disregarded, and says whether it is possible. */
  recall(value: number): boolean {
    const { own, limits } = this;
    if (!(value >= limits.min && value <= limits.max)) return false;
    [own.rawStepBefore, own.rawStep, own.raw] = [own.rawStep, value - own.raw, value];
    return true;
  }

  /** Counts the latest reading as this sensor's own word, and says whether it is possible. */
  admit(): boolean {
    const { own } = this;
    noteLoad(own.overload, own.raw > (this.limits.rating ?? Infinity), own.cadence.time);
    if (own.outOfRangeRun === 0) {
      if (this.sensor.kind === 'flow') followDips(own.dips, this, own.raw, own.cadence.time);
      return true;
    }
    own.counts.outOfRange++;
    if (own.outOfRangeRun === 1) {
      own.outOfRangeSince = own.cadence.time;
      own.spikes++;
    }
    return false;
  }

  /** Its first readings were placeholders, as a server gives before its input is live, if the next is far from them. */
  forgetFalseStart(): void {
    const { own } = this;
    if (own.signal.count >= firstReadings || this.sensor.kind !== 'pressure') return;
    const leapt = Math.abs(own.raw - own.value) > T.falseStart * this.limits.scale;
    if (leapt && this.period >= TUNING.jumps.surgeRecorderPeriod) own.signal = newSignal();
  }

  /** Believes the latest reading. `memory` is how many seconds a change stays in `movement`. */
  accept(memory: number, borneOut = false): void {
    const { own } = this;
    const { raw, signal, cadence } = own;
    const first = signal.count === 0;
    const seconds = first ? 0 : secondsBetween(own.time, cadence.time);
    if (canSaturate(this.sensor)) followCeiling(own.ceiling, this.sensor, signal, raw);
    own.leapt = !borneOut && isLeap(this);
    noteHold(own.held, raw - own.value, seconds);
    noteReading(signal, raw, own.ceiling.run > 0);
    if (signal.run === 0) {
      own.changedAt = cadence.time;
      own.record.stillFor = 0;
    }
    if (first) own.level = own.integrated = own.opening = own.mean = raw;
    const faded = first ? 0 : own.movement * (1 - smoothing(seconds, memory));
    own.movement = Math.max(faded, Math.abs(raw - own.level) - T.noiseBand * this.noise);
    own.level += (raw - own.level) * smoothing(seconds, T.levelSeconds + T.levelReadings * cadence.period);
    own.value = raw;
    own.time = cadence.time;
    own.counts.used++;
    if (own.heldCount === 0) return;
    own.heldCount = 0;
    this.transition('reading-accepted');
  }

  /** Keeps the latest reading from the model. */
  hold(): void {
    const { own } = this;
    if (own.heldCount++ === 0) [own.heldSince, own.heldFirst] = [own.cadence.time, own.raw];
  }

  /** The readings that were held turned out to be a spike. */
  dropSpike(): void {
    this.own.counts.spike += this.own.heldCount;
    this.own.spikes++;
  }

  /** The one way in which its trust changes. */
  transition(event: TrustEvent, error = this.own.error): void {
    const { own } = this;
    if (event === 'reset') Object.assign(own, { spikes: 0, ceiling: newCeiling(), record: newFaultRecord() });
    const next = nextTrust(own.trust, event);
    if (next === undefined) return;
    if (isHeldBack(own.trust) && !isHeldBack(next) && own.heldCount > 0) {
      own.value = own.level = own.integrated = own.opening = own.raw;
      own.heldCount = 0;
    }
    own.trust = next;
    own.error = hasError(next) ? error : 0;
    if (next !== 'trusted') own.usable = false;
  }

  calibrate({ offset, gain }: Calibration): void {
    if (!(Number.isFinite(offset + gain) && gain > 0)) return;
    this.own.offset = offset;
    this.own.gain = gain;
  }

  /** Ends a frame that came `seconds` after the one before. A `still` line may quieten a healthy sensor. */
  endFrame(time: number, seconds: number, watched: number, bad: boolean, still: boolean): void {
    const { own, silence } = this;
    this.integrate(seconds);
    own.spiking = own.spikes > (own.spiking ? T.spikingUntil : T.spikingFrom);
    const { onChange, limits } = this;
    const stuck = isStuck(own.signal) && !still && limits.harmless < Infinity && !(own.value < (limits.boiling ?? NaN));
    // Noise that touches the top once loses no more than the noise.
    const { run } = own.ceiling;
    const saturated = run > 1 || (run === 1 && (onChange || !(own.rawStep < T.noiseBand * this.noise)));
    const atWater = own.value < (limits.water ?? -Infinity);
    if (!still) own.record.stillFor += seconds;
    own.badFor = bad ? own.badFor + seconds : 0;
    // A sensor that reports on change bears a reading out by saying nothing more.
    const holds = onChange || isIrregular(own.cadence);
    own.age = secondsBetween(own.time, time) || 0;
    if (own.leapt && holds) own.leapt = own.age <= (onChange ? Math.min(this.period, longestSpike) : longestSpike);
    followOverload(own.overload, own.cadence, { time, holds: holds && !bad, spiked: own.spikes > 1 });
    const now = { time, watched, silence, bad, onChange, stuck, saturated, atWater };
    own.condition = conditionOf(own, now);
    own.usable = isUsable(own, now);
    followRecord(own.record, own.condition, seconds);
  }

  /** Adds the seconds up to its latest believed reading to the cycle's mean. */
  integrate(seconds: number): void {
    const { own } = this;
    if (own.signal.count === 0) return;
    own.integral += ((own.integrated + own.value) / 2) * seconds;
    own.integrated = own.value;
  }

  /** Call on a flow meter after each frame. */
  standIn(needed: boolean): void {
    this.own.standsIn = needed && isBound(this);
  }

  /** With no time in the cycle, the mean is the reading. */
  endCycle(seconds: number): void {
    const { own } = this;
    own.mean = seconds > 0 ? own.integral / seconds : own.value;
    const heard = seconds > 0 && own.signal.count > 0;
    own.change = heard ? Math.max(0, Math.abs(own.value - own.opening) - T.noiseBand * this.noise) : 0;
    if (heard && own.usable && this.limits.pulsed) followBeats(own.beats, own.mean, seconds);
    own.integral = 0;
    own.opening = own.integrated = own.value;
  }
}
