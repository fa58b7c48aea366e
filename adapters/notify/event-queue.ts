import { PRIORITIES, type AlarmEvent, type Priority } from '../../src/alarms/alarm.ts';
import type { Backlog, EventResult } from '../../src/pipeline/journal/store.ts';
import type { History } from '../../src/pipeline/service/service.ts';
import type { Queue } from './receiver.ts';

/** Far more events than one kind of alarm has on one line between its raising and its end. */
const LOOK_BACK_EVENTS = 500;

interface Filter {
  readonly minPriority: Priority;
  /** An update is sent only if the alarm is more urgent than it has been. */
  readonly forPeople: boolean;
}

export function isAtLeast(priority: Priority, least: Priority): boolean {
  return PRIORITIES.indexOf(priority) <= PRIORITIES.indexOf(least);
}

/** The store's alarm events that one receiver wants. */
export class EventQueue implements Queue {
  constructor(
    private readonly events: Backlog<EventResult>,
    private readonly history: History,
    private readonly filter: Filter,
  ) {}

  get waiting(): number {
    return this.events.waiting;
  }

  get lost(): number {
    return this.events.lost;
  }

  next(): ReturnType<Queue['next']> {
    const next = this.events.next(1);
    const result = next.items.at(0);
    const notification = result?.type === 'alarm' && this.wants(result.event) ? result.event : undefined;
    return { notification, done: () => next.done() };
  }

  /** An alarm that was urgent enough is followed to its end, or the receiver would never hear that it cleared. */
  private wants(event: AlarmEvent): boolean {
    const { minPriority, forPeople } = this.filter;
    const isUrgent = ({ priority }: AlarmEvent): boolean => isAtLeast(priority, minPriority);
    if (event.state === 'raised') return isUrgent(event) && !(forPeople && event.status === 'acknowledged');
    if (event.state !== 'updated' || !forPeople) return isUrgent(event) || this.since(event).some(isUrgent);
    // A cause that has returned, and must be acknowledged again, is news whatever was said of it before.
    const isSameReturn = ({ repeats, status }: AlarmEvent): boolean =>
      !event.repeats ||
      event.status !== 'unacknowledged' ||
      (repeats?.count === event.repeats.count && status !== 'acknowledged');
    const earlier = this.since(event).filter((each) => each.time < event.time && isSameReturn(each));
    return isUrgent(event) && !earlier.some(({ priority }) => isAtLeast(priority, event.priority));
  }

  /** This alarm's events, back to its raising. */
  private since({ line, kind, id, time }: AlarmEvent): AlarmEvent[] {
    const own = this.history
      .alarmEvents({ line, kind, to: time, limit: LOOK_BACK_EVENTS })
      .filter((each) => each.id === id);
    const raised = own.findIndex(({ state }) => state === 'raised');
    return own.slice(0, raised < 0 ? undefined : raised + 1);
  }
}
