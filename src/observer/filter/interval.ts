import type { Terms } from './balance.ts';
import type { CellSample } from './cells.ts';

/** The filter steps on means over this many seconds, which do not overlap. Its noise is stated for that length. */
export const STEP_SECONDS = 60;

/** One tap, meter or density sensor over an interval. */
export interface SensorSample {
  /** Its latest mean reading. */
  readonly reading: number;
  /** The standard deviation that is allowed for its having been out. Zero while it is read. */
  readonly absence: number;
  /** By how much it is held to read high, if it is. */
  readonly error?: number;
}

/** All that the estimator is told of the time since its last step, as plain data. */
export interface Interval {
  /** Of its end, in milliseconds since 1970. */
  readonly time: number;
  readonly seconds: number;
  /** The mean flow as the meters count it, and the line volumes that were pumped forwards. */
  readonly flow: number;
  readonly transits: number;
  /** The line ran at its rate throughout, with no pig and no open dump valve, and a meter was read. */
  readonly steady: boolean;
  /** By balance. */
  readonly terms: readonly Readonly<Terms>[];
  /** By `Gauge.index`. */
  readonly sensors: Readonly<Record<number, SensorSample>>;
  readonly cells: CellSample;
}
