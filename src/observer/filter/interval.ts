import type { Terms } from './balance.ts';

/** Beds, and the solids that they take from the flow, are followed in this many cells of equal volume. */
export const CELLS = 24;

/** What the cells hold, and how each counts in each balance. */
export interface CellSample {
  /** The solids fraction, and the metered flow under which the config says that it settles, which is zero for water. */
  readonly concentration: Float64Array;
  readonly depositFlow: Float64Array;
  /** By balance and then by cell: its share of the balance's friction, and the balance's slope by its density. */
  readonly share: Float64Array;
  readonly byDensity: Float64Array;
}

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
  /** The mean flow as the meters count it, and the line volumes that were pumped either way. */
  readonly flow: number;
  readonly transits: number;
  /** The line ran at its rate throughout, with no pig and no open dump valve, and a meter was read. */
  readonly steady: boolean;
  /** The longest for which a sensor's reading keeps one error, as in compressed history. Zero if all are scanned. */
  readonly holdSeconds: number;
  /** By balance. */
  readonly terms: readonly Readonly<Terms>[];
  /** By `Gauge.index`. */
  readonly sensors: Readonly<Record<number, SensorSample>>;
  readonly cells: CellSample;
}

/** The line volumes that entered at the inlet. What runs backwards is not followed. */
export function forwards({ flow, transits }: Interval): number {
  return flow > 0 ? transits : 0;
}
