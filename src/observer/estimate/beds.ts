import { TUNING } from '../../tuning.ts';
import { bedOfRise, bedSolids, riseOfBed } from '../diagnosis/bed-size.ts';
import type { FrictionRise } from '../diagnosis/friction-rise.ts';
import { speedIn, type MomentumBalance } from '../filter/momentum.ts';
import type { Bed, BedReach, BedsEstimate } from './estimate.ts';
import { dipsOf } from './hydraulics.ts';
import { blind, learning, leastKnown, seenClean, type Knowledge } from './knowledge.ts';
import type { Present } from './present.ts';
import { tapOf } from './stages.ts';

const T = {
  /** A span holds a part of a bed from this share of the deepest span's. */
  partShare: 0.2,
  /** A bed grows or clears when it is this share away from its mean of the last minutes. */
  trendShare: 0.15,
  /** Settled solids may raise one span this many times as much as another. A coarse batch, and a settled bed, by these shares. */
  unevenness: 3,
  coarseRise: 1.5,
  settledRise: 4,
  /** A rise at the inlet may be a coarse batch where the solids term is this share of friction, or a stiff paste. */
  feedShare: 0.2,
  /** Solids may have settled from this chance that they have. */
  possible: 0.02,
  /** Noise explains a rise of this many sigmas, which is much on coarse or compressed readings. */
  noiseSigmas: 4,
  /** A bed counts from this share of the line. The size that one span's friction gives is good to about that factor. */
  bed: 0.01,
  sizeFactor: 2,
};

/** `rises` is by span. */
export function bedsOf(stages: Present, rises: readonly FrictionRise[]): BedsEstimate {
  const { line, balances, watches, beliefs, settling, contents } = stages;
  const pipes = balances.momentum.filter(({ span }) => span.measurable);
  // Spans that meet at a tap that is out share one rise, and are one reach.
  const reaches = Array.from(new Set(pipes.map(({ index }) => rises[index])), (rise) =>
    reachOf(
      stages,
      pipes.filter(({ index }) => rises[index] === rise),
      rises,
    ),
  ).sort((a, b) => b.rise - a.rise || 0);
  const local =
    pipes.reduce((sum, balance) => sum + localBed(stages, balance) * balance.span.volume, 0) / contents.lineVolume;
  const fraction = beliefs.belief.fraction + local;
  const mass = fraction * contents.lineVolume * bedSolids(line);
  const bed = bedOf(stages, reaches, mass);
  const all = pipes.length > 0 ? pipes.map((each) => spanKnowledge(stages, each, rises)) : [blind('no-pressure')];
  const knowledge = leastKnown(bed?.reaches.map((reach) => reach.knowledge) ?? all);
  const judged = line.slurry.solids !== undefined && settling.deposition.flowKnown && contents.densityKnown;
  const byLocal = 1 / (1 + (T.bed / local) ** T.sizeFactor);
  const { plug } = watches;
  const { choke } = watches.choke.state;
  const span = plug && balances.spans[plug.span];
  const sized = bed !== undefined || (judged && fraction > 0) || seenClean(knowledge);
  return {
    knowledge,
    fraction: sized ? fraction : undefined,
    mass: sized ? mass : undefined,
    probability:
      bed || judged || seenClean(knowledge) ? 1 - (1 - beliefs.belief.probability) * (1 - byLocal) : undefined,
    bed,
    reaches,
    plug: span && {
      from: tapOf(span.upstream),
      to: tapOf(span.downstream),
      held: plug.held,
      flow: plug.flow,
      usualFlow: plug.usualFlow,
    },
    choke: choke && {
      ...choke,
      tap: tapOf(balances.gauges.gauges[choke.tap]),
      dips: dipsOf(stages, choke.since).recent,
    },
    chokeKnowledge: watches.choke.knowledge,
  };
}

/** Whether a span's friction would show a new bed. */
export function spanKnowledge(
  { beliefs }: Present,
  balance: MomentumBalance,
  rises: readonly FrictionRise[],
): Knowledge {
  const { knowledge } = rises[balance.index];
  return knowledge.status === 'known' && !beliefs.regime.swept && !beliefs.regime.state.episode
    ? learning('after-bed')
    : knowledge;
}

/** The share of a span's bore that is taken: by settled solids, and by what restricts that span alone. */
export function bedIn(stages: Present, balance: MomentumBalance): number {
  const { first, end } = balance.span;
  return stages.cells.meanOver(stages.beliefs.belief.profile, first, end) + localBed(stages, balance);
}

/** A paste lays no bed. What one span seems to gain is the edge of a batch, until it is large enough for a blockage. */
function restrictionOf(
  { line, beliefs, baselines }: Present,
  { index }: MomentumBalance,
): { size: number; rival?: string } | undefined {
  return line.slurry.paste ? undefined : beliefs.faults.standing(baselines.states.restriction[index]);
}

function localBed(stages: Present, balance: MomentumBalance): number {
  const { span, reading } = balance;
  const rise = restrictionOf(stages, balance)?.size;
  return rise === undefined ? 0 : bedOfRise(stages.line, span, reading.load.density, speedOf(stages, balance), rise);
}

function speedOf({ model }: Present, { span, reading }: MomentumBalance): number {
  return Math.max(TUNING.line.leastSpeed, Math.abs(speedIn(span, model, reading.flow)));
}

function bedOf(stages: Present, all: readonly BedReach[], mass: number): Bed | undefined {
  const { balances, watches, model, settling, beliefs } = stages;
  const { episode } = beliefs.regime.state;
  const deepest = Math.max(...all.map((reach) => reach.fraction));
  const reaches = all.filter((reach) => reach.local || (episode && reach.fraction >= T.partShare * deepest));
  if (reaches.length === 0) return undefined;
  const change = episode ? beliefs.belief.fraction / episode.meanFraction - 1 : reaches[0].recentRise / reaches[0].rise;
  const restrictions = balances.momentum.flatMap((balance) => restrictionOf(stages, balance) ?? []);
  return {
    reaches,
    settled: episode !== undefined,
    mass,
    trend: change > T.trendShare ? 'growing' : change < -T.trendShare ? 'clearing' : 'steady',
    // Above a bed that has stopped growing, the flow is at its deposit velocity.
    clearingFlow: Math.max(settling.deposition.depositFlow(), episode ? 0 : Math.abs(model.flow) / (1 - deepest)),
    lostFrom: watches.lostFrom,
    rival: !episode && restrictions.length === 1 ? restrictions[0].rival : undefined,
  };
}

function reachOf(stages: Present, group: readonly MomentumBalance[], rises: readonly FrictionRise[]): BedReach {
  const [{ index }] = group;
  const { knowledge, upstream, downstream, recent, sigma } = rises[index];
  const meanRise = stages.watches.meanRise[index];
  const restrictions = group.flatMap((balance) => restrictionOf(stages, balance) ?? []);
  const seen = knowledge.status === 'known';
  const rise = seen ? recent : meanRise || Math.max(0, ...restrictions.map(({ size }) => size));
  const fraction = Math.max(...group.map((balance) => bedIn(stages, balance)));
  return {
    knowledge,
    from: tapOf(upstream),
    to: tapOf(downstream),
    local: restrictions.length > 0,
    rise,
    recentRise: seen ? recent - meanRise || 0 : 0,
    unexplainedRise:
      rise > 0 ? Math.max(0, rise - Math.max(explainedRise(stages, group[0], rises), T.noiseSigmas * sigma || 0)) : 0,
    fraction,
  };
}

/** The most that settled solids would raise a span's friction: by what they do elsewhere, or by the flow and the feed. */
function explainedRise(stages: Present, balance: MomentumBalance, rises: readonly FrictionRise[]): number {
  const { line, balances, baselines, beliefs, cells } = stages;
  const { span, reading, index } = balance;
  const others = balances.momentum.filter((other) => other.span.measurable && rises[other.index] !== rises[index]);
  const elsewhere = T.unevenness * Math.max(0, ...others.map((other) => rises[other.index].recent || 0));
  if (beliefs.belief.probability > T.possible || beliefs.regime.state.episode || !beliefs.regime.swept) {
    const depth = cells.meanOver(beliefs.belief.profile, span.first, span.end);
    return Math.max(
      elsewhere,
      T.settledRise,
      2 * riseOfBed(line, span, reading.load.density, speedOf(stages, balance), depth),
    );
  }
  const first = !others.some((other) => other.index < index);
  const followsFeed = line.slurry.paste ?? balance.solidsShares(baselines.filter).solids > T.feedShare;
  const coarse = first && (others.length === 0 || followsFeed);
  return Math.max(
    elsewhere,
    (coarse || beliefs.regime.unsettled || beliefs.regime.state.front) && line.slurry.solids ? T.coarseRise : 0,
  );
}
