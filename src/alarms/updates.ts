import { secondsBetween } from '../physics/time.ts';
import type { Detector, Finding } from './detector.ts';
import type { Watch } from './watch.ts';

const T = {
  /** An alarm is updated when its place moves by this share of the line, but at most once in so many s, by its pace. */
  movedShare: 0.01,
  seconds: { frame: 1, cycle: 10 },
  /** That wait grows to this many times the alarm's age at its last update, up to so many s, so that history stays short. */
  backoff: 2,
  longestSeconds: 3600,
  /** s for which an urgent cause that has returned must last to be more than one of the passing ones. */
  lastingSeconds: 120,
};

/** Whether a standing alarm's priority or place has changed enough to be announced. */
export function hasChanged(watch: Watch, finding: Finding, { pace }: Detector, length: number, time: number): boolean {
  const { text, raisedAt } = watch.point;
  const { priority, at, blur = 0 } = finding;
  if (priority !== text.priority) return true;
  const moved = Math.abs((at ?? 0) - (text.at_m ?? 0)) > Math.max(blur, T.movedShare * length);
  const backoff = Math.min(T.longestSeconds, T.backoff * secondsBetween(raisedAt, watch.announcedAt));
  return moved && secondsBetween(watch.announcedAt, time) >= Math.max(T.seconds[pace], backoff);
}

/** An urgent cause has returned within its episode, and has just now lasted too long to go unannounced. */
export function isBackToStay({ episode, announcedAt }: Watch, { priority }: Finding, time: number): boolean {
  if (!episode || episode.count < 2 || (priority !== 'critical' && priority !== 'high')) return false;
  const hasLasted = (until: number): boolean => secondsBetween(episode.latest, until) >= T.lastingSeconds;
  return hasLasted(time) && !hasLasted(announcedAt);
}
