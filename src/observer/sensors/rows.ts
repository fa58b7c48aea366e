import { jumpOf, type Expectations } from './jumps.ts';
import type { Transmitter } from './transmitter.ts';

const T = {
  /** A pressure or density that jumps by this share of its scale, with another sensor, holds their row back. */
  grossShare: 0.05,
  /** After so many corrupt rows on end, each sensor is judged by itself. */
  longestRun: 3,
};

export interface RowsState {
  /** Corrupt rows so far, and how many have just come one after another. */
  dropped: number;
  run: number;
  /** The keys of the sensors that leapt together in a row that is waiting for their next readings. */
  waiting: string[];
  /** What each of them read in it. */
  readings?: number[];
}

export function newRowsState(): RowsState {
  return { dropped: 0, run: 0, waiting: [] };
}

/**
 * Screens the readings of one instant together. Two sensors that jump at once bear each other out, but so do the
 * columns of a row that a logger has garbled. Such a row is dropped whole if part of it is impossible. Otherwise it is
 * held back, and counted as corrupt if the next readings are as before.
 */
export class RowScreen {
  constructor(
    private readonly gauges: readonly Transmitter[],
    private readonly own: RowsState = newRowsState(),
  ) {}

  get state(): Readonly<RowsState> {
    return this.own;
  }

  /** Whether the row that came at `time` must be left out. Its readings have been received, and not yet believed. */
  rejects(time: number, expected: Expectations): boolean {
    const { own } = this;
    let [odd, impossible, gross, heard] = [0, false, false, false];
    for (const gauge of this.gauges) {
      if (gauge.state.cadence.time !== time) continue;
      heard ||= own.waiting.length > 0 && own.waiting.includes(gauge.key);
      const oddity = this.oddityOf(gauge, expected);
      if (oddity) odd++;
      impossible ||= oddity === 'impossible';
      gross ||= oddity === 'gross';
    }
    if (odd > 1 && impossible && own.run < T.longestRun) {
      own.run++;
      own.dropped++;
      return true;
    }
    own.run = 0;
    if (heard) {
      if (odd === 0) own.dropped++;
      own.waiting = [];
      return false;
    }
    if (odd < 2 || !gross || own.waiting.length > 0) return false;
    const leapt = this.gauges.filter((gauge) => gauge.state.cadence.time === time && this.oddityOf(gauge, expected));
    own.waiting = leapt.map(({ key }) => key);
    own.readings = leapt.map(({ state }) => state.raw);
    return true;
  }

  /** A sensor's reading in the row that is waiting, or NaN. */
  waitingReading({ key }: Transmitter): number {
    return this.own.readings?.[this.own.waiting.indexOf(key)] ?? NaN;
  }

  /** The logger has gone quiet without taking the waiting row back, so that is no longer in question. */
  settle(): void {
    this.own.waiting = [];
  }

  /** What a sensor that is faulty by itself reads says nothing of the row. */
  private oddityOf(gauge: Transmitter, expected: Expectations): 'impossible' | 'gross' | 'jump' | undefined {
    const { raw, outOfRangeRun } = gauge.state;
    const { kind } = gauge.sensor;
    if (outOfRangeRun > 1 || gauge.trust !== 'trusted' || gauge.holding) return undefined;
    // A real surge may take a pressure beyond its transmitter's range.
    if (outOfRangeRun === 1) return kind === 'pressure' && raw > 0 ? 'gross' : 'impossible';
    const jump = jumpOf(gauge, expected);
    if (jump === 0) return undefined;
    return kind !== 'flow' && jump > T.grossShare * gauge.limits.scale ? 'gross' : 'jump';
  }
}
