/**
 * The error of a value that is held until the next report. A deadband leaves the truth anywhere between two reports'
 * values, and a swinging door leaves it near the line that joins them, so for both it goes with the size of the steps.
 */
export interface HeldError {
  /** Seconds of reports so far. */
  observed: number;
  /** Means over time, in which a long hold counts for more: of the squared step that ends a hold, and of its seconds. */
  squaredStep: number;
  seconds: number;
  /** The steps so far, and the share of them that were small. A deadband lets none through. */
  steps: number;
  small: number;
}

const T = {
  /** s that the means cover: some tens of holds, at a historian's usual longest of ten minutes. */
  memory: 4 * 60 * 60,
  /** A step of more than this many times the usual one is the process moving, and counts for no more. */
  clip: 3,
  /**
   * The error as a share of the step. Behind a swinging door it is that of an even spread over the step, 1/√3. Within a
   * deadband it is 1/√6 for a signal that wanders, and less where noise trips the deadband.
   */
  doorShare: 0.58,
  deadbandShare: 0.35,
  /** A step is small under this share of the usual one. Over so many steps, a door gives at least this share of them. */
  smallStep: 0.4,
  stepMemory: 100,
  doorSmallSteps: 0.15,
};

export function newHeldError(): HeldError {
  return { observed: 0, squaredStep: 0, seconds: 0, steps: 0, small: 0 };
}

/** Takes a report that ends a hold of `seconds`. */
export function noteHold(held: HeldError, step: number, seconds: number): void {
  if (!(seconds > 0)) return;
  const weight = Math.min(seconds, T.memory / 4);
  held.observed += weight;
  const share = weight / Math.min(held.observed, T.memory);
  const most = T.clip ** 2 * held.squaredStep || Infinity;
  held.squaredStep += share * (Math.min(step * step, most) - held.squaredStep);
  const small = step * step < T.smallStep ** 2 * held.squaredStep;
  held.small += (Number(small) - held.small) / Math.min(++held.steps, T.stepMemory);
  held.seconds += share * (seconds - held.seconds);
}

export function heldSigma({ squaredStep, small }: Readonly<HeldError>): number {
  const door = Math.min(1, small / T.doorSmallSteps);
  return (T.deadbandShare + door * (T.doorShare - T.deadbandShare)) * Math.sqrt(squaredStep);
}
