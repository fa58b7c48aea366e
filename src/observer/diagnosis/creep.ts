import { smoothing } from '../../physics/smoothing.ts';
import { FAST } from '../filter/balance.ts';
import type { BalanceSet } from '../filter/balances.ts';
import type { Baselines } from '../filter/learning.ts';
import type { MomentumBalance } from '../filter/momentum.ts';
import type { PumpBalance } from '../filter/pump-balance.ts';

const T = {
  /** s of learning after which a span's friction, or a pump's head, is its reference. */
  referenceSeconds: 3600,
  /** It is not taken while its sigma is over this share of its size. */
  mostSigma: 0.04,
  /** s over which a rise of the whole line is averaged, so that a coarse shift is none. */
  commonSeconds: 2 * 86_400,
};

type Watched = MomentumBalance | PumpBalance;

/** How a span or a pump ran once it had first been learned, and what the filter made of it then. */
interface Reference {
  /** Its Jacobian row for the lasting states, over its size. */
  readonly slopes: Float64Array;
  readonly level: number;
}

export interface CreepState {
  /** By `Balance.key`. */
  readonly references: Partial<Record<string, Reference>>;
  /** The share by which the friction of the whole line has stood above that, over the last days. */
  common: number;
  /** By `Balance.key`: how far each had moved when a sensor was reset, which stands for so many more seconds. */
  held?: { readonly moved: Partial<Record<string, number>>; seconds: number };
}

/**
 * The filter follows friction and head that change over days. This tells how far it has followed, so that scale and
 * wear are still seen. It asks what a balance would give if it ran as it first did, which stays the same when the
 * filter only moves an error from one state to another.
 */
export class CreepWatch {
  private readonly own: CreepState;
  private readonly watched: readonly Watched[];

  constructor(
    private readonly balances: BalanceSet,
    private readonly baselines: Baselines,
    saved?: CreepState,
  ) {
    this.watched = [...balances.momentum, ...balances.pumps];
    const references = Object.fromEntries(this.watched.map(({ key }) => [key, saved?.references[key]]));
    this.own = { references, common: saved?.common ?? 0, held: saved?.held };
  }

  get state(): Readonly<CreepState> {
    return this.own;
  }

  /** By span: the share by which its friction has crept up, or NaN until it has a reference. */
  rises(): number[] {
    const moved = this.balances.momentum.map((balance) => this.moved(balance));
    const usual = usualOf(moved);
    return moved.map((own) => own - usual + this.own.common);
  }

  /** The share by which a baseline has moved from its reference, or NaN until it has one. */
  moved(balance: Watched): number {
    const reference = this.own.references[balance.key];
    return reference ? this.levelOf(balance, reference.slopes) - reference.level : NaN;
  }

  /** Call before a sensor is reset. While its error is learned again, what the filter moves is no change in the pipe. */
  hold(): void {
    const moved = Object.fromEntries(this.balances.momentum.map((balance) => [balance.key, this.moved(balance)]));
    this.own.held = { moved, seconds: T.referenceSeconds };
  }

  /** `steady` says that the line runs as usual, with a clean pipe. */
  review(seconds: number, steady: boolean): void {
    const { balances, baselines, own } = this;
    this.followHold(seconds);
    for (const balance of this.watched) {
      const learnedFor = baselines.learnedFor(balance);
      if (learnedFor === 0) own.references[balance.key] = undefined;
      if (learnedFor >= T.referenceSeconds && steady) own.references[balance.key] ??= this.referenceOf(balance);
    }
    const spans = balances.momentum.filter(({ key }) => own.references[key]);
    const grind = spans.reduce((sum, balance) => sum + balance.solidsShares(baselines.filter).grind, 0) / spans.length;
    const rise = usualOf(spans.map((balance) => this.moved(balance))) + grind;
    if (spans.length === 0) own.common = 0;
    else if (baselines.active) own.common += smoothing(seconds, T.commonSeconds) * (rise - own.common);
  }

  private followHold(seconds: number): void {
    const { own } = this;
    if (!own.held) return;
    for (const balance of this.balances.momentum) {
      const slopes = own.references[balance.key]?.slopes;
      const moved = own.held.moved[balance.key] ?? NaN;
      own.references[balance.key] =
        slopes && !Number.isNaN(moved) ? { slopes, level: this.levelOf(balance, slopes) - moved } : undefined;
    }
    if (this.baselines.active) own.held.seconds -= seconds;
    if (own.held.seconds <= 0) own.held = undefined;
  }

  /** Undefined during a transient, or while a front is in it. */
  private referenceOf(balance: Watched): Reference | undefined {
    const terms = balance.windows[FAST];
    const size = terms.size + this.baselines.filter.expected(terms);
    if (!(terms.sigma < T.mostSigma * Math.abs(size))) return undefined;
    const slopes = balance.lastingSlopes().map((slope) => slope / size);
    return { slopes, level: this.levelOf(balance, slopes) };
  }

  private levelOf({ windows }: Watched, slopes: Float64Array): number {
    return this.baselines.filter.expected({ states: windows[FAST].states.subarray(0, slopes.length), slopes });
  }
}

/** The lower median of those that are known. */
function usualOf(values: readonly number[]): number {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  return sorted[(sorted.length - 1) >> 1] ?? NaN;
}
