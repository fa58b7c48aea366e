import type { Line } from '../../physics/line.ts';
import { smoothing } from '../../physics/smoothing.ts';
import { secondsBetween } from '../../physics/time.ts';
import { placeOf, type Gauge } from '../sensors/gauge.ts';
import { pointOf } from '../sensors/span.ts';
import type { Model } from './hydraulics.ts';

const T = {
  /** A tap must be read within this many s, and this often while a wave crosses the line, to show a front. */
  longestPeriod: 0.25,
  readingsPerCrossing: 4,
  /** A front rises within so many readings, or this share of a crossing if that is longer. */
  frontReadings: 2,
  frontShare: 0.02,
  /** A pulse is at least this share of the pressure limit, and this many times the residual's usual fronts. */
  leastShare: 0.01,
  timesUsual: 5,
  /** The usual front is learned over so many readings, and is at least this share of the least pulse. */
  usualReadings: 100,
  leastUsual: 0.05,
  /** The share of a rise that is unexplained: in a pulse, of which the model's ends take up much, and in one that a single tap decides. */
  unexplainedShare: 0.12,
  clearShare: 0.35,
  /** Pa above vapour pressure within which there may be a cavity. Gas comes out under about atmospheric pressure. */
  nearVapour: 120_000,
  /** In crossings of the line: the least time near vapour pressure, that at a tap with no residual, and how long it is remembered. */
  leastLife: 0.1,
  unaidedLife: 2.4,
  memoryCrossings: 1.5,
  /** A cavity is near a tap within this many fronts' lengths. */
  nearFronts: 2,
  /** The share of a span by which a place may be off, as batches change the wave speed. */
  speedShare: 0.05,
};

/** A vapour cavity that has closed. */
export interface Collapse {
  /** When its pulse was recognised, in milliseconds since 1970. */
  readonly time: number;
  /** In metres, with the distance by which that may be off. */
  readonly at: number;
  readonly spread: number;
  /** The tap that the pulse reached first. */
  readonly tap: number;
}

/** One tap's reading and residual, each with its recent mean, so that what is left is the front of a wave. */
interface Listener {
  time: number;
  reading: number;
  residual: number;
  /** The model follows this tap blindly, and so explains none of its reading. */
  copied: boolean;
  /** The usual size of the residual's fronts, which is noise and pump pulsation. */
  usual: number;
  /** When its latest pulse began, and whether that goes on, and has been put down to a collapse. */
  pulseAt: number;
  pulsing: boolean;
  spent: boolean;
  /** So much of it is unexplained that it needs no second tap. */
  clear: boolean;
}

export interface CollapsesState {
  readonly listeners: readonly Listener[];
  /** By point: the seconds that it has lately spent near vapour pressure, and when it last was. */
  readonly lowFor: Float64Array;
  readonly lowUntil: Float64Array;
  latest?: Collapse;
}

/**
 * Tells the collapse of a cavity from the system's noise by what the wave model cannot explain (Shu 2003, section 4).
 * The model keeps the pipe full, so it foresees a valve's wave and not a cavity's. A pulse in its residual is a collapse
 * if it comes from a place that was near vapour pressure.
 */
export class Collapses {
  private readonly own: CollapsesState;

  constructor(
    private readonly line: Line,
    private readonly taps: readonly Gauge[],
    private readonly model: Model,
    saved?: CollapsesState,
  ) {
    const lowFor = new Float64Array(model.route.segments + 1);
    const lowUntil = lowFor.map(() => -Infinity);
    this.own = saved ?? { listeners: taps.map(newListener), lowFor, lowUntil, latest: undefined };
  }

  get state(): Readonly<CollapsesState> {
    return this.own;
  }

  /** Call with each frame, `seconds` after the last. `anyLow` says whether pressure is under its minimum anywhere. */
  update(time: number, seconds: number, anyLow: boolean): void {
    const { taps, own } = this;
    let listening = false;
    for (let i = 0; i < taps.length; i++) {
      if (!this.isFast(taps[i])) continue;
      listening = true;
      if (taps[i].time !== own.listeners[i].time && this.listen(i, seconds === 0)) this.place(i, time);
    }
    if (listening && anyLow) this.noteLow(time, seconds);
  }

  private isFast({ period, usable, virtual }: Gauge): boolean {
    return period <= T.longestPeriod && usable && !virtual && period * T.readingsPerCrossing <= this.model.travelTime;
  }

  /** Returns whether this reading is part of a pulse whose source is not yet known. */
  private listen(i: number, afresh: boolean): boolean {
    const [tap, own] = [this.taps[i], this.own.listeners[i]];
    const missed = this.model.waves.residualAt(i);
    const copied = Number.isNaN(missed);
    const residual = copied ? tap.corrected : missed;
    const share =
      afresh || copied !== own.copied ? 1 : smoothing(secondsBetween(own.time, tap.time), this.frontSeconds(tap)) || 1;
    const rise = (1 - share) * (tap.corrected - own.reading);
    const unexplained = (1 - share) * (residual - own.residual);
    own.time = tap.time;
    own.copied = copied;
    own.reading = tap.corrected - rise;
    own.residual = residual - unexplained;

    const least = T.leastShare * tap.limits.scale;
    const noise = T.timesUsual * own.usual;
    const was = own.pulsing;
    own.pulsing = rise > least && (was || unexplained > Math.max(noise, T.unexplainedShare * rise));
    // A running median, which a surge does not inflate.
    own.usual = Math.max(
      T.leastUsual * least,
      own.usual * (1 + Math.sign(Math.abs(unexplained) - own.usual) / T.usualReadings),
    );
    if (!own.pulsing) return false;
    if (!was) [own.pulseAt, own.spent] = [tap.time, false];
    own.clear = unexplained > T.clearShare * rise;
    return !own.spent;
  }

  /** A cavity between two taps sends a pulse to each, and their times place it. One near a tap is known by that alone. */
  private place(i: number, time: number): void {
    const { taps, own, speed } = this;
    const { travelTime } = this.model;
    const here = own.listeners[i];
    const reach = T.nearFronts * this.frontSeconds(taps[i]) * speed;
    for (const j of [i - 1, i + 1]) {
      const other = own.listeners[j] as Listener | undefined;
      if (!other) continue;
      const apart = placeOf(taps[j]) - placeOf(taps[i]);
      const later = secondsBetween(other.pulseAt, here.pulseAt) * speed;
      const spread = speed * Math.max(taps[i].period, taps[j].period) + T.speedShare * Math.abs(apart);
      here.spent = other.spent && Math.abs(later) < Math.abs(apart) + spread;
      if (here.spent) return;
      // A wave from beyond either tap takes the whole span's time.
      if (!(Math.abs(later) < Math.abs(apart) - spread)) continue;
      const at = placeOf(taps[i]) + (apart + Math.sign(apart) * later) / 2;
      if (this.takeCavity(at, spread + reach, time, T.leastLife * travelTime) === undefined) continue;
      own.latest = { time, at, spread, tap: later > 0 ? j : i };
      here.spent = other.spent = true;
      return;
    }
    if (!here.clear) return;
    // With no residual to go by, only a low that outlasts the round trip of a wave is beyond a full pipe.
    const at = this.takeCavity(placeOf(taps[i]), reach, time, (here.copied ? T.unaidedLife : T.leastLife) * travelTime);
    if (at === undefined) return;
    own.latest = { time, at, spread: reach, tap: i };
    here.spent = true;
  }

  /** The place within reach that has lately been low for longest, if for over `seconds`. That cavity is then gone. */
  private takeCavity(at: number, reach: number, time: number, seconds: number): number | undefined {
    const { lowFor } = this.own;
    const places = this.model.route.at;
    const near = [...places.keys()].filter((i) => Math.abs(places[i] - at) <= reach && this.wasLow(i, time));
    const longest = Math.max(...near.map((i) => lowFor[i]));
    if (!(longest > seconds)) return undefined;
    const found = near.find((i) => lowFor[i] === longest) ?? 0;
    for (const i of near) lowFor[i] = 0;
    return places[found];
  }

  /** The model's own column rejoins well before the real one, as it has no cavity to fill. */
  private wasLow(point: number, time: number): boolean {
    return secondsBetween(this.own.lowUntil[point], time) <= T.memoryCrossings * this.model.travelTime;
  }

  private noteLow(time: number, seconds: number): void {
    const { route, waves, modelled } = this.model;
    const { lowFor, lowUntil } = this.own;
    const floor = this.line.slurry.vapourPressure + T.nearVapour;
    const note = (point: number, pressure: number): void => {
      if (!(pressure < floor) || lowUntil[point] === time) return;
      lowFor[point] = seconds + (this.wasLow(point, time) ? lowFor[point] : 0);
      lowUntil[point] = time;
    };
    if (modelled) for (let i = 0; i <= route.segments; i++) note(i, waves.pressureAt(i));
    for (const tap of this.taps) if (tap.usable && !tap.virtual) note(pointOf(tap, route), tap.corrected);
  }

  /** The time in which a rise must come, to be a front. */
  private frontSeconds({ period }: Gauge): number {
    return Math.max(T.frontReadings * period, T.frontShare * this.model.travelTime);
  }

  private get speed(): number {
    const { route, travelTime, waves } = this.model;
    return (waves.waveSpeed.state.ratio * route.at[route.segments]) / travelTime;
  }
}

function newListener({ limits }: Gauge): Listener {
  return {
    time: NaN,
    reading: 0,
    residual: 0,
    copied: true,
    usual: (T.leastShare * limits.scale) / T.timesUsual,
    pulseAt: -Infinity,
    pulsing: false,
    spent: false,
    clear: false,
  };
}
