import { smoothing } from '../../physics/smoothing.ts';
import type { BalanceSet } from '../filter/balances.ts';
import type { Baselines } from '../filter/learning.ts';
import { drives, type Gauge } from '../sensors/gauge.ts';
import type { Span } from '../sensors/span.ts';

const T = {
  /** Flow has collapsed under this share of its mean over so many s. */
  collapsedShare: 0.65,
  usualSeconds: 900,
  /** A plug holds back at least this share of the span's running friction, and this many sigmas. */
  heldShare: 0.5,
  heldSigmas: 2.5,
};

export interface Plug {
  /** The index of the span that holds it. */
  readonly span: number;
  /** Pa that the span holds back beyond its weight and friction. */
  readonly held: number;
  /** The least flow at any meter, and the usual flow. */
  readonly flow: number;
  readonly usualFlow: number;
}

export interface PlugState {
  plug?: Plug;
  usualFlow: number;
  /** By span. The pressure is that behind it. */
  readonly usualFriction: Float64Array;
  readonly usualPressure: Float64Array;
}

/** Sees flow collapse against rising pressure. With next to no flow, a rise in friction no longer has a meaning. */
export class PlugWatch {
  private readonly own: PlugState;

  constructor(
    private readonly balances: BalanceSet,
    private readonly baselines: Baselines,
    saved?: PlugState,
  ) {
    const bySpan = (): Float64Array => new Float64Array(balances.spans.length);
    this.own = saved ?? { usualFlow: 0, usualFriction: bySpan(), usualPressure: bySpan() };
  }

  get state(): Readonly<PlugState> {
    return this.own;
  }

  review(seconds: number, flowing: boolean): void {
    const { balances, own } = this;
    let least = Infinity;
    for (const meter of balances.gauges.meters) if (drives(meter)) least = Math.min(least, Math.abs(meter.corrected));
    own.plug = least < T.collapsedShare * Math.abs(own.usualFlow) ? this.find(least) : undefined;
    if (!flowing || own.plug) return;
    const share = own.usualFlow === 0 ? 1 : smoothing(seconds, T.usualSeconds);
    own.usualFlow += share * (balances.model.flow - own.usualFlow);
    for (const { index, span, reading } of balances.momentum) {
      own.usualFriction[index] += share * (Math.abs(reading.friction) - own.usualFriction[index]);
      own.usualPressure[index] += share * ((this.behind(span).value || 0) - own.usualPressure[index]);
    }
  }

  private behind(span: Span): Gauge {
    return this.own.usualFlow < 0 ? span.downstream : span.upstream;
  }

  private find(flow: number): Plug | undefined {
    const { baselines, own } = this;
    // Packing a line for a stop raises the pressures near its end, and a plug raises them all the way back.
    const first = this.balances.momentum.at(own.usualFlow < 0 ? -1 : 0);
    if (first && this.behind(first.span).usable && this.behind(first.span).value < own.usualPressure[first.index])
      return undefined;
    let worst: Plug | undefined;
    for (const balance of this.balances.momentum) {
      const { span, index } = balance;
      if (!span.measurable || !span.upstream.usable || !span.downstream.usable) continue;
      const held = Math.sign(own.usualFlow) * balance.residual(baselines.filter);
      const limit = T.heldShare * own.usualFriction[index] + T.heldSigmas * baselines.sigmaOf(balance);
      if (held > Math.max(limit, worst?.held ?? 0) && this.behind(span).value > own.usualPressure[index]) {
        worst = { span: index, held, flow, usualFlow: Math.abs(own.usualFlow) };
      }
    }
    return worst;
  }
}
