import { CELLS } from '../filter/interval.ts';
import type { GrindTransport } from '../filter/grind.ts';
import { STEP_SECONDS } from '../filter/balance.ts';
import { forwards, type Interval } from '../filter/interval.ts';
import { addTo, type Transition } from '../filter/columns.ts';
import { dot, type Filter } from '../filter/kalman.ts';
import { logLikelihood, type Innovation, type Row } from '../filter/rows.ts';
import { beliefOf, type BedBelief, type Holding } from './belief.ts';
import { Member, meanBed, newMember, settle, signatures, SHOWS } from './member.ts';
import type { MemberState, Shows } from './member.ts';
import type { Conditions } from './conditions.ts';
import { age, kindOf, KINDS, logFactorOf, normalised, priorWeights, VALUES, type FirstRunning } from './weights.ts';

const T = {
  /** A member under this weight is not followed, and counts as clean. */
  negligible: 1e-5,
  /** It may come back if its deposit velocity is no more than this share above the flow. */
  leap: 0.1,
  /** A member under this weight is not followed as its bed is swept out, unless that counts as evidence. */
  unlikely: 0.005,
  /** The solids term is taken to fall no lower than this share of its usual size. */
  leastSolids: 0.3,
  /** The weight of a row as evidence on how a bed shows, and the share of the way that the kind follows in a step. */
  showsWeight: 0.3,
  showsPace: 0.02,
  /** Under this share of the deposit velocity, as in a stop, friction says nothing that these beds describe. */
  slowest: 0.6,
  /** A bed profits a little from any misfit of the clean line. So until one has been seen, it must gain this much in a step. */
  handicap: 0.03,
  /** One under this mean share of the bore, which any misfit can feign, must always gain that much. */
  thin: 0.012,
  thinHandicap: 0.08,
  /** Flow dips by this share because friction has risen. A bed that followed such dips would seem to explain the rise. */
  ripple: 0.015,
  /** s of running that show how a line is first run. */
  firstSeconds: 1200,
};

/** The deposit velocity goes as the solids term of friction to this power. */
export const GRIND_POWER = 0.35;

/** What the bank has learned. A stored format. */
export interface BankState {
  /** By member. */
  readonly weights: Float64Array;
  /** By kind: how its beds have shown on this line. */
  readonly shows: readonly Float64Array[];
  /** The means that the prior rests on, and the seconds behind them. */
  first?: FirstRunning & { readonly seconds: number };
}

export interface RunningBankState {
  readonly members: readonly (MemberState | undefined)[];
  /** By how much the states of a clean line are under the filter's. */
  readonly offset: Float64Array;
  /** The share of the next cell that has entered. */
  readonly entered: number;
  /** The flow without its ripple. */
  readonly calm: number;
}

/**
 * A bank of hypotheses over the deposit velocity and the kind of bed. Each member lays its own bed, and is weighed by
 * how well that explains the balances. Members with no bed are all one clean line, so a healthy line costs little.
 */
export class Bank {
  private readonly members: (Member | undefined)[];
  private readonly offset: Float64Array;
  private prior: Float64Array;
  private entered: number;
  private calm: number;
  /** The members whose beds show, in this step. */
  private shown: number[] = [];
  private cleanWeight = 1;
  private cleanScore = 0;
  private cleanExpected = 0;
  /** A fresh bank lays its beds in full, as the line may have run like this for long. */
  private fresh: boolean;
  /** By cell: V/Vd by the model and the filter's own grind, and the level that one member's bed tends to. */
  private readonly usual = new Float64Array(CELLS);
  private readonly level = new Float64Array(CELLS);
  private readonly factors: Float64Array;

  constructor(
    private readonly measured: boolean,
    private readonly filter: Filter,
    private readonly grind: GrindTransport,
    private readonly balances: number,
    public state: BankState,
    running?: RunningBankState,
  ) {
    this.prior = priorWeights(measured, state.first);
    this.members = Array.from(this.prior, (_, m) => {
      const saved = running?.members[m];
      return saved && new Member(saved, kindOf(m), balances);
    });
    this.offset = running?.offset ?? new Float64Array(filter.variables.length);
    this.entered = running?.entered ?? 0;
    this.calm = running?.calm ?? 0;
    this.fresh = !running;
    this.factors = new Float64Array(grind.chain.length);
  }

  /** The time update, in which ln Vd gains the variance `novelty`. Returns what beds are believed to do to each balance. */
  predict(
    interval: Interval,
    transition: Transition,
    conditions: Conditions,
    novelty: number,
    weighed: boolean,
  ): Float64Array {
    if (conditions.ordinary) this.noteRunning(interval, conditions.solids);
    const { members, level } = this;
    const { weights } = this.state;
    const moved = this.entered + forwards(interval) * CELLS;
    const laying = this.fresh
      ? { seconds: Infinity, shifts: CELLS, held: conditions.held }
      : { seconds: interval.seconds, shifts: Math.floor(moved), held: conditions.held };
    const effects = new Float64Array(this.balances);
    this.entered = moved % 1;
    const change = Math.abs(interval.flow) - this.calm;
    this.calm += change / (1 + ((T.ripple * this.calm) / change) ** 2) || 0;
    age(weights, this.prior, interval.seconds, novelty);
    transition.apply(this.offset, this.offset.length);
    const onset = this.ratiosOf(undefined, conditions, this.usual);
    [this.shown, this.cleanWeight, this.cleanScore] = [[], 1, 0];

    for (let m = 0; m < members.length; m++) {
      const kind = kindOf(m);
      members[m]?.predict(transition);
      // The deposit velocity creeps up on the flow. One that is far above it has had a bed all along, or is wrong.
      if (weights[m] < T.negligible && logFactorOf(m) > onset + T.leap) weights[m] = 0;
      // What is left of an unlikely bed that nothing weighed would win on any misfit, once rows count again.
      const stale = !weighed && weights[m] < T.unlikely && logFactorOf(m) < onset && kind.sigmas !== undefined;
      if (weights[m] < T.negligible || stale) members[m] = undefined;
      else if (logFactorOf(m) > onset)
        members[m] ??= new Member(newMember(kind, this.showsOf(m), this.offset), kind, this.balances);
      const member = members[m];
      if (!member) continue;
      if (member.shown) this.ratiosOf(member, conditions, level);
      else level.set(this.usual);
      const inverse = Math.exp(-logFactorOf(m));
      for (let c = 0; c < CELLS; c++) level[c] = 1 - Math.min(2, level[c] * inverse);
      if (!settle(member.state, kind, level, laying)) this.rejoin(m, member);
      if (this.fresh) member.state.deficit.fill(0);
      if (!members[m] || !member.shown) continue;
      signatures(member.state, conditions, member.G);
      for (let k = 0; k < effects.length; k++) effects[k] += weights[m] * member.effectOn(k);
      this.shown.push(m);
      this.cleanWeight -= weights[m];
    }
    this.fresh = false;
    this.cleanWeight = Math.max(0, this.cleanWeight);
    return effects;
  }

  /** Takes a step of ordinary running. `solids` is the solids term as measured over the nominal one, or NaN. */
  private noteRunning({ flow, seconds, cells: { depositFlow } }: Interval, solids: number): void {
    const { state, prior } = this;
    const { speed = 0, friction = 0, seconds: before = 0 } = state.first ?? {};
    if (before >= T.firstSeconds || this.measured) return;
    const share = before > 0 ? seconds / (before + seconds) : 1;
    state.first = {
      speed: speed + share * (Math.log(Math.abs(flow) / Math.max(...depositFlow)) - speed),
      friction: friction + share * (GRIND_POWER * Math.log(Math.max(T.leastSolids, solids)) - friction || 0),
      seconds: Number.isNaN(solids) ? before : before + seconds,
    };
    this.prior = priorWeights(false, state.first);
    state.weights.forEach((weight, m) => (state.weights[m] = (weight * this.prior[m]) / prior[m]));
    normalised(state.weights);
  }

  /** What it believes before any step. */
  get first(): BedBelief {
    return beliefOf(this.state.weights, this.prior);
  }

  forget(): void {
    this.prior = priorWeights(this.measured);
    this.state = newBank(this.prior.slice());
  }

  /** The innovation of the filter that the members expect of a row, and how far they differ in that. */
  expect(row: Row): Innovation {
    const { weights } = this.state;
    this.cleanExpected = -dot(row, this.offset);
    let value = this.cleanWeight * this.cleanExpected;
    let squared = value * this.cleanExpected;
    for (const m of this.shown) {
      const member = this.member(m);
      member.expect(row);
      value += weights[m] * member.expected;
      squared += weights[m] * (member.expected ** 2 + member.variance);
    }
    return { value, variance: Math.max(0, squared - value * value) };
  }

  /** Call after `expect`, with the filter's innovation and gain. The row counts by `share`. */
  update(row: Row, innovation: Innovation, gain: Float64Array, share: number): void {
    addTo(this.offset, 0, this.cleanExpected, gain);
    if (row.judged)
      this.cleanScore += share * logLikelihood(row, innovation.value - this.cleanExpected, innovation.variance);
    for (const m of this.shown) this.member(m).update(row, innovation, gain, share, T.showsWeight);
  }

  /** Weighs the members by this step's rows, which count by `share`. Returns the log-likelihood of the whole bank. */
  reweigh(share: number, { flow, seconds, cells: { depositFlow } }: Interval, factor: number, seen: boolean): number {
    const { weights, shows } = this.state;
    for (const m of this.shown) {
      const depth = meanBed(this.member(m).state);
      const handicap = depth < T.thin ? T.thinHandicap : seen ? 0 : T.handicap;
      if (depth > 0) this.member(m).score -= (handicap * seconds) / STEP_SECONDS;
    }
    const scoreOf = (m: number): number => (this.members[m]?.shown ? this.member(m).score : this.cleanScore);
    const best = Math.max(this.cleanScore, ...this.shown.map(scoreOf));
    const moving = Math.abs(flow) > T.slowest * Math.min(1, factor) * Math.max(...depositFlow);
    let total = 0;
    for (let m = 0; m < weights.length; m++) {
      const likelihood = this.shown.length > 0 ? Math.exp(scoreOf(m) - best) : 1;
      total += weights[m] * likelihood;
      if (moving && likelihood < 1) weights[m] *= likelihood ** share;
    }
    normalised(weights);
    for (const m of this.shown) {
      // States that drifted apart while nothing counted would count all at once afterwards.
      if (share === 0) this.member(m).state.columns.fill(0).set(this.offset);
      const learned = shows[Math.floor(m / VALUES)];
      const pace = moving ? T.showsPace * share * weights[m] : 0;
      for (let j = 0; j < SHOWS; j++) learned[j] += pace * (this.member(m).state.shows[j] - learned[j]);
    }
    return best + Math.log(total);
  }

  /** By how much the mean of the members' states is under the filter's. From now on they count from that mean. */
  centre(): Float64Array {
    const { weights } = this.state;
    const mean = new Float64Array(this.offset.length);
    let clean = 1;
    for (const m of this.shown) {
      this.member(m).addOffset(weights[m], mean);
      clean -= weights[m];
    }
    addTo(mean, 0, clean, this.offset);
    addTo(this.offset, 0, -1, mean);
    for (const m of this.shown) addTo(this.member(m).state.columns, 0, -1, mean);
    return mean;
  }

  belief(interval: Interval, conditions: Conditions, meanFlow: number, risen: boolean): BedBelief {
    const onset = this.ratiosOf(undefined, conditions, this.usual);
    const holding: Holding[] = [];
    for (let m = 0; m < this.members.length; m++) {
      const member = this.members[m];
      if (!member) continue;
      const { state, shown } = member;
      holding.push({
        weight: this.state.weights[m],
        bed: state.bed,
        mean: meanBed(state),
        shown,
        under: logFactorOf(m) > onset,
      });
    }
    const grind = this.usual.map((_, cell) => this.factorAt(cell));
    const settling = grind.reduce((sum, factor, cell) => sum + factor * interval.cells.depositFlow[cell], 0) / CELLS;
    const speed = Math.log(Math.abs(meanFlow) / settling);
    return beliefOf(this.state.weights, this.prior, holding, grind, speed, risen);
  }

  /** Drops every member's bed and states, which the next step lays again. */
  restart(): void {
    this.members.fill(undefined);
    this.offset.fill(0);
    [this.shown, this.fresh] = [[], true];
  }

  saveRunning(): RunningBankState | undefined {
    const { members, offset, entered, calm } = this;
    return this.fresh ? undefined : { members: members.map((member) => member?.state), offset, entered, calm };
  }

  private member(m: number): Member {
    const member = this.members[m];
    if (!member) throw new Error(`Member ${m} of the bank has no bed.`);
    return member;
  }

  private showsOf(m: number): Shows {
    const [knee, slope, loss] = this.state.shows[Math.floor(m / VALUES)];
    return [knee, slope, loss];
  }

  /** Fills `ratios` with V/Vd by the model, and by a member's own grind or the filter's. Returns the logarithm of the least. */
  private ratiosOf(member: Member | undefined, conditions: Conditions, ratios: Float64Array): number {
    const { factors, filter, grind } = this;
    const { sensitivity, cells } = conditions;
    const { depositFlow } = cells;
    for (let i = 0; i < factors.length; i++) {
      const coarser = filter.values[grind.chain[i]] - (member?.offsetOf(grind.chain[i]) ?? 0);
      factors[i] = Math.exp(GRIND_POWER * Math.log(Math.max(T.leastSolids, 1 + sensitivity * coarser)));
    }
    let least = Infinity;
    for (let c = 0; c < CELLS; c++) {
      ratios[c] = depositFlow[c] > 0 ? this.calm / (depositFlow[c] * this.factorAt(c)) : Infinity;
      least = Math.min(least, ratios[c]);
    }
    return Math.log(least);
  }

  private factorAt(cell: number): number {
    const place = this.grind.placeOf(cell);
    const before = Math.floor(place);
    return this.factors[before] + (place - before) * (this.factors[before + 1] - this.factors[before]);
  }

  /** A member whose bed has left no trace is clean again, and moves the clean line's states by its weight. */
  private rejoin(m: number, member: Member): void {
    const { offset, members } = this;
    const { weights } = this.state;
    members[m] = undefined;
    if (!member.shown) return;
    const share = weights[m] / weights.reduce((sum, weight, other) => (members[other]?.shown ? sum : sum + weight), 0);
    addTo(offset, 0, -share, offset);
    member.addOffset(share, offset);
  }
}

export function newBank(weights: Float64Array): BankState {
  return { weights, shows: KINDS.map(({ mean }) => Float64Array.from(mean)) };
}
