// Many vectors of states lie end to end in one array, as the columns of a matrix. These run for each of them at
// every row of every step, so they take typed arrays alone.

/** One row of a Jacobian: its entries that may differ from zero, and the states that they belong to. */
export interface JacobianRow {
  readonly states: ArrayLike<number>;
  readonly slopes: ArrayLike<number>;
}

/** One state becomes a weighted sum of states. A list of these, taken in order, is the transition matrix F. */
export interface Move extends JacobianRow {
  readonly to: number;
}

/** A transition matrix F, as its moves end to end. */
export class Transition {
  private readonly to: Int32Array;
  private readonly ends: Int32Array;
  private readonly states: Int32Array;
  private readonly slopes: Float64Array;

  constructor(moves: readonly Move[]) {
    const count = moves.reduce((sum, { states }) => sum + states.length, 0);
    [this.to, this.ends] = [new Int32Array(moves.length), new Int32Array(moves.length)];
    [this.states, this.slopes] = [new Int32Array(count), new Float64Array(count)];
    let end = 0;
    moves.forEach(({ to, states, slopes }, i) => {
      this.states.set(states, end);
      this.slopes.set(slopes, end);
      this.to[i] = to;
      this.ends[i] = end += states.length;
    });
  }

  /** F times each column, in place. */
  apply(columns: Float64Array, size: number): void {
    const { to, ends, states, slopes } = this;
    for (let offset = 0; offset < columns.length; offset += size) {
      for (let i = 0, k = 0; i < to.length; i++) {
        let sum = 0;
        for (; k < ends[i]; k++) sum += slopes[k] * columns[offset + states[k]];
        columns[offset + to[i]] = sum;
      }
    }
  }
}

/** Takes a row times each column off that column's entry of `result`. */
export function subtractProducts(
  states: Int32Array,
  slopes: Float64Array,
  columns: Float64Array,
  result: Float64Array,
): void {
  const size = columns.length / result.length;
  for (let j = 0, offset = 0; j < result.length; j++, offset += size) {
    let sum = 0;
    for (let k = 0; k < states.length; k++) sum += slopes[k] * columns[offset + states[k]];
    result[j] -= sum;
  }
}

/** Adds a multiple of a vector to the column that starts at `offset`. */
export function addTo(columns: Float64Array, offset: number, factor: number, vector: Float64Array): void {
  if (factor !== 0) for (let i = 0; i < vector.length; i++) columns[offset + i] += factor * vector[i];
}
