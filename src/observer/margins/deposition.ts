import { slopeAllowance } from '../../physics/deposition/slope.ts';
import type { Line } from '../../physics/line.ts';
import { concentrationOf } from '../../physics/mixture.ts';
import { smoothing } from '../../physics/smoothing.ts';
import { clamp } from '../../physics/range.ts';
import type { BedBelief } from '../beds/belief.ts';
import type { Contents } from '../contents/contents.ts';
import type { Model } from '../waves/hydraulics.ts';
import type { RunningPoint } from './deposit-evidence.ts';
import { DepositTable, type DepositEntry } from './deposit-table.ts';
import { followTrend, newTrend, type Trend } from './trend.ts';

const T = {
  /** s over which the margin that alarms is smoothed. */
  smoothSeconds: 5,
  /** The segments that a front spreads over. */
  frontSegments: 3,
  /**
   * The published responses to a coarse grind differ by a factor of three. So alarms allow twice over again for what
   * it adds beyond its usual wander, up to that factor.
   */
  usualGrind: 1.04,
  mostCoarse: 1.06,
};

/** The contrast of density, as a share, from which a segment holds a front. */
export const AT_FRONT = 0.1;

export interface DepositionState {
  /**
   * By segment, and zero where there are no solids: as the config alone gives it, that with the laboratory's results,
   * and that by the model that is fitted to the line. The grind is in none of them.
   */
  readonly anchor: Float64Array;
  readonly configured: Float64Array;
  readonly modelled: Float64Array;
  /** As the estimator believes it, and the same as far as it is in force, which is the best estimate. */
  readonly believed: Float64Array;
  readonly velocity: Float64Array;
  /** What alarms multiply that by, where the grind is coarse. */
  readonly coarse: Float64Array;
  /** The believed one over the configured one for the same grind, where it is highest. */
  factor: number;
  /** The least margin, less any allowance for a calibration's error and without the noise of the moment. */
  smoothed: number;
  trend: Trend;
}

/** The margins of one instant. */
export interface Margins {
  /** By segment: V/Vd − 1, or NaN where there are no solids. */
  readonly bySegment: readonly number[];
  /** The segment with the least margin, or −1 when the line holds no solids or the flow is unknown. */
  readonly worst: number;
}

/** How far the flow is above the deposit velocity, all along the line. */
export class Deposition {
  private readonly own: DepositionState;
  private readonly slope: Float64Array;
  private readonly tables: readonly DepositTable[];

  constructor(
    private readonly line: Line,
    private readonly model: Model,
    private readonly contents: Contents,
    saved?: DepositionState,
  ) {
    const { route } = model;
    const { solids, carrierDensity } = line.slurry;
    const bySegment = (): Float64Array => new Float64Array(route.segments);
    this.own = saved ?? {
      configured: bySegment(),
      velocity: bySegment(),
      modelled: bySegment(),
      believed: bySegment(),
      anchor: bySegment(),
      coarse: bySegment(),
      factor: 1,
      smoothed: NaN,
      trend: newTrend(),
    };
    this.tables = solids ? line.sections.map((section) => new DepositTable(line, section, solids)) : [];
    this.slope = bySegment().map((_, i) => {
      if (!solids || !line.slopeCorrection || route.lengthOf(i) === 0) return 0;
      const sine = Math.min(1, Math.max(-1, (route.elevation[i + 1] - route.elevation[i]) / route.lengthOf(i)));
      const { diameter } = line.sections[route.section[i]];
      return slopeAllowance(Math.asin(sine), { diameter, solidsDensity: solids.density, carrierDensity });
    });
  }

  get state(): Readonly<DepositionState> {
    return this.own;
  }

  /** A configured deposit velocity is an anchor, which evidence may raise and may not lower. */
  get anchored(): boolean {
    return this.line.deposition.kind !== 'first-guess' && !this.line.allowLowering;
  }

  /** A flow that is inferred from pressures is only as good as what is known of the contents. */
  get flowKnown(): boolean {
    const { flowSource, route } = this.model;
    return flowSource === 'pressure' ? this.contents.guessed(0, route.segments) === 0 : flowSource !== 'none';
  }

  /** Takes up the contents as they now are. `factorsAt` gives what the laboratory and the fit do to the config's figure. */
  survey(factorsAt: (segment: number, concentration: number) => { lab: number; shape: number }): void {
    const { own, model, contents, slope } = this;
    const { route, density } = model.gradeline;
    for (let i = 0; i < route.segments; i++) {
      own.anchor[i] = own.configured[i] = own.modelled[i] = 0;
      if (!contents.hasSolids(density[i]) || this.endOfFront(i)) continue;
      const concentration = this.concentrationIn(i);
      const level = this.tables[route.section[i]].velocity(concentration);
      const { lab, shape } = factorsAt(i, concentration);
      own.anchor[i] = level + slope[i];
      own.configured[i] = level * lab + slope[i];
      own.modelled[i] = own.configured[i] * shape;
    }
  }

  /** The metered flow under which solids settle in a segment, by the model alone. */
  readonly modelledFlow = (segment: number): number => this.flowOf(this.own.modelled[segment], segment);

  /** Applies the estimator's belief, with its factor for the grind by segment, and returns the margins. */
  update({ factor }: BedBelief, byGrind: (segment: number) => number, seconds: number): Margins {
    const { own } = this;
    let highest = 0;
    for (let i = 0; i < own.velocity.length; i++) {
      own.believed[i] = own.modelled[i] * factor * byGrind(i);
      own.velocity[i] = Math.max(this.anchored ? own.anchor[i] : 0, own.believed[i]);
      own.coarse[i] =
        Math.max(1, (own.believed[i] * clamp((byGrind(i) / T.usualGrind) ** 2, [1, T.mostCoarse])) / own.velocity[i]) ||
        1;
      if (own.believed[i] > own.believed[highest]) highest = i;
    }
    own.factor = (factor * own.modelled[highest]) / own.configured[highest] || own.factor;
    const margins = this.measure();
    const worst =
      margins.worst < 0 ? NaN : (1 + margins.bySegment[margins.worst]) / this.allowanceAt(margins.worst) - 1;
    const fresh = seconds === 0 || Number.isNaN(own.smoothed);
    own.smoothed = fresh ? worst : own.smoothed + smoothing(seconds, T.smoothSeconds) * (worst - own.smoothed);
    followTrend(own.trend, worst, fresh ? 0 : seconds);
    return margins;
  }

  /** Sets the deposit velocities against the flow of this instant. */
  measure(): Margins {
    const { velocity } = this.own;
    const known = this.flowKnown;
    const bySegment: number[] = [];
    let worst = -1;
    for (let i = 0; i < velocity.length; i++) {
      bySegment.push(known && velocity[i] > 0 ? this.speedIn(i) / velocity[i] - 1 : NaN);
      if (bySegment[i] < (worst < 0 ? Infinity : bySegment[worst])) worst = i;
    }
    return { bySegment, worst };
  }

  /** The true speed in a segment now. */
  speedIn(segment: number): number {
    const { waves, route, gradeline } = this.model;
    const flow = Math.abs(waves.flowAt(this.placeOf(segment))) * gradeline.flowRatio[segment];
    return (flow * this.contents.volumeScale) / route.area[segment];
  }

  placeOf(segment: number): number {
    const { at } = this.model.route;
    return (at[segment] + at[segment + 1]) / 2;
  }

  /** What the config gives for a segment that holds solids. */
  entryAt(segment: number): DepositEntry {
    return this.tables[this.model.route.section[segment]].nearest(this.concentrationIn(segment));
  }

  /** What alarms multiply the best estimate by, for a coarse grind and a calibration's error. Evidence that has raised it uses up the latter. */
  allowanceAt(segment: number): number {
    return this.own.coarse[segment] * Math.max(1, this.entryAt(segment).allowance / Math.max(1, this.own.factor));
  }

  /** The flow, as the meters count it, at which solids would begin to settle somewhere, with that allowance. */
  depositFlow(): number {
    let most = 0;
    this.own.velocity.forEach((velocity, i) => {
      if (velocity > 0) most = Math.max(most, this.flowOf(velocity * this.allowanceAt(i), i));
    });
    return most;
  }

  pointAt(segment: number): Omit<RunningPoint, 'time' | 'grain'> {
    const { own, model } = this;
    const velocity = this.speedIn(segment);
    const { diameter } = this.line.sections[model.route.section[segment]];
    const ratio = (velocity * own.factor) / own.believed[segment];
    return { velocity, concentration: this.concentrationIn(segment), diameter, ratio };
  }

  private flowOf(velocity: number, segment: number): number {
    const { route, flowRatio } = this.model.gradeline;
    return (velocity * route.area[segment]) / flowRatio[segment] / this.contents.volumeScale;
  }

  /** The thin edge of a batch that is just entering or leaving. It passes before it can lay a bed. */
  private endOfFront(segment: number): boolean {
    const { density } = this.model.gradeline;
    const [reach, last] = [T.frontSegments, density.length - 1];
    if (segment >= reach && segment <= last - reach) return false;
    const inner = density[segment < reach ? Math.min(last, 2 * reach) : Math.max(0, last - 2 * reach)];
    return !this.contents.hasSolids(inner);
  }

  /** At a front, that of the denser batch. The mean of two batches is a mixture that is not really there. */
  concentrationIn(segment: number): number {
    const { density } = this.model.gradeline;
    let densest = density[segment];
    const last = Math.min(density.length - 1, segment + T.frontSegments);
    for (let i = Math.max(0, segment - T.frontSegments); i <= last; i++) if (density[i] > densest) densest = density[i];
    const { carrierDensity } = this.line.slurry;
    const atFront = densest - density[segment] > AT_FRONT * (densest - carrierDensity);
    return concentrationOf(this.line.slurry, atFront ? densest : density[segment]);
  }
}
