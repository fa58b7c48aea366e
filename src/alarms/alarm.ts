import type { Reason } from '../observer/estimate/knowledge.ts';
import type { Clearance } from './messages/clearance.ts';
import type { Facts } from './messages/messages.ts';

export const ALARM_KINDS = [
  'overpressure',
  'blockage',
  'leak',
  'pump-tripped',
  'bed-forming',
  'deposition-risk',
  'stopped-with-solids',
  'low-suction',
  'slack-flow',
  'surge',
  'laminar-flow',
  'pump-underperforming',
  'sensor-fault',
  'restriction',
  'limit-ahead',
] as const;

export type AlarmKind = (typeof ALARM_KINDS)[number];

/** Most urgent first. */
export const PRIORITIES = ['critical', 'high', 'medium', 'low'] as const;

export type Priority = (typeof PRIORITIES)[number];

/** The states of ISA-18.2. */
export type AlarmStatus =
  | 'normal'
  | 'unacknowledged'
  | 'acknowledged'
  | 'returned-unacknowledged'
  | 'shelved'
  | 'suppressed-by-design'
  | 'out-of-service';

/** A cause that has come more than once in one episode. */
export interface Repeats {
  readonly count: number;
  /** From the first time to the latest. */
  readonly within_s: number;
  /** It has been seen to be gone since. */
  readonly absent: boolean;
}

/** What is wrong, as data and in words. */
export interface Description {
  /** Absent from what release 0.1.0 stored. */
  readonly facts?: Facts;
  readonly repeats?: Repeats;
  /** The facts in words, in the config's units: where, the numbers, and what to do. */
  readonly message: string;
}

/** What an alarm says. */
export interface AlarmText extends Description {
  /** Safe in a URL, and the same each time this line raises this kind about this subject. */
  readonly id: string;
  readonly line: string;
  readonly kind: AlarmKind;
  readonly priority: Priority;
  /** Metres from the inlet. */
  readonly at_m?: number;
  /** The sensor or pump that it is about. */
  readonly tag?: string;
}

/** An alarm that is not in the normal state. Times are milliseconds since 1970. */
export interface Alarm extends AlarmText {
  readonly status: AlarmStatus;
  /** Whether its cause is present now. */
  readonly active: boolean;
  readonly raisedAt: number;
  /** It stands because nothing shows whether its cause is still there. `since` is when something last did. */
  readonly unchecked?: { readonly since: number; readonly reason: Reason };
  /** Other findings that this alarm explains, and that therefore raise no alarm of their own. */
  readonly consequences: readonly ({ readonly kind: AlarmKind } & Description)[];
  /** The last thing that a person did to it. */
  readonly lastAction?: { readonly user: string; readonly time: number; readonly reason?: string };
  readonly shelvedUntil?: number;
}

/** What the process does to an alarm. */
type ProcessTransition = 'raised' | 'updated' | 'cleared';

/** What a person does to an alarm. */
export type OperatorTransition =
  'acknowledged' | 'shelved' | 'unshelved' | 'removed-from-service' | 'returned-to-service';

/** One entry in the alarm history. `id`, `time` and `state` together are unique. */
export interface AlarmEvent extends AlarmText {
  /** Event time for what the process did, and wall-clock time for what a person did. */
  readonly time: number;
  readonly state: ProcessTransition | OperatorTransition;
  /** The alarm's state afterwards. Annunciate only `unacknowledged`. */
  readonly status: AlarmStatus;
  /** On a `cleared` event, whose `facts` are the last that were announced. */
  readonly clearance?: Clearance;
  readonly user?: string;
  readonly reason?: string;
}

/** A person's request about one alarm. */
export interface AlarmAction {
  readonly id: string;
  readonly verb: 'acknowledge' | 'shelve' | 'unshelve' | 'remove-from-service' | 'return-to-service';
  readonly user: string;
  /** Wall-clock time. */
  readonly time: number;
  /** Needed to shelve and to remove from service. */
  readonly reason?: string;
  /** When a shelf ends. */
  readonly until?: number;
}
