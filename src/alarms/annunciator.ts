import { fingerprint } from '../fingerprint.ts';
import type { Estimate } from '../observer/estimate/estimate.ts';
import type { Line } from '../physics/line.ts';
import { secondsBetween } from '../physics/time.ts';
import type { Alarm, AlarmAction, AlarmEvent, AlarmKind, AlarmText, Description } from './alarm.ts';
import type { Detector, Finding, Scene } from './detector.ts';
import { DETECTORS } from './detectors.ts';
import { episodeSeconds, secondsToClear, withCause } from './episode.ts';
import { lineSilence } from './kinds/sensor-fault.ts';
import { act, clear, newPoint, objection, raise, statusOf, update } from './lifecycle.ts';
import type { Clearance } from './messages/clearance.ts';
import { uncheckedMessage } from './messages/knowledge.ts';
import { isKnown, messageOf } from './messages/messages.ts';
import { repeatsMessage } from './messages/repeats.ts';
import type { AlarmSettings } from './settings.ts';
import { hasChanged, isBackToStay } from './updates.ts';
import { newWatch, type Watch } from './watch.ts';
import { Wording } from './wording.ts';

const T = {
  /** s without evidence after which an alarm says so. A pump change blinds the balances for less. */
  uncheckedSeconds: 30,
  /** Places are given to this many parts of a metre, and an id has this many characters of a hash. */
  placeResolution: 10,
  idLength: 10,
};

const KINDS = Object.keys(DETECTORS) as AlarmKind[];
const FRAME_KINDS = KINDS.filter((kind) => DETECTORS[kind].pace === 'frame');

/** Turns one line's findings into alarms: applies the delays, suppresses what means nothing, and folds consequences. */
export class Annunciator {
  private readonly words: Wording;
  private watches: Watch[];
  private time: number;

  /** It goes on from `saved`, which it takes over. */
  constructor(
    private readonly line: Line,
    private readonly settings: AlarmSettings,
    saved?: SavedAlarms,
  ) {
    this.words = new Wording(line, settings.units);
    this.watches = [...(saved?.watches ?? [])];
    this.time = saved?.time ?? NaN;
  }

  /** The line as a whole has gone quiet. */
  get silent(): boolean {
    return this.standing('sensor-fault') !== undefined;
  }

  readonly standing = (kind: AlarmKind, tag?: string): AlarmText | undefined => {
    const watch = this.watchOf(kind, tag);
    return watch?.point.active && !watch.episode?.resting ? watch.point.text : undefined;
  };

  /** Call with the estimate of each frame. */
  review(estimate: Estimate, events: AlarmEvent[]): void {
    const { time, frameSeconds, cycleSeconds } = estimate;
    const scene: Scene = { estimate, settings: this.settings, standing: this.standing };
    this.time = time;
    const silence = this.watchOf('sensor-fault');
    if (silence?.point.active) events.push(clear(silence.point, time, { type: 'readings-resumed' }));
    for (const kind of cycleSeconds === undefined ? FRAME_KINDS : KINDS) {
      const detector = DETECTORS[kind];
      const findings = detector.find(scene);
      if (findings.length === 0 && this.watches.length === 0) continue;
      const seconds = detector.pace === 'frame' ? frameSeconds : (cycleSeconds ?? 0);
      const found: Watch[] = [];
      for (const finding of findings) found.push(this.follow(kind, finding, estimate, seconds, events));
      for (const watch of this.watches) {
        if (watch.point.text.kind === kind) this.check(watch, found.includes(watch), estimate, seconds, events);
      }
    }
    if (cycleSeconds !== undefined) this.sweep();
  }

  noteSilence(seconds: number, time: number, events: AlarmEvent[]): void {
    if (this.silent) return;
    const finding = lineSilence(seconds);
    const watch = this.open('sensor-fault', finding, time);
    watch.facts = finding.facts;
    events.push(raise(watch.point, this.textOf(watch, finding.priority), time));
  }

  /** Every alarm that is not in the normal state. One that has cleared keeps the words that it was last announced in. */
  alarms(): Alarm[] {
    return this.watches
      .filter(({ point }) => statusOf(point) !== 'normal')
      .map((watch) => {
        const { point } = watch;
        const { active, raisedAt, lastAction, shelvedUntil } = point;
        const text = active || point.suppressed ? this.textOf(watch) : point.text;
        const unchecked = this.uncheckedOf(watch);
        const message = unchecked ? `${text.message} ${uncheckedMessage(unchecked)}` : text.message;
        const consequences = active ? this.consequencesOf(text.kind) : [];
        const status = statusOf(point);
        return { ...text, message, status, active, raisedAt, unchecked, consequences, lastAction, shelvedUntil };
      });
  }

  /** The ids of the shelved alarms whose time has run out. */
  shelvesEndedBy(time: number): string[] {
    return this.watches
      .filter(({ point }) => (point.shelvedUntil ?? Infinity) <= time)
      .map(({ point }) => point.text.id);
  }

  knows(id: string): boolean {
    return this.watchWith(id) !== undefined;
  }

  objection(action: AlarmAction): string | undefined {
    const watch = this.watchWith(action.id);
    return watch && objection(watch.point, action);
  }

  /** The record of an action holds the figures that the person had before them. */
  act(action: AlarmAction, events: AlarmEvent[]): void {
    const watch = this.watchWith(action.id);
    const event = watch && act(watch.point, action);
    if (event) events.push(watch.point.active ? { ...event, ...this.textOf(watch) } : event);
  }

  /** It shares memory with the annunciator, so copy or serialise it at once. */
  save(): SavedAlarms {
    return { time: this.time, watches: this.watches };
  }

  private follow(kind: AlarmKind, finding: Finding, estimate: Estimate, seconds: number, events: AlarmEvent[]): Watch {
    const { time, operation } = estimate;
    const detector = DETECTORS[kind];
    const watch = this.open(kind, finding, time);
    const { point } = watch;
    // A limit that is passed in this frame was passed at some time since the one before.
    watch.presentFor =
      watch.presentFor === undefined && detector.pace === 'cycle' ? 0 : (watch.presentFor ?? 0) + seconds;
    if (finding.facts) [watch.facts, watch.at] = [finding.facts, finding.at];

    const planned = !point.active && detector.isPlanned?.(estimate);
    point.suppressed = planned === true || (detector.suppressedIn?.includes(operation.state) ?? false);
    watch.cause = point.suppressed ? undefined : this.causeOf(detector, watch, finding.growsInto ?? detector.growsInto);
    if (point.suppressed || watch.cause) {
      if (point.suppressed) watch.presentFor = 0;
      const why: Clearance = watch.cause
        ? { type: 'explained', by: watch.cause }
        : { type: 'suppressed', state: operation.state };
      if (point.active) events.push(clear(point, time, why));
    } else this.announce(watch, finding, detector, events);
    return watch;
  }

  private announce(watch: Watch, finding: Finding, detector: Detector, events: AlarmEvent[]): void {
    const { point, presentFor = 0 } = watch;
    const { time } = this;
    const { raisedAtCount, tentative, priority } = finding;
    const due =
      (point.active && !watch.episode?.resting) || (!tentative && presentFor >= detector.delay(this.settings));
    if (!due && raisedAtCount === undefined) return;
    const episode = (watch.episode = withCause(watch.episode, time, raisedAtCount !== undefined && presentFor === 0));
    if (point.active) {
      const toStay = isBackToStay(watch, finding, time);
      if (!toStay && !hasChanged(watch, finding, detector, this.line.length, time)) return;
      events.push(update(point, this.textOf(watch, priority), time, toStay));
    } else {
      if (!due && episode.count < (raisedAtCount ?? Infinity)) return;
      watch.checkedAt = time;
      events.push(raise(point, this.textOf(watch, priority), time, episode.announced));
    }
    episode.announced = true;
    watch.announcedAt = time;
  }

  /** Counts the time in which a standing alarm's cause is seen to be gone. A gap, or being blind, starts that again. */
  private check(watch: Watch, found: boolean, estimate: Estimate, seconds: number, events: AlarmEvent[]): void {
    const { point, episode } = watch;
    if (!found) {
      watch.presentFor = watch.cause = undefined;
      point.suppressed = false;
    }
    const detector = DETECTORS[point.text.kind];
    if (!point.active) {
      if (episode && secondsBetween(episode.foundAt, estimate.time) > episodeSeconds(detector))
        watch.episode = undefined;
      return;
    }
    const knowledge = detector.knowledge(estimate, point.text);
    if (!knowledge) {
      if (!found) events.push(clear(point, estimate.time, { type: 'not-configured' }));
      return;
    }
    watch.unchecked = knowledge.status === 'known' ? undefined : knowledge.reason;
    if (!watch.unchecked) watch.checkedAt = estimate.time;
    if (found || seconds === 0 || estimate.coasting || knowledge.status === 'blind') watch.healthyFor = 0;
    else if (!watch.unchecked) watch.healthyFor += seconds;
    if (episode && watch.healthyFor >= detector.clearSeconds) episode.resting = true;
    if (watch.healthyFor < secondsToClear(episode, detector)) return;
    watch.healthyFor = 0;
    // The history keeps the final count.
    if (episode && episode.count > 1) point.text = this.textOf({ ...watch, episode: { ...episode, resting: false } });
    if (secondsToClear(episode, detector) >= episodeSeconds(detector)) watch.episode = undefined;
    events.push(clear(point, estimate.time, { type: 'normal' }));
  }

  private uncheckedOf({ point, checkedAt: since, unchecked: reason }: Watch): Alarm['unchecked'] {
    if (!point.active || point.text.id === this.standing('sensor-fault')?.id) return undefined;
    if (this.silent) return { since, reason: 'line-silent' };
    return reason && secondsBetween(since, this.time) >= T.uncheckedSeconds ? { since, reason } : undefined;
  }

  private causeOf({ explainedBy, explainedFor }: Detector, watch: Watch, growsInto?: AlarmKind): AlarmKind | undefined {
    if (growsInto && this.standing(growsInto)) return growsInto;
    if (watch.point.active && !watch.episode?.resting) return undefined;
    return explainedBy?.find((kind) =>
      this.watches.some((other) => other.point.text.kind === kind && this.explains(other, explainedFor?.[kind])),
    );
  }

  /** An alarm that nobody is being shown explains nothing, and nor does one whose cause has passed. */
  private explains({ point, episode, presentFor }: Watch, seconds = Infinity): boolean {
    if (point.outOfService || point.shelvedUntil !== undefined || point.suppressed) return false;
    if (!point.active || episode?.resting)
      return presentFor !== undefined && DETECTORS[point.text.kind].explainsAtOnce === true;
    return secondsBetween(Math.max(point.raisedAt, episode?.latest ?? -Infinity), this.time) <= seconds;
  }

  private consequencesOf(kind: AlarmKind): Alarm['consequences'] {
    return this.watches
      .filter(({ cause }) => cause === kind)
      .map((watch) => ({ kind: watch.point.text.kind, ...this.describe(watch) }));
  }

  /** Facts are put into words only here, when someone is to read them. */
  private describe({ point, facts, episode }: Watch): Description {
    if (!facts || !isKnown(facts)) return { facts, message: point.text.message };
    const message = messageOf(facts, this.words);
    if (!episode || episode.count < 2) return { facts, repeats: undefined, message };
    const { count, since, latest, resting: absent } = episode;
    const repeats = { count, within_s: secondsBetween(since, latest), absent };
    return { facts, repeats, message: `${message} ${repeatsMessage(repeats)}` };
  }

  /** Its place and its words, both from its latest finding. */
  private textOf(watch: Watch, priority = watch.point.text.priority): AlarmText {
    const at_m = watch.at === undefined ? undefined : Math.round(watch.at * T.placeResolution) / T.placeResolution;
    return { ...watch.point.text, priority, at_m, ...this.describe(watch) };
  }

  private open(kind: AlarmKind, { tag, priority, at, facts }: Finding, time: number): Watch {
    const known = this.watchOf(kind, tag);
    if (known) return known;
    const line = this.line.id;
    const id = `${kind}-${fingerprint([line, tag]).slice(0, T.idLength)}`;
    const message = facts ? messageOf(facts, this.words) : '';
    const watch = newWatch(newPoint({ id, line, kind, priority, at_m: at, tag, facts, message }, time), time);
    this.watches.push(watch);
    return watch;
  }

  /** Drops what has nothing left to remember. */
  private sweep(): void {
    if (this.watches.length === 0) return;
    this.watches = this.watches.filter(
      ({ point, presentFor, episode }) =>
        presentFor !== undefined || episode !== undefined || statusOf(point) !== 'normal',
    );
  }

  private watchOf(kind: AlarmKind, tag?: string): Watch | undefined {
    for (const watch of this.watches) if (watch.point.text.kind === kind && watch.point.text.tag === tag) return watch;
    return undefined;
  }

  private watchWith(id: string): Watch | undefined {
    return this.watches.find(({ point }) => point.text.id === id && statusOf(point) !== 'normal');
  }
}

/** A stored format. */
export interface SavedAlarms {
  /** Of the last frame. */
  readonly time: number;
  readonly watches: readonly Watch[];
}
