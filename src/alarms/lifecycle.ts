import type { Alarm, AlarmAction, AlarmEvent, AlarmStatus, AlarmText, OperatorTransition } from './alarm.ts';
import { PRIORITIES } from './alarm.ts';
import { clearedMessage, type Clearance } from './messages/clearance.ts';

/** One alarm's place in the lifecycle of ISA-18.2. Plain data, as it is stored. */
export interface AlarmPoint {
  text: AlarmText;
  /** Its cause is present, and has been announced. */
  active: boolean;
  /** Its cause is present, but means nothing in the line's state. */
  suppressed: boolean;
  acknowledged: boolean;
  raisedAt: number;
  shelvedUntil?: number;
  outOfService: boolean;
  lastAction?: Alarm['lastAction'];
}

const TRANSITIONS: Record<AlarmAction['verb'], OperatorTransition> = {
  acknowledge: 'acknowledged',
  shelve: 'shelved',
  unshelve: 'unshelved',
  'remove-from-service': 'removed-from-service',
  'return-to-service': 'returned-to-service',
};

export function newPoint(text: AlarmText, time: number): AlarmPoint {
  return { text, active: false, suppressed: false, acknowledged: true, raisedAt: time, outOfService: false };
}

export function statusOf(point: AlarmPoint): AlarmStatus {
  if (point.outOfService) return 'out-of-service';
  if (point.shelvedUntil !== undefined) return 'shelved';
  if (point.suppressed) return 'suppressed-by-design';
  if (point.active) return point.acknowledged ? 'acknowledged' : 'unacknowledged';
  return point.acknowledged ? 'normal' : 'returned-unacknowledged';
}

/** One that `returns` within its episode keeps its acknowledgement, unless it is critical or more urgent than it was. */
export function raise(point: AlarmPoint, text: AlarmText, time: number, returns = false): AlarmEvent {
  const acknowledged = returns && point.acknowledged && text.priority !== 'critical' && !isMoreUrgent(text, point);
  Object.assign(point, { text, active: true, suppressed: false, acknowledged, raisedAt: time });
  return eventOf(point, 'raised', time);
}

/** A higher priority must be acknowledged anew, and so must a cause that has come back `toStay`. */
export function update(point: AlarmPoint, text: AlarmText, time: number, toStay = false): AlarmEvent {
  if (toStay || isMoreUrgent(text, point)) point.acknowledged = false;
  point.text = text;
  return eventOf(point, 'updated', time);
}

/** A return to normal never undoes an acknowledgement. */
export function clear(point: AlarmPoint, time: number, clearance: Clearance): AlarmEvent {
  point.active = false;
  return { ...eventOf(point, 'cleared', time), clearance, message: clearedMessage(clearance, point.text.message) };
}

/** Why an action cannot be taken on an alarm in this state, or undefined if it can. */
export function objection(point: AlarmPoint, { verb, reason, until, time }: AlarmAction): string | undefined {
  const status = statusOf(point);
  switch (verb) {
    case 'acknowledge':
      return ['unacknowledged', 'acknowledged', 'returned-unacknowledged'].includes(status)
        ? undefined
        : `The alarm is ${status}, so there is nothing to acknowledge.`;
    case 'shelve':
      if (point.outOfService) return 'The alarm is out of service. Return it to service first.';
      if (!(until !== undefined && until > time)) return 'Say for how long to shelve the alarm.';
      return reason?.trim() ? undefined : 'Give a reason for shelving the alarm.';
    case 'unshelve':
      return status === 'shelved' ? undefined : 'The alarm is not shelved.';
    case 'remove-from-service':
      if (point.outOfService) return 'The alarm is already out of service.';
      return reason?.trim() ? undefined : 'Give a reason for taking the alarm out of service.';
    case 'return-to-service':
      return point.outOfService ? undefined : 'The alarm is in service.';
  }
}

/** Takes an action, unless there is an objection. Acknowledging twice is harmless, and is recorded once. */
export function act(point: AlarmPoint, action: AlarmAction): AlarmEvent | undefined {
  const { verb, user, time, reason } = action;
  if (objection(point, action) !== undefined || (verb === 'acknowledge' && point.acknowledged)) return undefined;
  point.shelvedUntil = verb === 'shelve' ? action.until : undefined;
  point.outOfService = verb === 'remove-from-service';
  // An alarm that comes back to the operator sounds again if, and only if, its cause is still there.
  point.acknowledged = !((verb === 'unshelve' || verb === 'return-to-service') && point.active);
  point.lastAction = { user, time, reason };
  return { ...eventOf(point, TRANSITIONS[verb], time), user, reason };
}

function isMoreUrgent({ priority }: AlarmText, { text }: AlarmPoint): boolean {
  return PRIORITIES.indexOf(priority) < PRIORITIES.indexOf(text.priority);
}

function eventOf(point: AlarmPoint, state: AlarmEvent['state'], time: number): AlarmEvent {
  return { ...point.text, time, state, status: statusOf(point) };
}
