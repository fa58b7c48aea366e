import { addTo, type JacobianRow, type Move } from './columns.ts';

export type { JacobianRow, Move };

const T = {
  /** A state whose sigma is still this share of its prior has hardly been learned. */
  unlearnedShare: 0.7,
};
const DAY = 86_400;

/** What is believed of a quantity before anything is learned. Zero is the nominal value. */
export interface Belief {
  /** Standard deviations: at first, and of a day's true change. */
  readonly prior: number;
  readonly daily: number;
  readonly min: number;
  readonly max: number;
}

export interface StateVariable extends Belief {
  /** Names it, and all that it depends on, so that it can outlive a change of config. */
  readonly key: string;
}

/** The covariance is row by row. The priors are kept only to tell when one has been retuned. */
export interface FilterState {
  readonly keys: readonly string[];
  readonly values: Float64Array;
  readonly covariance: Float64Array;
  readonly priors: readonly number[];
}

/** A row times a vector of states, which starts at `offset`. */
export function dot({ states, slopes }: JacobianRow, vector: ArrayLike<number>, offset = 0): number {
  let sum = 0;
  for (let k = 0; k < states.length; k++) sum += slopes[k] * vector[offset + states[k]];
  return sum;
}

/**
 * A Kalman filter with scalar updates. Its covariance matters as much as its values: the first water batch or change
 * of rate is judged with the uncertainty that is due to something new.
 */
export class KalmanFilter {
  readonly size: number;
  private readonly x: Float64Array;
  private readonly P: Float64Array;
  private readonly PH: Float64Array;
  private readonly K: Float64Array;

  /** Within each `balanced` group only differences can be seen, so the group's sum is held at zero. */
  constructor(
    readonly variables: readonly StateVariable[],
    private readonly balanced: readonly (readonly number[])[] = [],
    saved?: FilterState,
  ) {
    this.size = variables.length;
    this.x = new Float64Array(this.size);
    this.P = new Float64Array(this.size * this.size);
    this.PH = new Float64Array(this.size);
    this.K = new Float64Array(this.size);
    this.resetAll();
    if (saved) this.restore(saved);
  }

  get values(): ArrayLike<number> {
    return this.x;
  }

  get finite(): boolean {
    return this.x.every((value, i) => Number.isFinite(value + this.P[i * this.size + i]));
  }

  sigma(i: number): number {
    return Math.sqrt(Math.max(0, this.P[i * this.size + i]));
  }

  /** Whether a state is known much better than it was at first. */
  hasLearned(i: number): boolean {
    return this.sigma(i) < T.unlearnedShare * this.variables[i].prior;
  }

  /** H x. */
  expected(row: JacobianRow): number {
    return dot(row, this.x);
  }

  /** H P Hᵀ. */
  varianceOf(row: JacobianRow): number {
    let variance = 0;
    for (let k = 0; k < row.states.length; k++) variance += row.slopes[k] * dot(row, this.P, row.states[k] * this.size);
    return Math.max(0, variance);
  }

  /** The time update: the moves, and then each state's own slow change. */
  predict(moves: readonly Move[], seconds: number): void {
    const { size, P, variables } = this;
    for (const move of moves) this.apply(move);
    variables.forEach(({ daily }, i) => this.widen(i, daily * Math.sqrt(seconds / DAY)));
    for (const group of this.balanced) {
      const shared = (variables[group[0]].daily ** 2 * seconds) / DAY / group.length;
      for (const i of group) for (const j of group) P[i * size + j] -= shared;
    }
  }

  /** The measurement update, for one innovation whose measurement has the variance R. The next call overwrites the gain. */
  update(row: JacobianRow, innovation: number, R: number): Float64Array {
    const { size, P, K } = this;
    const PH = this.covarianceWith(row);
    const S = R + dot(row, PH);
    for (let i = 0; i < size; i++) K[i] = PH[i] / S;
    // Each product is the same either way round, which keeps P symmetric.
    for (let i = 0; i < size; i++) PH[i] /= Math.sqrt(S);
    for (let i = 0; i < size; i++) addTo(P, i * size, -PH[i], PH);
    addTo(this.x, 0, innovation, K);
    return K;
  }

  /** Moves the states along a direction by an amount that has this standard deviation, and keeps them within bounds. */
  shift(direction: Float64Array, amount: number, sigma = 0): void {
    const { size, P, x, variables } = this;
    for (let i = 0; i < size; i++) {
      x[i] = Math.min(variables[i].max, Math.max(variables[i].min, x[i] + amount * direction[i]));
      addTo(P, i * size, sigma * sigma * direction[i], direction);
    }
  }

  /** One move of a time update. */
  apply(move: Move): void {
    const { size, P, x } = this;
    const PH = this.covarianceWith(move);
    PH[move.to] = dot(move, PH);
    x[move.to] = dot(move, x);
    for (let j = 0; j < size; j++) P[move.to * size + j] = P[j * size + move.to] = PH[j];
  }

  /** Admits that a state may have changed by about this much. */
  widen(i: number, sigma: number): void {
    this.P[i * this.size + i] += sigma * sigma;
  }

  /** Takes a first value for a state, and leaves its variance as it is. */
  assume(i: number, value: number): void {
    this.x[i] = value;
  }

  reset(i: number, sigma = this.variables[i].prior): void {
    this.apply({ to: i, states: [], slopes: [] });
    this.widen(i, sigma);
  }

  resetAll(): void {
    this.x.fill(0);
    this.P.fill(0);
    this.variables.forEach(({ prior }, i) => this.widen(i, prior));
    for (const group of this.balanced) {
      for (const i of group) {
        for (const j of group) this.P[i * this.size + j] -= this.variables[i].prior ** 2 / group.length;
      }
    }
  }

  /** The states and their covariance, for `revert`. */
  copy(): readonly [Float64Array, Float64Array] {
    return [this.x.slice(), this.P.slice()];
  }

  revert([x, P]: readonly [Float64Array, Float64Array]): void {
    this.x.set(x);
    this.P.set(P);
  }

  /** A copy, without the states that are still exactly zero, as those of faults that the line does not have are. */
  save(): FilterState {
    const { variables, size, x, P } = this;
    const used = variables.flatMap(({ prior }, i) => (prior === 0 && x[i] === 0 && P[i * size + i] === 0 ? [] : i));
    const covariance = new Float64Array(used.length ** 2);
    used.forEach((i, row) => used.forEach((j, column) => (covariance[row * used.length + column] = P[i * size + j])));
    return {
      keys: used.map((i) => variables[i].key),
      priors: used.map((i) => variables[i].prior),
      values: Float64Array.from(used, (i) => x[i]),
      covariance,
    };
  }

  /** Takes over every saved state that this filter has too. One that was hardly learned takes a prior that has been retuned. */
  restore({ keys, values, covariance, priors }: FilterState): void {
    const { size, P, x, variables } = this;
    const was = variables.map(({ key }) => keys.indexOf(key));
    const kept = was.flatMap((old, i) => (old < 0 ? [] : [i]));
    const scale = variables.map(({ prior }, i) => {
      const unlearned = covariance[was[i] * (keys.length + 1)] > (T.unlearnedShare * priors[was[i]]) ** 2;
      return unlearned && priors[was[i]] > 0 ? prior / priors[was[i]] : 1;
    });
    for (const i of kept) this.reset(i);
    for (const i of kept) {
      x[i] = values[was[i]];
      for (const j of kept) P[i * size + j] = scale[i] * scale[j] * covariance[was[i] * keys.length + was[j]];
    }
  }

  /** P Hᵀ. The next call overwrites it. */
  private covarianceWith({ states, slopes }: JacobianRow): Float64Array {
    const { size, P, PH } = this;
    PH.fill(0);
    for (let k = 0; k < states.length; k++) {
      const slope = slopes[k];
      const row = states[k] * size;
      if (slope !== 0) for (let j = 0; j < size; j++) PH[j] += slope * P[row + j];
    }
    return PH;
  }
}

/** The filter, as all but its one writer see it. */
export type Filter = Pick<KalmanFilter, 'variables' | 'values' | 'sigma' | 'hasLearned' | 'expected' | 'varianceOf'>;
