import { TUNING } from '../../tuning.ts';
import { blind, KNOWN, learning, leastKnown, type Knowledge } from '../estimate/knowledge.ts';
import type { BalanceSet } from '../filter/balances.ts';
import type { Baselines } from '../filter/learning.ts';
import type { MomentumBalance } from '../filter/momentum.ts';
import { whyOut, type Gauge } from '../sensors/gauge.ts';
import type { Operation } from '../sensors/operation.ts';
import { spanGroups } from '../sensors/span.ts';

const T = {
  /** Friction shows nothing under this share of the usual speed, or while its sigma is over that share of it. */
  leastSpeedShare: 0.4,
  mostSigma: 0.15,
};

/** How far a span's friction stands above that of a clean one, measured between the nearest usable taps to each side. */
export interface FrictionRise {
  readonly knowledge: Knowledge;
  readonly upstream: Gauge;
  readonly downstream: Gauge;
  /** As a share of the clean friction, over the last moments, and the standard deviation of that. */
  readonly recent: number;
  readonly sigma: number;
}

export interface RiseInputs {
  readonly balances: BalanceSet;
  readonly baselines: Baselines;
  readonly operation: Omit<Operation, 'update'>;
  /** By span. */
  readonly slack: ArrayLike<number>;
}

/** By span. */
export function frictionRises(inputs: RiseInputs): FrictionRise[] {
  const { balances } = inputs;
  const rises: (FrictionRise | undefined)[] = [];
  for (const group of spanGroups(balances.spans)) {
    const rise = riseOver(
      group.map(({ index }) => balances.momentum[index]),
      inputs,
    );
    for (const { index } of group) rises[index] = rise;
  }
  return balances.spans.map(
    ({ index, upstream, downstream }) =>
      rises[index] ?? {
        knowledge: blind(whyOut(balances.gauges.taps)),
        upstream,
        downstream,
        recent: NaN,
        sigma: NaN,
      },
  );
}

function riseOver(group: readonly MomentumBalance[], inputs: RiseInputs): FrictionRise {
  const { filter } = inputs.baselines;
  let excess = 0;
  let clean = 0;
  let sigma = 0;
  for (const balance of group) {
    excess += balance.residual(filter);
    clean += balance.expected(filter);
    sigma += inputs.baselines.sigmaOf(balance);
  }
  sigma /= Math.abs(clean);
  const knowledge = leastKnown(group.map((balance) => knowledgeOf(balance, inputs)));
  const unsure = knowledge.status === 'known' && !(sigma < T.mostSigma);
  return {
    knowledge: unsure ? learning('transient') : knowledge,
    upstream: group[0].span.upstream,
    downstream: group[group.length - 1].span.downstream,
    recent: excess / clean,
    sigma,
  };
}

function knowledgeOf(balance: MomentumBalance, { balances, baselines, operation, slack }: RiseInputs): Knowledge {
  const { model } = balances;
  const { route } = model;
  const speed = (Math.abs(model.flow) * route.at[route.segments]) / route.volume[route.segments];
  if (!balance.span.measurable) return blind('station');
  if (model.flowSource !== 'meter') return blind(model.flowSource === 'bound' ? 'saturated' : 'no-flow-meter');
  const least = Math.max(T.leastSpeedShare * operation.state.usualSpeed, TUNING.line.leastSpeed / 2);
  if (operation.state.mode === 'stopped' || speed < least) return blind('low-flow');
  if (operation.pigging) return blind('pig-in-line');
  if (slack[balance.index]) return blind('slack');
  if (balance.reading.guessed > 0) return learning('contents-unknown');
  if (baselines.learnedFor(balance) === 0) return learning('no-baseline');
  return balances.filled ? KNOWN : learning('restarted');
}
