import type { PlannedStopView } from '../../forecast/outlook.ts';
import { TUNING } from '../../tuning.ts';
import { rampSeconds } from '../sensors/ramp.ts';

const T = TUNING.plannedStop;

/** An operator's word that the line will be stopped, and be running again within some seconds. */
export interface Declaration {
  readonly user: string;
  readonly reason: string;
  readonly seconds: number;
}

export interface PlannedStopState {
  plan?: PlannedStopView;
  /** Seconds for which the line has moved too slowly, and for which it has run safely. */
  slowFor: number;
  safeFor: number;
  /** Seconds since the tag that declared the stop went off. */
  tagOffFor: number;
  /** The tag is still on from a stop that is over. It declares no other until it has been off. */
  tagSpent: boolean;
}

/** What a planned stop is told at each cycle. */
export interface StopProgress {
  readonly time: number;
  readonly tag: boolean | undefined;
  readonly stopped: boolean;
  /** The line is at its rate, with a safe margin. */
  readonly safe: boolean;
  /** Seconds that a wave takes to the far end and back. */
  readonly roundTrip: number;
}

/** One declared stop, from the declaration until the line runs again or the declaration lapses. */
export class PlannedStop {
  private readonly own: PlannedStopState;

  constructor(saved?: PlannedStopState) {
    this.own = saved ?? { plan: undefined, slowFor: 0, safeFor: 0, tagOffFor: 0, tagSpent: false };
  }

  get state(): Readonly<PlannedStopState> {
    return this.own;
  }

  /** A declaration accounts for nothing until the line slows, nor for one that crawls on for longer than a ramp takes. */
  asPlanned(roundTrip: number, slowing: boolean): boolean {
    const { plan, slowFor } = this.own;
    if (!plan || slowFor > rampSeconds(roundTrip)) return false;
    return plan.phase !== 'declared' || slowing || slowFor > 0;
  }

  /** A second declaration extends the first. */
  declare(declaration: Declaration | undefined, time: number): void {
    const { own } = this;
    if (!declaration) {
      this.end();
      return;
    }
    const { user, reason, seconds } = declaration;
    own.plan = {
      by: 'operator',
      user,
      reason,
      until: time + 1000 * seconds,
      phase: own.plan?.phase === 'stopped' ? 'stopped' : 'declared',
    };
    own.slowFor = own.safeFor = 0;
  }

  update({ time, tag, stopped, safe, roundTrip }: StopProgress, seconds: number): void {
    const { own } = this;
    if (tag === false) own.tagSpent = false;
    if (tag && !own.tagSpent && !own.plan) {
      own.plan = { by: 'tag', phase: 'declared' };
      own.slowFor = own.safeFor = 0;
    }
    const { plan } = own;
    if (!plan) return;
    own.slowFor = stopped || safe ? 0 : own.slowFor + seconds;
    own.safeFor = safe ? own.safeFor + seconds : 0;
    own.tagOffFor = tag ? 0 : own.tagOffFor + seconds;
    const phase = stopped ? 'stopped' : plan.phase === 'declared' ? 'declared' : 'restarting';
    if (phase !== plan.phase) own.plan = { ...plan, phase };

    // A restart that has begun is seen through, since a tag often goes off with the order to start.
    const lapsed = plan.by === 'operator' ? time >= (plan.until ?? time) : !tag;
    const over = {
      declared: lapsed || (plan.by === 'tag' && own.safeFor > T.tagSeconds),
      stopped: lapsed && (plan.by === 'operator' || own.tagOffFor > rampSeconds(roundTrip)),
      restarting: own.safeFor >= T.runningSeconds + roundTrip || own.slowFor > rampSeconds(roundTrip),
    };
    if (!over[phase]) return;
    own.plan = undefined;
    // An operator's declaration that lapses in mid-stop gives way to a tag that is on.
    own.tagSpent = tag === true && (plan.by === 'tag' || phase === 'restarting');
  }

  private end(): void {
    this.own.tagSpent ||= this.own.plan?.by === 'tag';
    this.own.plan = undefined;
  }
}
