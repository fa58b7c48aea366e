import { BED_CONCENTRATION } from '../../physics/settling/bed.ts';
import { CELLS, type CellSample } from '../filter/interval.ts';
import { addTo, subtractProducts, type Transition } from '../filter/columns.ts';
import { logLikelihood, type Innovation, type Row } from '../filter/rows.ts';

const T = {
  /** The deepest bed, as a share of the bore, and the depth at which a knee has given half of its rise. */
  deepest: 0.45,
  kneeDepth: 0.01,
  /** A bed, or a lack of solids in the flow, under this share of the bore is gone. */
  trace: 0.0005,
};

/** How a bed shows: friction rises by knee · a/(a + depth) + slope · a, and the flow runs thin by loss · what it laid. */
export const SHOWS = 3;
export type Shows = readonly [knee: number, slope: number, loss: number];

/** One way in which beds may behave on a line. */
export interface BedKind {
  /** The time constant with which a bed is laid and swept out. */
  readonly seconds: number;
  /** The most that a flow above the deposit velocity speeds the sweeping, as a level under zero. */
  readonly scour: number;
  /** The sigmas of how it shows, and the least that each may be. A bed that no sensor would show has none. */
  readonly sigmas?: Shows;
  readonly least: Shows;
}

/** What one member of the bank holds while it has a bed, or a trace of one. */
export interface MemberState {
  /** By cell: the share of the bore that the bed takes, and the solids fraction that the flow lacks for it. */
  readonly bed: Float64Array;
  readonly deficit: Float64Array;
  /** θ, how its bed shows, and the covariance of that. */
  readonly shows: Float64Array;
  readonly covariance: Float64Array;
  /** V, column by column. Its states are the filter's less V (1, θ). Empty for a bed that does not show. */
  readonly columns: Float64Array;
}

/** What settles in one step, the same for every member. */
export interface Laying {
  readonly seconds: number;
  /** Cells by which the contents move on. */
  readonly shifts: number;
  /** By cell: the solids fraction that can settle. */
  readonly held: Float64Array;
}

export function newMember({ sigmas }: BedKind, shows: Shows, offset: Float64Array): MemberState {
  const covariance = new Float64Array(SHOWS * SHOWS);
  const columns = new Float64Array(sigmas ? (1 + SHOWS) * offset.length : 0);
  sigmas?.forEach((sigma, j) => (covariance[j * (SHOWS + 1)] = sigma * sigma));
  if (sigmas) columns.set(offset);
  const [bed, deficit] = [new Float64Array(CELLS), new Float64Array(CELLS)];
  return { bed, deficit, shows: Float64Array.from(shows), covariance, columns };
}

/**
 * Each cell's bed relaxes towards 1 − V/Vd, which is `level`. It takes its solids from the flow above it, and their
 * lack travels on. Returns whether any trace is left.
 */
export function settle({ bed, deficit }: MemberState, kind: BedKind, level: Float64Array, laying: Laying): boolean {
  const { seconds, shifts, held } = laying;
  const steps = Math.min(CELLS, Math.max(1, shifts));
  const rate = -Math.expm1(-seconds / steps / kind.seconds);
  for (let step = 0; step < steps; step++) {
    if (shifts > 0) deficit.copyWithin(1, 0)[0] = 0;
    for (let c = 0; c < CELLS; c++) {
      const free = Math.max(0, held[c] - deficit[c]);
      const gap = Math.min(T.deepest, Math.max(-kind.scour, level[c])) - bed[c];
      const laid =
        gap > 0
          ? Math.min(free / BED_CONCENTRATION, (rate * gap * free) / held[c]) || 0
          : Math.max(rate * gap, -bed[c]);
      bed[c] += laid;
      deficit[c] += laid * BED_CONCENTRATION;
    }
  }
  for (let c = 0; c < CELLS; c++) if (bed[c] > T.trace || Math.abs(deficit[c]) > T.trace || level[c] > 0) return true;
  return false;
}

export function meanBed({ bed }: MemberState): number {
  let sum = 0;
  for (let c = 0; c < CELLS; c++) sum += bed[c];
  return sum / CELLS;
}

/** How a member's bed acts on the balances in one step. */
export interface Acting {
  readonly cells: CellSample;
  /** By balance: a span's clean friction, and zero for the others. */
  readonly friction: Float64Array;
  /** The density of the solids less that of the carrier. */
  readonly contrast: number;
}

/** Writes G, by balance and then by entry of θ: what one unit of each does to the balance. */
export function signatures(
  { bed, deficit }: MemberState,
  { cells, friction, contrast }: Acting,
  G: Float64Array,
): void {
  const { share, byDensity } = cells;
  for (let k = 0; k < friction.length; k++) {
    let knee = 0;
    let depth = 0;
    let lighter = 0;
    for (let c = 0, at = k * CELLS; c < CELLS; c++, at++) {
      if (share[at] === 0) continue;
      knee += (share[at] * bed[c]) / (bed[c] + T.kneeDepth);
      depth += share[at] * bed[c];
      lighter += byDensity[at] * deficit[c];
    }
    G[k * SHOWS] = friction[k] * knee;
    G[k * SHOWS + 1] = friction[k] * depth;
    G[k * SHOWS + 2] = -contrast * lighter;
  }
}

/**
 * One member during one step. It is a two-stage filter (Friedland, 1969): it shares the line's covariance and gain,
 * and keeps only how its own states differ. So a member with a bed has no freedom that a clean one lacks, but θ.
 */
export class Member {
  readonly G: Float64Array;
  /** The log-likelihood of this step's rows so far. */
  score = 0;
  private readonly size: number;
  /** Of the present row: s = G − H V, C s, and the innovation that it expects of the filter, with that one's variance. */
  private readonly s = new Float64Array(1 + SHOWS);
  private readonly Cs = new Float64Array(SHOWS);
  expected = 0;
  variance = 0;

  constructor(
    readonly state: MemberState,
    private readonly kind: BedKind,
    balances: number,
  ) {
    this.size = state.columns.length / (1 + SHOWS);
    this.G = new Float64Array(balances * SHOWS);
  }

  /** It has columns, as its bed shows. */
  get shown(): boolean {
    return this.size > 0;
  }

  /** By how much its value of a state is under the filter's. */
  offsetOf(state: number): number {
    const { columns, shows } = this.state;
    let sum = this.shown ? columns[state] : 0;
    for (let j = 0; j < SHOWS && this.shown; j++) sum += shows[j] * columns[(j + 1) * this.size + state];
    return sum;
  }

  /** Adds a multiple of that to a vector of states. */
  addOffset(factor: number, to: Float64Array): void {
    const { columns, shows } = this.state;
    for (let j = 0; j <= SHOWS && this.shown; j++) {
      const share = j === 0 ? factor : factor * shows[j - 1];
      for (let i = 0; i < to.length; i++) to[i] += share * columns[j * to.length + i];
    }
  }

  /** What its bed does to a balance. */
  effectOn(balance: number): number {
    let sum = 0;
    for (let j = 0; j < SHOWS; j++) sum += this.state.shows[j] * this.G[balance * SHOWS + j];
    return sum;
  }

  predict(transition: Transition): void {
    this.score = 0;
    if (this.shown) transition.apply(this.state.columns, this.size);
  }

  expect(row: Row): void {
    const { s, Cs, G } = this;
    const { columns, shows, covariance } = this.state;
    s[0] = 0;
    for (let j = 0; j < SHOWS; j++) s[j + 1] = G[row.balance.index * SHOWS + j];
    subtractProducts(row.states, row.slopes, columns, s);
    this.expected = s[0];
    this.variance = 0;
    for (let j = 0; j < SHOWS; j++) {
      Cs[j] = 0;
      for (let k = 0; k < SHOWS; k++) Cs[j] += covariance[j * SHOWS + k] * s[k + 1];
      this.expected += shows[j] * s[j + 1];
      this.variance += Cs[j] * s[j + 1];
    }
  }

  /** Call after `expect`, with the filter's innovation and gain. `weight` is that of the row as evidence on θ. */
  update(row: Row, innovation: Innovation, gain: Float64Array, share: number, weight: number): void {
    const { s, Cs, size } = this;
    const { columns, shows, covariance } = this.state;
    for (let j = 0; j <= SHOWS; j++) addTo(columns, j * size, s[j], gain);
    if (!row.judged) return;
    const own = innovation.value - this.expected;
    this.score += share * logLikelihood(row, own, innovation.variance + this.variance);
    const S = this.variance + (innovation.variance + (own * own) / 4) / (share * weight);
    for (let j = 0; j < SHOWS; j++) {
      shows[j] = Math.max(this.kind.least[j], shows[j] + (Cs[j] * own) / S);
      for (let k = 0; k < SHOWS; k++) covariance[j * SHOWS + k] -= (Cs[j] * Cs[k]) / S;
    }
  }
}
