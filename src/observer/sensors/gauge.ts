import type { Sensor } from '../../physics/line.ts';
import type { Limits } from './limits.ts';
import type { Trust } from './trust.ts';

export type SensorCondition =
  'waiting' | 'ok' | 'silent' | 'out-of-range' | 'frozen' | 'drifting' | 'spiking' | 'saturated';

/** What is learned of a sensor's error: the true value is (reading − offset)/gain. */
export interface Calibration {
  readonly offset: number;
  readonly gain: number;
}

/** One screened signal, as the later stages see it. Values are in SI, and NaN before the first reading. */
export interface Gauge extends Calibration {
  /** Its place in `Instruments.gauges`. The line's own sensors come first, in their order. */
  readonly index: number;
  /** Names it, and all that its readings' meaning depends on, so that what is learned can outlive a change of config. */
  readonly key: string;
  readonly sensor: Sensor;
  readonly limits: Limits;
  /** No transmitter stands behind it: it is a boundary condition, such as the air at an open outlet. */
  readonly virtual: boolean;
  readonly condition: SensorCondition;
  readonly trust: Trust;
  /** Whether the model may rely on it now. */
  readonly usable: boolean;
  /** It is a saturated flow meter, and none is usable, so the model has only its lower bound to go by. */
  readonly standsIn?: boolean;
  /** Its latest reading is a pressure far above the one before, and no second reading has borne that out yet. */
  readonly leapt?: boolean;
  /** Its latest reading, believed or not, if it has read above the pipe's limit for longer than a spike lasts. */
  readonly overload?: number;
  /** By how much it reads higher than the other sensors imply, once that counts as a fault. Zero otherwise. */
  readonly error: number;
  /** The latest reading that passed the screen, that with the calibration applied, and its time. */
  readonly value: number;
  readonly corrected: number;
  readonly time: number;
  /** Over the last cycle: the mean reading, that with the calibration applied, and the change beyond noise. */
  readonly mean: number;
  readonly correctedMean: number;
  readonly change: number;
  /** A jump is being kept from the model until it shows itself a spike or not. */
  readonly holding: boolean;
  /** Seconds between its readings. */
  readonly period: number;
  /** It says nothing while its value stands still. */
  readonly onChange: boolean;
  /** Standard deviations: of its white noise, and of what a minute's mean keeps of steps, compression and pulsation. */
  readonly noise: number;
  readonly resolutionSigma: number;
  /** Seconds for which a held value keeps one error, so that means within that time share it. Zero if it is scanned. */
  readonly holdSeconds: number;
  /** The whole variance of its mean over some seconds about the true mean, leaving its calibration aside. */
  varianceOfMean(seconds: number): number;
  /** How far it has lately moved, beyond its noise. */
  readonly movement: number;
  /** It has missed many more changes than chance explains, though a coarse sensor on a calm line may do so too. */
  readonly unusuallyStill: boolean;
}

/** Metres from the inlet, for a gauge that is on the line. */
export function placeOf({ sensor }: Gauge): number {
  return sensor.at ?? 0;
}

/** The balances take its reading: it is usable, or they are watching for its error to go. */
export function isRead({ usable, trust, condition }: Gauge): boolean {
  return usable || (trust === 'biased' && condition !== 'saturated');
}

/** It is at the top of its range, so the truth is its reading or more. */
export function isBound({ condition, trust }: Gauge): boolean {
  return condition === 'saturated' && trust === 'trusted';
}

/** Why something that needs these sensors cannot be known. */
export function whyOut(gauges: readonly Gauge[]): 'saturated' | 'sensor-out' {
  return gauges.some(isBound) ? 'saturated' : 'sensor-out';
}

/** The wave model follows its reading. */
export function drives({ usable, standsIn }: Gauge): boolean {
  return usable || standsIn === true;
}
