import type { Interval } from '../physics/range.ts';
import { sfla } from './sfla.ts';

/** The sigma of ln Vd at a knee, and the degrees of freedom of that error, as a knee can be misplaced by far. */
const KNEE = { sigma: 0.035, tails: 4 };
/** The sigmas of the two exponents about the rule's own. The published models differ by about this much. */
const EXPONENT_SIGMAS = [0.5, 0.4];
const BOUNDS: readonly Interval[] = [
  [-1, 1],
  [-1, 1],
  [-1, 1],
];

/** A velocity over the deposit velocity that a rule gives there, with what the rule may have wrong. */
export interface RatioPoint {
  readonly ratio: number;
  readonly concentration: number;
  /** How many times the laboratory's sizes raise the rule's deposit velocity. */
  readonly sized: number;
}

/** ln Vd is the rule's, plus a level, plus each exponent times the logarithm of its input over that of `pivot`. */
export interface RuleCorrection {
  readonly pivot: RatioPoint;
  readonly level: number;
  /** On the concentration and on the size, and the sigma of each. */
  readonly exponents: readonly number[];
  readonly sigmas: readonly number[];
}

/** The logarithms of a point's inputs over those of another. */
export function distances(point: Omit<RatioPoint, 'ratio'>, from: RatioPoint): number[] {
  return [Math.log(point.concentration / from.concentration), Math.log(point.sized / from.sized)];
}

/**
 * Fits what a line's knees, of which there must be one, add to its deposition rule, by SFLA. The rule is the prior:
 * the first knee sets the level, and later ones bend the exponents only as far as they must. Clean runs are upper bounds.
 */
export function fitCorrection(knees: readonly RatioPoint[], cleanRuns: readonly RatioPoint[]): RuleCorrection {
  const pivot = knees[knees.length - 1];
  const rowOf = (point: RatioPoint): number[] => [Math.log(point.ratio / pivot.ratio), ...distances(point, pivot)];
  const [measured, bounding] = [knees.map(rowOf), cleanRuns.map(rowOf)];
  const loss = (over: number): number => (KNEE.tails + 1) * Math.log1p((over / KNEE.sigma) ** 2 / KNEE.tails);
  const cost = ([level, b, c]: readonly number[]): number => {
    let sum = (b / EXPONENT_SIGMAS[0]) ** 2 + (c / EXPONENT_SIGMAS[1]) ** 2;
    for (const row of measured) sum += loss(level + b * row[1] + c * row[2] - row[0]);
    for (const row of bounding) sum += loss(Math.max(0, level + b * row[1] + c * row[2] - row[0]));
    return sum;
  };
  const [level, ...exponents] = sfla(cost, BOUNDS).best;
  const sigmas = EXPONENT_SIGMAS.map((prior, i) => {
    const mean = measured.reduce((sum, row) => sum + row[i + 1], 0) / measured.length;
    return measured.reduce((sum, row) => sum + ((row[i + 1] - mean) / KNEE.sigma) ** 2, prior ** -2) ** -0.5;
  });
  return { pivot, level: level + Math.log(pivot.ratio), exponents, sigmas };
}
