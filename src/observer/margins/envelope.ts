import type { Line } from '../../physics/line.ts';
import { admitsAir, drawnDownFrom, lastCrest } from '../../physics/low-pressure.ts';
import { boostersOf, type Booster } from '../../physics/pump/boosters.ts';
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
  /** Pa. A run-out, or the pipe before a booster, is partly empty where its estimated pressure is under this. */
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
  /** By booster. */
  readonly suctions: (Breach | undefined)[];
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
  private readonly boosters: readonly (Booster & { readonly point: number })[];
  /** By point: the pressure under which some limit is near, and 1 where a low pressure is not slack flow. */
  private readonly least: Float64Array;
  private readonly exempt: Uint8Array;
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
    this.boosters = boostersOf(line).map((booster) => ({ ...booster, point: route.pointAt(booster.at, 'upstream') }));
    this.own = saved ?? {
      high: undefined,
      low: undefined,
      suctions: this.boosters.map(() => undefined),
      sigma: byPoint(),
      slack,
      floor: Infinity,
      ceiling: -Infinity,
    };
    this.pressures = byPoint();
    this.tapPoints = this.taps.map((tap) => pointOf(tap, route));
    this.runOut = line.openOutlet ? lastCrest(route.elevation) : Infinity;
    this.exempt = new Uint8Array(route.segments + 1);
    this.least = byPoint().map((_, i) => (i < this.runOut ? line.minPressure : T.empty));
    for (const { point, minSuction } of this.boosters) this.least[point] = Math.max(this.least[point], minSuction);
  }

  get state(): Readonly<EnvelopeState> {
    return this.own;
  }

  get suctions(): (Breach & { readonly pump: string })[] {
    return this.own.suctions.flatMap((breach, i) => (breach ? { ...breach, pump: this.boosters[i].id } : []));
  }

  /** Somewhere before any run-out, the pipe may not be full. */
  get partFull(): boolean {
    const { low, suctions } = this.own;
    return low !== undefined || suctions.some((breach) => breach && breach.limit - breach.excess < T.empty);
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
      own.floor = Math.max(own.floor, lossTo[i] + this.least[i] - own.sigma[i]);
    }
  }

  check(): void {
    const { own, pressures, line } = this;
    const { waves, modelled, route } = this.model;
    const breached = own.high ?? own.low ?? own.suctions.find(Boolean);
    if (!breached && (!modelled || waves.within(own.floor, own.ceiling)) && this.tapsWithin()) {
      own.slack.fill(0);
      return;
    }
    this.estimate();
    this.markExempt();
    let highest = 0;
    let lowest = 0;
    let over = -Infinity;
    let under = -Infinity;
    for (let i = 0; i < pressures.length; i++) {
      const allowed = this.allowanceAt(i);
      const above = pressures[i] - allowed - route.maxPressure[i];
      const below = line.minPressure - pressures[i] - allowed;
      if (above > over) {
        over = above;
        highest = i;
      }
      if (below > under && !this.exempt[i]) {
        under = below;
        lowest = i;
      }
    }
    if (own.high || this.borneOut())
      own.high = this.track(own.high, highest, route.maxPressure[highest], over, T.highHysteresis);
    own.low = this.track(own.low, lowest, line.minPressure, under, T.lowHysteresis);
    this.boosters.forEach(({ point, minSuction }, i) => {
      const short = minSuction - pressures[point] - this.allowanceAt(point);
      own.suctions[i] = this.track(own.suctions[i], point, minSuction, short || -Infinity, T.lowHysteresis);
    });
    this.markSlack();
  }

  private allowanceAt(point: number): number {
    const sigma = this.own.sigma[point];
    return sigma > 0 && !this.measuredAt(point) ? sigma : 0;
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
      if (this.overloadAt(i) > 0) return false;
      if (isBound(tap)) return leastAt(tap) <= maxPressure[point];
      return !tap.usable || (tap.corrected >= this.least[point] && tap.corrected <= maxPressure[point]);
    });
  }

  /** The approach to a booster that draws the pressure down, and the run-out with its approach while that is low. */
  private markExempt(): void {
    const { pressures, own, line, exempt } = this;
    exempt.fill(0);
    for (const { point } of this.boosters) exempt.fill(1, drawnDownFrom(pressures, point, line), point + 1);
    let point = this.runOut;
    if (point === Infinity) return;
    while (point > 0 && admitsAir(pressures[point - 1], own.sigma[point - 1], line)) point--;
    exempt.fill(1, point);
  }

  private markSlack(): void {
    const { own, pressures, line } = this;
    for (const { index, first, end } of this.balances.spans) {
      own.slack[index] = 0;
      for (let i = first; i <= end; i++) {
        if (pressures[i] + own.sigma[i] < (this.exempt[i] ? T.empty : line.minPressure)) own.slack[index] = 1;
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
