import type { Line } from '../../physics/line.ts';
import type { CentrifugalPump } from '../../physics/pump/types.ts';
import { smoothing } from '../../physics/smoothing.ts';
import { suctionOf } from '../pumps/duty.ts';
import { isRead, type Gauge } from '../sensors/gauge.ts';
import type { Gauges } from '../sensors/instruments.ts';
import type { Span } from '../sensors/span.ts';
import type { Model } from '../waves/hydraulics.ts';
import { FAST, MEAN, type Balance, type BalanceState } from './balance.ts';
import { DensityBalance } from './density-balance.ts';
import type { Interval, SensorSample } from './interval.ts';
import type { Filter } from './kalman.ts';
import { MassBalance } from './mass.ts';
import { MomentumBalance, type MomentumState } from './momentum.ts';
import { PumpBalance } from './pump-balance.ts';
import type { BalanceInputs } from './span-sigma.ts';
import type { StateVector } from './state-vector.ts';

const T = {
  /** The fast window's time constant: in s, and at the least in cycles. */
  fastSeconds: 40,
  fastCycles: 3,
  /** The sigma of a sensor that is out: a share of the flow for a meter, and of the friction beside it for a tap. */
  absentMeter: 0.3,
  absentTap: 0.7,
};

/** What has been gathered since the filter's last step. */
interface Gathered {
  seconds: number;
  volume: number;
  steady: boolean;
  /** By gauge: the largest standard deviation that has been allowed for its being out. */
  readonly absence: Float64Array;
}

export interface BalancesState {
  readonly momentum: readonly MomentumState[];
  readonly others: readonly BalanceState[];
  /** Seconds of balances in the fast window, and the length of the last cycle. */
  age: number;
  cycle: number;
  gathered: Gathered;
  /** By gauge: the error that it was last held to have. */
  readonly errors: Float64Array;
}

/** How the line ran in one cycle. */
export interface Running {
  readonly steady: boolean;
  /** By span, and anywhere. */
  readonly slack: ArrayLike<number>;
  readonly anySlack: boolean;
  /** A vapour pocket may be filling again, so that more goes in than comes out. */
  readonly refilling: boolean;
}

export function centrifugalPumps({ pumps }: Line): CentrifugalPump[] {
  return pumps.filter((pump) => pump.type === 'centrifugal');
}

/** The measurements of the filter: a balance for each span, flow meter, centrifugal pump and further density sensor. */
export class Balances {
  readonly momentum: readonly MomentumBalance[];
  readonly mass: readonly MassBalance[];
  readonly pumps: readonly PumpBalance[];
  readonly densities: readonly DensityBalance[];
  /** In that order. */
  readonly all: readonly Balance[];
  /** The taps, the meters and the density sensors. */
  readonly sensors: readonly Gauge[];
  private readonly own: Pick<BalancesState, 'age' | 'cycle' | 'gathered' | 'errors'>;

  constructor(
    private readonly line: Line,
    readonly gauges: Gauges,
    readonly spans: readonly Span[],
    readonly model: Model,
    states: StateVector,
    saved?: BalancesState,
  ) {
    const { taps, meters, densitometers } = gauges;
    let count = spans.length;
    const next = (): BalanceState | undefined => (saved?.others ?? []).at(count++ - spans.length);
    this.momentum = spans.map((span, i) => new MomentumBalance(span, { line, model }, states, saved?.momentum[i]));
    this.mass = meters.map((meter, i) => new MassBalance(count, meter, i, states, next()));
    this.pumps = centrifugalPumps(line).map((pump, i) => new PumpBalance(count, pump, i, gauges, states, next()));
    this.densities = densitometers.slice(1).map((gauge, i) => new DensityBalance(count, gauge, i, states, next()));
    this.all = [...this.momentum, ...this.mass, ...this.pumps, ...this.densities];
    this.sensors = [...taps, ...meters, ...densitometers];
    this.own = {
      age: saved?.age ?? 0,
      cycle: saved?.cycle ?? 0,
      gathered: saved?.gathered ?? this.nothing(),
      errors: saved?.errors ?? new Float64Array(gauges.gauges.length),
    };
  }

  /** Moves the windows on by a cycle. With no time in it, they start afresh. */
  record(inputs: BalanceInputs, { steady, slack, anySlack, refilling }: Running, seconds: number): void {
    const { own, model } = this;
    for (const balance of this.momentum) balance.record(inputs, slack[balance.index] === 1, seconds);
    for (const balance of this.mass) balance.record(inputs, anySlack, seconds);
    for (const balance of [...this.pumps, ...this.densities]) balance.record(inputs, seconds);

    // A sensor that has been put right has left its error in both windows.
    const mended = this.sensors.filter(({ index, trust }) => own.errors[index] !== 0 && trust === 'trusted');
    own.age = seconds > 0 ? (mended.length > 0 ? 0 : own.age) + seconds : 0;
    own.cycle = seconds;
    const gathered = seconds > 0 ? own.gathered : (own.gathered = this.nothing());
    gathered.seconds += seconds;
    gathered.volume += model.flow * seconds;
    gathered.steady &&= steady || seconds === 0;
    for (const balance of this.all) {
      balance.average(FAST, this.fastShare);
      balance.average(MEAN, seconds / gathered.seconds || 1);
    }
    for (const { index } of mended) gathered.absence[index] = Math.abs(own.errors[index]);
    for (const gauge of this.sensors) {
      if (gauge.error !== 0 || gauge.trust === 'trusted') own.errors[gauge.index] = gauge.error;
      const out = !isRead(gauge) || (refilling && this.gauges.meters.indexOf(gauge) > 0);
      if (out) gathered.absence[gauge.index] = Math.max(gathered.absence[gauge.index], this.absenceOf(gauge));
    }
  }

  /** The means since the last call, or since the last start or gap. They hold until the next cycle. */
  close(time: number, lineVolume: number, cells: Interval['cells']): Interval {
    const { seconds, volume, steady, absence } = this.own.gathered;
    const sampleOf = ({ index, mean, trust, error }: Gauge): SensorSample => ({
      reading: mean,
      absence: absence[index],
      error: trust === 'biased' ? error : undefined,
    });
    this.own.gathered = this.nothing();
    return {
      time,
      seconds,
      flow: seconds > 0 ? volume / seconds : this.model.flow,
      transits: Math.abs(volume) / lineVolume,
      steady: steady && seconds > 0,
      holdSeconds: Math.max(0, ...this.sensors.map(({ holdSeconds }) => holdSeconds)),
      terms: this.all.map(({ windows }) => windows[MEAN]),
      sensors: Object.fromEntries(this.sensors.map((gauge) => [gauge.index, sampleOf(gauge)])),
      cells,
    };
  }

  /** The fast window's, in seconds. */
  get timeConstant(): number {
    return Math.max(T.fastSeconds, T.fastCycles * this.own.cycle);
  }

  /** The fast window has run for its time constant since the last start or gap. */
  get filled(): boolean {
    return this.own.age >= this.timeConstant;
  }

  /** The last cycle's share of the fast window, which is a plain mean until it has filled. */
  get fastShare(): number {
    const { cycle, age } = this.own;
    return cycle > 0 ? Math.max(cycle / age, smoothing(cycle, this.timeConstant)) : 1;
  }

  /** By balance: what a reading that is one unit too high does to it. The first density sensor acts through the contents. */
  signatureOf(gauge: Gauge): Float64Array {
    const signature = new Float64Array(this.all.length);
    for (const { index, span } of this.momentum)
      signature[index] = Number(span.upstream === gauge) - Number(span.downstream === gauge);
    for (const { index, meter } of this.mass) signature[index] = Number(meter === gauge);
    for (const { index, pump } of this.pumps)
      signature[index] = Number(pump.discharge === gauge.index) - Number(suctionOf(this.line, pump) === gauge.index);
    for (const balance of this.densities) signature[balance.index] = Number(balance.gauge === gauge);
    return signature;
  }

  /** The balances of the one or two spans that a tap bounds. */
  beside(tap: Gauge): MomentumBalance[] {
    return this.momentum.filter(({ span }) => span.upstream === tap || span.downstream === tap);
  }

  /** The first and the last usable meter, if they are at two places. */
  get ends(): readonly [MassBalance, MassBalance] | undefined {
    const first = this.mass.find(({ meter }) => meter.usable);
    const last = this.mass.findLast(({ meter }) => meter.usable);
    return first && last && first.meter.sensor.at !== last.meter.sensor.at ? [first, last] : undefined;
  }

  /** Flow that goes in at the first usable meter and does not reach the last. Undefined without two. */
  imbalance(filter: Filter): number | undefined {
    const { ends } = this;
    return ends && ends[0].residual(filter) - ends[1].residual(filter);
  }

  save(): BalancesState {
    const momentum = this.momentum.map((balance) => balance.save());
    return { ...this.own, momentum, others: this.all.slice(momentum.length).map((balance) => balance.save()) };
  }

  private nothing(): Gathered {
    return { seconds: 0, volume: 0, steady: true, absence: new Float64Array(this.gauges.gauges.length) };
  }

  private absenceOf(gauge: Gauge): number {
    // The contents say for themselves what was not measured.
    if (gauge.sensor.kind === 'density') return 0;
    // With no reading and no model to stand in, the balance holds nothing of worth.
    if (Number.isNaN(this.model.predicted[gauge.index])) return gauge.limits.scale;
    if (gauge.sensor.kind === 'flow') return T.absentMeter * this.model.flowScale;
    return T.absentTap * Math.max(0, ...this.beside(gauge).map((balance) => balance.scale()));
  }
}

/** The balances, as the later stages see them. */
export type BalanceSet = Omit<Balances, 'record' | 'close' | 'save'>;
