import type { Line, SensorKind, StatusRole } from '../../physics/line.ts';
import { isRunning } from '../../physics/pump/train.ts';
import { offLine, type Readings } from '../../physics/sensor.ts';
import { secondsBetween } from '../../physics/time.ts';
import { TUNING } from '../../tuning.ts';
import type { Frame } from '../frame.ts';
import { combinedSensors, type Combined } from './combined.ts';
import type { GaugeState } from './gauge-state.ts';
import { placeOf, type Calibration, type Gauge } from './gauge.ts';
import { decideJump, jumpOf, outlastsPause, outlastsQuiet, type Expectations } from './jumps.ts';
import { limitsOf } from './limits.ts';
import { hasOpenEnd, OpenEnd, type OutletPressure } from './open-end.ts';
import { RowScreen, type RowsState } from './rows.ts';
import { Transmitter } from './transmitter.ts';
import type { Verdict } from './trust.ts';

export interface InstrumentsState {
  /** By `Gauge.key`. */
  readonly gauges: Readonly<Record<string, Partial<GaugeState>>>;
  /** When the line started, or came back after a gap. */
  readonly watchedSince: number;
  readonly rows?: RowsState;
}

/** The screened signals of a line, as the later stages see them. */
export interface Gauges {
  /** In the order of `Line.sensors`, then those that combine several, and then the virtual ones. */
  readonly gauges: readonly Gauge[];
  /** Those on the line, from the inlet on. A tap gives a pressure, and a meter a flow. */
  readonly taps: readonly Gauge[];
  readonly meters: readonly Gauge[];
  readonly densitometers: readonly Gauge[];
  /** A gauge's mean over the last cycle with its calibration applied, or a status as it is now. NaN if it is out. */
  readonly read: Readings;
  /** Whether any status tag with this role is on. Undefined when none can say. */
  status(role: StatusRole): boolean | undefined;
}

/** The first stage: it screens every reading, and keeps each sensor's condition. */
export class Instruments implements Gauges {
  readonly gauges: readonly Gauge[];
  readonly taps: readonly Gauge[];
  readonly meters: readonly Gauge[];
  readonly densitometers: readonly Gauge[];
  private readonly transmitters: readonly Transmitter[];
  private readonly combined: readonly Combined[];
  private readonly rows: RowScreen;
  private watchedSince: number;

  constructor(
    private readonly line: Line,
    silence: number,
    outletPressure: () => OutletPressure,
    saved?: InstrumentsState,
  ) {
    this.combined = combinedSensors(line);
    const parts = new Set(this.combined.flatMap((each) => each.parts.map(({ sensor }) => sensor)));
    const sensors = line.sensors.map((sensor, i) => (parts.has(i) ? offLine(sensor) : sensor));
    const real = [...sensors, ...this.combined.map(({ sensor }) => sensor)].map(
      (sensor, i) => new Transmitter(i, sensor, limitsOf(line, sensor), silence, saved?.gauges),
    );
    const placed = (kind: SensorKind): Gauge[] =>
      real
        .filter(({ sensor }) => sensor.kind === kind && sensor.at !== undefined)
        .sort((a, b) => placeOf(a) - placeOf(b) || sideOf(a) - sideOf(b));
    const taps = placed('pressure');
    const ends = hasOpenEnd(line, taps) ? [new OpenEnd(real.length, line, taps, outletPressure)] : [];
    this.transmitters = real;
    this.gauges = [...real, ...ends];
    this.taps = [...taps, ...ends];
    this.meters = placed('flow');
    this.densitometers = placed('density');
    this.rows = new RowScreen(real, saved?.rows);
    this.watchedSince = saved?.watchedSince ?? NaN;
  }

  readonly read: Readings = (sensor) => {
    const gauge = this.gauges[sensor];
    return !gauge.usable ? NaN : gauge.sensor.kind === 'status' ? gauge.value : gauge.correctedMean;
  };

  /**
   * `seconds` is the time since the frame before, or zero at a start or after a gap. Returns whether a sensor on the
   * line gave its first reading, from which the model must start afresh.
   */
  take({ time, values, bad }: Frame, seconds: number, expected: Expectations, still: boolean): boolean {
    const { transmitters, rows } = this;
    if (seconds === 0) this.watchedSince = time;
    for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) transmitters[i].receive(values[i], time);
    const lost = this.combined.length > 0 ? this.combine(time, bad) : undefined;
    const held = rows.state.waiting;
    const corrupt = rows.rejects(time, expected);
    const watched = secondsBetween(this.watchedSince, time);
    let anyFirst = false;
    for (let i = 0; i < transmitters.length; i++) {
      const gauge = transmitters[i];
      const heard = gauge.state.cadence.time === time;
      const memory = expected.travelTime + 2 * gauge.period;
      // What reports on change may not say the same again.
      if (heard && corrupt && !gauge.onChange) gauge.disregard();
      else if (heard && gauge.admit() && this.screen(gauge, expected)) {
        anyFirst ||= gauge.state.signal.count === 0 && gauge.sensor.at !== undefined;
        gauge.accept(memory, held.includes(gauge.key));
      } else if (outlastsPause(gauge, time)) gauge.accept(memory, true);
      const isBad = i < bad.length ? bad[i] === 1 : lost?.[i - bad.length] === true;
      gauge.endFrame(time, seconds, watched, isBad, still || this.standsBy(gauge));
    }
    const metered = this.meters.some(({ usable }) => usable);
    for (const gauge of transmitters) if (gauge.sensor.kind === 'flow') gauge.standIn(!metered);
    return anyFirst;
  }

  /** A flow has just moved far, or may have, so the model has yet to catch up with it. */
  get unsettled(): boolean {
    return this.transmitters.some((gauge) => {
      const { sensor, holding, state, limits, noise } = gauge;
      if (sensor.kind !== 'flow') return false;
      const held = (holding ? state.raw : this.rows.waitingReading(gauge)) - state.value;
      return (
        (Math.abs(held) || state.signal.recentStep) >
        Math.max(TUNING.quiet.movedShare * limits.scale, TUNING.jumps.sigmas * noise)
      );
    });
  }

  /** Lets `seconds` go by in which the logger wrote nothing, and every reading stood. */
  coast(seconds: number, expected: Expectations): void {
    for (const gauge of this.transmitters) {
      const stands = gauge.recall(this.rows.waitingReading(gauge)) || outlastsQuiet(gauge, this.transmitters, expected);
      if (stands) gauge.accept(expected.travelTime + 2 * gauge.period);
      gauge.integrate(seconds);
    }
    this.rows.settle();
  }

  /** Rows that were dropped whole, since the first start. */
  get corruptRows(): number {
    return this.rows.state.dropped;
  }

  endCycle(seconds: number): void {
    for (const gauge of this.transmitters) gauge.endCycle(seconds);
  }

  apply(verdicts: readonly Verdict[]): void {
    for (const { gauge, event, error } of verdicts) {
      if (Number.isFinite(error ?? 0)) this.transmitters.at(gauge)?.transition(event, error);
    }
  }

  calibrate(calibrationOf: (gauge: Gauge) => Calibration): void {
    for (const gauge of this.transmitters) gauge.calibrate(calibrationOf(gauge));
  }

  status(role: StatusRole): boolean | undefined {
    let on: boolean | undefined;
    for (const { sensor, usable, value } of this.transmitters) {
      if (sensor.role === role && usable) on = on === true || value !== 0;
    }
    return on;
  }

  /** Over the last cycle and the sensors of a kind that work. NaN if there is none. */
  meanOf(kind: SensorKind): number {
    let [sum, count] = [0, 0];
    for (const { sensor, usable, mean } of this.transmitters) {
      if (sensor.kind === kind && usable) [sum, count] = [sum + mean, count + 1];
    }
    return sum / count;
  }

  /** The gauge with this tag, and the one that it is a part of. */
  named(tag: string): Gauge[] {
    const { gauges, combined, line } = this;
    const partsOf = ({ index }: Gauge): Combined['parts'] => combined[index - line.sensors.length]?.parts ?? [];
    const hasTag = (index: number): boolean => gauges[index].sensor.tag === tag;
    return gauges.filter((gauge) => hasTag(gauge.index) || partsOf(gauge).some(({ sensor }) => hasTag(sensor)));
  }

  /** All that is remembered of a gauge that is not virtual. */
  stateOf(sensor: number): Readonly<GaugeState> {
    return this.transmitters[sensor].state;
  }

  /** Whether such a gauge has given a reading since the last start or gap, or its last one still holds. */
  heardSinceGap(sensor: number): boolean {
    const { state, onChange } = this.transmitters[sensor];
    return state.cadence.time >= this.watchedSince || (onChange && state.usable);
  }

  save(): InstrumentsState {
    const gauges = Object.fromEntries(this.transmitters.map(({ key, state }) => [key, state]));
    return { gauges, watchedSince: this.watchedSince, rows: this.rows.state };
  }

  /** Gives a combined sensor a reading whenever one of its parts has one. Returns which of them cannot have any. */
  private combine(time: number, bad: Uint8Array): boolean[] {
    const { transmitters, line } = this;
    const heard = (sensor: number): boolean => transmitters[sensor].state.cadence.time === time;
    const latest: Readings = (sensor) => {
      const { raw, outOfRangeRun, usable, value } = transmitters[sensor].state;
      if (heard(sensor) && outOfRangeRun === 0) return raw;
      return usable && bad[sensor] === 0 ? value : NaN;
    };
    // With no other gauge to go by, a pressure beyond its range must still reach the watch on the limit.
    const overRange: Readings = (sensor) => {
      const { state, limits } = transmitters[sensor];
      const over = line.sensors[sensor].kind === 'pressure' && heard(sensor) && state.raw > limits.max;
      return over ? state.raw : latest(sensor);
    };
    return this.combined.map((combined, i) => {
      const inRange = combined.read(latest);
      const reading = Number.isNaN(inRange) ? combined.read(overRange) : inRange;
      if (!Number.isNaN(reading) && combined.parts.some(({ sensor }) => heard(sensor)))
        transmitters[line.sensors.length + i].receive(reading, time);
      return Number.isNaN(reading);
    });
  }

  /** It repeats itself, and may well: it is a water meter at rest, or belongs only to pumps that stand by. */
  private standsBy({ index, sensor, state, limits }: Transmitter): boolean {
    if (sensor.at !== undefined || state.signal.run === 0 || limits.harmless === Infinity) return false;
    if (sensor.kind === 'flow' && state.value === 0) return true;
    const pumps = this.line.pumps.filter(
      (pump) => pump.type === 'centrifugal' && [pump.suction, pump.discharge, pump.flow].includes(index),
    );
    return pumps.length > 0 && pumps.every((pump) => isRunning(pump, this.read) === false);
  }

  /** Returns whether the latest reading is believed. */
  private screen(gauge: Transmitter, expected: Expectations): boolean {
    gauge.forgetFalseStart();
    // What a sensor read before a gap says nothing about what it should read now, unless it had jumped already.
    const comparable = gauge.time >= this.watchedSince || gauge.trust === 'jumped';
    const jump = comparable ? jumpOf(gauge, expected) : 0;
    if (jump === 0) {
      if (gauge.holding) gauge.dropSpike();
      return true;
    }
    const decision = decideJump(gauge, jump, this.transmitters, expected);
    if (decision === 'accept') return true;
    gauge.hold();
    if (decision !== 'hold') gauge.transition(decision, gauge.state.raw - expected.predicted[gauge.index] || jump);
    return false;
  }
}

function sideOf({ sensor }: Gauge): number {
  return sensor.side === 'upstream' ? 0 : 1;
}
