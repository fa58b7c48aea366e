import { TUNING } from '../../tuning.ts';
import { secondsBetween } from '../../physics/time.ts';
import { isIrregular } from './cadence.ts';
import type { RealGauge } from './gauge-state.ts';
import { boundsFromUpstream } from './overload.ts';
import { hasError, isHeldBack } from './trust.ts';

/**
 * Tells a false jump from a real one. Pressure and flow cannot jump alone: a wave moves both, and reaches the other
 * sensors. So a jump that no other sensor has seen is kept from the model until it ends or they see it too.
 */

const T = TUNING.jumps;

/** What the screen knows from the model, as of the last cycle. */
export interface Expectations {
  /** Seconds that a wave takes from end to end. */
  readonly travelTime: number;
  /** Pa of friction per m³/s: what a lasting change of flow does to the pressure at the inlet. */
  readonly resistance: number;
  /** By gauge: what the model makes of the same quantity, or NaN. */
  readonly predicted: ArrayLike<number>;
}

/** `lone-jump` and `jump-lasted` hold the reading too. */
export type JumpDecision = 'accept' | 'hold' | 'lone-jump' | 'jump-lasted';

/** How far the latest reading lies from the last believed one, or zero if noise and recent movement explain it. */
export function jumpOf(gauge: RealGauge, { predicted }: Expectations): number {
  const { raw, signal, trust, cadence } = gauge.state;
  const size = Math.abs(raw - gauge.value);
  const usual = Math.max(gauge.limits.harmless, T.sigmas * gauge.noise, T.steps * gauge.resolution);
  const limit = usual + 2 * signal.recentStep;
  if (isHeldBack(trust)) {
    // After a while, the last believed reading is too old to come back to.
    const astray = Math.min(trust === 'unconfirmed' ? size : Infinity, Math.abs(raw - predicted[gauge.index]) || size);
    return astray > limit ? Math.max(size, astray) : 0;
  }
  if (!(size > limit) || signal.count < TUNING.condition.firstReadings) return 0;
  // Compression keeps the reading before a jump, so a step after a long pause was a ramp.
  if (isIrregular(cadence) && cadence.last > T.longestSpike && !gauge.holding) return 0;
  return gauge.period < T.surgeRecorderPeriod || gauge.onChange || trust === 'implausible' ? 0 : size;
}

/** Whether a held flow is believed once its logger has gone quiet. A spike would have been taken back. */
export function outlastsQuiet(gauge: RealGauge, all: readonly RealGauge[], expected: Expectations): boolean {
  if (gauge.sensor.kind !== 'flow' || !gauge.holding || gauge.trust !== 'trusted') return false;
  const { raw, outOfRangeRun } = gauge.state;
  return outOfRangeRun === 0 && !refuted(gauge, Math.abs(raw - gauge.value), witnessesOf(gauge, all), expected);
}

/** Whether a held reading is believed because a sensor that keeps no schedule has not taken it back. */
export function outlastsPause({ holding, trust, state }: RealGauge, time: number): boolean {
  const paused = holding && isIrregular(state.cadence) && secondsBetween(state.cadence.time, time) > T.longestSpike;
  return paused && !isHeldBack(trust) && state.outOfRangeRun === 0;
}

/** Decides on a reading that jumped by `size`. */
export function decideJump(
  gauge: RealGauge,
  size: number,
  all: readonly RealGauge[],
  expected: Expectations,
): JumpDecision {
  const heldFor = secondsBetween(jumpedAt(gauge), gauge.state.cadence.time);
  const heldBack = isHeldBack(gauge.trust);
  if (heldBack && heldFor > expected.travelTime + T.spikeReadings * gauge.period + T.graceSeconds) return 'jump-lasted';
  const others = witnessesOf(gauge, all);
  if (others.some((witness) => confirms(witness, gauge, size, expected))) return 'accept';
  if (!heldBack && !outlastedSpike(gauge, heldFor, others, expected)) return 'hold';
  if (!hasError(gauge.trust) && couldBePlug(gauge, others)) return 'accept';
  if (heldBack) return 'hold';
  return refuted(gauge, size, others, expected) ? 'lone-jump' : 'accept';
}

/**
 * A pump that holds its flow against a growing plug raises the pressure before the plug and nothing else, so only a
 * sensor upstream can deny it. A zero that jumps does so in one step, and seldom past the pipe's limit.
 */
function couldBePlug(gauge: RealGauge, witnesses: readonly RealGauge[]): boolean {
  const { raw, value, heldFirst, heldCount } = gauge.state;
  if (gauge.limits.rating === undefined || raw <= value) return false;
  const climbs = heldCount > 0 && raw - heldFirst > Math.max(T.rampShare * (heldFirst - value), T.sigmas * gauge.noise);
  return (
    (climbs || raw > gauge.limits.rating) && !witnesses.some((each) => each.usable && boundsFromUpstream(each, gauge))
  );
}

function jumpedAt({ state }: RealGauge): number {
  return state.heldCount > 0 ? state.heldSince : state.cadence.time;
}

function witnessesOf(gauge: RealGauge, all: readonly RealGauge[]): RealGauge[] {
  if (gauge.limits.impedance === 0 || gauge.sensor.at === undefined) return [];
  return all.filter(
    (other) => other !== gauge && other.limits.impedance > 0 && !hasError(other.trust) && other.trust !== 'implausible',
  );
}

/** How far a witness must move, at the least, if the jump is real. */
function leastResponse(gauge: RealGauge, size: number, witness: RealGauge): number {
  return (T.seenShare * size * gauge.limits.impedance) / witness.limits.impedance;
}

function confirms(witness: RealGauge, gauge: RealGauge, size: number, expected: Expectations): boolean {
  const { raw } = witness.state;
  const possible = raw >= witness.limits.min && raw <= witness.limits.max;
  // Two sensors that jump within moments of each other confirm each other. An old lone jump confirms nothing.
  const apart = Math.abs(secondsBetween(jumpedAt(witness), jumpedAt(gauge)));
  const together = possible && (!witness.holding || apart <= expected.travelTime + witness.period);
  // A pump holds the pressure beside it, so a choke shows there far less than its wave would.
  const atPump = gauge.sensor.kind === 'flow' && witness.sensor.kind === 'pressure' && witness.trust === 'trusted';
  if (atPump && together && witness.state.cadence.time >= jumpedAt(gauge) && jumpOf(witness, expected) > 0) return true;
  return Math.max(witness.movement, together ? jumpOf(witness, expected) : 0) > leastResponse(gauge, size, witness);
}

function outlastedSpike(
  gauge: RealGauge,
  heldFor: number,
  witnesses: readonly RealGauge[],
  expected: Expectations,
): boolean {
  const { heldCount, spikes, raw, rawStep, rawStepBefore } = gauge.state;
  // A spike's tail turns back. A flow that goes on the same way is on the move, and is asked about like any that lasts.
  const onward = rawStep * Math.sign(raw - gauge.value) > T.rampShare * Math.abs(rawStepBefore);
  if (heldCount > 0 && onward && gauge.sensor.kind === 'flow') return true;
  if (heldFor >= T.longestSpike && heldCount >= (spikes > 1 ? 2 : 1)) return true;
  // One that has spiked more than once of late is probably doing so again.
  if (spikes > 1) return heldCount >= 2 * T.spikeReadings && heldFor >= T.spikeSeconds;
  // Where nothing can confirm a pressure at once, waiting would delay an overpressure alarm.
  const urgent = gauge.sensor.kind === 'pressure' && !refuted(gauge, Infinity, witnesses, expected);
  return urgent ? heldCount >= 1 : heldCount >= T.spikeReadings && heldFor >= T.spikeSeconds;
}

/** Enough sensors would have shown the jump clearly. One that never moves proves nothing. */
function refuted(
  gauge: RealGauge,
  size: number,
  witnesses: readonly RealGauge[],
  { resistance }: Expectations,
): boolean {
  const isFlow = gauge.sensor.kind === 'flow';
  const able = witnesses.filter((witness) => {
    const wave = leastResponse(gauge, size, witness);
    // On a short line the wave is over between two readings, and only the change in friction is left.
    const shown = isFlow && witness.sensor.kind === 'pressure' ? Math.min(wave, T.seenShare * size * resistance) : wave;
    const { signal, cadence } = witness.state;
    // Compression reports a ramp only once it is over.
    const current = !isIrregular(cadence) || cadence.last + witness.state.age <= T.longestSpike;
    return witness.usable && witness.sensor.at !== undefined && signal.dithered && current && shown > witness.noise;
  });
  const meters = able.filter(({ sensor }) => sensor.kind === 'flow').length;
  const taps = able.length - meters;
  return isFlow ? meters > 0 || taps >= 2 : taps >= 2 || (taps > 0 && meters > 0);
}

/** Whether the latest reading is a pressure that has shot up with nothing before it, as a garbled one does. */
export function isLeap({ sensor, limits, noise, state }: RealGauge): boolean {
  if (sensor.kind !== 'pressure') return false;
  const { rawStep, rawStepBefore } = state;
  if (Number.isNaN(rawStep)) return true;
  return rawStep > Math.max(T.leapShare * limits.scale, T.sigmas * noise) && !(rawStepBefore > T.rampShare * rawStep);
}
