import { TUNING } from '../../tuning.ts';
import { secondsBetween } from '../../physics/time.ts';

const { memory, pause, pauseMemory, unevenMemory, unevenRatio, firstIntervals } = TUNING.cadence;

/** For something that keeps no schedule, as behind a deadband or a historian's compression. */
const IRREGULAR = {
  /** A swinging door on a smooth signal gives like intervals, but over this share of them differ by more than jitter. */
  variedShare: 0.4,
  /** Jitter is up to so many s, and this share of an interval. */
  jitterSeconds: 2,
  jitterShare: 0.1,
  /** Its longest recent intervals that may go by with no report. A calm spell gives pauses that a lively one never does. */
  missedReports: 6,
  /** The same within its first intervals, which have yet to show how long it can pause. */
  firstMissedReports: 15,
  firstIntervals: 30,
  /** s for which its longest interval is remembered, so that a stop is not a surprise each day. */
  pauseMemory: 86_400,
  /** Periods. Compression seldom pauses for longer, so a pause beyond this is the link's, and gets no such allowance. */
  longestPause: 30,
  /** From this period in s it is a historian's, which in a stop may write only every ten minutes. It gets that and half again. */
  storedPeriod: 10,
  storedPause: 900,
};

/** How often something reports. */
export interface Cadence {
  /** When it last did, in milliseconds. */
  time: number;
  intervals: number;
  /** The usual interval, in seconds. */
  period: number;
  /** The longest recent interval that was not an outage. */
  longest: number;
  /** The share of intervals that differ from the one before by a factor of about two or more. */
  uneven: number;
  /** The share that differ from it by more than jitter. Earlier releases did not store it. */
  varied?: number;
  last: number;
}

export function newCadence(): Cadence {
  return { time: NaN, intervals: 0, period: 0, longest: 0, uneven: 0, varied: 0, last: 0 };
}

/** Notes a report and returns the seconds since the one before. An interval over `outage` teaches little. */
export function tick(cadence: Cadence, time: number, outage: number): number {
  const seconds = secondsBetween(cadence.time, time);
  cadence.time = time;
  if (Number.isNaN(seconds)) return 0;
  const count = ++cadence.intervals;
  const bounded = count === 1 ? seconds : Math.min(seconds, pause * cadence.period);
  cadence.period += (bounded - cadence.period) / Math.min(count, memory);
  // A first interval that turns out to have been a gap must not be taken for the period.
  if (count <= firstIntervals && seconds * pause < cadence.period) cadence.period = cadence.longest = seconds;
  const habitual = isIrregular(cadence) && cadence.longest < IRREGULAR.longestPause * cadence.period;
  const faded = cadence.longest / (1 + bounded / (habitual ? IRREGULAR.pauseMemory : pauseMemory));
  cadence.longest = Math.max(faded, seconds > outage && count > 1 ? bounded : seconds);
  const differs = count > 1 && (seconds > unevenRatio * cadence.last || cadence.last > unevenRatio * seconds);
  cadence.uneven += (Number(differs) - cadence.uneven) / Math.min(count, unevenMemory);
  const varies =
    count > 1 && Math.abs(seconds - cadence.last) > IRREGULAR.jitterSeconds + IRREGULAR.jitterShare * seconds;
  const { varied = cadence.uneven } = cadence;
  cadence.varied = varied + (Number(varies) - varied) / Math.min(count, unevenMemory);
  cadence.last = seconds;
  return seconds;
}

/** Seconds without a report that count as silence: the configured ones, or more for something that reports rarely. */
export function silenceLimit(cadence: Readonly<Cadence>, silence: number): number {
  const { longest, period, intervals, uneven } = cadence;
  const scheduled = Math.max(silence, TUNING.cadence.missedReports * longest);
  const young = uneven > 0 && intervals < IRREGULAR.firstIntervals;
  if (!young && !isIrregular(cadence)) return scheduled;
  const missed = young ? IRREGULAR.firstMissedReports : IRREGULAR.missedReports;
  const stored = isIrregular(cadence) && period > IRREGULAR.storedPeriod ? IRREGULAR.storedPause : 0;
  return Math.max(scheduled, stored, Math.min(missed * longest, IRREGULAR.longestPause * period));
}

/** It keeps no schedule. */
export function isIrregular({ uneven, varied = 0 }: Readonly<Cadence>): boolean {
  return uneven > TUNING.transmitter.uneven || varied > IRREGULAR.variedShare;
}
