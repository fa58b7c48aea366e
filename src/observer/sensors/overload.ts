import { secondsBetween } from '../../physics/time.ts';
import { TUNING } from '../../tuning.ts';
import type { Cadence } from './cadence.ts';
import type { Gauge } from './gauge.ts';

const { spikeReadings, spikeSeconds, longestSpike } = TUNING.jumps;

/** A run of readings above the pipe's pressure limit, whether or not they were believed. */
export interface Overload {
  readings: number;
  since: number;
  /** It has outlasted any spike. */
  persists: boolean;
}

export function newOverload(): Overload {
  return { readings: 0, since: NaN, persists: false };
}

export function noteLoad(overload: Overload, over: boolean, time: number): void {
  overload.readings = over ? overload.readings + 1 : 0;
  if (overload.readings === 1) overload.since = time;
}

/** The reading of a sensor that `holds` its value stands until the next. One that has `spiked` of late needs a longer run. */
export function followOverload(
  overload: Overload,
  cadence: Readonly<Cadence>,
  { time, holds, spiked }: { time: number; holds: boolean; spiked: boolean },
): void {
  const { readings, since } = overload;
  const seconds = readings === 0 ? 0 : secondsBetween(since, holds ? time : cadence.time);
  const outlasted = readings > (spiked ? 2 : 1) * spikeReadings && seconds >= spikeSeconds;
  overload.persists = outlasted || seconds > longestSpike;
}

/**
 * Whether the pressure at `witness` sets a bound on that at `tap` in a line that flows forwards: it does from upstream,
 * with no pump between. From downstream it does not, as a plug may lie between the two.
 */
export function boundsFromUpstream(witness: Gauge, tap: Gauge): boolean {
  return sharesPumps(witness, tap) && (witness.sensor.at ?? Infinity) <= (tap.sensor.at ?? -Infinity);
}

/** They are two pressure sensors with no pump between them. */
export function sharesPumps(witness: Gauge, tap: Gauge): boolean {
  return witness !== tap && witness.sensor.kind === 'pressure' && witness.limits.pumpsBefore === tap.limits.pumpsBefore;
}
