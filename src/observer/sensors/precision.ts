import { TUNING } from '../../tuning.ts';
import { beatVariance } from './beat.ts';
import { isIrregular } from './cadence.ts';
import type { RealGauge } from './gauge-state.ts';
import { heldSigma } from './held-error.ts';
import { aliasedNoise } from './signal.ts';

/** How far a transmitter's mean reading may lie from the true mean, leaving its calibration aside. */

const T = {
  /** s. An error that outlasts a mean over this time counts as one that does not average out. */
  averaging: 60,
  /** s. Readings further apart than this are held values, even if they keep a schedule. */
  slowestScan: 90,
};

export function varianceOfMean(gauge: RealGauge, seconds: number): number {
  const white = isHeld(gauge) ? 0 : whiteVariance(gauge, seconds);
  return white + stepVariance(gauge, seconds) + pulsationVariance(gauge);
}

export function resolutionSigmaOf(gauge: RealGauge): number {
  return Math.sqrt(stepVariance(gauge, T.averaging) + pulsationVariance(gauge));
}

export function holdSecondsOf(gauge: RealGauge): number {
  const { held, age } = gauge.state;
  return isHeld(gauge) ? Math.max(held.seconds, age) : 0;
}

function isHeld({ onChange, state }: RealGauge): boolean {
  return onChange || isIrregular(state.cadence) || state.cadence.period > T.slowestScan;
}

/** Means are taken by the trapezoid rule, in which the first and last readings count half. */
function whiteVariance({ noise, period }: RealGauge, seconds: number): number {
  const intervals = period > 0 ? seconds / period : 0;
  return noise ** 2 * (intervals >= 1 ? (intervals - 0.5) / intervals ** 2 : 1 - intervals / 2);
}

/** From a deadband, from compression, or from coarse steps that no noise smooths over. */
function stepVariance(gauge: RealGauge, seconds: number): number {
  const { signal, held } = gauge.state;
  const step = TUNING.transmitter.sigmaPerStep * gauge.resolution;
  if (signal.count < TUNING.condition.firstReadings) return step ** 2;
  const coarse = signal.dithered ? 0 : (step * signal.repeats ** 2) ** 2;
  if (!isHeld(gauge)) return coarse;
  if (held.squaredStep === 0) return step ** 2;
  const hold = holdSecondsOf(gauge);
  const sigma = Math.min(
    heldSigma(held),
    TUNING.transmitter.coarsestResolution * Math.max(gauge.limits.scale, Math.abs(gauge.value)),
  );
  return Math.max(coarse, (sigma ** 2 * hold) / (hold + seconds));
}

/** The steps of a held value have the pulsation in them already. */
function pulsationVariance(gauge: RealGauge): number {
  if (!gauge.limits.pulsed || isHeld(gauge)) return 0;
  const { signal, beats } = gauge.state;
  return Math.max(
    aliasedNoise(signal) ** 2,
    beatVariance(beats, (seconds) => whiteVariance(gauge, seconds)),
  );
}
