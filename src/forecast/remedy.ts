import { leastYieldStress, pasteStress } from '../physics/paste.ts';
import { clamp } from '../physics/range.ts';
import { TUNING } from '../tuning.ts';
import { flowHeldBy } from './controls.ts';
import type { Limit, LimitAhead, OperatingWindow, Remedy } from './judgement.ts';
import { LIMITS, RULES, worstExcess, type Cure } from './limit-rules.ts';
import type { Settings, Transit } from './transit.ts';

const T = TUNING.forecast;

/** A search ends when it has overshot by less than this share of what had to be made up, or after so many rounds. */
const CLOSE_ENOUGH = 0.02;
const ROUNDS = 8;

/** A paste plant is not asked for more than this many times its present or usual yield stress. */
const STIFFEST = 2;

/** A setting that an operator can turn, and the values that may be advised, from the nearest to the furthest. */
interface Adjustment {
  readonly change: Remedy['change'];
  readonly from: number;
  readonly nearest: number;
  readonly furthest: number;
  readonly apply: (value: number) => Partial<Settings>;
}

/** The cells pumped at the first and the last step that count. */
type Period = readonly [number, number];

/**
 * The smallest change that keeps a limit and makes no other worse, by the first of its cures that can. A flow is always
 * one inside the window. Failing those, the outlet pressure is tried for a time only.
 */
export function remedyFor(transit: Transit, ahead: LimitAhead, window: OperatingWindow): Remedy | undefined {
  const { limit } = ahead;
  const { near, seconds } = nearLimit(transit, ahead);
  const within_s = Math.max(0, (1 - T.earlyShare) * seconds[0] - T.settleSeconds);
  const adjustments = RULES[limit].cures(transit).flatMap((cure) => adjustmentFor(transit, cure, window) ?? []);
  const lasting = (adjustment: Adjustment, sigmas: number): Remedy | undefined => {
    const { change, from } = adjustment;
    const to = search(transit, limit, adjustment, sigmas);
    return to === undefined ? undefined : { change, from, to, within_s: change.startsWith('feed') ? 0 : within_s };
  };
  for (const adjustment of adjustments) {
    // The advised flow has its allowance in it already.
    const remedy = lasting(adjustment, adjustment.change === 'flow' && RULES[limit].leastFlow ? 0 : T.remedySigmas);
    if (remedy) return remedy;
  }
  const outlet = adjustments.find(({ change }) => change === 'outlet-pressure');
  const to = outlet && search(transit, limit, outlet, T.remedySigmas, near);
  if (outlet && to !== undefined)
    return { change: outlet.change, from: outlet.from, to, within_s: seconds[0], between_s: seconds };
  // A window that is too narrow for the whole allowance still holds a better flow than one outside it.
  const byFlow = RULES[limit].capsFlow?.(transit) && adjustments.find(({ change }) => change === 'flow');
  return byFlow ? lasting({ ...byFlow, nearest: byFlow.furthest }, 0) : undefined;
}

/** The time about a passing in which the limit is within a remedy's allowance. */
function nearLimit(transit: Transit, { limit, worst_in_s }: LimitAhead): { near: Period; seconds: Period } {
  let [first, last] = [0, 0].map((pumped) => ({ pumped, seconds: 0 }));
  let ended = false;
  transit.run((step) => {
    const inside = worstExcess(transit, limit, T.remedySigmas) <= 0;
    if (inside && step.seconds < worst_in_s) first = step;
    if (!ended) last = step;
    ended ||= inside && step.seconds > worst_in_s;
  });
  return { near: [first.pumped, last.pumped], seconds: [first.seconds, last.seconds] };
}

/** Undefined where the line has no such setting, or no room to turn it that way. */
function adjustmentFor(transit: Transit, cure: Cure, window: OperatingWindow): Adjustment | undefined {
  const { pressures, settings } = transit;
  const { line, snapshot } = pressures;
  if (cure === 'more-flow' || cure === 'less-flow') return flowWithin(transit, cure === 'more-flow', window);
  if ((cure === 'thinner-feed' || cure === 'denser-feed') && line.slurry.paste) {
    const from = settings.yieldStress ?? pressures.losses.paste.feed;
    const thinnest = Math.min(from, Math.max(...line.sections.map(({ diameter }) => leastYieldStress(diameter))));
    const furthest = cure === 'thinner-feed' ? thinnest : STIFFEST * Math.max(from, pasteStress(line.slurry));
    return { change: 'feed-yield-stress', from, nearest: from, furthest, apply: (yieldStress) => ({ yieldStress }) };
  }
  if (cure === 'thinner-feed' || cure === 'denser-feed') {
    const from = settings.feed(snapshot.contents.length - 1);
    const furthest = cure === 'thinner-feed' ? line.slurry.carrierDensity : Math.max(from, ...snapshot.contents);
    return { change: 'feed-density', from, nearest: from, furthest, apply: (density) => ({ feed: () => density }) };
  }
  // A valve that holds the flow has no pressure to set.
  if (line.openOutlet || flowHeldBy(line) === 'outlet') return undefined;
  const from = settings.outletPressure ?? pressures.outletPressure;
  const furthest = cure === 'more-pressure' ? snapshot.points[snapshot.segments.length].maxPressure : line.minPressure;
  return { change: 'outlet-pressure', from, nearest: from, furthest, apply: (outletPressure) => ({ outletPressure }) };
}

function flowWithin({ pressures, settings }: Transit, more: boolean, window: OperatingWindow): Adjustment | undefined {
  const from = settings.flow ?? pressures.snapshot.flow;
  const [least, most] = [window.lowest ? window.advised_m3_s : 0, window.highest?.flow_m3_s ?? Infinity];
  if (least === undefined || most === 0) return undefined;
  const nearest = clamp(more ? from : Math.min(from, most) * (1 - T.leastFlowChange), [least, most]);
  const furthest = clamp(nearest * (1 + (more ? 1 : -1) * T.mostFlowChange), [least, most]);
  return { change: 'flow', from, nearest, furthest, apply: (flow) => ({ flow }) };
}

/** By false position, as the excess is nearly straight in each setting. `sigmas` are kept in hand. */
function search(
  transit: Transit,
  limit: Limit,
  { from, nearest, furthest, apply }: Adjustment,
  sigmas: number,
  [first, last]: Period = [0, Infinity],
): number | undefined {
  const excesses = (trial: Transit, limits: readonly Limit[], inHand: number): number[] => {
    const worst = limits.map(() => -Infinity);
    trial.run(({ pumped }) => {
      if (pumped < first || pumped > last) return;
      limits.forEach((each, i) => (worst[i] = Math.max(worst[i], worstExcess(trial, each, inHand))));
    });
    return worst;
  };
  const tried = (value: number): { value: number; excess: number } => ({
    value,
    excess: excesses(transit.with(apply(value)), [limit], sigmas)[0],
  });
  let short = tried(nearest);
  let enough = short.excess > 0 ? tried(furthest) : short;
  if (enough.excess > 0) return undefined;
  const target = -CLOSE_ENOUGH * short.excess;
  for (let round = 0; round < ROUNDS && enough.excess < target && enough !== short; round++) {
    const straight = (short.excess - target / 2) / (short.excess - enough.excess);
    const next = tried(
      short.value + (round % 3 === 2 || !(straight > 0) ? 0.5 : straight) * (enough.value - short.value),
    );
    if (next.excess > 0) short = next;
    else enough = next;
  }
  if (enough.value === from) return undefined;
  const before = excesses(transit, LIMITS, 0);
  const harms = excesses(transit.with(apply(enough.value)), LIMITS, 0).some((each, i) => each > Math.max(0, before[i]));
  return harms ? undefined : enough.value;
}
