import type { Reason } from '../observer/estimate/knowledge.ts';
import type { AlarmKind } from './alarm.ts';
import type { Episode } from './episode.ts';
import type { AlarmPoint } from './lifecycle.ts';
import type { Facts } from './messages/messages.ts';

/** An alarm point with the evidence that decides when it changes. A stored format: a new field must be optional. */
export interface Watch {
  readonly point: AlarmPoint;
  /** Observed seconds for which its finding has been there. Absent while there is none. */
  presentFor?: number;
  /** Seconds for which its cause has been seen to be gone. */
  healthyFor: number;
  /** When it was last raised or updated. */
  announcedAt: number;
  /** When the estimate last showed whether its cause is there, and why it does not now. */
  checkedAt: number;
  unchecked?: Reason;
  /** Its finding's latest facts and place, which move on between events. */
  facts?: Facts;
  at?: number;
  /** The standing alarm that explains it. */
  cause?: AlarmKind;
  episode?: Episode;
}

export function newWatch(point: AlarmPoint, time: number): Watch {
  return { point, healthyFor: 0, announcedAt: time, checkedAt: time, facts: point.text.facts, at: point.text.at_m };
}
