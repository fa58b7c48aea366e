import { secondsBetween } from '../physics/time.ts';
import type { Detector } from './detector.ts';

const T = {
  /** s within which a cause that returns belongs to the same episode, unless its kind says otherwise. */
  seconds: 600,
  /** s without a finding that part two passing events. Anything shorter is noise about a threshold. */
  apartSeconds: 10,
};

/** A cause, and each return of it within minutes of the last. A stored format. */
export interface Episode {
  readonly since: number;
  /** How often the cause has come, and when it last did. */
  count: number;
  latest: number;
  /** When it was last found. */
  foundAt: number;
  /** Its alarm has been raised. */
  announced: boolean;
  /** The cause has been seen to be gone. If the alarm stands, that is only because it keeps returning. */
  resting: boolean;
}

export function episodeSeconds(detector: Detector): number {
  return detector.episodeSeconds ?? T.seconds;
}

/** The episode that a finding begins or belongs to. With `anew`, it is a passing event that was not there a moment ago. */
export function withCause(episode: Episode | undefined, time: number, anew: boolean): Episode {
  if (!episode) return { since: time, count: 1, latest: time, foundAt: time, announced: false, resting: false };
  const returned = episode.resting || (anew && secondsBetween(episode.foundAt, time) >= T.apartSeconds);
  return { ...episode, ...(returned && { count: episode.count + 1, latest: time }), foundAt: time, resting: false };
}

/** Seconds for which a cause must be seen to be gone. One that has returned is given the time to do so again. */
export function secondsToClear(episode: Episode | undefined, detector: Detector): number {
  return Math.max(detector.clearSeconds, episode && episode.count > 1 ? episodeSeconds(detector) : 0);
}
