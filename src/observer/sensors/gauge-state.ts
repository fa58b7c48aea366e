import { newBeats, type Beat } from './beat.ts';
import { newCadence, type Cadence } from './cadence.ts';
import { newCeiling, type Ceiling } from './ceiling.ts';
import { newDips, type Dips } from './dips.ts';
import type { Gauge, SensorCondition } from './gauge.ts';
import { newHeldError, type HeldError } from './held-error.ts';
import { newOverload, type Overload } from './overload.ts';
import { newFaultRecord, type FaultRecord } from './record.ts';
import { newSignal, type Signal } from './signal.ts';
import type { Trust } from './trust.ts';

/** All that is remembered of one sensor. Fields that `Gauge` has too are described there. */
export interface GaugeState {
  cadence: Cadence;
  signal: Signal;
  held: HeldError;
  beats: Beat[];
  ceiling: Ceiling;
  record: FaultRecord;
  dips: Dips;
  overload: Overload;
  counts: { used: number; spike: number; outOfRange: number };
  condition: SensorCondition;
  trust: Trust;
  usable: boolean;
  standsIn: boolean;
  leapt: boolean;
  error: number;
  offset: number;
  gain: number;
  value: number;
  time: number;
  /** Seconds from `time` to the latest frame. */
  age: number;
  /** The latest reading of any sort. */
  raw: number;
  /** By how much that differs from the one before it, and the same for that one. */
  rawStep: number;
  rawStepBefore: number;
  /** The smoothed value that `movement` is measured from. */
  level: number;
  movement: number;
  changedAt: number;
  /** Since when a jump has been kept from the model, over how many readings, and the first of them. */
  heldSince: number;
  heldCount: number;
  heldFirst: number;
  outOfRangeSince: number;
  outOfRangeRun: number;
  /** Seconds for which its latest word has been a bad reading. */
  badFor: number;
  /** A tally of spikes that fades with time. */
  spikes: number;
  spiking: boolean;
  mean: number;
  change: number;
  /** For the cycle that is open: the integral so far, the value that it has reached, and the first value. */
  integral: number;
  integrated: number;
  opening: number;
}

/** A gauge with a transmitter behind it. */
export interface RealGauge extends Gauge {
  readonly state: Readonly<GaugeState>;
  /** The step that it takes when the process has hardly moved. */
  readonly resolution: number;
}

export function newGaugeState(): GaugeState {
  return {
    cadence: newCadence(),
    signal: newSignal(),
    held: newHeldError(),
    beats: newBeats(),
    ceiling: newCeiling(),
    record: newFaultRecord(),
    dips: newDips(),
    overload: newOverload(),
    counts: { used: 0, spike: 0, outOfRange: 0 },
    condition: 'waiting',
    trust: 'trusted',
    usable: false,
    standsIn: false,
    leapt: false,
    error: 0,
    offset: 0,
    gain: 1,
    value: NaN,
    time: NaN,
    age: 0,
    raw: NaN,
    rawStep: NaN,
    rawStepBefore: NaN,
    level: NaN,
    movement: 0,
    changedAt: NaN,
    heldSince: NaN,
    heldCount: 0,
    heldFirst: NaN,
    outOfRangeSince: NaN,
    outOfRangeRun: 0,
    badFor: 0,
    spikes: 0,
    spiking: false,
    mean: NaN,
    change: 0,
    integral: 0,
    integrated: NaN,
    opening: NaN,
  };
}
