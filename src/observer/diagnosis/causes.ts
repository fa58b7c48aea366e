import type { Balance } from '../filter/balance.ts';
import type { BalanceSet } from '../filter/balances.ts';
import { CELLS } from '../filter/interval.ts';
import type { Interval } from '../filter/interval.ts';
import type { StateVector } from '../filter/state-vector.ts';
import { placeOf, type Gauge } from '../sensors/gauge.ts';
import { shareBefore } from '../sensors/span.ts';

/**
 * A tap, a meter or a further density sensor reads high; so does the first one, which the `contents` are taken from;
 * a span's friction or a pump's head has risen by a share; or the feed has become coarser.
 */
export type CauseKind = 'tap' | 'meter' | 'density' | 'contents' | 'span' | 'pump' | 'feed';

/** One way in which a line can depart from its baselines. */
export interface Cause {
  readonly kind: CauseKind;
  /** The state that holds its size, and the baseline that takes it over once it is the new normal. */
  readonly state: number;
  readonly host: number;
  readonly gauge?: Gauge;
  /** The one balance that it acts on, if there is only one. */
  readonly balance?: Balance;
}

/** One step, as the causes see it. */
export interface Scene extends Interval {
  /** By balance: a span's clean friction, and zero for the others. */
  readonly friction: Float64Array;
}

/** When a cause began: the line volumes that have been pumped since, and whether it has grown evenly or came at once. */
export interface Onset {
  readonly transits: number;
  readonly ramp?: boolean;
}

/** All the causes that one line can have, and the signature that each leaves on its balances. */
export class Causes {
  readonly all: readonly Cause[];
  private readonly fixed: ReadonlyMap<Cause, Float64Array>;

  constructor(
    readonly balances: BalanceSet,
    readonly states: StateVector,
  ) {
    const { gauges, momentum, mass, pumps, densities } = balances;
    const { error, shared } = states;
    const sensor = (kind: CauseKind, gauge: Gauge, host: number, balance?: Balance): Cause => ({
      kind,
      state: error[gauge.index],
      host,
      gauge,
      balance,
    });
    this.all = [
      ...gauges.taps.map((tap, i) => sensor('tap', tap, states.offset[i])),
      ...mass.map((balance, i) => sensor('meter', balance.meter, states.bias[i], balance)),
      ...densities.map((balance, i) => sensor('density', balance.gauge, states.density[i], balance)),
      ...gauges.densitometers.slice(0, 1).map((gauge) => sensor('contents', gauge, shared.slurryDensity)),
      ...momentum.flatMap((balance, i): Cause[] =>
        balance.span.measurable ? [{ kind: 'span', state: states.restriction[i], host: states.own[i], balance }] : [],
      ),
      ...pumps.map((balance, i): Cause => ({ kind: 'pump', state: states.wear[i], host: states.head[i], balance })),
      { kind: 'feed', state: shared.feed, host: shared.feed },
    ];
    this.fixed = new Map(
      this.all.flatMap((cause) =>
        cause.gauge && cause.kind !== 'contents' ? [[cause, balances.signatureOf(cause.gauge)]] : [],
      ),
    );
  }

  /** What one unit of a cause, as it is now, does to a balance. The feed acts through the filter's own states. */
  slope(cause: Cause, balance: number, scene: Scene, { transits, ramp }: Onset): number {
    if (cause.kind === 'span') return cause.balance?.index === balance ? scene.friction[balance] : 0;
    if (cause.kind === 'pump') return cause.balance?.index === balance ? scene.terms[balance].size : 0;
    if (cause.kind !== 'contents') return this.fixed.get(cause)?.[balance] ?? 0;
    // An error of the contents has come only as far as what has entered since it began.
    let slope = 0;
    for (let cell = 0; cell < Math.min(CELLS, transits * CELLS); cell++) {
      const reached = ramp ? 1 - cell / (transits * CELLS) : Math.min(1, transits * CELLS - cell);
      slope -= scene.cells.byDensity[balance * CELLS + cell] * reached;
    }
    return slope;
  }

  /** What the loss of one m³/s at a place does to a balance: less reaches all that lies beyond. */
  leakSlope(index: number, at: number, { terms }: Scene): number {
    const { momentum, mass, pumps } = this.balances;
    const byFlow = (row: number): number => terms[row].slopes[terms[row].states.indexOf(this.states.shared.flow)] ?? 0;
    const slope = mass.length > 0 ? -byFlow(index) / byFlow(mass[0].index) : 0;
    if (index < momentum.length) return slope * (1 - shareBefore(momentum[index].span, at));
    const meter = mass.find((balance) => balance.index === index)?.meter;
    const place = meter ? placeOf(meter) : pumps.find((balance) => balance.index === index)?.pump.at;
    return (place ?? -Infinity) > at ? slope : 0;
  }

  /** How far the host state moves to take over one unit of a cause. */
  perHost({ kind, balance, gauge }: Cause, { terms, friction, sensors }: Scene): number {
    if (kind === 'contents') return -1 / sensors[gauge?.index ?? -1].reading;
    if (!balance || kind === 'pump') return 1;
    return (kind === 'span' ? friction[balance.index] : 1) / terms[balance.index].size;
  }
}

/** What is measured of a cause's sensor or pump, or NaN. */
export function readingOf({ kind, gauge, balance }: Cause, { sensors, terms }: Scene): number {
  if (gauge) return sensors[gauge.index].reading;
  return kind === 'pump' && balance ? terms[balance.index].value + terms[balance.index].size : NaN;
}
