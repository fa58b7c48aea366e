import type { Line } from '../physics/line.ts';
import { boostersOf } from '../physics/pump/boosters.ts';
import { clamp } from '../physics/range.ts';
import { Walk } from '../physics/steady/walk.ts';
import { TUNING } from '../tuning.ts';
import { boosterControl, curveAt, type BoosterControl, type Curve } from './controls.ts';
import { Losses } from './losses.ts';
import type { Snapshot } from './snapshot.ts';

const T = TUNING.forecast;

/** A station as it is now. */
interface Jump {
  readonly rise: number;
  readonly density: number;
  /** Absent at a choke or a valve. */
  readonly booster?: BoosterControl;
  readonly curve?: Curve;
}

/**
 * Steady pressures for whatever `losses` holds, worked back from the outlet. They are changes from the snapshot's: what
 * the model does not explain of a segment's loss now, it keeps. So the model's bias cancels.
 */
export class Pressures extends Walk {
  readonly losses: Losses;
  /** By point: what each would differ by, if the outlet and the boosters are not controlled as assumed. */
  readonly otherwise: Float64Array;
  /** `sigma` is with the settings exactly as they are, and this is what their ordinary variation adds. */
  readonly variation: Float64Array;
  /** At the inlet, in the state that was last solved. */
  flow = 0;
  /** In W: flow times rise in pressure, at the inlet and every booster. */
  power = 0;
  /** By segment, as in the snapshot. */
  readonly before: Readonly<Record<'density' | 'yieldStress' | 'weight' | 'friction' | 'residual', Float64Array>>;
  /** By point: the next booster's suction, which is that point or a later one, and its limit. */
  readonly boosterAfter: readonly ({ readonly point: number; readonly minSuction: number } | undefined)[];
  private readonly loadedBefore: Float64Array;
  private readonly jumps: readonly (Jump | undefined)[];

  constructor(
    line: Line,
    readonly snapshot: Snapshot,
  ) {
    super(line, snapshot.points);
    const { points, segments, flow } = snapshot;
    const losses = (this.losses = new Losses(line, snapshot));
    this.otherwise = new Float64Array(points.length);
    this.variation = new Float64Array(points.length);
    const fall = (i: number): number => points[i].pressure - points[i + 1].pressure;
    const { density, yieldStress, weight, friction } = losses;
    const residual = weight.map((_, i) => (segments[i].slack || flow === 0 ? 0 : fall(i) - weight[i] - friction[i]));
    this.before = {
      density: density.slice(),
      yieldStress: yieldStress.slice(),
      weight: weight.slice(),
      friction: friction.slice(),
      residual,
    };
    const boosters = boostersOf(line).map((each) => ({ ...each, point: points.findIndex(({ at }) => at === each.at) }));
    this.boosterAfter = points.map((_, i) => boosters.find(({ point }) => point >= i));
    this.loadedBefore = friction.map((each, i) => each * this.loading(i));
    this.jumps = segments.map((_, i) => {
      const station = points[i].at === points[i + 1].at && line.stations.find(({ at }) => at === points[i].at);
      if (!station) return undefined;
      const now = { rise: segments[i].fullRise ?? -fall(i), density: density[i] };
      if (station.kind !== 'booster') return now;
      return { ...now, booster: boosterControl(line, station), curve: curveAt(line, snapshot, station.at) };
    });
  }

  get known(): boolean {
    return !Number.isNaN(this.snapshot.points[0].pressure);
  }

  /** As in the snapshot. */
  get outletPressure(): number {
    return this.line.openOutlet ? 0 : this.snapshot.points[this.snapshot.segments.length].pressure;
  }

  /** With no outlet pressure given, the outlet stays as it is. Call `losses.place` first. */
  solve(flow: number, outletPressure?: number): void {
    const { line, snapshot, losses, before, fall, suction, actual, ifFull, otherwise, sigma } = this;
    const { points, segments, frictionSigma } = snapshot;
    const end = segments.length;
    const squared = snapshot.flow > 0 ? (flow / snapshot.flow) ** 2 : 0;
    losses.flowing(flow);
    this.flow = flow;

    const held = outletPressure ?? this.outletPressure;
    const throttled = (held * squared * losses.density[end - 1]) / before.density[end - 1];
    const control =
      outletPressure === undefined && squared > 0 ? (line.control?.outlet ?? snapshot.outletHolds) : 'pressure';
    otherwise[end] = control === undefined ? throttled - held : 0;
    sigma[end] = Math.hypot(points[end].sigma, T.leastPressureSigma * points[end].maxPressure);
    // The changes in weight and in friction, and the doubts, from each point to the next place that holds its pressure.
    let weight = 0;
    let water = 0;
    let slurry = 0;
    let residual = 0;
    let doubt = 0;
    for (let i = end - 1; i >= 0; i--) {
      const jump = this.jumps[i];
      const rise = jump && this.riseAt(jump, i, flow, squared);
      fall[i] = jump ? -(rise ?? Infinity) : losses.weight[i] + losses.friction[i] + this.residualOf(i, squared);
      suction[i] = jump && (rise === undefined || segments[i].fullRise) ? points[i].pressure : -Infinity;
      if (jump && rise === undefined) {
        weight = water = slurry = residual = doubt = 0;
      } else if (!jump) {
        const loaded = losses.friction[i] * this.loading(i) - this.loadedBefore[i];
        weight += losses.weight[i] - before.weight[i];
        slurry += loaded;
        water += losses.friction[i] - before.friction[i] - loaded;
        residual += before.residual[i];
        doubt += segments[i].doubt;
      }
      sigma[i] = Math.sqrt(
        (T.weightShare * weight) ** 2 +
          (frictionSigma.water * water) ** 2 +
          (frictionSigma.slurry * slurry) ** 2 +
          (T.residualShare * residual) ** 2 +
          (T.leastPressureSigma * points[i].maxPressure) ** 2 +
          (doubt + points[i].sigma) ** 2,
      );
    }
    this.walkBack(control === 'opening' ? throttled : held);

    this.power = flow * Math.max(0, actual[0]);
    for (let i = end - 1; i >= 0; i--) {
      const jump = this.jumps[i];
      otherwise[i] = otherwise[i + 1];
      if (!jump?.booster) continue;
      if (jump.booster.orElse === 'suction') otherwise[i] = points[i].pressure - ifFull[i];
      if (jump.booster.orElse === 'rise') otherwise[i] += ifFull[i + 1] - jump.rise - points[i].pressure;
      this.power += flow * segments[i].flowRatio * Math.max(0, actual[i + 1] - actual[i]);
    }
  }

  /** Fills `variation` for the state that was last solved. Both now and then are off their means, hence √2. */
  vary(): void {
    const { line, snapshot, losses, variation } = this;
    const { flow, feed, outlet } = snapshot.variation;
    const end = snapshot.segments.length;
    const atOutlet = line.openOutlet ? 0 : outlet * snapshot.points[end].maxPressure;
    let [friction, perDensity] = [0, 0];
    variation[end] = Math.SQRT2 * atOutlet;
    for (let i = end - 1; i >= 0; i--) {
      friction += losses.friction[i];
      if (losses.volumes[i] < losses.fed && losses.holdsSolids(i))
        perDensity += (losses.weight[i] + losses.friction[i]) / losses.density[i];
      const byFeed = feed * line.slurry.carrierDensity * perDensity;
      variation[i] = Math.sqrt(2 * (atOutlet ** 2 + (2 * flow * friction) ** 2 + byFeed ** 2));
    }
  }

  /**
   * It goes as the flow squared. One that takes from the friction grows no faster than that does. Under the deposit
   * velocity it is the bed's, and goes with the bed as the flow rises to that.
   */
  private residualOf(segment: number, squared: number): number {
    const { before, losses } = this;
    const residual = before.residual[segment];
    if (squared <= 1) return residual * squared;
    const marginBefore = (1 + losses.margin[segment]) / Math.sqrt(squared) - 1;
    if (marginBefore < 0) return residual * Math.max(0, losses.margin[segment] / marginBefore);
    if (residual >= 0) return residual * squared;
    return residual * clamp(losses.friction[segment] / before.friction[segment], [1, squared]);
  }

  /** Undefined at a booster that holds its suction, whatever rise that takes. */
  private riseAt(
    { rise, density, booster, curve }: Jump,
    i: number,
    flow: number,
    squared: number,
  ): number | undefined {
    const now = this.losses.density[i];
    if (!booster) return (rise * squared * now) / density;
    if (booster.holds === 'suction' || squared === 0) return undefined;
    const { flowRatio } = this.snapshot.segments[i];
    const byCurve = curve && curve(flow * flowRatio, now) / curve(this.snapshot.flow * flowRatio, density);
    return rise * (byCurve ?? now / density);
  }

  /** The share of a segment's friction that is as uncertain as that on slurry. */
  private loading(segment: number): number {
    return Math.min(1, this.losses.concentration[segment] / TUNING.line.ordinaryConcentration);
  }
}
