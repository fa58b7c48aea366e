import { CELLS, type CellSample } from './interval.ts';
import type { Move } from './kalman.ts';
import { GRIND_PARCELS, type StateVector } from './state-vector.ts';

/** The grind travels with the batch, in parcels that shift one place whenever a whole one has entered. */
export class GrindTransport {
  /** The feed, and then the parcels. */
  readonly chain: readonly number[];

  /** `entered` is the share of the next parcel that is inside the line. `readers` are by balance. */
  constructor(
    states: StateVector,
    private readonly readers: readonly (number | undefined)[],
    public entered = 0,
  ) {
    this.chain = [states.shared.feed, ...states.parcels];
  }

  /** The moves that carry the grind on by so many line volumes, and give each span and pump that of what it holds. */
  moves(transits: number, { share, concentration }: CellSample): Move[] {
    const { chain } = this;
    const moved = this.entered + transits * GRIND_PARCELS;
    const whole = Math.floor(moved);
    this.entered = moved - whole;
    const moves: Move[] = [];
    for (let i = chain.length - 1; i > 0 && whole > 0; i--)
      moves.push({ to: chain[i], states: [chain[Math.max(0, i - whole)]], slopes: [1] });

    this.readers.forEach((to, balance) => {
      if (to === undefined) return;
      const weights = new Float64Array(chain.length);
      let total = 0;
      for (let cell = 0; cell < CELLS; cell++) {
        const weight = share[balance * CELLS + cell] * Math.max(concentration[cell], Number.EPSILON);
        const [place, next] = [Math.floor(this.placeOf(cell)), this.placeOf(cell) % 1];
        weights[place] += weight * (1 - next);
        weights[place + 1] += weight * next;
        total += weight;
      }
      const used = chain.flatMap((_, i) => (weights[i] > 0 ? i : []));
      moves.push({ to, states: used.map((i) => chain[i]), slopes: used.map((i) => weights[i] / total) });
    });
    return moves;
  }

  /** The middle of a cell, as a fractional index into `chain`. */
  placeOf(cell: number): number {
    const place = ((cell + 0.5) * GRIND_PARCELS) / CELLS;
    return place < this.entered ? place / this.entered : 1 + place - this.entered;
  }
}
