import { TUNING } from '../../tuning.ts';
import { isRead, type Gauge } from '../sensors/gauge.ts';
import type { Span } from '../sensors/span.ts';
import type { Model } from '../waves/hydraulics.ts';
import type { SpanLoss } from '../waves/span-corrections.ts';
import { Balance, FAST, meanVariance, type BalanceState, type Terms } from './balance.ts';
import type { Filter } from './kalman.ts';
import { loadOf, type SpanLoad } from './span-load.ts';
import { frontTerms, leastPressure, timingSigma, unseenSigma, type BalanceInputs } from './span-sigma.ts';
import type { StateVector } from './state-vector.ts';

const T = {
  /** The share of the fluid term that changes with the feed as a solids term would. */
  feedShare: 0.07,
  /** The sigma of the force that speeds the contents up, as a share of it. */
  inertiaShare: 0.25,
  /** s by which a density sensor is damped, as a rule. */
  damping: 8,
};

/** The entries of a span's Jacobian row, in order. Those up to `grind` are friction, and so is `viscosity`. Stored rows have this order. */
export const MOMENTUM_TERMS = [
  'slurry',
  'water',
  'bend',
  'rate',
  'solids',
  'own',
  'ownWater',
  'grind',
  'slurryDensity',
  'waterDensity',
  'volumeScale',
  'upstream',
  'downstream',
  'flow',
  'common',
  'viscosity',
  'slip',
  'delay',
] as const;

type Term = (typeof MOMENTUM_TERMS)[number];

const AT = Object.fromEntries(MOMENTUM_TERMS.map((name, i) => [name, i])) as Record<Term, number>;

/** A span as the last cycle found it. */
export interface SpanReading extends SpanLoss {
  readonly load: SpanLoad;
  /** The share of its contents that is a guess. */
  readonly guessed: number;
}

export interface MomentumState extends BalanceState {
  readonly reading: SpanReading;
}

/** The momentum balance of one span: the fall in pressure is gravity, friction and inertia. */
export class MomentumBalance extends Balance {
  readonly kind = 'span';
  readonly shaping = AT.volumeScale;
  private last: SpanReading;

  constructor(
    readonly span: Span,
    { line, model }: Pick<BalanceInputs, 'line' | 'model'>,
    { shared, own, ownWater, grind, offset, variables }: StateVector,
    saved?: MomentumState,
  ) {
    const i = span.index;
    const mine = {
      own: own[i],
      ownWater: ownWater[i],
      grind: grind[i],
      upstream: offset[i],
      downstream: offset[i + 1],
    };
    const states = MOMENTUM_TERMS.map((name) => ({ ...shared, ...mine })[name]);
    super(i, variables[own[i]].key, states, leastPressure(span.upstream), saved);
    const load = loadOf(span, line.slurry, model, 0);
    this.last = saved?.reading ?? { flow: 0, friction: 0, measured: 0, transientSigma: 0, load, guessed: 1 };
  }

  get reading(): SpanReading {
    return this.last;
  }

  record(inputs: BalanceInputs, slack: boolean, seconds: number): void {
    const { line, model, contents } = inputs;
    const { span, latest, before } = this;
    const { upstream, downstream } = span;
    const flow = model.flow - model.pack.meanRate(span.first, span.end);
    const load = loadOf(span, line.slurry, model, flow);
    const closingFlow = seconds > 0 ? model.waves.meanFlow(span.from, span.to) : flow;
    const inertance = model.gradeline.inertanceTo[span.end] - model.gradeline.inertanceTo[span.first];
    const inertia = seconds > 0 ? (inertance * (closingFlow - before[0])) / seconds : 0;
    const gravity = seconds > 0 ? (load.gravity + before[1]) / 2 : load.gravity;
    before[0] = closingFlow;
    before[1] = load.gravity;
    // The pressures are means over the cycle, so friction is wanted of the contents half-way through it.
    const lighter = seconds > 0 ? (load.densitySlope * (1 - this.last.load.density / load.density)) / 2 || 0 : 0;

    const loss = pressureOf(upstream, model) - pressureOf(downstream, model) - gravity - inertia;
    const transientSigma =
      T.inertiaShare * Math.abs(inertia) + timingSigma(upstream, seconds) + timingSigma(downstream, seconds);
    // A front is placed only as well as the volume scale is known, and so is the end of the unmeasured contents.
    const guessed = contents.guessed(span.first, span.end, 2 * inputs.volumeSigma);
    const measured = loss - upstream.offset + downstream.offset;
    this.last = { flow, friction: load.friction, measured, transientSigma, load, guessed };

    const fronts = frontTerms(inputs, span, flow);
    this.differentiate(load, speedIn(span, model, flow), model.flowScale, fronts.slope);
    // Fronts also seem late as coarse grains lag, and as a density sensor is damped or seldom read. Neither is volume.
    const passed = (model.route.volume[span.first] + model.route.volume[span.end]) / 2;
    latest.slopes[AT.slip] = (fronts.slope * load.solids) / load.friction || 0;
    latest.slopes[AT.delay] = (fronts.slope * (T.damping + contents.readEvery / 2) * Math.abs(flow)) / passed || 0;
    // The contents were placed with the volume scale as learned, so its share is put back, to be learned further.
    latest.value = span.station >= 0 ? 0 : loss - load.friction + lighter + fronts.slope * (contents.volumeScale - 1);
    latest.size = load.friction;
    latest.dynamic = load.dynamic;
    latest.noise = meanVariance(upstream, seconds) + meanVariance(downstream, seconds);
    latest.sigma = transientSigma + fronts.sigma + unseenSigma(inputs, span, load, { flow, guessed, slack });
  }

  /** How the balance depends on one state, in Pa. */
  slope(term: Term, terms = this.windows[FAST]): number {
    return terms.slopes[AT[term]];
  }

  /** Friction as the filter expects it of a clean span. */
  expected(filter: Filter, terms = this.windows[FAST]): number {
    return terms.size + sum(filter, terms, AT.slurry, AT.grind) + sum(filter, terms, AT.viscosity, AT.viscosity);
  }

  /** Friction as the sensors show it, once their learned offsets and known errors are taken out. */
  measured(filter: Filter): number {
    const terms = this.windows[FAST];
    const errors = knownError(this.span.upstream) - knownError(this.span.downstream);
    const misplaced = sum(filter, terms, AT.slip, AT.delay);
    return terms.size + terms.value - errors - misplaced - sum(filter, terms, AT.volumeScale, AT.downstream);
  }

  /** The solids term as learned, and what the present grind adds to it, as shares of the expected friction. */
  solidsShares(filter: Filter, terms = this.windows[FAST]): { solids: number; grind: number } {
    const expected = this.expected(filter, terms) || Infinity;
    const solids = terms.slopes[AT.solids] + sum(filter, terms, AT.solids, AT.solids);
    return { solids: solids / expected, grind: sum(filter, terms, AT.grind, AT.grind) / expected };
  }

  /** A copy of the Jacobian row, without the states that come and go with a batch or with the moment. */
  lastingSlopes(): Float64Array {
    const slopes = this.windows[FAST].slopes.slice();
    for (const term of ['viscosity', 'grind', 'volumeScale', 'flow', 'common', 'slip', 'delay'] as const)
      slopes[AT[term]] = 0;
    return slopes;
  }

  /** The learned friction on water over the nominal one. */
  onWater({ values }: Filter): number {
    const { states } = this.latest;
    return 1 + values[states[AT.own]] + values[states[AT.water]] + values[states[AT.ownWater]];
  }

  /** The learned fluid term on an ordinary slurry over the nominal one, at the speed of the last cycle. */
  onSlurry({ values }: Filter, model: Model): number {
    const { states } = this.latest;
    const trend = values[states[AT.rate]] * speedTerm(speedIn(this.span, model, this.last.flow));
    return 1 + values[states[AT.own]] + values[states[AT.slurry]] + trend;
  }

  override save(): MomentumState {
    return { ...super.save(), reading: this.last };
  }

  private differentiate(load: SpanLoad, speed: number, flowScale: number, byVolumeScale: number): void {
    const { slopes } = this.latest;
    const { friction, solids, loadedFluid } = load;
    slopes[AT.slurry] = loadedFluid;
    slopes[AT.water] = slopes[AT.ownWater] = friction - solids - loadedFluid;
    slopes[AT.bend] = load.squaredFluid - loadedFluid;
    slopes[AT.rate] = loadedFluid * speedTerm(speed);
    slopes[AT.solids] = solids;
    // A slurry with no solids term to speak of still changes with its feed, through its viscosity.
    // For a paste, the state is the share by which the batch's yield stress differs.
    slopes[AT.grind] =
      load.yielding || Math.sign(friction) * Math.sqrt(solids * solids + (T.feedShare * loadedFluid) ** 2);
    slopes[AT.own] = slopes[AT.common] = friction;
    slopes[AT.viscosity] = friction - solids;
    slopes[AT.slurryDensity] = load.loadedGravity + load.loadedDensitySlope;
    slopes[AT.waterDensity] = load.gravity + load.densitySlope - slopes[AT.slurryDensity];
    slopes[AT.volumeScale] = byVolumeScale;
    slopes[AT.upstream] = 1;
    slopes[AT.downstream] = -1;
    slopes[AT.flow] = load.resistance * flowScale;
  }
}

function sum({ values }: Filter, { slopes, states }: Readonly<Terms>, from: number, to: number): number {
  let total = 0;
  for (let k = from; k <= to; k++) total += slopes[k] * values[states[k]];
  return total;
}

export function speedIn({ first }: Span, { route, gradeline }: Model, flow: number): number {
  const segment = Math.min(first, route.segments - 1);
  return (flow * gradeline.flowRatio[segment]) / route.area[segment];
}

function speedTerm(speed: number): number {
  return Math.log(Math.max(TUNING.line.leastSpeed, Math.abs(speed)) / TUNING.line.ordinarySpeed);
}

/** The model stands in for a sensor that is out. One that is biased is still read, to see when it recovers. */
function pressureOf(tap: Gauge, { predicted }: Model): number {
  return isRead(tap) ? tap.mean : (predicted[tap.index] || 0) + tap.offset;
}

function knownError(tap: Gauge): number {
  return tap.trust === 'biased' ? tap.error : 0;
}
