import { smoothing } from '../../physics/smoothing.ts';

const T = {
  /** The trend is taken over so many s, and at least so many cycles. Its scatter follows at this share of that pace. */
  seconds: 45,
  cycles: 3,
  scatterPace: 0.25,
  /** A margin is falling when it loses this much a second, about ten points in half an hour, and this many sigmas. */
  falling: 5e-5,
  sigmas: 3,
  /** A fall has ended when the margin stands this far above its trend, beyond its scatter. */
  levelled: 0.005,
};

/** The course of a margin, by Brown's double exponential smoothing. */
export interface Trend {
  once: number;
  twice: number;
  scatter: number;
  previous: number;
  step: number;
  share: number;
  timeConstant: number;
  age: number;
}

export function newTrend(margin = NaN): Trend {
  return {
    once: margin,
    twice: margin,
    scatter: 0,
    previous: margin,
    step: 0,
    share: 0,
    timeConstant: T.seconds,
    age: 0,
  };
}

/** It starts afresh with no time since the last call, and when a fall has ended, as the smoothing would run on. */
export function followTrend(trend: Trend, margin: number, seconds: number): void {
  if (seconds === 0 || (slopeOf(trend) < -T.falling && margin - levelOf(trend) > T.levelled + 2 * trend.scatter)) {
    Object.assign(trend, newTrend(margin));
    return;
  }
  trend.age += seconds;
  trend.share = smoothing(seconds, Math.max(T.seconds, T.cycles * seconds));
  trend.timeConstant = (seconds * (1 - trend.share)) / trend.share;
  // Half a second difference is about one standard deviation of noise. The corners of a ramp are clipped from it.
  const step = margin - trend.previous;
  const bend = Math.min(Math.abs(step - trend.step) / 2, 2 * trend.scatter + T.levelled);
  trend.scatter += Math.max(seconds / trend.age, T.scatterPace * trend.share) * (bend - trend.scatter);
  trend.previous = margin;
  trend.step = step;
  trend.once += trend.share * (margin - trend.once);
  trend.twice += trend.share * (trend.once - trend.twice);
}

/** Seconds until the margin reaches zero. Undefined unless it is above zero and clearly falling. */
export function timeLeft(trend: Readonly<Trend>): number | undefined {
  const [level, slope] = [levelOf(trend), slopeOf(trend)];
  const sigma = (trend.scatter * Math.sqrt(trend.share)) / (2 * trend.timeConstant);
  const falling = trend.age > 2 * trend.timeConstant && -slope > Math.max(T.falling, T.sigmas * sigma);
  return falling && level > 0 && trend.previous > 0 ? level / -slope : undefined;
}

function levelOf({ once, twice }: Readonly<Trend>): number {
  return 2 * once - twice;
}

function slopeOf({ once, twice, timeConstant }: Readonly<Trend>): number {
  return (once - twice) / timeConstant;
}
