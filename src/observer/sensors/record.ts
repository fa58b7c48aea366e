import { TUNING } from '../../tuning.ts';
import type { SensorCondition } from './gauge.ts';

const T = {
  /** s after which a fault, or a time at the top of the range, is forgotten. */
  memory: 86_400,
  /** A fault that has come back is over after so many s, and so many times its longest rest. */
  leastRest: 3600,
  rests: 3,
};

export type Fault = Exclude<SensorCondition, 'waiting' | 'ok' | 'saturated'>;

/** What has been wrong with a sensor of late, so that a trouble that comes and goes can be told as one. */
export interface FaultRecord {
  /** Its latest fault, and how many it has had with no long rest between them. */
  fault?: Fault;
  times: number;
  /** Observed seconds since then, and the longest such rest between two of those faults. */
  wellFor: number;
  longestRest: number;
  /** Seconds for which it has been saturated, with no long rest between, and seconds since it last was. */
  saturatedFor: number;
  withinRangeFor: number;
  /** Seconds for which the line has moved and its reading has not. */
  stillFor: number;
}

export function newFaultRecord(): FaultRecord {
  return { fault: undefined, times: 0, wellFor: 0, longestRest: 0, saturatedFor: 0, withinRangeFor: 0, stillFor: 0 };
}

export function isFault(condition: SensorCondition): condition is Fault {
  return condition !== 'ok' && condition !== 'waiting' && condition !== 'saturated';
}

export function followRecord(record: FaultRecord, condition: SensorCondition, seconds: number): void {
  const saturated = condition === 'saturated';
  record.withinRangeFor = saturated ? 0 : record.withinRangeFor + seconds;
  if (saturated) record.saturatedFor += seconds;
  else if (record.withinRangeFor > T.memory) record.saturatedFor = 0;

  if (!isFault(condition)) {
    record.wellFor += seconds;
    if (record.wellFor > T.memory) record.times = record.longestRest = 0;
    return;
  }
  // A rest too short to clear the alarm does not end a fault.
  if (record.times === 0 || record.wellFor > TUNING.sensorFault.clearSeconds) {
    if (record.times++ > 0) record.longestRest = Math.max(record.longestRest, record.wellFor);
  }
  record.fault = condition;
  record.wellFor = 0;
}

/** It has failed more than once, and has not been well for much longer than it was in between. */
export function isRecurring({ times, wellFor, longestRest }: Readonly<FaultRecord>): boolean {
  return times > 1 && wellFor < Math.max(T.leastRest, T.rests * longestRest);
}
