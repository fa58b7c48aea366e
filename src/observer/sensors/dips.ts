import { smoothing } from '../../physics/smoothing.ts';
import { secondsBetween } from '../../physics/time.ts';
import type { Gauge } from './gauge.ts';

const T = {
  /** Flow dips when it falls by this share of its mean over so many s, by so many sigmas, and by this share of an ordinary flow. */
  share: 0.15,
  levelSeconds: 60,
  sigmas: 5,
  leastShare: 0.05,
  /** It must be back within so many s, or so many readings. */
  longestSeconds: 60,
  longestReadings: 1.5,
  /** s over which dips are counted as recent, and how many are remembered. */
  recentSeconds: 300,
  mostKept: 30,
};

/** Short falls of one meter's flow. A line that is about to choke often has several. */
export interface Dips {
  /** The flow that they are measured from, and since when the reading has been well under it, or NaN. */
  level: number;
  since: number;
  total: number;
  /** When the latest ones ended, oldest first. */
  readonly times: number[];
}

export function newDips(): Dips {
  return { level: NaN, since: NaN, total: 0, times: [] };
}

/** Takes a reading, whether or not the screen held it back: a dip may be over before it could be believed. */
export function followDips(dips: Dips, { noise, limits, period }: Gauge, reading: number, time: number): void {
  const flow = Math.abs(reading);
  const fall = dips.level - flow;
  const age = secondsBetween(dips.since, time);
  if (Number.isNaN(fall) || age > Math.max(T.longestSeconds, T.longestReadings * period)) {
    [dips.level, dips.since] = [flow, NaN];
  } else if (Number.isNaN(age)) {
    if (fall > Math.max(T.share * dips.level, T.sigmas * noise, T.leastShare * limits.scale)) dips.since = time;
    // A spike upwards must not make a dip of the readings that follow it.
    else dips.level -= smoothing(period, T.levelSeconds) * Math.max(fall, -T.share * dips.level - limits.harmless);
  } else if (fall < (T.share / 2) * dips.level) {
    dips.since = NaN;
    dips.total++;
    if (dips.times.push(time) > T.mostKept) dips.times.shift();
  }
}

/** How many ended within the last minutes before a time. */
export function recentDips({ times }: Readonly<Dips>, time: number): number {
  return times.filter((ended) => ended <= time && secondsBetween(ended, time) <= T.recentSeconds).length;
}
