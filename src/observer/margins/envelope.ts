import type { Line } from '../../physics/line.ts';
import { TUNING } from '../../tuning.ts';
import type { BalanceSet } from '../filter/balances.ts';
import { isBound, type Gauge } from '../sensors/gauge.ts';
import { boundsFromUpstream, sharesPumps } from '../sensors/overload.ts';
import { pointOf } from '../sensors/span.ts';
import type { Model } from '../waves/hydraulics.ts';

const T = {
  /** A breach ends when pressure is back inside its limit by this share of the pipe's rating. */
  highHysteresis: 0.02,
  lowHysteresis: 0.003,
  /** Nominal friction is usually good to this share. A span that is further off may not hold what it is guessed to. */
  nominalShare: 0.15,
  /** Pa. A run-out whose estimated pressure is under this is partly empty. */
  empty: -20_000,
};

/** The worst place since a pressure limit was passed. */
export interface Breach {
  readonly at: number;
  readonly pressure: number;
  readonly limit: number;
  /** Pa beyond the limit, at its worst and now. It is a little under zero while the breach is ending. */
  readonly worst: number;
  readonly excess: number;
  /** The tag of the sensor whose reading it rests on, if that sensor is in doubt. */
  readonly doubted?: string;
}

export interface EnvelopeState {
  high?: Breach;
  low?: Breach;
  /** By point: Pa by which the estimate must pass a limit to count, because the model may be off by that much. */
  readonly sigma: Float64Array;
  /** By span: 1 where it runs part full. */
  readonly slack: Uint8Array;
  /** While all levels lie between these, no point is near a limit. */
  floor: number;
  ceiling: number;
}

/** A saturated tap's pressure is above its reading, so one whose range ends at the limit shows a breach. */
function leastAt({ value }: Gauge): number {
  return value + TUNING.ceiling.nearShare * Math.abs(value);
}

function isBelieved(tap: Gauge): boolean {
  return (tap.usable || isBound(tap)) && tap.value === tap.overload;
}

/** Pressure against its limits at every point of the route, sensor or not. */
export class Envelope {
  private readonly own: EnvelopeState;
  private readonly model: Model;
  private readonly taps: readonly Gauge[];
  private readonly pressures: Float64Array;
  private readonly tapPoints: readonly number[];
  /** The first point after the last crest, if the outlet is open. */
  private readonly runOut: number;

  constructor(
    private readonly line: Line,
    private readonly balances: BalanceSet,
    saved?: EnvelopeState,
  ) {
    this.model = balances.model;
    this.taps = balances.gauges.taps;
    const { route } = this.model;
    const byPoint = (): Float64Array => new Float64Array(route.segments + 1);
    const slack = new Uint8Array(balances.spans.length);
    this.own = saved ?? {
      high: undefined,
      low: undefined,
      sigma: byPoint(),
      slack,
      floor: Infinity,
      ceiling: -Infinity,
    };
    this.pressures = byPoint();
    this.tapPoints = this.taps.map((tap) => pointOf(tap, route));
    let crest = route.segments;
    while (crest > 0 && route.elevation[crest - 1] > route.elevation[crest]) crest--;
    this.runOut = line.openOutlet ? crest : Infinity;
  }

  get state(): Readonly<EnvelopeState> {
    return this.own;
  }

  /** Call when the gradeline has changed. */
  prepare(): void {
    const { own } = this;
    const { route, lossTo } = this.model.gradeline;
    this.assess();
    own.floor = -Infinity;
    own.ceiling = Infinity;
    for (let i = 0; i <= route.segments; i++) {
      own.ceiling = Math.min(own.ceiling, lossTo[i] + route.maxPressure[i] + own.sigma[i]);
      if (i < this.runOut) own.floor = Math.max(own.floor, lossTo[i] + this.line.minPressure - own.sigma[i]);
      else own.floor = Math.max(own.floor, lossTo[i] + T.empty - own.sigma[i]);
    }
  }

  check(): void {
    const { own, pressures, line } = this;
    const { waves, modelled, route } = this.model;
    if (!own.high && !own.low && (!modelled || waves.within(own.floor, own.ceiling)) && this.tapsWithin()) {
      own.slack.fill(0);
      return;
    }
    this.estimate();
    const exempt = this.exemptFrom();
    let highest = 0;
    let lowest = 0;
    let over = -Infinity;
    let under = -Infinity;
    for (let i = 0; i < pressures.length; i++) {
      const allowed = own.sigma[i] > 0 && !this.measuredAt(i) ? own.sigma[i] : 0;
      const above = pressures[i] - allowed - route.maxPressure[i];
      const below = line.minPressure - pressures[i] - allowed;
      if (above > over) {
        over = above;
        highest = i;
      }
      if (below > under && i < exempt) {
        under = below;
        lowest = i;
      }
    }
    if (own.high || this.borneOut())
      own.high = this.track(own.high, highest, route.maxPressure[highest], over, T.highHysteresis);
    own.low = this.track(own.low, lowest, line.minPressure, under, T.lowHysteresis);
    this.markSlack(exempt);
  }

  /** No breach begins on the word of one reading. Two sensors that agree are two. */
  private borneOut(): boolean {
    const { taps, tapPoints, model } = this;
    const leapt = taps.filter((tap) => tap.leapt && (tap.usable || isBound(tap)));
    const over = taps.filter((tap, i) => tap.usable && tap.corrected > model.route.maxPressure[tapPoints[i]]);
    if (leapt.length === 0 || over.length > 1 || over.some((tap) => !tap.leapt)) return true;
    return taps.some((_, i) => this.overloadAt(i) > 0);
  }

  /** A tap's lasting reading above the limit, whatever is thought of the tap. NaN if it has none, or others refute it. */
  private overloadAt(index: number): number {
    const { taps, tapPoints, model } = this;
    const [tap, point] = [taps[index], tapPoints[index]];
    if (tap.overload === undefined) return NaN;
    const { gravity, route } = model.gradeline;
    const weightTo = (end: number): number => gravity.subarray(0, end).reduce((sum, each) => sum + each, 0);
    const within = taps.filter((witness, i) => {
      if (!witness.usable || witness.overload !== undefined || !sharesPumps(witness, tap)) return false;
      const highest = Math.max(witness.value, witness.corrected) + weightTo(tapPoints[i]) - weightTo(point);
      return highest < route.maxPressure[point];
    });
    const upstream = within.some((witness) => boundsFromUpstream(witness, tap));
    // In a line that stands or runs back, the pressure may come from either side.
    const forwards = model.flowSource !== 'none' && model.flow > TUNING.line.leastSpeed * route.area[0];
    const refuted = upstream && (forwards || within.some((witness) => boundsFromUpstream(tap, witness)));
    return refuted ? NaN : tap.overload;
  }

  private track(
    old: Breach | undefined,
    point: number,
    limit: number,
    excess: number,
    hysteresis: number,
  ): Breach | undefined {
    const { route } = this.model;
    if (excess <= (old ? -hysteresis * route.maxPressure[point] : 0)) return undefined;
    if (old && excess <= old.worst) return { ...old, excess };
    const pressure = this.pressures[point];
    const doubted = this.taps.find((tap) => tap.overload === pressure && !isBelieved(tap))?.sensor.tag;
    return { at: route.at[point], pressure, limit, worst: excess, excess, doubted };
  }

  /** The model's pressures, with a sensor's own reading where there is one. */
  private estimate(): void {
    const { pressures, taps, tapPoints } = this;
    const { waves, modelled } = this.model;
    for (let i = 0; i < pressures.length; i++) pressures[i] = modelled ? waves.pressureAt(i) : NaN;
    for (let i = 0; i < taps.length; i++) {
      const [tap, point] = [taps[i], tapPoints[i]];
      if (tap.usable) pressures[point] = tap.corrected;
      else if (isBound(tap) && !(pressures[point] > leastAt(tap))) pressures[point] = leastAt(tap);
    }
    for (let i = 0; i < taps.length; i++) {
      const overload = this.overloadAt(i);
      if (overload > 0 && !(pressures[tapPoints[i]] > overload)) pressures[tapPoints[i]] = overload;
    }
  }

  private measuredAt(point: number): boolean {
    const pressure = this.pressures[point];
    return this.taps.some(
      (tap, i) =>
        this.tapPoints[i] === point &&
        (tap.usable || pressure === tap.overload || (isBound(tap) && pressure === leastAt(tap))),
    );
  }

  private tapsWithin(): boolean {
    const { maxPressure } = this.model.route;
    return this.taps.every((tap, i) => {
      const point = this.tapPoints[i];
      const least = point < this.runOut ? this.line.minPressure : T.empty;
      if (this.overloadAt(i) > 0) return false;
      if (isBound(tap)) return leastAt(tap) <= maxPressure[point];
      return !tap.usable || (tap.corrected >= least && tap.corrected <= maxPressure[point]);
    });
  }

  /** The run-out, and the approach to it for as long as pressure there is low. */
  private exemptFrom(): number {
    const { pressures, own, line } = this;
    let point = this.runOut;
    if (point === Infinity) return point;
    while (point > 0 && !(pressures[point - 1] > 2 * line.minPressure + own.sigma[point - 1])) point--;
    return point;
  }

  private markSlack(exempt: number): void {
    const { own, pressures, line } = this;
    for (const { index, first, end } of this.balances.spans) {
      own.slack[index] = 0;
      for (let i = first; i <= end; i++) {
        if (pressures[i] + own.sigma[i] < (i < exempt ? line.minPressure : T.empty)) own.slack[index] = 1;
      }
    }
  }

  private assess(): void {
    const { sigma } = this.own;
    const { route, linearTo, quadraticTo, flow } = this.model.gradeline;
    const frictionTo = (point: number): number =>
      (linearTo[point] + quadraticTo[point] * Math.abs(flow)) * Math.abs(flow);
    // Beyond the outer sensors the model runs on nominal friction alone, and knows nothing past a station.
    const unmeasured = (i: number): number =>
      route.lengthOf(i) === 0 ? Infinity : T.nominalShare * (frictionTo(i + 1) - frictionTo(i));
    const anchors = this.tapPoints.filter((_, i) => this.taps[i].usable);
    const [first, last] = [anchors[0] ?? 0, anchors.at(-1) ?? 0];
    sigma[first] = sigma[last] = 0;
    for (let i = first - 1; i >= 0; i--) sigma[i] = sigma[i + 1] + unmeasured(i);
    for (let i = last; i < route.segments; i++) sigma[i + 1] = sigma[i] + unmeasured(i);
    for (const { span, reading } of this.balances.momentum) {
      if (span.first < first || span.end > last) continue;
      const { frictionScale, extraLoss } = this.model.corrections[span.index];
      const mismatch = Math.abs((frictionScale - 1) * reading.friction + extraLoss);
      const unexplained = span.station < 0 ? Math.max(0, mismatch - T.nominalShare * Math.abs(reading.friction)) : 0;
      sigma.fill(reading.guessed > 0 ? unexplained : 0, span.first, span.end + 1);
    }
  }
}
