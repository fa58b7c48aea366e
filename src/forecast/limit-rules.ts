// Every limit that a steady state of the line is held to. A new one is a name in `Limit` and an entry here.
import { regimeOf } from '../physics/friction/pipe-friction.ts';
import { drawnDownFrom } from '../physics/low-pressure.ts';
import { leastYieldStress, settlingYieldStress } from '../physics/paste.ts';
import { TUNING } from '../tuning.ts';
import { flowHeldBy } from './controls.ts';
import type { Limit } from './judgement.ts';
import type { Pressures } from './pressures.ts';
import { mostDischarge, mostFlow } from './pump-limits.ts';
import type { Transit } from './transit.ts';

const T = TUNING.forecast;

/** A setting, and the way to turn it. */
export type Cure = 'more-pressure' | 'less-pressure' | 'more-flow' | 'less-flow' | 'thinner-feed' | 'denser-feed';

/** A figure of the step that a transit is at: at a point, or in the segment after it. */
type AtPlace = (transit: Transit, i: number) => number;

export interface LimitRule {
  /** 1 where `value` must stay under `allowed`, and −1 where it must stay over it. */
  readonly side: 1 | -1;
  readonly on: 'points' | 'segments' | 'inlet';
  /** Either is NaN, or `allowed` is infinite, where the limit does not apply. */
  readonly value: AtPlace;
  readonly allowed: AtPlace;
  /** The standard deviations of the forecast's error in `value`, and of what the settings' ordinary variation adds. */
  readonly sigma?: AtPlace;
  readonly variation?: AtPlace;
  /** The standard deviation of the present estimate. It is reported, and the verdict goes by the best estimate. */
  readonly estimateSigma?: AtPlace;
  /** A further excess that leaves it in doubt whether any harm will come. */
  readonly doubt?: AtPlace;
  /** The least that a remedy keeps in hand where the limit is passed now, so that its alarm clears. */
  readonly spare?: AtPlace;
  /** The flow from which it is kept, for a limit that sets the window's lowest. */
  readonly leastFlow?: AtPlace;
  /** What sets the window's highest flow, if this limit does. */
  readonly capsFlow?: (transit: Transit) => 'pipe' | 'pumps' | undefined;
  /** In the order in which they are tried. Those that the line does not allow are left out. */
  readonly cures: (transit: Transit) => readonly Cure[];
  /** Whether limit-ahead warns of it. */
  readonly warns: boolean;
}

const FEEDS: readonly Cure[] = ['thinner-feed', 'denser-feed'];

const flow: AtPlace = ({ pressures }) => pressures.flow;
const flowVariation: AtPlace = ({ pressures }) => Math.SQRT2 * pressures.snapshot.variation.flow * pressures.flow;

const PRESSURE = {
  on: 'points',
  sigma: ({ pressures }, i) => pressures.sigma[i],
  variation: ({ pressures }, i) => pressures.variation[i],
} satisfies Partial<LimitRule>;

/** More flow opens such a valve, and so lowers the pressure before it. */
const valveHoldsFlow = ({ pressures }: Transit): boolean => flowHeldBy(pressures.line) === 'outlet';

const LOW_PRESSURE = {
  ...PRESSURE,
  side: -1,
  doubt: ({ pressures }, i) => Math.max(0, pressures.otherwise[i] || 0),
  spare: ({ pressures }, i) => lowPressureSpare(pressures.snapshot.points[i].maxPressure),
  cures: (transit) => ['more-pressure', valveHoldsFlow(transit) ? 'less-flow' : 'more-flow', ...FEEDS],
  warns: true,
} satisfies Partial<LimitRule>;

function isDrawnDown({ boosterAfter, ifFull, line, flow: pumped }: Pressures, i: number): boolean {
  const suction = boosterAfter[i]?.point;
  return suction !== undefined && pumped > 0 && (suction === i || i >= drawnDownFrom(ifFull, suction, line));
}

/** Over the best estimate of the deposit velocity, with the allowance for a calibration's error. */
const safeMargin = ({ pressures, settings }: Transit): number =>
  (1 + settings.margin) * pressures.snapshot.depositAllowance - 1;

const bore: AtPlace = ({ pressures: { line, snapshot } }, i) => line.sections[snapshot.segments[i].section].diameter;

/** Friction, and so the regime, goes by the speed that the meters count. */
const turbulentFlow: AtPlace = (transit, i) => {
  const { line, snapshot, losses } = transit.pressures;
  if (!(losses.depositVelocity[i] > 0)) return NaN;
  const { turbulentSpeed } = regimeOf(bore(transit, i), line.slurry, losses.density[i]);
  // With no yield stress, solids nearly always settle long before the flow turns laminar.
  if (!line.slurry.bingham && turbulentSpeed < losses.depositVelocity[i]) return NaN;
  return (turbulentSpeed * snapshot.volumeScale) / losses.speedPerFlow[i];
};

/** A margin under zero accepts a bed of that share of the bore. */
const bedFlow: AtPlace = ({ pressures: { snapshot }, settings: { margin } }) =>
  snapshot.bed && snapshot.bed.deepest > -margin ? sweepingFlow(snapshot.bed, snapshot.flow, margin) : NaN;

export const RULES: Readonly<Record<Limit, LimitRule>> = {
  overpressure: {
    ...PRESSURE,
    side: 1,
    value: ({ pressures }, i) => pressures.actual[i],
    allowed: ({ pressures }, i) => pressures.snapshot.points[i].maxPressure,
    doubt: ({ pressures }, i) => Math.max(0, -pressures.otherwise[i] || 0),
    capsFlow: (transit) => (valveHoldsFlow(transit) && transit.onCurve ? undefined : 'pipe'),
    cures: (transit) => ['less-pressure', valveHoldsFlow(transit) ? 'more-flow' : 'less-flow', ...FEEDS],
    warns: true,
  },
  'slack-flow': {
    ...LOW_PRESSURE,
    value: ({ pressures }, i) => (i < pressures.exemptFrom && !isDrawnDown(pressures, i) ? pressures.ifFull[i] : NaN),
    allowed: ({ pressures }) => pressures.line.minPressure,
  },
  'low-suction': {
    ...LOW_PRESSURE,
    value: ({ pressures }, i) => (pressures.boosterAfter[i]?.point === i ? pressures.ifFull[i] : NaN),
    allowed: ({ pressures }, i) => pressures.boosterAfter[i]?.minSuction ?? NaN,
  },
  deposition: {
    on: 'segments',
    side: -1,
    value: ({ pressures }, i) => pressures.losses.margin[i],
    allowed: safeMargin,
    sigma: () => T.marginSigma,
    variation: ({ pressures }) => Math.SQRT2 * pressures.snapshot.variation.flow,
    estimateSigma: ({ pressures }, i) => (1 + pressures.losses.margin[i]) * pressures.snapshot.depositSigma,
    // Solids settle only once the whole margin is gone.
    doubt: (transit) => Math.max(0, safeMargin(transit)),
    leastFlow: (transit, i) => {
      const { depositVelocity, speedPerFlow } = transit.pressures.losses;
      return ((1 + safeMargin(transit)) * depositVelocity[i]) / speedPerFlow[i];
    },
    cures: () => ['more-flow', ...FEEDS],
    warns: true,
  },
  bed: {
    on: 'inlet',
    side: -1,
    value: flow,
    allowed: bedFlow,
    variation: flowVariation,
    estimateSigma: (transit, i) => bedFlow(transit, i) * transit.pressures.snapshot.depositSigma,
    leastFlow: bedFlow,
    cures: () => ['more-flow'],
    warns: false,
  },
  'laminar-flow': {
    on: 'segments',
    side: -1,
    value: flow,
    allowed: turbulentFlow,
    variation: flowVariation,
    leastFlow: turbulentFlow,
    cures: () => ['more-flow'],
    warns: false,
  },
  'thin-paste': {
    on: 'segments',
    side: -1,
    value: ({ pressures }, i) => pressures.losses.yieldStress[i] || NaN,
    allowed: (transit, i) => leastYieldStress(bore(transit, i)),
    doubt: (transit, i) => leastYieldStress(bore(transit, i)) - settlingYieldStress(bore(transit, i)),
    cures: () => ['denser-feed'],
    warns: false,
  },
  'pump-pressure': {
    ...PRESSURE,
    side: 1,
    value: ({ pressures }, i) => pressures.actual[i],
    // Pumps that are left to find their own flow are never asked for more than they give.
    allowed: ({ pressures, flowFollows }, i) => (flowFollows ? NaN : mostDischarge(pressures, i)),
    capsFlow: () => 'pumps',
    cures: () => ['less-pressure', 'less-flow', ...FEEDS],
    warns: false,
  },
  'pump-flow': {
    on: 'inlet',
    side: 1,
    value: flow,
    allowed: ({ pressures }) => mostFlow(pressures.line, pressures.snapshot),
    capsFlow: () => 'pumps',
    cures: () => ['less-flow'],
    warns: false,
  },
};

export const LIMITS = Object.keys(RULES) as readonly Limit[];

/** The metered flow that sweeps a bed out and keeps the margin afterwards. A bed that is not going needs more than it has. */
export function sweepingFlow(bed: { clearingFlow: number; trend: string }, flowNow: number, margin: number): number {
  const needed = bed.clearingFlow * (1 + Math.max(0, margin));
  return bed.trend === 'clearing' ? needed : Math.max(needed, T.leastRaise * flowNow);
}

/** Pa over its limit to which a low pressure is to be raised. */
export function lowPressureSpare(maxPressure: number): number {
  return TUNING.slackFlow.spareShare * maxPressure;
}

/** How many places a rule is held at. */
export function placesOf({ pressures }: Transit, { on }: LimitRule): number {
  return on === 'inlet' ? 1 : pressures.actual.length - Number(on === 'segments');
}

/** By how much a limit is passed at a place. NaN where it does not apply. */
export function excessAt(transit: Transit, rule: LimitRule, i: number): number {
  const excess = rule.side * (rule.value(transit, i) - rule.allowed(transit, i));
  return Number.isFinite(excess) ? excess : NaN;
}

/** The largest excess anywhere, with some sigmas of the forecast and of the settings added. -Infinity where the limit does not apply. */
export function worstExcess(transit: Transit, limit: Limit, sigmas = 0): number {
  const rule = RULES[limit];
  if (sigmas > 0) transit.pressures.vary();
  let worst = -Infinity;
  for (let i = 0, places = placesOf(transit, rule); i < places; i++) {
    let excess = excessAt(transit, rule, i);
    if (sigmas > 0) excess += inHand(transit, rule, i, sigmas);
    // Beyond a station with no sensor after it, nothing is known.
    if (excess > worst && excess < Infinity) worst = excess;
  }
  return worst;
}

function inHand(transit: Transit, rule: LimitRule, i: number, sigmas: number): number {
  const error = sigmas * Math.hypot(rule.sigma?.(transit, i) ?? 0, rule.variation?.(transit, i) ?? 0);
  const passedNow = rule.spare && transit.pressures.snapshot.points[i].pressure < rule.allowed(transit, i);
  return passedNow ? Math.max(error, rule.spare(transit, i)) : error;
}
