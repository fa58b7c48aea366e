import type { Line } from '../../physics/line.ts';
import { smoothing } from '../../physics/smoothing.ts';
import { TUNING } from '../../tuning.ts';
import { blind, KNOWN, type Knowledge } from '../estimate/knowledge.ts';
import { isBound, placeOf, type Gauge } from '../sensors/gauge.ts';
import type { Gauges } from '../sensors/instruments.ts';

const T = {
  /** Flow is falling, and has collapsed, under these shares of its mean over so many s. Real chokes pass 0.6 within a minute. */
  fallingShare: 0.9,
  collapsedShare: 0.65,
  usualSeconds: 120,
  /** s of the longer mean, against which a slow stop shows. */
  runningSeconds: 1200,
  /** s after which a lower flow is the new normal. */
  longestFall: 300,
  /** Pressure has risen by this share and so many sigmas. A pump has slowed if it falls by that share. */
  riseShare: 0.01,
  sigmas: 2,
  slowedShare: 0.1,
};

/** Flow has collapsed while the pressure at the last working tap rose, so something beyond that tap holds it back. */
export interface Choke {
  /** The tap's `Gauge.index`. */
  readonly tap: number;
  readonly flow: number;
  readonly usualFlow: number;
  readonly pressure: number;
  readonly usualPressure: number;
  /** When the flow began to fall. */
  readonly since: number;
}

export interface ChokeState {
  choke?: Choke;
  /** The tap that `pressure` is of, and both means, which stand still while the flow is falling. */
  tap: number;
  flow: number;
  pressure: number;
  /** Since when the flow has been falling, or NaN, for how many observed seconds, and whether pressure fell with it. */
  since: number;
  fallingFor: number;
  slowed: boolean;
  /** The flow and the pressure over a much longer time. */
  running?: { flow: number; pressure: number };
}

/**
 * Sees a choke from one pressure and one flow, with no model and nothing learned. A pump that slows loses both. Only
 * a line that resists more loses flow and gains pressure.
 */
export class ChokeWatch {
  constructor(
    private readonly line: Line,
    private readonly gauges: Gauges,
    private readonly own: ChokeState = {
      choke: undefined,
      tap: -1,
      flow: 0,
      pressure: 0,
      since: NaN,
      fallingFor: 0,
      slowed: false,
    },
  ) {}

  get state(): Readonly<ChokeState> {
    return this.own;
  }

  /** A line shows that it is open only by flowing. */
  get knowledge(): Knowledge {
    const flow = this.flow();
    if (Number.isNaN(flow)) return blind('no-flow-meter');
    if (!this.gauges.taps.some(isHeard)) return blind('no-pressure');
    return this.moves(flow) && flow >= T.collapsedShare * this.own.flow ? KNOWN : blind('low-flow');
  }

  review(time: number, seconds: number): void {
    const { own } = this;
    const [tap, flow] = [this.lastTap(), this.flow()];
    const standing = own.choke !== undefined;
    own.choke = undefined;
    if (!tap || Number.isNaN(flow)) return;
    const [pressure, before] = [tap.corrected, own.tap];
    if (tap.index !== own.tap || (seconds === 0 && !standing) || (own.fallingFor > T.longestFall && !standing)) {
      Object.assign(own, { tap: tap.index, flow, pressure, since: NaN, fallingFor: 0, slowed: false });
    }
    const running = tap.index === before && own.running ? own.running : (own.running = { flow, pressure });
    running.flow += smoothing(seconds, T.runningSeconds) * (flow - running.flow);
    running.pressure += smoothing(seconds, T.runningSeconds) * (pressure - running.pressure);
    if (flow >= T.fallingShare * own.flow || !this.moves(own.flow)) {
      const share = smoothing(seconds, T.usualSeconds);
      own.flow += share * (flow - own.flow);
      own.pressure += share * (pressure - own.pressure);
      [own.since, own.fallingFor, own.slowed] = [NaN, 0, false];
      return;
    }

    if (Number.isNaN(own.since)) own.since = time;
    own.fallingFor += seconds;
    const rise = pressure - own.pressure;
    const noise = T.sigmas * tap.noise + tap.resolutionSigma;
    // Pressure is high and flow is low as a pump starts again, too.
    own.slowed ||= rise < -T.slowedShare * Math.abs(own.pressure) - noise;
    // Near the end of a slow stop the flow seems to collapse, and the bed that it lays holds the pressure up.
    const wasSlow = own.flow < T.collapsedShare * running.flow;
    own.slowed ||= !standing && wasSlow && pressure < (1 - T.slowedShare) * running.pressure;
    const risen = isBound(tap) || rise > T.riseShare * Math.abs(own.pressure) + noise;
    if (own.slowed || !(standing || (risen && flow < T.collapsedShare * own.flow))) return;
    own.choke = { tap: tap.index, flow, usualFlow: own.flow, pressure, usualPressure: own.pressure, since: own.since };
  }

  /** One at the outlet has no pipe beyond it, and leaves the line to the spans. */
  private lastTap(): Gauge | undefined {
    const tap = this.gauges.taps.findLast(isHeard);
    return tap && placeOf(tap) < (1 - TUNING.openEnd.nearShare) * this.line.length ? tap : undefined;
  }

  /** The highest at any meter, as a choke stops the whole line, or NaN. */
  private flow(): number {
    let highest = -1;
    for (const meter of this.gauges.meters) if (isHeard(meter)) highest = Math.max(highest, meter.corrected, 0);
    return highest < 0 ? NaN : highest;
  }

  private moves(flow: number): boolean {
    const { leastSpeed, ordinarySpeed } = TUNING.line;
    return flow > (leastSpeed / ordinarySpeed) * this.gauges.meters[0].limits.scale;
  }
}

function isHeard(gauge: Gauge): boolean {
  return !gauge.virtual && (gauge.usable || isBound(gauge));
}
