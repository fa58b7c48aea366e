import type { AlarmKind } from '../../alarms/alarm.ts';
import type { SavedAlarms } from '../../alarms/annunciator.ts';
import type { AlarmPoint } from '../../alarms/lifecycle.ts';
import { newWatch } from '../../alarms/watch.ts';
import { InputError } from '../../input-error.ts';
import type { ObserverState } from '../../observer/state/observer-state.ts';
import { fromVersion1, type LearnedV1, type ObserverV1 } from '../../observer/state/version-1.ts';
import type { Line } from '../../physics/line.ts';
import type { SavedAligner } from '../align/aligner.ts';
import type { SavedLapses } from './lapses.ts';

export const SAVED_VERSION = 3;

/** A line's checkpoint, which is a stored format. A field keeps its meaning, and a new one must be optional. */
export interface SavedMonitor {
  readonly version: number;
  /** The next metric row is due at or after this time. */
  readonly nextRow: number;
  readonly aligner: SavedAligner;
  readonly observer: ObserverState;
  readonly alarms: SavedAlarms;
  readonly lapses?: SavedLapses;
}

/** As release 0.1.0 wrote it. */
interface SavedV1 {
  readonly exact: { readonly observer: ObserverV1 };
  readonly learned: LearnedV1;
  readonly alarms: readonly AlarmPoint[];
  /** The time of the last frame, and the samples that waited behind it. */
  readonly time: number;
  readonly waiting: SavedAligner['sensors'];
}

/** Brings a checkpoint of any release up to the present format. */
export function upgraded(saved: SavedMonitor, line: Line): SavedMonitor {
  if (saved.version > SAVED_VERSION) {
    throw new InputError(
      `Line "${line.id}" was saved by a newer slurrywatch (format ${saved.version}). Upgrade, or use another dataDir.`,
    );
  }
  // Format 3 only adds the estimator's part, which is made from the knees and the faults where it is absent.
  if (saved.version > 1) return saved;

  const { exact, learned, alarms, time, waiting } = saved as unknown as SavedV1;
  const placesOf = (...kinds: AlarmKind[]): number[] =>
    alarms.flatMap(({ active, text }) => (active && kinds.includes(text.kind) ? (text.at_m ?? []) : []));
  const standing = { beds: placesOf('bed-forming', 'blockage'), leak: placesOf('leak').at(0) };
  const observer = fromVersion1(learned, exact.observer, standing, line);
  const last = observer.lasting.cadence.time;
  return {
    version: SAVED_VERSION,
    nextRow: -Infinity,
    aligner: { released: Number.isNaN(time) ? -Infinity : time, sensors: waiting },
    observer,
    alarms: { time: last, watches: alarms.map((point) => newWatch(point, last || point.raisedAt)) },
  };
}
