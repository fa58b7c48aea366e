import type { Estimate, OperatingState, SpanEstimate } from '../observer/estimate/estimate.ts';
import type { Knowledge } from '../observer/estimate/knowledge.ts';
import { TUNING } from '../tuning.ts';
import type { AlarmKind, AlarmText, Priority } from './alarm.ts';
import type { Facts } from './messages/messages.ts';
import type { AlarmSettings } from './settings.ts';

/** Something that is wrong now. */
export interface Finding {
  readonly priority: Priority;
  readonly at?: number;
  /** Metres by which `at` may move and still be the same place, if that is more than usual. */
  readonly blur?: number;
  /** The sensor or pump, for a kind that can stand once for each. */
  readonly tag?: string;
  /** As `Detector.growsInto`, where that depends on the finding. */
  readonly growsInto?: AlarmKind;
  /** It may yet prove to be nothing, so it is not raised, however long it has been there. */
  readonly tentative?: boolean;
  /** For what may pass within its delay: the number of times in one episode at which it is raised even so. */
  readonly raisedAtCount?: number;
  /** Undefined to repeat a standing alarm, which then keeps its words. */
  readonly facts: Facts | undefined;
}

export interface Scene {
  readonly estimate: Estimate;
  readonly settings: AlarmSettings;
  /** The alarm as it was last announced, if it stands and its cause has not passed. A detector asks less of a finding then: the hysteresis. */
  standing(kind: AlarmKind, tag?: string): AlarmText | undefined;
}

/** How one kind of alarm is found. It keeps no state. */
export interface Detector {
  /** Asked on every frame, or only when a cycle has ended. */
  readonly pace: 'frame' | 'cycle';
  /** What is wrong now. */
  find(scene: Scene): readonly Finding[];
  /**
   * Whether the estimate would show the cause of a standing alarm. Only time in which it is `known` counts towards
   * clearing. Undefined when the config no longer has what the alarm is about.
   */
  knowledge(estimate: Estimate, alarm: AlarmText): Knowledge | undefined;
  /** Seconds for which a finding must be observed to be raised. */
  delay(settings: AlarmSettings): number;
  /** Seconds for which it must be seen to be gone to be cleared. */
  readonly clearSeconds: number;
  /** Seconds within which a cause that returns is the same episode, if not the usual ten minutes. */
  readonly episodeSeconds?: number;
  /** It explains others from its first finding on, since they would be raised before it is. */
  readonly explainsAtOnce?: boolean;
  /** States in which it means nothing. */
  readonly suppressedIn?: readonly OperatingState[];
  /** Whether a planned stop accounts for it now. It is then not raised, though one that stands goes on standing. */
  isPlanned?(estimate: Estimate): boolean;
  /** While one of these stands, a new finding is listed as its consequence and raises no alarm of its own. */
  readonly explainedBy?: readonly AlarmKind[];
  /** For a passing event: the seconds after such an alarm was raised from which a new one is an event of its own. */
  readonly explainedFor?: Readonly<Partial<Record<AlarmKind, number>>>;
  /** A kind that is the same trouble grown worse, and that takes over even an alarm that stands. */
  readonly growsInto?: AlarmKind;
}

export const NOTHING: readonly Finding[] = [];

/** The line is slowing down, standing or speeding up, as was declared. */
export function inPlannedStop({ ahead }: Estimate): boolean {
  return ahead.stopAsPlanned;
}

/** A bed is what a declared stop left: it is going, or it is thin and not yet due to be gone. */
export function isPlannedBed({ ahead: { plannedSweep }, beds: { bed } }: Estimate): boolean {
  if (!plannedSweep || !bed) return false;
  const { thinBed, thinRise } = TUNING.plannedStop;
  const thin = bed.reaches.every(({ fraction, rise }) => fraction < thinBed && rise < thinRise);
  return bed.trend === 'clearing' || (thin && plannedSweep === 'under-way');
}

export function middleOf({ from, to }: Pick<SpanEstimate, 'from' | 'to'>): number {
  return (from.at_m + to.at_m) / 2;
}

/** The span that holds a place, or else the nearest. */
export function spanAt({ spans }: Estimate, at = 0): SpanEstimate | undefined {
  return spans.find(({ to }) => at <= to.at_m) ?? spans.at(-1);
}
