import type { Line } from '../physics/line.ts';

import { Bank, newBank, type BankState, type RunningBankState } from './beds/bank.ts';
import type { BedBelief } from './beds/belief.ts';
import { conditionsOf } from './beds/conditions.ts';
import { Regime, type RegimeState, type Worth } from './beds/regime.ts';
import { priorWeights, taughtBy } from './beds/weights.ts';
import { Causes, type Scene } from './diagnosis/causes.ts';
import { ChangePoints, type ChangePointsState } from './diagnosis/change-points.ts';
import { FaultStates, type Corrections, type FaultLimits, type OpenFaults } from './diagnosis/fault-states.ts';
import type { BalanceSet } from './filter/balances.ts';
import { STEP_SECONDS } from './filter/balance.ts';
import type { Interval } from './filter/interval.ts';
import { Learning, type LearningState } from './filter/learning.ts';
import { logLikelihood, type Innovation, type Row } from './filter/rows.ts';
import type { StateVector } from './filter/state-vector.ts';
import type { Gauge } from './sensors/gauge.ts';

const T = {
  /** What a bed does to a balance is known within these shares of its change in a step, and of itself. */
  bedChange: 0.15,
  bedLevel: 0.02,
  /** However quiet a line is, no model of a bed is good to less than this share of friction. */
  leastSigma: 0.002,
  /** This share of the rise that counts as a bed bears out a likely one, if every span shows it. */
  likelyRise: 0.6,

  /** The filter steps early, though not within so many s, once the meters differ by so many sigmas more than it expects. */
  leastSeconds: 5,
  alertSigmas: 2.5,
};

/** A stored format: a field keeps its meaning, and a new one must be optional. */
export interface EstimatorState {
  /** Absent where the weights must be made again from the recorded knees. */
  readonly bank?: BankState;
  readonly faults: OpenFaults;
  readonly regime: RegimeState;
  /** When it last stepped. */
  time: number;
  /** The share by which the solids term changes for one unit of grind. */
  sensitivity: number;
  /** Steps that gave no number, and were undone. */
  failures: number;
}

export interface RunningEstimatorState {
  readonly bank?: RunningBankState;
  readonly changes: ChangePointsState;
  belief: BedBelief;
  /** By balance: what beds were believed to do to it, and what faults and misfit explained of it, at the last step. */
  effects: Float64Array;
  readonly explained: Float64Array;
}

export interface SavedEstimator {
  readonly learning?: LearningState;
  readonly lasting?: Partial<EstimatorState>;
  readonly running?: RunningEstimatorState;
  /** The knees that have been recorded, each as a factor on the deposition model. */
  readonly knees: readonly number[];
}

/**
 * The one belief about a line. A Kalman filter holds its baselines, a bank of hypotheses its deposit velocity and its
 * beds, and a test for change points turns anything else into a fault that is a state too. All three read each row.
 */
export class Estimator {
  readonly learning: Learning;
  readonly faults: FaultStates;
  readonly regime: Regime;
  private readonly bank: Bank;
  private readonly changes: ChangePoints;
  private readonly own: Omit<EstimatorState, 'bank' | 'faults' | 'regime'>;
  private readonly last: Pick<RunningEstimatorState, 'belief' | 'effects' | 'explained'>;

  constructor(
    private readonly line: Line,
    private readonly limits: FaultLimits,
    states: StateVector,
    private readonly balances: BalanceSet,
    { learning, lasting, running, knees }: SavedEstimator,
  ) {
    const causes = new Causes(balances, states);
    const { bank, faults, regime, ...own } = lasting ?? {};
    const count = balances.all.length;
    const measured = line.deposition.kind !== 'first-guess';
    this.learning = new Learning(states, balances, learning);
    const { filter, grind } = this.learning;
    this.faults = new FaultStates(causes, filter, limits, faults);
    this.bank = new Bank(
      measured,
      filter,
      grind,
      count,
      bank ?? newBank(taughtBy(priorWeights(measured), knees)),
      running?.bank,
    );
    this.changes = new ChangePoints(causes, running?.changes);
    this.regime = new Regime(() => this.last.belief, regime);
    this.own = { time: NaN, sensitivity: 0, failures: 0, ...own };
    this.last = {
      belief: running?.belief ?? this.bank.first,
      effects: running?.effects ?? new Float64Array(count).fill(NaN),
      explained: running?.explained ?? new Float64Array(count),
    };
  }

  get belief(): BedBelief {
    return this.last.belief;
  }

  get state(): Readonly<Omit<EstimatorState, 'bank' | 'faults' | 'regime'>> {
    return this.own;
  }

  /** It steps on each whole minute, and sooner if the meters disagree, so that a leak is not found a minute late. */
  due(time: number): boolean {
    const [now, before] = [time, this.own.time].map((at) => Math.floor(at / (1000 * STEP_SECONDS)));
    return now > before || (time - this.own.time >= 1000 * T.leastSeconds && this.alerted);
  }

  /** `novelty` is the variance by which a change of slurry may have moved ln Vd. A step that fails is undone. */
  step(interval: Interval, novelty = 0): Corrections {
    const { learning, bank, own } = this;
    const [filter, banked, regime] = [learning.filter.copy(), { ...bank.state }, { ...this.regime.state }];
    const weights = banked.weights.slice();
    own.time = interval.time;
    const scene = this.sceneOf(interval);
    if (this.advance(scene, novelty)) return this.faults.review(scene, this.regime.unsettled);
    learning.filter.revert(filter);
    bank.state = { ...newBank(weights), first: banked.first };
    bank.restart();
    Object.assign(this.regime.state, regime);
    this.changes.restart();
    this.last.effects.fill(NaN);
    own.failures++;
    return { verdicts: [] };
  }

  /** A bed or a fault makes the wave model's friction wrong, or soon will. */
  get troubled(): boolean {
    return this.regime.state.episode !== undefined || this.faults.any || this.changes.suspects || this.alerted;
  }

  forgetDepositVelocity(): void {
    this.bank.forget();
    this.last.belief = this.bank.first;
    this.regime.state.episode = undefined;
  }

  /** Call after any reset, as the members and the onsets no longer fit the filter. `friction` says that it was reset. */
  forgetFaults(gauges: readonly Gauge[], friction: boolean): void {
    this.faults.forget(gauges, friction);
    this.bank.restart();
    this.changes.restart();
    if (friction) this.regime.state.episode = undefined;
  }

  save(): EstimatorState {
    return { ...this.own, bank: this.bank.state, faults: this.faults.save(), regime: this.regime.state };
  }

  saveRunning(): RunningEstimatorState {
    return { ...this.last, bank: this.bank.saveRunning(), changes: this.changes.state };
  }

  private get alerted(): boolean {
    const { balances, learning, last } = this;
    const { ends } = balances;
    if (!ends || !learning.active || learning.learnedFor(ends[1]) === 0) return false;
    const explained = last.explained[ends[0].index] - last.explained[ends[1].index];
    const sigma = Math.hypot(learning.sigmaOf(ends[0]), learning.sigmaOf(ends[1]));
    return (balances.imbalance(learning.filter) ?? 0) - explained > T.alertSigmas * sigma;
  }

  /** Returns whether all that came of it is a number. */
  private advance(scene: Scene, novelty: number): boolean {
    const { learning, faults, bank, changes, regime, own, last } = this;
    const conditions = conditionsOf(this.line.slurry, this.balances, learning, scene, own.sensitivity);
    const transition = learning.predict(scene, faults.close(scene));
    faults.widen(scene);
    changes.predict(scene, transition);
    regime.begin(scene);
    const worth = this.balances.all.map((balance) => regime.worthOf(balance, scene));
    const effects = bank.predict(scene, transition, conditions, novelty, regime.onBeds > 0);
    for (const balance of this.balances.all) {
      const effect = effects[balance.index];
      const byBed = Math.hypot(T.bedChange * (effect - last.effects[balance.index] || 0), T.bedLevel * effect);
      const scale = balance.scale(scene.terms[balance.index]);
      if (balance.kind !== 'meter') learning.doubt(balance, byBed / scale || 0, worth[balance.index].sigma, scene);
    }
    last.effects = effects;

    const { rows, expected } = this.measure(scene, worth);
    const rise = this.riseOf(rows, scene, worth) / this.limits.bedRise;

    const gained = bank.reweigh(regime.onBeds, scene, last.belief.low, regime.state.episode !== undefined) - expected;
    learning.filter.shift(bank.centre(), -1);
    if (!learning.filter.finite || !Number.isFinite(gained + conditions.sensitivity)) return false;

    own.sensitivity = conditions.sensitivity;
    last.belief = bank.belief(scene, conditions, regime.state.meanFlow, rise > T.likelyRise);
    // Noise is learned from whole steps in which no bed shows, and no fault is suspected.
    learning.learn(
      rows,
      scene,
      scene.seconds > STEP_SECONDS / 2 && rows.size > 0 && !changes.suspects ? regime.clean : 0,
    );
    for (const row of rows.keys()) {
      const { index } = row.balance;
      last.explained[index] = learning.filter.expected(row) - learning.filter.expected(scene.terms[index]);
    }
    const change = changes.decide(scene, gained, faults);
    if (change) faults.accept(change);
    regime.end(scene);
    return learning.filter.finite;
  }

  /** The measurement update. Returns each row's normalised innovation, and their log-likelihood as the bank expected them. */
  private measure(scene: Scene, worth: readonly Worth[]): { rows: Map<Row, Innovation>; expected: number } {
    const { learning, faults, bank, changes, balances } = this;
    const { filter } = learning;
    const rows = new Map<Row, Innovation>();

    let expected = 0;
    // The meters come first, as they give the flow that the others need.
    const inOrder = [...balances.mass, ...balances.all.filter(({ kind }) => kind !== 'meter')];
    for (const balance of scene.steady ? inOrder : []) {
      const slopes = faults.rowOf(balance.index, scene);
      const row = balance.kind === 'meter' || rows.size > 0 ? learning.rowOf(balance, scene, slopes) : undefined;
      if (!row) continue;
      const innovation = { value: row.value - filter.expected(row), variance: filter.varianceOf(row) + row.R };
      const beds = bank.expect(row);
      const left = { value: innovation.value - beds.value, variance: innovation.variance + beds.variance };
      const gain = learning.update(row, innovation, left, rows.size === 0);
      const { onBeds, onFaults } = worth[balance.index];
      const floor = balance.kind === 'meter' ? 0 : (T.leastSigma * balance.scale(scene.terms[balance.index])) ** 2;
      bank.update(row, { value: innovation.value, variance: innovation.variance + floor }, gain, onBeds);
      changes.update(row, left, gain, scene, onFaults);
      if (row.judged) expected += onBeds * logLikelihood(row, left.value, left.variance + floor);
      rows.set(row, left);
    }
    return { rows, expected };
  }

  private sceneOf(interval: Interval): Scene {
    const friction = new Float64Array(this.balances.all.length);
    for (const balance of this.balances.momentum)
      friction[balance.index] = balance.span.measurable
        ? balance.expected(this.learning.filter, interval.terms[balance.index])
        : 0;
    const { time, seconds, flow, transits, steady, holdSeconds, terms, sensors, cells } = interval;
    return { time, seconds, flow, transits, steady, holdSeconds, terms, sensors, cells, friction };
  }

  /** The least share by which the spans' friction stands above that of a clean pipe, where that can be told. */
  private riseOf(rows: ReadonlyMap<Row, Innovation>, { terms, friction }: Scene, worth: readonly Worth[]): number {
    const spans = [...rows.keys()].flatMap(({ balance: { kind, index }, judged }) =>
      kind === 'span' && judged && worth[index].plain ? index : [],
    );
    const rises = spans.map(
      (index) => (terms[index].value - this.learning.filter.expected(terms[index])) / friction[index],
    );
    return spans.length > 0 ? Math.min(...rises) : 0;
  }
}

/** The estimator, as the later stages see it. */
export interface Beliefs extends Pick<Estimator, 'belief' | 'state'> {
  readonly regime: Pick<Regime, 'swept' | 'unsettled'> & { readonly state: Readonly<RegimeState> };
  readonly faults: Pick<FaultStates, 'sizeOf' | 'standing' | 'placed'>;
}
