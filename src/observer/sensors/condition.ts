import { TUNING } from '../../tuning.ts';
import { secondsBetween } from '../../physics/time.ts';
import { silenceLimit } from './cadence.ts';
import type { GaugeState } from './gauge-state.ts';
import type { SensorCondition } from './gauge.ts';
import { hasError } from './trust.ts';

const T = TUNING.condition;

/** What a sensor's condition depends on beyond its own state. */
export interface Circumstances {
  readonly time: number;
  /** Seconds since the line started or came back after a gap. */
  readonly watched: number;
  /** Seconds without a good reading that the config counts as silence. */
  readonly silence: number;
  /** Its latest word was a bad reading. */
  readonly bad: boolean;
  readonly onChange: boolean;
  /** It has repeated itself too often for its noise, on a line that moves. */
  readonly stuck: boolean;
  /** It stands at the top of its range. */
  readonly saturated: boolean;
  /** It is a density that shows no solids, on a line that should carry them. */
  readonly atWater: boolean;
}

/** The worst thing that is true of a sensor. */
export function conditionOf(state: Readonly<GaugeState>, now: Circumstances): SensorCondition {
  if (Number.isNaN(state.cadence.time)) {
    const missed = state.condition === 'silent' || (now.watched > 2 * now.silence && !now.onChange);
    return missed ? 'silent' : 'waiting';
  }
  if (isSilent(state, now)) return 'silent';
  if (isOutOfRange(state, now.time) || state.trust === 'implausible') return 'out-of-range';
  if (now.saturated && !isOverdue(state, now)) return 'saturated';
  if (!now.saturated && (isFrozen(state, now) || isDead(state, now))) return 'frozen';
  if (hasError(state.trust)) return 'drifting';
  if (state.signal.count === 0) return 'waiting';
  return state.spiking ? 'spiking' : 'ok';
}

/** The model lets go of a doubtful sensor well before anyone is told of a fault. */
export function isUsable(state: Readonly<GaugeState>, now: Circumstances): boolean {
  const { condition, trust } = state;
  return (condition === 'ok' || condition === 'spiking') && !isOverdue(state, now) && !now.stuck && trust === 'trusted';
}

function isOverdue(state: Readonly<GaugeState>, now: Circumstances): boolean {
  const { cadence } = state;
  const late = secondsBetween(state.time, now.time) > silenceLimit(cadence, 0) + T.jitter;
  return late && !holdsValue(state, now) && cadence.intervals >= T.firstReadings;
}

/** A dead density sensor reads water, and has no noise to be missed by. Believed, it would end the watch on settling. */
function isDead({ signal, record }: Readonly<GaugeState>, { atWater }: Circumstances): boolean {
  const neverMoved = signal.run >= T.frozenRun && signal.run === signal.count - 1;
  return atWater && record.stillFor >= (neverMoved ? T.deadSeconds : T.flushSeconds);
}

/** It reports on change, and its last value still stands. */
function holdsValue({ cadence }: Readonly<GaugeState>, { bad, onChange, time }: Circumstances): boolean {
  return onChange && !bad && time > cadence.time;
}

function isSilent(state: Readonly<GaugeState>, now: Circumstances): boolean {
  const { cadence } = state;
  if (holdsValue(state, now)) return false;
  // A status may change once a week, so its usual interval says nothing of how long a bad reading can be borne.
  if (now.onChange && state.badFor > now.silence) return true;
  const unknown = cadence.intervals < T.firstReadings && !now.bad;
  const patience = unknown ? T.newSensorPatience * now.silence : silenceLimit(cadence, now.silence);
  const age = secondsBetween(cadence.time, now.time);
  // A gap in the whole line's data is not held against a sensor, and does not mend one that was silent before it.
  return (state.condition === 'silent' ? age : Math.min(age, now.watched)) > patience;
}

function isOutOfRange({ outOfRangeRun, outOfRangeSince }: Readonly<GaugeState>, time: number): boolean {
  return outOfRangeRun >= T.outOfRangeRun && secondsBetween(outOfRangeSince, time) >= T.outOfRangeSeconds;
}

function isFrozen({ trust, condition, signal, changedAt }: Readonly<GaugeState>, now: Circumstances): boolean {
  const suspect = now.stuck || hasError(trust) || condition === 'frozen';
  return suspect && signal.run >= T.frozenRun && secondsBetween(changedAt, now.time) >= T.frozenSeconds;
}
