import { clamp } from '../../physics/range.ts';
import { smoothing } from '../../physics/smoothing.ts';
import type { Gradeline } from '../../physics/waterhammer/gradeline.ts';
import { TUNING } from '../../tuning.ts';
import { spanGroups, type Span } from '../sensors/span.ts';

const T = {
  /** A mismatch within these factors of the nominal friction is taken to be friction, and to scale with flow. */
  scaleBounds: [0.7, 1.5],
  /** A transient whose sigma is this share of the friction halves the correction's pace, down to this share of it. */
  calm: 0.02,
  leastPace: 0.05,
  /** Wave crossings over which a station between sensors is followed. Any quicker, its own waves feed the correction. */
  stationCrossings: 4,
} as const;

/** One span over the last cycle, in Pa but for the flow. */
export interface SpanLoss {
  readonly flow: number;
  /** Nominal friction at that flow. */
  readonly friction: number;
  /** The loss that the sensors show beyond gravity and inertia, and its standard deviation from a transient. */
  readonly measured: number;
  readonly transientSigma: number;
}

/** What the model adds to a span's nominal loss to meet both its sensors: a factor on friction, and the rest in Pa. */
export interface Correction {
  frictionScale: number;
  extraLoss: number;
}

/** Keeps the gradeline true to the pressure sensors, whatever the cause of a mismatch. It alone writes those inputs. */
export class SpanCorrections {
  constructor(
    private readonly spans: readonly Span[],
    private readonly gradeline: Gradeline,
    private readonly own: readonly Correction[] = spans.map(() => ({ frictionScale: 1, extraLoss: 0 })),
  ) {
    for (const span of spans) this.write(span);
  }

  /** By span. */
  get state(): readonly Readonly<Correction>[] {
    return this.own;
  }

  forget(): void {
    for (const span of this.spans) {
      Object.assign(this.own[span.index], { frictionScale: 1, extraLoss: 0 });
      this.write(span);
    }
  }

  /** Moves each span's loss towards the measured one by `share`. `losses` is by span. */
  follow(losses: readonly SpanLoss[], share: number, seconds: number): void {
    for (const group of spanGroups(this.spans)) this.followTogether(group, losses, share, seconds);
  }

  /** Takes the jump at each station that has a sensor on both sides. Returns whether there is any. */
  followStations(): boolean {
    let any = false;
    for (const span of this.spans) {
      if (span.station < 0 || span.length > 0 || !span.upstream.usable || !span.downstream.usable) continue;
      this.own[span.index].extraLoss = span.upstream.corrected - span.downstream.corrected;
      this.write(span);
      any = true;
    }
    return any;
  }

  private followTogether(group: readonly Span[], losses: readonly SpanLoss[], share: number, seconds: number): void {
    const { gradeline, own } = this;
    let [mismatch, length, friction, sigma] = [0, 0, 0, 0];
    for (const span of group) {
      const loss = losses[span.index];
      mismatch += loss.measured - own[span.index].frictionScale * loss.friction - own[span.index].extraLoss;
      length += span.length;
      friction += Math.abs(loss.friction);
      sigma += loss.transientSigma;
    }
    if (length === 0 || !Number.isFinite(mismatch + share) || Number.isNaN(sigma)) return;
    const station = group.find((span) => span.station >= 0);
    if (station) {
      const crossing = gradeline.crossingTime(group[0].first, group[group.length - 1].end);
      own[station.index].extraLoss += mismatch * (seconds > 0 ? smoothing(seconds, T.stationCrossings * crossing) : 1);
      this.write(station);
      return;
    }
    const calm = share === 1 ? 1 : Math.max(T.leastPace, 1 / (1 + (sigma / (T.calm * friction + 1)) ** 2));
    for (const span of group) {
      if (span.length === 0) continue;
      const correction = own[span.index];
      const { flow, friction: nominal } = losses[span.index];
      const loss =
        correction.frictionScale * nominal + correction.extraLoss + (share * calm * mismatch * span.length) / length;
      if (Math.abs(flow) > TUNING.line.leastSpeed * gradeline.route.area[span.first]) {
        correction.frictionScale = clamp(loss / nominal, T.scaleBounds);
      }
      correction.extraLoss = loss - correction.frictionScale * nominal;
      this.write(span);
    }
  }

  /** The extra loss goes to a span's station if it has one, and otherwise evenly. */
  private write({ index, first, end, station, length }: Span): void {
    const { route, frictionScale, extraLoss } = this.gradeline;
    const correction = this.own[index];
    for (let i = first; i < end; i++) {
      frictionScale[i] = correction.frictionScale;
      if (station < 0) extraLoss[i] = (correction.extraLoss * route.lengthOf(i)) / length;
    }
    if (station >= 0) extraLoss[station] = correction.extraLoss;
  }
}
