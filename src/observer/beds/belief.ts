import { smoothStep } from '../../physics/range.ts';
import { CELLS } from '../filter/interval.ts';
import { kindOf, quantile } from './weights.ts';

const T = {
  /** A bed counts from this mean share of the bore, and one that the sensors show from that. */
  bed: 0.01,
  shownBed: 0.005,
  formingBed: 0.005,
  /** The range leaves out this share of the weight to each side. */
  tail: 0.05,
  /** The slope at which a logistic curve is closest to the normal distribution. */
  logistic: 1.702,
  /** The sigma of ln Vd that no weighing removes: the grind and the concentration are never followed exactly. */
  blur: 0.05,
  /** Friction that has risen enough to raise the deposit velocity by this factor shows a bed as well as a coarser feed. */
  risen: 1.05,
  /** Between these chances, a line goes from not having shown its beds to having shown them. */
  proven: [0.6, 0.9],
} as const;

/** The sigmas to each side that hold nine tenths of a normal distribution. */
export const RANGE_SIGMAS = 1.645;

/** What the bank believes, as of its last step. */
export interface BedBelief {
  /** The deposit velocity over the model's, for the usual grind: the median, and the ends of its 90 % range. */
  readonly factor: number;
  readonly low: number;
  readonly high: number;
  /** By cell: the further factor that the present grind gives. */
  readonly grind: Float64Array;
  /** The chance that beds take over 1 % of the line. */
  readonly probability: number;
  /** The chance of a bed that the sensors show, and of one that the flow is also too slow to sweep out. */
  readonly shown: number;
  readonly forming: number;
  /** The chance that this line's beds show at all. */
  readonly visible: number;
  /** The median of the mean share of the bore, and where that bed lies, by cell. */
  readonly fraction: number;
  readonly profile: Float64Array;
}

/** One member that has a bed, or a trace of one. */
export interface Holding {
  readonly weight: number;
  readonly bed: Float64Array;
  readonly mean: number;
  readonly shown: boolean;
  /** The flow is under its deposit velocity somewhere. */
  readonly under: boolean;
}

/** `speed` is ln V/Vd by the model, over the last minutes and the whole line. Friction may have an `unexplained` rise. */
export function beliefOf(
  weights: Float64Array,
  prior: Float64Array,
  holding: Holding[] = [],
  grind: Float64Array = new Float64Array(CELLS).fill(1),
  speed = Infinity,
  unexplained = false,
): BedBelief {
  const chance = (holds: (member: Holding) => boolean): number =>
    Math.min(
      1,
      holding.reduce((sum, member) => (holds(member) ? sum + member.weight : sum), 0),
    );
  const [low, median, high] = [T.tail, 0.5, 1 - T.tail].map((share) => quantile(weights, share));
  const visible = weights.reduce((sum, weight, m) => (kindOf(m).sigmas ? sum + weight : sum), 0);
  // Weight falls from the high values at every clean run, but only a line whose beds show may lower its estimate so.
  const kept = (1 - smoothStep(visible, ...T.proven)) * Math.max(0, quantile(prior, 0.5) - median);
  const widened = (reach: number): number => Math.hypot(reach, RANGE_SIGMAS * T.blur);

  const risen = unexplained || Math.max(...grind) > T.risen;

  let deeper = 0;
  const fraction = holding.sort((a, b) => b.mean - a.mean).find(({ weight }) => (deeper += weight) >= 0.5)?.mean ?? 0;
  const total = holding.reduce((sum, { weight, mean }) => sum + weight * mean, 0);
  const profile = new Float64Array(CELLS);
  for (const { weight, bed } of fraction > 0 ? holding : [])
    for (let c = 0; c < CELLS; c++) profile[c] += (fraction * weight * bed[c]) / total;

  return {
    factor: Math.exp(median + kept),
    low: Math.exp(median - widened(median - low)),
    high: Math.exp(median + Math.max(kept, widened(high - median))),
    grind,
    probability: Math.max(
      chance(({ mean }) => mean > T.bed),
      normalShare((median - speed - T.bed) / T.blur) || 0,
    ),
    shown: chance(({ mean, shown }) => (shown || risen) && mean > T.shownBed),
    forming: chance(({ mean, shown, under }) => (shown || risen) && under && mean > T.formingBed),
    visible,
    fraction,
    profile,
  };
}

/** The share of a normal distribution that lies under so many sigmas, within a hundredth. */
function normalShare(sigmas: number): number {
  return 1 / (1 + Math.exp(-T.logistic * sigmas));
}
