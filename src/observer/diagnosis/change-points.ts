import { addTo, subtractProducts, type Transition } from '../filter/columns.ts';
import type { JacobianRow } from '../filter/kalman.ts';
import { evidenceWeight, type Innovation, type Row } from '../filter/rows.ts';
import { readingOf, type Cause, type Causes, type Scene } from './causes.ts';
import { hypothesesOf, leakAt, type Evidence, type Hypothesis, type Known } from './hypotheses.ts';

const T = {
  /** Onsets of a step that are followed: the latest, and the most promising of the earlier ones. */
  steps: 3,
  /** One more is kept for so many transits, at which a meter's or a density sensor's reading moved by that share. */
  jumpTransits: 1.5,
  jump: 0.025,
  /** s after which each onset of a ramp begins again, unless some cause has reached so many sigmas. */
  ramps: [240, 1800, 10_800],
  promisingSigmas: 2,
  /** The logarithm of the odds from which something is suspected. */
  suspected: -4,
  /** The logarithms of the odds from which a change is accepted, and of those by which a rival is ruled out. */
  accepted: 1,
  rival: 4,
  /** It must also lead every other cause by so much, unless it cannot wait: by its odds, or as it is this share of a span's friction or a pump's head. */
  lead: 2.5,
  urgent: 12,
  graveShare: 0.22,
};
const HOUR = 3600;

/** One moment at which something may have begun. */
export interface OnsetState extends Evidence {
  readonly ramp: boolean;
  seconds: number;
  transits: number;
  reached: number;
  /** By cause: what the filter has absorbed of one unit of it. */
  readonly columns: Float64Array;
  /** The log-likelihood that beds have gained since, which a cause must beat, and the best odds of any cause. */
  explained: number;
  odds: number;
}

export interface ChangePointsState {
  onsets: OnsetState[];
  /** By cause: its sensor's latest reading. */
  readonly readings: Float64Array;
}

/** A change that has been accepted, with all that makes it a part of the filter. */
export interface Change {
  readonly causes: readonly Cause[];
  readonly leak?: Hypothesis['leak'];
  /** The tag of a sensor whose error would look about the same. */
  readonly rival?: string;
  readonly transits: number;
  /** The states move along each direction by an amount that has this sigma. */
  readonly shifts: readonly { readonly direction: Float64Array; readonly amount: number; readonly sigma: number }[];
}

/**
 * A generalised likelihood ratio test (Willsky and Jones, 1976) for every cause, as a step and as a ramp from several
 * onsets. Each signature is taken less what the filter has absorbed of it, so learning never has to stop.
 */
export class ChangePoints {
  readonly state: ChangePointsState;
  private readonly size: number;
  private readonly s: Float64Array;

  constructor(
    private readonly causes: Causes,
    saved?: ChangePointsState,
  ) {
    this.state = saved ?? { onsets: [], readings: new Float64Array(causes.all.length).fill(NaN) };
    this.size = causes.states.variables.length;
    this.s = new Float64Array(causes.all.length);
  }

  /** The time update. Nothing is followed through a time in which the line did not run steadily. */
  predict(scene: Scene, transition: Transition): void {
    const { state, causes, size } = this;
    const [ramps, steps] = [true, false].map((ramp) => state.onsets.filter((onset) => onset.ramp === ramp));
    const jump = steps.sort((a, b) => a.seconds - b.seconds).find((onset) => this.jumped(onset));
    const others = steps.filter((onset) => onset !== jump).sort((a, b) => b.odds - a.odds);
    const kept = [...(jump ? [jump] : []), ...others.slice(0, T.steps - 1)];
    const going = T.ramps.map((seconds, i) => {
      const onset = ramps.at(i);
      return onset &&
        (onset.seconds < seconds ||
          onset.d.some((d, j) => d * d > T.promisingSigmas ** 2 * onset.I[j * (onset.d.length + 1)]))
        ? onset
        : this.begin(true);
    });
    state.onsets = scene.steady ? [...going, ...kept, this.begin(false)] : [];
    causes.all.forEach((cause, i) => (state.readings[i] = readingOf(cause, scene)));

    const feed = (causes.all.length - 1) * size + causes.states.shared.feed;
    for (const onset of state.onsets) {
      if (onset.seconds > 0) transition.apply(onset.columns, size);
      const reached = onset.ramp ? (onset.seconds + scene.seconds) / HOUR : 1;
      onset.columns[feed] -= reached - onset.reached;
      onset.reached = reached;
      onset.seconds += scene.seconds;
      onset.transits += scene.transits;
    }
  }

  /** `innovation` is what the beds leave unexplained, and counts by `share`. */
  update(row: Row, innovation: Innovation, gain: Float64Array, scene: Scene, share: number): void {
    const { causes, size, s } = this;
    const weight = row.judged ? (share * evidenceWeight(row, innovation)) / innovation.variance : 0;
    const signature = s.map((_, i) => causes.slope(causes.all[i], row.balance.index, scene, { transits: 0 }));
    const contents = causes.all.findIndex(({ kind }) => kind === 'contents');
    for (const onset of this.state.onsets) {
      const { columns, d, I } = onset;
      if (contents >= 0) signature[contents] = causes.slope(causes.all[contents], row.balance.index, scene, onset);
      addTo(s.fill(0), 0, onset.reached, signature);
      subtractProducts(row.states, row.slopes, columns, s);
      for (let i = 0; i < s.length; i++) addTo(columns, i * size, s[i], gain);
      addTo(d, 0, weight * innovation.value, s);
      for (let i = 0; i < s.length; i++) addTo(I, i * s.length, weight * s[i], s);
    }
  }

  /** Ends a step, in which the beds gained this log-likelihood. Returns the change that it shows, if any. */
  decide(scene: Scene, explained: number, known: Known): Change | undefined {
    const ranked = this.state.onsets.flatMap((onset) => {
      onset.explained += explained;
      const all = hypothesesOf(this.causes, onset, scene, known);
      const weighed = all.map((each) => ({ onset, each, odds: each.odds - Math.max(0, onset.explained) }));
      onset.odds = Math.max(...weighed.map(({ odds }) => odds));
      return onset.odds > T.accepted - T.rival ? weighed : [];
    });
    const best = ranked.sort((a, b) => b.odds - a.odds || 0).at(0);
    if (!best || best.odds < T.accepted) return undefined;
    const { leak, states } = best.each;
    const rivals = ranked.filter(({ each }) => !each.leak !== !leak || each.states[0] !== states[0]);
    // The filter follows a feed by itself meanwhile, and a sensor is blamed only once nothing else would do.
    const grave = best.odds > T.urgent || Math.abs(best.each.size * best.onset.reached) > T.graveShare;
    const urgent = leak ?? (grave && ['span', 'pump'].includes(this.causes.all[states[0]].kind));
    if (!urgent && rivals.some(({ odds }) => best.odds - odds < T.lead)) return undefined;
    this.restart();
    const close = rivals.flatMap(({ each, odds }) => (best.odds - odds < T.rival ? each : []));
    return this.changeOf(best.onset, best.each, close, scene);
  }

  /** Something is on its way to being accepted. */
  get suspects(): boolean {
    return this.state.onsets.some(({ odds }) => odds > T.suspected);
  }

  restart(): void {
    this.state.onsets = [];
  }

  /** A reading that others must bear out stepped at this onset, and what it then measured is still in the line. */
  private jumped({ before, transits }: OnsetState): boolean {
    const { all } = this.causes;
    const moved = (i: number): boolean =>
      !['tap', 'pump'].includes(all[i].kind) && Math.abs(this.state.readings[i] / before[i] - 1) > T.jump;
    return transits < T.jumpTransits && all.some((_, i) => moved(i));
  }

  private begin(ramp: boolean): OnsetState {
    const count = this.causes.all.length;
    const [columns, d, I] = [this.size, 1, count].map((rows) => new Float64Array(count * rows));
    const before = this.state.readings.slice();
    return { ramp, seconds: 0, transits: 0, reached: 0, columns, d, I, before, explained: 0, odds: -Infinity };
  }

  private changeOf(onset: OnsetState, found: Hypothesis, rivals: readonly Hypothesis[], scene: Scene): Change {
    const { all, states } = this.causes;
    const { leak } = found;
    const causes = leak ? [] : Array.from(found.states, (i) => all[i]);
    const direction = this.unabsorbed(onset, found);
    for (const { kind, state } of causes) if (kind !== 'feed') direction[state] += onset.reached;
    const shifts = [{ direction, amount: found.size, sigma: found.sigma }];
    if (leak) direction[states.leak] += onset.reached;
    if (leak && leak.spread > 0) {
      const [nearer, further] = [-1, 1].map((side) =>
        this.unabsorbed(onset, leakAt(this.causes, leak.at + side * leak.spread, scene)),
      );
      const byPlace = further.map((each, i) => (found.size * (each - nearer[i])) / (2 * leak.spread));
      byPlace[states.leakAt] = 1;
      shifts.push({ direction: byPlace, amount: 0, sigma: leak.spread });
    }
    const sensorOf = (other: Hypothesis): Cause['gauge'] => (other.leak ? undefined : all[other.states[0]].gauge);
    const rival = rivals.find(sensorOf);
    return { causes, leak, rival: rival && sensorOf(rival)?.sensor.tag, transits: onset.transits, shifts };
  }

  /** The direction that takes out of the states what they have absorbed of one unit of a sum of causes. */
  private unabsorbed({ columns }: OnsetState, { states, slopes }: JacobianRow): Float64Array {
    const direction = new Float64Array(this.size);
    for (let k = 0; k < states.length; k++)
      addTo(direction, 0, -slopes[k], columns.subarray(states[k] * this.size, (states[k] + 1) * this.size));
    return direction;
  }
}
