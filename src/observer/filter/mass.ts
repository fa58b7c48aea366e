import { isRead, type Gauge } from '../sensors/gauge.ts';
import { pointOf } from '../sensors/span.ts';
import { Balance, meanVariance, type BalanceState } from './balance.ts';
import type { BalanceInputs } from './span-sigma.ts';
import type { StateVector } from './state-vector.ts';

const T = {
  /** The sigma of line pack, as a share of it: the wave speed is never exact, and pressure is known at few places. */
  packShare: 0.12,
  /** A reading may be late by a transmitter's damping, in s, and by this share of its period. */
  meterLag: 1.5,
  periodShare: 1 / 3,
  /** The sigma while a vapour pocket grows or collapses, as a share of the flow. */
  slackShare: 0.01,
  /** Errors stop shrinking with the flow under this share of an ordinary one. */
  leastFlow: 0.1,
};

/** The mass balance from the inlet to one flow meter. Its Jacobian row is by the meter's bias and zero, and the true flow. */
export class MassBalance extends Balance {
  readonly kind = 'meter';
  readonly shaping = 2;

  /** `position` is the meter's among the meters. */
  constructor(
    index: number,
    readonly meter: Gauge,
    position: number,
    { bias, zero, shared, variables }: StateVector,
    saved?: BalanceState,
  ) {
    const states = [bias[position], zero[position], shared.flow];
    super(index, variables[bias[position]].key, states, T.leastFlow * meter.limits.scale, saved);
  }

  record({ model, contents: { inflows } }: BalanceInputs, slack: boolean, seconds: number): void {
    const { flow, flowScale, pack, route } = model;
    const { meter, latest } = this;
    const point = pointOf(meter, route);
    const expected = flow - pack.rate(point);
    // The meter's offset holds the water that has joined before it.
    const joined = inflows.joined(meter.sensor);
    latest.value = (isRead(meter) ? meter.mean : expected * meter.gain + meter.offset) - expected - joined;
    latest.size = flow;
    latest.slopes[0] = expected + joined;
    latest.slopes[1] = 1;
    latest.slopes[2] = flowScale;
    latest.noise = meanVariance(meter, seconds);
    const mistimed = seconds > 0 ? (meter.change * (T.meterLag + T.periodShare * meter.period)) / seconds : 0;
    const packed = T.packShare * pack.sizeBetween(point, route.segments >> 1);
    latest.sigma = packed + mistimed + inflows.joinedSigma(meter.sensor) + (slack ? T.slackShare * flowScale : 0);
  }
}
