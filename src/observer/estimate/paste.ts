import { pasteStress } from '../../physics/paste.ts';
import { readAt } from '../../physics/waterhammer/route.ts';
import { FAST } from '../filter/balance.ts';
import { CELLS } from '../filter/interval.ts';
import type { Present } from './present.ts';

const T = {
  /** The filter is linear, so a yield stress that it takes under this share of the config's means only "very low". */
  leastShare: 0.05,
  /** Friction shows the yield stress where that makes up this share of it. */
  leastYielding: 0.2,
};

/** A paste's yield stress as friction shows it, in Pa. */
export interface PasteEstimate {
  /** That for which the learned friction stands, and that of what is entering. */
  readonly usual: number;
  readonly feed: number;
  /** In cells of equal volume, from the inlet on. */
  readonly cells: readonly number[];
  /** Whether paste has been seen to flow through a span. Until then, these are the config's. */
  readonly measured: boolean;
  /** There is no water in the line, as there is in a flush and at the start of a pour. */
  readonly full: boolean;
}

/**
 * The states that carry a settling slurry's grind with the batch carry a paste's yield stress. What the whole line's
 * friction differs by from the config's is put down to the yield stress too. Undefined on any other line.
 */
export function pasteOf({ line, balances, baselines, model, contents }: Present): PasteEstimate | undefined {
  const configured = pasteStress(line.slurry);
  if (configured === 0) return undefined;
  const { filter, grind } = baselines;
  let [excess, yielding] = [0, 0];
  for (const balance of balances.momentum) {
    if (!balance.span.measurable || baselines.learnedFor(balance) === 0) continue;
    const { load } = balance.reading;
    if (!(Math.abs(load.yielding) > T.leastYielding * Math.abs(load.friction))) continue;
    const terms = balance.windows[FAST];
    const slope = balance.slope('grind');
    const ofBatch = slope * filter.values[baselines.states.grind[balance.index]];
    excess += Math.sign(slope) * (balance.expected(filter) - terms.size - ofBatch);
    yielding += Math.abs(slope);
  }
  const level = 1 + (excess / yielding || 0);
  const chain = Float64Array.from(grind.chain, (state) => filter.values[state]);
  const stress = (shift: number): number => configured * Math.max(T.leastShare, level + shift);
  return {
    usual: configured * level,
    feed: stress(chain[0]),
    cells: Array.from({ length: CELLS }, (_, cell) => stress(readAt(chain, grind.placeOf(cell)))),
    measured: yielding > 0,
    full: model.gradeline.density.every((density) => contents.hasSolids(density)),
  };
}
