import { GRAVITY } from '../../physics/constants.ts';
import type { BalanceSet } from '../filter/balances.ts';
import type { Baselines } from '../filter/learning.ts';
import type { MomentumBalance } from '../filter/momentum.ts';
import type { Gauge } from '../sensors/gauge.ts';
import type { Verdict } from '../sensors/trust.ts';

const T = {
  /** Contents that were never measured may be this many times as dense as the densest that were. */
  denser: 1.25,
  /** Pressure must rise by this share of the pipe's limit, and by this many sigmas of a transient, for so many s. */
  leastRise: 0.03,
  transientSigmas: 8,
  seconds: 20,
};

/**
 * Finds a pressure sensor that is grossly wrong before anything has been learned, as when its unit is. Whatever a pipe
 * holds, pressure cannot rise along the flow by more than gravity gives.
 */
export class Plausibility {
  /** `risingFor` is by span: seconds for which it has. */
  constructor(
    private readonly balances: BalanceSet,
    private readonly baselines: Baselines,
    private readonly carrierDensity: number,
    readonly risingFor: Float64Array = new Float64Array(balances.spans.length),
  ) {}

  /** After any verdict, the model must start afresh. */
  review(seconds: number, flowing: boolean): Verdict[] {
    const { momentum, gauges } = this.balances;
    const open = gauges.taps.some(isImplausible) || momentum.some((b) => this.baselines.learnedFor(b) === 0);
    if (!flowing || !open) return [];
    const blamed: Gauge[] = [];
    for (const balance of momentum) {
      const { index, span } = balance;
      const rise = this.impossibleRise(balance);
      this.risingFor[index] = rise > 0 ? this.risingFor[index] + seconds : 0;
      const stands =
        this.risingFor[index] >= T.seconds || (rise > 0 && [span.upstream, span.downstream].some(isImplausible));
      if (stands && momentum.length > 1) blamed.push(this.culprit(balance, rise));
    }
    return gauges.taps
      .filter((tap) => !tap.virtual && isImplausible(tap) !== blamed.includes(tap))
      .map((tap) => ({ gauge: tap.index, event: isImplausible(tap) ? 'possible' : 'impossible' }));
  }

  private impossibleRise({ span, reading }: MomentumBalance): number {
    const { upstream, downstream, relief, descent } = span;
    if (!span.measurable || ![upstream, downstream].every((tap) => tap.usable || isImplausible(tap))) return 0;
    const fall = reading.flow < 0 ? relief - descent : descent;
    const densest = T.denser * Math.max(reading.load.density, 2 * this.carrierDensity);
    const most = GRAVITY * (densest * fall - this.carrierDensity * (relief - fall));
    const rise = Math.sign(reading.flow) * (downstream.value - upstream.value);
    return rise - most - T.leastRise * upstream.limits.scale - T.transientSigmas * reading.transientSigma;
  }

  /** What one sensor adds to a span it takes from the next. An end sensor has no next, and is blamed if none lost it. */
  private culprit({ index, span: { upstream, downstream } }: MomentumBalance, rise: number): Gauge {
    const { momentum } = this.balances;
    if (isImplausible(upstream) || downstream.virtual) return upstream;
    if (isImplausible(downstream)) return downstream;
    const lostIn = (i: number): number =>
      i >= 0 && i < momentum.length && momentum[i].span.measurable ? excessLoss(momentum[i]) : rise / 2;
    return lostIn(index - 1) > lostIn(index + 1) ? upstream : downstream;
  }
}

function isImplausible({ trust }: Gauge): boolean {
  return trust === 'implausible';
}

function excessLoss({ span: { upstream, downstream }, reading: { load, flow } }: MomentumBalance): number {
  return Math.sign(flow) * (upstream.value - downstream.value - load.gravity - load.friction) || 0;
}
