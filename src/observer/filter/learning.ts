import type { Calibration, Gauge } from '../sensors/gauge.ts';
import type { Verdict } from '../sensors/trust.ts';
import type { Balance, Terms } from './balance.ts';
import type { BalanceSet } from './balances.ts';
import { Transition } from './columns.ts';
import { GrindTransport } from './grind.ts';
import { STEP_SECONDS } from './balance.ts';
import { forwards, type Interval } from './interval.ts';
import { KalmanFilter, type Filter, type FilterState, type Move } from './kalman.ts';
import { inherited, lastSpanOf, type LastSpan } from './last-span.ts';
import { Correction, followUsual, learnNoise, newHistory, newNoise, type BalanceHistory } from './noise.ts';
import { ProcessNoise, type ProcessNoiseState } from './process-noise.ts';
import { inflation, linearised, type FaultRow, type Innovation, type Row } from './rows.ts';
import type { StateVector } from './state-vector.ts';

const T = {
  /** s for which what the model misses of a balance lasts. */
  misfitSeconds: 600,
  /** The most of that, as a share of the balance's size, that a transient, a front or a stop leaves behind. */
  mostMisfit: { span: 0.03, pump: 0.03, density: 0.03, meter: 0.002 },
  /** A balance is not measured while its sigma is over this share of its size: for a first baseline, and later. */
  mostFirstSigma: 0.06,
  mostSigma: 0.18,
  /** A first baseline must come within this share of the balance's size. From the second, a span is far from nominal. */
  firstFit: 0.05,
  farFromNominal: 0.25,
  /** The sigma of the friction of pipe that is newly in use, against that of the old. */
  newPipe: 0.1,
  /** The least share of a meter's own variance that is reckoned with. */
  meterShare: 0.5,
  /** Meters that differ by more than this share at a first start are not simply biased. */
  mostBias: 0.12,
  /** A flow has a clear direction from this share of an ordinary one. */
  clearFlow: 0.1,
  /** The sigma of a density sensor that has been changed, as a share. */
  newDensitometer: 0.02,
};

/** A stored format: a field keeps its meaning, and a new one must be optional. */
export interface LearningState {
  readonly filter: FilterState;
  /** By `Balance.key`. */
  readonly histories: Readonly<Partial<Record<string, BalanceHistory>>>;
  readonly process?: ProcessNoiseState;
  /** The share of the next parcel of grind that has entered. */
  readonly entered?: number;
  readonly active: boolean;
  readonly lastSpan?: LastSpan;
}

/** The Kalman filter of one line, with the noise that it has learned: the baselines that all else is judged against. */
export class Learning {
  readonly filter: KalmanFilter;
  readonly grind: GrindTransport;
  readonly process: ProcessNoise;
  /** The last step measured something. */
  active: boolean;
  private readonly histories: readonly BalanceHistory[];
  /** By balance: the variance of this step beyond that of calm running. */
  private readonly excess: Float64Array;
  private readonly flow = new Correction();

  constructor(
    readonly states: StateVector,
    private readonly balances: BalanceSet,
    stored?: LearningState,
  ) {
    const { saved, changed } = inherited(stored, lastSpanOf(states, balances.spans));
    const balanced = states.bias.length > 0 ? [states.bias, states.zero] : [];
    const readers = [...states.grind, ...balances.mass.map(() => undefined), ...states.pumpGrind];
    this.filter = new KalmanFilter(states.variables, balanced, saved?.filter);
    this.grind = new GrindTransport(states, readers, saved?.entered);
    this.process = new ProcessNoise(this.filter, states.shared, saved?.process);
    this.histories = balances.all.map((balance) => saved?.histories[balance.key] ?? newHistory());
    this.excess = new Float64Array(balances.all.length);
    this.active = saved?.active ?? false;
    if (saved?.entered === undefined) this.fillWithFeed();
    if (changed > 0) this.filter.widen(states.own[states.own.length - 1], T.newPipe * changed);
  }

  /** Seconds for which a balance's baseline has been learned. */
  learnedFor({ index }: Balance): number {
    return this.histories[index].learnedFor;
  }

  /** The mean of a balance's normalised innovations squared, once it has any. */
  nis({ index }: Balance): number | undefined {
    const { noise } = this.histories[index];
    return noise && noise.steps >= 1 && index !== this.balances.mass.at(0)?.index ? noise.nis : undefined;
  }

  /** The standard deviation of a balance over the last moments, given its baseline. */
  sigmaOf(balance: Balance): number {
    const { noise = newNoise(balance.kind, 0, balance.scale()) } = this.histories[balance.index];
    const [{ sigma, noise: white }] = balance.windows;
    return Math.sqrt(
      noise.coloured.variance * balance.scale() ** 2 + Math.max(noise.white.variance, white) + sigma ** 2,
    );
  }

  calibrationOf(gauge: Gauge): Calibration {
    const { values } = this.filter;
    const { offset, bias, zero } = this.states;
    const [tap, meter] = [this.balances.gauges.taps.indexOf(gauge), this.balances.gauges.meters.indexOf(gauge)];
    if (meter >= 0) return { offset: values[zero[meter]], gain: 1 + values[bias[meter]] };
    return { offset: tap >= 0 ? values[offset[tap]] : 0, gain: 1 };
  }

  /** At a first start, takes the meters' disagreement as their bias. One that reads the same backwards gets a verdict. */
  balanceMeters(): Verdict[] {
    const { mass } = this.balances;
    if (mass.length < 2 || mass.some((balance) => !balance.meter.usable || this.learnedFor(balance) > 0)) return [];
    const meters = mass.map(({ meter }) => meter);
    const forward = meters.find(({ value, limits }) => value > T.clearFlow * limits.scale)?.value ?? NaN;
    const reversed = meters.filter(({ value }) => Math.abs(value / forward + 1) < T.mostBias);
    const mean = meters.reduce((sum, { value, offset }) => sum + value - offset, 0) / meters.length;
    const biases = meters.map(({ value, offset }) => (value - offset) / mean - 1);
    if (reversed.length === 0 && Math.max(...biases) - Math.min(...biases) < T.mostBias) {
      biases.forEach((bias, i) => this.filter.assume(this.states.bias[i], bias));
    }
    return reversed.map(({ index, value }) => ({ gauge: index, event: 'error-found', error: value - forward }));
  }

  /** The time update, which begins with the moves that are given. Returns its whole transition. */
  predict(interval: Interval, first: readonly Move[]): Transition {
    const { filter, states } = this;
    const kept = Math.exp(-interval.seconds / T.misfitSeconds);
    filter.predict(first, interval.seconds);
    const wandering = this.process.predict(interval.seconds);
    const moves = [
      ...this.grind.moves(forwards(interval), interval.cells),
      ...states.misfit.map((to) => ({ to, states: [to], slopes: [kept] })),
      { to: states.shared.flow, states: [], slopes: [] },
    ];
    for (const move of moves) filter.apply(move);
    filter.widen(states.shared.flow, states.variables[states.shared.flow].prior);

    for (const balance of this.balances.all) {
      const terms = interval.terms[balance.index];
      const { noise } = this.histories[balance.index];
      const excess = Math.max(0, varianceOf(terms, interval) - 2 * (noise?.usual ?? Infinity));
      const most = T.mostMisfit[balance.kind] ** 2;
      const passing = interval.steady ? Math.min(most, excess / balance.scale(terms) ** 2 || 0) : most;
      const held = heldVariance(balance, terms, interval) / balance.scale(terms) ** 2;
      this.excess[balance.index] = excess;
      if (noise) this.allowMisfit(balance, (1 - kept * kept) * (Math.max(noise.coloured.variance, held) + passing));
    }
    return new Transition([...first, ...wandering, ...moves]);
  }

  /** Allows for more that the model misses of a balance: a change in this step, and a level, both as sigmas over its size. */
  doubt(balance: Balance, change: number, level: number, { seconds, terms }: Interval): void {
    const fresh = -Math.expm1((-2 * seconds) / T.misfitSeconds);
    this.allowMisfit(balance, change * change + fresh * Math.min(level, T.mostSigma) ** 2);
    this.excess[balance.index] += (level * balance.scale(terms[balance.index])) ** 2;
  }

  private allowMisfit({ index }: Balance, variance: number): void {
    this.filter.widen(this.states.misfit[index], Math.sqrt(variance));
  }

  /** A balance's row, if it can be measured.  */
  rowOf(balance: Balance, interval: Interval, faults: FaultRow): Row | undefined {
    const { filter } = this;
    const terms = interval.terms[balance.index];
    const history = this.histories[balance.index];
    const [scale, variance, judged] = [balance.scale(terms), varianceOf(terms, interval), history.learnedFor > 0];
    const doubt = judged ? Math.max(terms.sigma, Math.sqrt(this.excess[balance.index])) : terms.sigma + faults.absence;
    if (!(doubt < (judged ? T.mostSigma : T.mostFirstSigma) * scale) || !Number.isFinite(terms.value + variance))
      return;
    if (!history.noise) {
      history.noise = newNoise(balance.kind, variance, scale);
      this.allowMisfit(balance, history.noise.coloured.variance);
    }
    const { noise } = history;
    const excess = judged ? this.excess[balance.index] : variance;
    const R =
      Math.max(noise.white.variance, heldVariance(balance, terms, interval)) *
        Math.max(1, STEP_SECONDS / interval.seconds) +
      excess;
    if (!judged && faults.states.length === 0) this.makeRoom(balance, terms);
    const frozen = { states: terms.states, slopes: linearised(balance, terms, history, filter) };
    const count = terms.states.length;
    const [states, slopes] = [
      new Int32Array(count + 1 + faults.states.length),
      new Float64Array(count + 1 + faults.states.length),
    ];
    states.set(terms.states);
    slopes.set(frozen.slopes);
    states[count] = this.states.misfit[balance.index];
    slopes[count] = scale;
    states.set(faults.states, count + 1);
    slopes.set(faults.slopes, count + 1);
    return {
      balance,
      states,
      slopes,
      value: terms.value + faults.known - filter.expected(terms) + filter.expected(frozen),
      R,
      judged,
    };
  }

  /** The measurement update. `left` is the innovation less what beds explain, by which an outlier is told. Returns the gain. */
  update(row: Row, innovation: Innovation, left: Innovation, first: boolean): Float64Array {
    const inflated = inflation(row, left);
    const gain = this.filter.update(row, innovation.value, row.R + innovation.variance * (inflated - 1));
    this.process.note(gain, inflated, left);
    // The first meter cannot be wrong by itself: the other rows show by how much it is.
    if (!first) this.flow.add(gain[this.states.shared.flow] * inflated, left);
    return gain;
  }

  /** Ends a step, with each row's normalised innovation. `weight` is how far the step shows the line's usual noise. */
  learn(rows: ReadonlyMap<Row, Innovation>, interval: Interval, weight: number): void {
    const { filter, states } = this;
    const byOthers = this.flow.take();
    const first = rows.keys().next().value;
    this.active = rows.size > 0;
    const spans = [...rows].filter(([{ balance }]) => balance.kind === 'span');
    this.process.learn(
      interval,
      weight,
      spans.reduce((sum, [{ R }, { variance }]) => sum + R / variance, 0) / spans.length || 0,
    );
    for (const [row, { value, variance }] of rows) {
      const { balance, judged } = row;
      const terms = interval.terms[balance.index];
      const history = this.histories[balance.index];
      const scale = balance.scale(terms);
      // A span that no allowed baseline fits, as when two tags are swapped, has none to rise above.
      if (judged || Math.abs(row.value - filter.expected(row)) < T.firstFit * scale)
        history.learnedFor += interval.seconds;
      // Where meters disagree, any of them may be the true one.
      if (!judged && row === first)
        filter.widen(states.shared.volumeScale, Math.max(...states.bias.map((i) => Math.abs(filter.values[i]))));
      const [own, calm] = [
        row === first ? byOthers : value / Math.sqrt(variance),
        1 - this.excess[balance.index] / row.R,
      ];
      if (!judged || !history.noise || weight === 0 || !Number.isFinite(own)) continue;
      followUsual(history.noise, varianceOf(terms, interval));
      learnNoise(history.noise, balance.kind, scale, own, weight * calm, row === first ? 0.5 : row.R / variance);
    }
  }

  forgetFriction(): void {
    for (const state of this.states.friction) this.filter.reset(state);
    this.fillWithFeed();
    this.relearn(this.balances.momentum);
  }

  forgetSensor(gauge: Gauge): void {
    const { filter, states, balances } = this;
    const [tap, meter] = [balances.gauges.taps.indexOf(gauge), balances.gauges.meters.indexOf(gauge)];
    if (tap >= 0) filter.reset(states.offset[tap], states.variables[states.offset[tap]].max / 2);
    if (meter >= 0 && balances.mass.length > 1) for (const i of [states.bias, states.zero]) filter.reset(i[meter]);
    if (gauge.sensor.kind === 'density') {
      for (const i of [states.shared.slurryDensity, states.shared.waterDensity]) filter.reset(i, T.newDensitometer);
      for (const i of states.density) filter.reset(i);
    }
    for (const i of states.head) filter.reset(i);
    // Friction was learned against the only meter, so it must be learned again against the new one.
    this.relearn([...balances.pumps, ...(meter >= 0 && balances.mass.length === 1 ? balances.momentum : [])]);
  }

  forgetAll(): void {
    this.filter.resetAll();
    this.fillWithFeed();
    this.relearn(this.balances.all);
  }

  save(): LearningState {
    const histories = Object.fromEntries(this.balances.all.map(({ key, index }) => [key, this.histories[index]]));
    const lastSpan = lastSpanOf(this.states, this.balances.spans);
    const { filter, process, grind, active } = this;
    return { filter: filter.save(), histories, process: process.state, entered: grind.entered, active, lastSpan };
  }

  private relearn(balances: readonly Balance[]): void {
    for (const { index } of balances) this.histories[index].learnedFor = 0;
  }

  private fillWithFeed(): void {
    for (const to of this.states.parcels) this.filter.apply({ to, states: [this.states.shared.feed], slopes: [1] });
  }

  /** A span that is far from nominal when first seen is taken as found. */
  private makeRoom({ kind, index }: Balance, terms: Terms): void {
    const { filter, states } = this;
    const [residual, friction] = [Math.abs(terms.value - filter.expected(terms)), Math.abs(terms.size)];
    if (kind !== 'span' || residual < T.farFromNominal * friction) return;
    if (friction > 0) filter.widen(states.own[index], Math.min(1, residual / friction));
    if (residual > friction) filter.widen(states.offset[index + 1], residual);
  }
}

/** A coarse meter may rest on one step for hours, and so seem exact. Its noise is never learned to be under its own error. */
function heldVariance({ kind }: Balance, { noise }: Terms, { seconds }: Interval): number {
  return kind === 'meter' ? T.meterShare * noise * Math.min(1, seconds / STEP_SECONDS) : 0;
}

/** The variance that a balance reckons with, had the interval been of the usual length. */
function varianceOf({ noise, sigma }: Terms, { seconds }: Interval): number {
  return noise * Math.min(1, seconds / STEP_SECONDS) + sigma * sigma;
}

/** What has been learned, as the later stages see it. */
export interface Baselines extends Readonly<Pick<Learning, 'states' | 'active' | 'learnedFor' | 'nis' | 'sigmaOf'>> {
  readonly filter: Filter;
  readonly grind: Pick<GrindTransport, 'chain' | 'placeOf'>;
}
