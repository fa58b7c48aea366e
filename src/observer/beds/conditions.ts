import type { Slurry } from '../../physics/mixture.ts';
import type { Scene } from '../diagnosis/causes.ts';
import type { BalanceSet } from '../filter/balances.ts';
import type { Baselines } from '../filter/learning.ts';
import type { Acting, Laying } from './member.ts';

const T = {
  /** The solids term is taken as at least this share of friction, so that a small one does not magnify every ripple. */
  leastSolids: 0.35,
};

/** What a step means for beds, beside the interval itself. */
export interface Conditions extends Acting, Pick<Laying, 'held'> {
  /** The line runs steadily, and is full of slurry. */
  readonly ordinary: boolean;
  /** The share by which the solids term changes for one unit of grind. */
  readonly sensitivity: number;
  /** The solids term that friction shows, over the nominal one. NaN until every span has a baseline. */
  readonly solids: number;
}

/** `sensitivity` is as it last was, which holds until the line runs in an ordinary way again. */
export function conditionsOf(
  { solids, carrierDensity }: Slurry,
  { momentum }: BalanceSet,
  baselines: Baselines,
  { cells, friction, terms, steady }: Scene,
  sensitivity: number,
): Conditions {
  const sum = { byGrind: 0, solids: 0, friction: 0, nominalSolids: 0, nominal: 0, excess: 0 };
  for (const balance of momentum) {
    if (!balance.span.measurable) continue;
    const [own, learned] = [terms[balance.index], friction[balance.index]];
    sum.byGrind += balance.slope('grind', own);
    sum.solids += learned * balance.solidsShares(baselines.filter, own).solids;
    sum.friction += learned;
    sum.nominalSolids += balance.slope('solids', own);
    sum.nominal += own.size;
    sum.excess += baselines.learnedFor(balance) > 0 ? learned - own.size : NaN;
  }
  const ordinary = steady && cells.depositFlow.every((flow) => flow > 0);
  const measured = ordinary && sum.friction > 0;
  return {
    cells,
    friction,
    contrast: (solids?.density ?? carrierDensity) - carrierDensity,
    // The fines are part of the carrier, and do not settle.
    held: cells.concentration.map((concentration) => concentration * (1 - (solids?.finesFraction ?? 0))),
    ordinary,
    sensitivity: measured ? sum.byGrind / Math.max(sum.solids, T.leastSolids * sum.friction) : sensitivity,
    solids: measured ? 1 + sum.excess / Math.max(sum.nominalSolids, T.leastSolids * sum.nominal) : 1,
  };
}
