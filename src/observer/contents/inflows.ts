import type { Line, Sensor } from '../../physics/line.ts';
import { inflowRate } from '../../physics/routing.ts';
import type { Readings } from '../../physics/sensor.ts';

const T = {
  /** The sigma of a water supply that has no meter, as a share of its configured flow. */
  unmeteredShare: 0.05,
  /** Water counts as at most this share of the inlet's flow, so that it stays finite as the line stops. */
  mostShare: 0.9,
};

type Place = Pick<Sensor, 'at' | 'side'>;

/** By `Inflow.id`, in m³/s: its rate as last known, and the standard deviation of that. */
export type InflowsState = Readonly<Partial<Record<string, { readonly rate: number; readonly sigma: number }>>>;

/** Gland and dilution water. The model's flow is that at the inlet, after any water that joins there. */
export class Inflows {
  private readonly rates: Float64Array;
  private readonly sigmas: Float64Array;

  constructor(
    private readonly line: Line,
    saved: InflowsState = {},
  ) {
    this.rates = Float64Array.from(line.inflows, ({ id }) => saved[id]?.rate ?? 0);
    this.sigmas = Float64Array.from(line.inflows, ({ id }) => saved[id]?.sigma ?? 0);
  }

  /** A supply whose meter or status is out is taken to go on as it was. */
  update(read: Readings): void {
    const { line, rates, sigmas } = this;
    line.inflows.forEach((inflow, i) => {
      const rate = Math.max(0, inflowRate(line, inflow, read));
      if (Number.isNaN(rate)) {
        sigmas[i] = Math.max(rates[i], inflow.flow ?? 0);
        return;
      }
      sigmas[i] = Math.abs(rate - rates[i]) + (inflow.meter === undefined ? T.unmeteredShare * rate : 0);
      rates[i] = rate;
    });
  }

  /** How much more flows at a place than at the inlet. It is negative before water that joins at the inlet. */
  joined(place: Place): number {
    return this.sum(this.rates, place);
  }

  joinedSigma(place: Place): number {
    return Math.abs(this.sum(this.sigmas, place));
  }

  /** The flow at a place over that at the inlet. */
  ratio(place: Place, flow: number): number {
    const joined = this.joined(place);
    return joined === 0 || !(flow > 0) ? 1 : 1 + joined / Math.max(flow, Math.abs(joined) / T.mostShare);
  }

  /** What a mixture's density at one place is at another. */
  diluted(density: number, from: Place, to: Place, flow: number): number {
    const { carrierDensity } = this.line.slurry;
    const share = this.ratio(from, flow) / this.ratio(to, flow);
    return share === 1 ? density : carrierDensity + share * (density - carrierDensity);
  }

  save(): InflowsState {
    const { line, rates, sigmas } = this;
    return Object.fromEntries(line.inflows.map(({ id }, i) => [id, { rate: rates[i], sigma: sigmas[i] }]));
  }

  private sum(values: Float64Array, { at = 0, side }: Place): number {
    const { inflows } = this.line;
    let sum = 0;
    for (let i = 0; i < inflows.length; i++) {
      const joins = inflows[i].at;
      if (joins < at || (joins === at && side !== 'upstream')) sum += values[i];
      if (joins === 0) sum -= values[i];
    }
    return sum;
  }
}
