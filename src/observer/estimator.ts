import type { Line } from '../physics/line.ts';
import { smoothing } from '../physics/smoothing.ts';
import { TUNING } from '../tuning.ts';
import { Bank, GRIND_POWER, newBank, type BankState, type Conditions, type RunningBankState } from './beds/bank.ts';
import { beliefOf, type BedBelief } from './beds/belief.ts';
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
  /** The solids term is taken as at least this share of friction, so that a small one does not magnify every ripple. */
  leastSolids: 0.35,
  /** Line volumes after a stop in which friction is no evidence on beds, as what slid in the stop has yet to leave. */
  sweptTransits: 1.1,
  /** A step counts by half over a bed of this share of the bore, and with the flow that share off its mean of the last minutes. */
  deepBed: 0.15,
  flowStep: 0.1,
  /** A flow that leaps to this many times that mean has restarted. */
  restartRatio: 1.2,
  /** So it does at this share of the highest flow that has lasted for minutes, which is forgotten over so many s. */
  slowShare: 0.45,
  usualSeconds: 86_400,
  /** The sigmas of a balance, as shares, in such a step and after a stop. */
  upsetSigma: 0.003,
  unsweptSigma: 0.03,
  /** Where one batch has under this share of another's solids, grains lag and mix, and a step counts for that share. */
  frontStep: 0.5,
  frontShare: 0.03,
  /** A batch that adds this share to friction lags, and lays thin beds that come and go. */
  coarseBatch: 0.05,
  frontSigma: 0.01,
  /** A bed has been seen from this chance that one is forming, and has gone under that chance of one that shows. */
  seen: 0.65,
  gone: 0.2,
  /** s over which its size is averaged, to tell whether it grows. */
  trendSeconds: 180,
  /** The filter steps early, though not within so many s, once the meters differ by so many sigmas more than it expects. */
  leastSeconds: 5,
  alertSigmas: 2.5,
};

/** From when a bed is seen until it is believed gone. */
export interface Episode {
  /** When it began, in milliseconds since 1970, and the bed's mean share of the bore over the last minutes. */
  readonly since: number;
  meanFraction: number;
}

/** A stored format: a field keeps its meaning, and a new one must be optional. */
export interface EstimatorState {
  /** Absent where the weights must be made again from the recorded knees. */
  readonly bank?: BankState;
  readonly faults: OpenFaults;
  episode?: Episode;
  /** When it last stepped, and the line volumes that have been pumped since the last stop. */
  time: number;
  sinceStop: number;
  /** The same since a bed was last seen. What it took from the flow, and gave back, travels on behind it. */
  sinceBed: number;
  usualFlow: number;
  /** The share by which the solids term changes for one unit of grind. */
  sensitivity: number;
  /** Steps that gave no number, and were undone. */
  failures: number;
}

export interface RunningEstimatorState {
  readonly bank?: RunningBankState;
  readonly changes: ChangePointsState;
  belief: BedBelief;
  /** The flow over the last minutes. */
  meanFlow: number;
  /** Two unlike batches meet in the line. */
  front: boolean;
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
  private readonly bank: Bank;
  private readonly changes: ChangePoints;
  private readonly own: Omit<EstimatorState, 'bank' | 'faults'>;
  private readonly last: Pick<RunningEstimatorState, 'belief' | 'meanFlow' | 'front' | 'effects' | 'explained'>;

  constructor(
    private readonly line: Line,
    private readonly limits: FaultLimits,
    states: StateVector,
    private readonly balances: BalanceSet,
    { learning, lasting, running, knees }: SavedEstimator,
  ) {
    const causes = new Causes(balances, states);
    const { bank, faults, ...own } = lasting ?? {};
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
    this.own = {
      time: NaN,
      sinceStop: Infinity,
      sinceBed: Infinity,
      usualFlow: 0,
      sensitivity: 0,
      failures: 0,
      ...own,
    };
    this.last = {
      belief: running?.belief ?? beliefOf(this.bank.state.weights),
      meanFlow: running?.meanFlow ?? NaN,
      front: running?.front ?? false,
      effects: running?.effects ?? new Float64Array(count).fill(NaN),
      explained: running?.explained ?? new Float64Array(count),
    };
  }

  get belief(): BedBelief {
    return this.last.belief;
  }

  get state(): Readonly<Omit<EstimatorState, 'bank' | 'faults'>> {
    return this.own;
  }

  /** What a stop laid down has left the line. */
  get swept(): boolean {
    return this.own.sinceStop > T.sweptTransits;
  }

  /** Solids may lie somewhere that the bank does not have them. */
  get unsettled(): boolean {
    return this.clean === 0 || this.batch > T.coarseBatch || this.last.front;
  }

  /** It steps on each whole minute, and sooner if the meters disagree, so that a leak is not found a minute late. */
  due(time: number): boolean {
    const [now, before] = [time, this.own.time].map((at) => Math.floor(at / (1000 * STEP_SECONDS)));
    return now > before || (time - this.own.time >= 1000 * T.leastSeconds && this.alerted);
  }

  /** `novelty` is the variance by which a change of slurry may have moved ln Vd. A step that fails is undone. */
  step(interval: Interval, novelty = 0): Corrections {
    const { learning, bank, own } = this;
    const [filter, banked] = [learning.filter.copy(), bank.state.weights.slice()];
    own.time = interval.time;
    const scene = this.sceneOf(interval);
    if (this.advance(scene, novelty)) return this.faults.review(scene, this.batch > T.coarseBatch || this.clean === 0);
    learning.filter.revert(filter);
    bank.state = { ...newBank(banked), first: bank.state.first };
    bank.restart();
    this.changes.restart();
    this.last.effects.fill(NaN);
    own.failures++;
    return { verdicts: [] };
  }

  /** A bed or a fault makes the wave model's friction wrong, or soon will. */
  get troubled(): boolean {
    return this.own.episode !== undefined || this.faults.any || this.changes.suspects || this.alerted;
  }

  forgetDepositVelocity(): void {
    this.bank.forget();
    this.last.belief = beliefOf(this.bank.state.weights);
    this.own.episode = undefined;
  }

  /** Call after any reset, as the members and the onsets no longer fit the filter. `friction` says that it was reset. */
  forgetFaults(gauges: readonly Gauge[], friction: boolean): void {
    this.faults.forget(gauges, friction);
    this.bank.restart();
    this.changes.restart();
    if (friction) this.own.episode = undefined;
  }

  save(): EstimatorState {
    return { ...this.own, bank: this.bank.state, faults: this.faults.save() };
  }

  saveRunning(): RunningEstimatorState {
    return { ...this.last, bank: this.bank.saveRunning(), changes: this.changes.state };
  }

  /** The chance that no bed disturbs the line. Beds are uneven, so pressures and densities show no other fault beside one. */
  private get clean(): number {
    return this.own.sinceBed > T.sweptTransits ? 1 - this.last.belief.shown : 0;
  }

  /** The share by which friction differs between the coarsest and the finest feed in the line. */
  private get batch(): number {
    const { grind } = this.last.belief;
    return T.leastSolids * ((Math.max(...grind) / Math.min(...grind)) ** (1 / GRIND_POWER) - 1);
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
    const { learning, faults, bank, changes, own, last } = this;
    const interval: Interval = scene;
    const conditions = this.conditionsOf(scene, novelty);
    const transition = learning.predict(interval, faults.close(scene));
    faults.widen(scene);
    changes.predict(scene, transition);
    if (scene.steady && scene.cells.depositFlow.every((flow) => flow > 0))
      bank.noteRunning(scene, conditions, this.solidsShown(scene));
    const effects = bank.predict(interval, transition, conditions);
    const upset = this.upsetOf(scene);
    last.front = hasFront(scene);
    const unsettled =
      (last.belief.probability > 0.5 && Math.abs(interval.flow) < T.slowShare * own.usualFlow) ||
      interval.flow / last.meanFlow > T.restartRatio;
    own.sinceStop = unsettled ? 0 : own.sinceStop + interval.transits;
    own.sinceBed = unsettled || own.episode ? 0 : own.sinceBed + interval.transits;
    const disturbed =
      T.upsetSigma * upset * upset + (this.swept ? 0 : T.unsweptSigma) + (hasFront(scene) ? T.frontSigma : 0);
    for (const balance of this.balances.all) {
      const effect = effects[balance.index];
      const byBed = Math.hypot(T.bedChange * (effect - last.effects[balance.index] || 0), T.bedLevel * effect);
      const scale = balance.scale(interval.terms[balance.index]);
      if (balance.kind !== 'meter') learning.doubt(balance, byBed / scale || 0, disturbed, interval);
    }
    last.effects = effects;

    const { rows, expected } = this.measure(scene);
    const gained =
      bank.reweigh(this.shareOf(scene, upset), interval, conditions, last.belief.low, own.episode !== undefined) -
      expected;
    learning.filter.shift(bank.centre(), -1);
    if (!learning.filter.finite || !Number.isFinite(gained)) return false;
    last.meanFlow =
      last.meanFlow + smoothing(interval.seconds, T.trendSeconds) * (interval.flow - last.meanFlow) || interval.flow;
    if (interval.steady)
      own.usualFlow = Math.max(Math.abs(last.meanFlow), own.usualFlow * Math.exp(-interval.seconds / T.usualSeconds));
    last.belief = bank.belief(interval, conditions, last.meanFlow, this.riseOf(rows, scene) > this.limits.bedRise);
    this.learn(rows, interval);
    const change = changes.decide(scene, gained, faults.sizeOf);
    if (change) faults.accept(change);
    this.followEpisode(interval);
    return learning.filter.finite;
  }

  /** The measurement update. Returns each row's normalised innovation, and their log-likelihood as the bank expected them. */
  private measure(scene: Scene): { rows: Map<Row, Innovation>; expected: number } {
    const { learning, faults, bank, changes, balances } = this;
    const { filter } = learning;
    const rows = new Map<Row, Innovation>();
    const trust = this.clean / (1 + this.upsetOf(scene));
    let expected = 0;
    // The meters come first, as they give the flow that the others need.
    for (const balance of scene.steady
      ? [...balances.mass, ...balances.all.filter(({ kind }) => kind !== 'meter')]
      : []) {
      const slopes = faults.rowOf(balance.index, scene);
      const row = balance.kind === 'meter' || rows.size > 0 ? learning.rowOf(balance, scene, slopes) : undefined;
      if (!row) continue;
      const innovation = { value: row.value - filter.expected(row), variance: filter.varianceOf(row) + row.R };
      const beds = bank.expect(row);
      const left = { value: innovation.value - beds.value, variance: innovation.variance + beds.variance };
      const gain = learning.update(row, innovation, left, rows.size === 0);
      bank.update(row, innovation, gain);
      changes.update(row, left, gain, scene, balance.kind === 'meter' ? 1 : trust);
      if (row.judged) expected += logLikelihood(row, left.value, left.variance);
      rows.set(row, left);
    }
    return { rows, expected };
  }

  /** Noise is learned from whole steps in which no bed shows. */
  private learn(rows: ReadonlyMap<Row, Innovation>, interval: Interval): void {
    const { learning, last } = this;
    const whole = interval.seconds > STEP_SECONDS / 2;
    const weight = whole && rows.size > 0 ? this.clean : 0;
    learning.learn(rows, interval, weight);
    for (const row of rows.keys()) {
      const { index } = row.balance;
      last.explained[index] = learning.filter.expected(row) - learning.filter.expected(interval.terms[index]);
    }
  }

  private followEpisode({ steady, time, seconds }: Interval): void {
    const { own, last } = this;
    const { forming, shown, fraction } = last.belief;
    if (!own.episode && steady && forming > T.seen) own.episode = { since: time, meanFraction: 0 };
    if (own.episode && steady && shown < T.gone) own.episode = undefined;
    if (own.episode)
      own.episode.meanFraction += smoothing(seconds, T.trendSeconds) * (fraction - own.episode.meanFraction);
  }

  private sceneOf(interval: Interval): Scene {
    const friction = new Float64Array(this.balances.all.length);
    for (const balance of this.balances.momentum)
      friction[balance.index] = balance.span.measurable
        ? balance.expected(this.learning.filter, interval.terms[balance.index])
        : 0;
    const { time, seconds, flow, transits, steady, terms, sensors, cells } = interval;
    return { time, seconds, flow, transits, steady, terms, sensors, cells, friction };
  }

  /** How far the line is from what the models describe well, as over a deep bed or while the flow leaps: 1 is far. */
  private upsetOf({ flow }: Scene): number {
    const { belief, meanFlow } = this.last;
    const slow = ((T.slowShare * this.own.usualFlow) / flow) ** 4 || 0;
    return slow + (belief.fraction / T.deepBed) ** 2 + ((flow / meanFlow - 1 || 0) / T.flowStep) ** 2;
  }

  /** The least share by which the spans' friction stands above that of a clean pipe, where that can be told. */
  private riseOf(rows: ReadonlyMap<Row, Innovation>, { terms, friction }: Scene): number {
    const spans = [...rows.keys()].flatMap(({ balance: { kind, index }, judged }) =>
      kind === 'span' && judged ? index : [],
    );
    const rises = spans.map(
      (index) => (terms[index].value - this.learning.filter.expected(terms[index])) / friction[index],
    );
    return spans.length > 0 && !this.last.front ? Math.min(...rises) : 0;
  }

  /** How far a step counts as evidence on beds. */
  private shareOf(scene: Scene, upset: number): number {
    return this.swept ? (hasFront(scene) ? T.frontShare : 1) / (1 + upset + upset * upset) : 0;
  }

  /** The solids term that friction shows, over the nominal one. NaN until every span has a baseline. */
  private solidsShown({ terms, friction }: Scene): number {
    const pipes = this.balances.momentum.filter(({ span }) => span.measurable);
    let [nominal, solids, excess] = [0, 0, 0];
    for (const balance of pipes) {
      nominal += terms[balance.index].size;
      solids += balance.slope('solids', terms[balance.index]);
      excess += this.learning.learnedFor(balance) > 0 ? friction[balance.index] - terms[balance.index].size : NaN;
    }
    return pipes.length > 0 ? 1 + excess / Math.max(solids, T.leastSolids * nominal) : 1;
  }

  private conditionsOf({ cells, friction, terms, steady }: Scene, novelty: number): Conditions {
    const { own, line, learning } = this;
    const { solids, carrierDensity } = line.slurry;
    let [byGrind, solidsTerm, total] = [0, 0, 0];
    for (const balance of this.balances.momentum) {
      const { index } = balance;
      byGrind += balance.span.measurable ? balance.slope('grind', terms[index]) : 0;
      solidsTerm += friction[index] * balance.solidsShares(learning.filter, terms[index]).solids;
      total += friction[index];
    }
    const full = cells.depositFlow.every((flow) => flow > 0);
    if (steady && full && total > 0) own.sensitivity = byGrind / Math.max(solidsTerm, T.leastSolids * total);
    return {
      cells,
      friction,
      contrast: (solids?.density ?? carrierDensity) - carrierDensity,
      // The fines are part of the carrier, and do not settle.
      held: cells.concentration.map((concentration) => concentration * (1 - (solids?.finesFraction ?? 0))),
      depositFlow: cells.depositFlow,
      sensitivity: own.sensitivity,
      novelty,
    };
  }
}

function hasFront({ cells: { concentration } }: Interval): boolean {
  const most = Math.max(...concentration);
  return most > TUNING.contents.solidsFrom && Math.min(...concentration) < T.frontStep * most;
}

/** The estimator, as the later stages see it. */
export interface Beliefs extends Pick<Estimator, 'belief' | 'state' | 'swept' | 'unsettled'> {
  readonly faults: Pick<FaultStates, 'sizeOf' | 'standing' | 'placed'>;
}
