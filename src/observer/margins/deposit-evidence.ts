import { distances, fitCorrection, type RatioPoint, type RuleCorrection } from '../../calibration/rule-correction.ts';
import { clamp, extent } from '../../physics/range.ts';
import { smoothing } from '../../physics/smoothing.ts';

const T = {
  /** s that a clean run must last, as well as one transit. */
  runSeconds: 3600,
  /** Runs whose solids fractions differ by less than this are alike. */
  alike: 0.04,
  /** Knees, and clean runs, that are kept. */
  mostKept: 50,
  /** The fit is carried beyond the knees' concentrations by at most this factor, as a batch may thin to water. */
  reach: 1.6,
  /** s for which another slurry must last to count as new. */
  noveltySeconds: 1200,
  /** The logarithm of an input's change beyond which a slurry counts as no newer, as in the thin edge of a batch. */
  farthest: 0.5,
  /** Friction is kept in bands of this share of the velocity, over so many s. */
  bandWidth: 0.02,
  bandSeconds: 3600,
};

/** How the line ran, at the place nearest to settling. A stored format. */
export interface RunningPoint {
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly velocity: number;
  readonly concentration: number;
  readonly diameter: number;
  /** How many times coarser than the config says friction showed the solids to be. */
  readonly grain: number;
  /** How many times the laboratory's sizes raised the deposit velocity, if it gave any. */
  readonly sized?: number;
  /** `velocity` over the deposit velocity that the config alone gives for those conditions. */
  readonly ratio: number;
}

/** The mean friction that was seen in one band of velocity, on slurry. */
export interface FrictionPoint {
  readonly velocity: number;
  readonly bed: boolean;
  /** In Pa/m. */
  gradient: number;
  seconds: number;
}

/** The deposition model: the config's rule, bent by SFLA to the line's own knees. The bank holds its level. */
export interface DepositModel {
  readonly fit: RuleCorrection;
  /** ln of the factor on the rule at the fit's pivot, which keeps the bank's level as it was over a refit. */
  readonly base: number;
  /** How far the slurry has lately been from the pivot, and the variance that has been allowed for that. */
  readonly away: number[];
  allowed: number;
}

export interface DepositEvidenceState {
  /** Each is a measurement of the deposit velocity. Oldest first. */
  knees: RunningPoint[];
  /** Each is the fastest moment of a long run with no bed, on a line whose beds show. Oldest first. */
  cleanRuns: RunningPoint[];
  curve: FrictionPoint[];
  /** The clean run that is going on. */
  run?: { fastest: RunningPoint; seconds: number; pumped: number };
  model?: DepositModel;
  /** Line volumes until the latest knee is final: the solids that its bed gave back are evidence until they have left. */
  finalIn?: number;
}

/** What the line itself has shown of its deposit velocity, and the model that is fitted to that. */
export class DepositEvidence {
  private readonly own: DepositEvidenceState;

  /** `restate` gives a saved point the ratio that it has now, if the config's rule has changed. */
  constructor(saved?: DepositEvidenceState, restate?: (point: RunningPoint) => RunningPoint) {
    this.own = saved ?? { knees: [], cleanRuns: [], curve: [] };
    if (restate) this.own.run = this.own.model = undefined;
    if (restate || !this.own.model) this.revise(restate);
  }

  get state(): Readonly<DepositEvidenceState> {
    return this.own;
  }

  /** Each knee as a factor on the model, which is what the bank weighs. */
  get factors(): number[] {
    return this.own.knees.map((knee) => knee.ratio / this.shape(knee.concentration, knee.sized));
  }

  /** The model's deposit velocity over the rule's, for one slurry. */
  shape(concentration: number, sized = 1): number {
    const { model, knees } = this.own;
    if (!model) return 1;
    const [least, most] = extent(knees.map((knee) => knee.concentration));
    const near = clamp(concentration, [least / T.reach, most * T.reach]);
    const [byConcentration, bySize] = distances({ concentration: near, sized }, model.fit.pivot);
    return Math.exp(model.base + model.fit.exponents[0] * byConcentration + model.fit.exponents[1] * bySize);
  }

  /** The variance to add to ln Vd, as the slurry has moved further from the last knee's than it had before. */
  novelty(point: RunningPoint, seconds: number): number {
    const { model } = this.own;
    if (!model) return 0;
    let variance = 0;
    distances(ratioPoint(point), model.fit.pivot).forEach((distance, i) => {
      model.away[i] +=
        smoothing(seconds, T.noveltySeconds) * (clamp(distance, [-T.farthest, T.farthest]) - model.away[i]);
      variance += (model.away[i] * model.fit.sigmas[i]) ** 2;
    });
    const added = Math.max(0, variance - model.allowed);
    model.allowed += added;
    return added;
  }

  /** Records the knee of a bed that began at `knee.time`, or what is now believed of it. */
  noteKnee(knee: RunningPoint): void {
    const { own } = this;
    own.knees = [...own.knees.filter(({ time }) => time !== knee.time).slice(1 - T.mostKept), knee];
    own.run = undefined;
    // Knees always have a model, so those that are loaded without one are an older release's.
    if (!own.model) this.revise();
  }

  /** Takes the line volumes that a step has pumped since the latest knee's bed went, or undefined while that lies. */
  noteSweep(transits?: number): void {
    const { own } = this;
    own.finalIn = transits === undefined ? 1 : (own.finalIn ?? 0) - transits;
    if (own.finalIn > 0) return;
    own.finalIn = undefined;
    this.revise();
  }

  /** Restates the points, if there is cause to, and fits the model to them again. */
  revise(restate = (point: RunningPoint): RunningPoint => point): void {
    const { own } = this;
    const latest = own.knees.at(-1);
    [own.knees, own.cleanRuns] = [own.knees.map(restate), own.cleanRuns.map(restate)];
    if (!latest) return;
    const runs = own.cleanRuns.filter(({ time }) => time > own.knees[0].time);
    const fit = fitCorrection(own.knees.map(ratioPoint), runs.map(ratioPoint));
    const base = Math.log((this.shape(latest.concentration, latest.sized) * fit.pivot.ratio) / latest.ratio);
    own.model = { fit, base: own.model ? base : 0, away: [0, 0], allowed: 0 };
  }

  /** Takes a step in which a bed would have shown and none did, or with no point, one in which that was not so. */
  noteClean(point: RunningPoint | undefined, seconds: number, transits: number): void {
    const { own } = this;
    const run = (own.run = point && (own.run ?? { fastest: point, seconds: 0, pumped: 0 }));
    if (!run) return;
    run.seconds += seconds;
    run.pumped += transits;
    if (point.ratio > run.fastest.ratio) run.fastest = point;
    if (run.seconds < T.runSeconds || run.pumped < 1) return;
    this.keepRun({ ...run.fastest, time: point.time });
    own.run = undefined;
  }

  noteFriction(velocity: number, gradient: number, bed: boolean, seconds: number): void {
    const band = Math.exp(Math.round(Math.log(velocity) / T.bandWidth) * T.bandWidth);
    let point = this.own.curve.find((other) => other.velocity === band && other.bed === bed);
    if (!point) this.own.curve.push((point = { velocity: band, bed, gradient, seconds: 0 }));
    point.seconds += seconds;
    point.gradient += (gradient - point.gradient) * (seconds / Math.min(point.seconds, T.bandSeconds) || 0);
  }

  forget(): void {
    Object.assign(this.own, {
      knees: [],
      cleanRuns: [],
      curve: [],
      run: undefined,
      model: undefined,
      finalIn: undefined,
    });
  }

  /** A run makes those before it idle that were no slower, at much the same concentration. A recent slower one makes it idle. */
  private keepRun(run: RunningPoint): void {
    const { own } = this;
    const since = own.knees.at(-1)?.time ?? -Infinity;
    const alike = (other: RunningPoint): boolean => Math.abs(other.concentration - run.concentration) < T.alike;
    if (own.cleanRuns.some((other) => alike(other) && other.time > since && other.ratio <= run.ratio)) return;
    own.cleanRuns = [
      ...own.cleanRuns.filter((other) => !alike(other) || other.ratio < run.ratio).slice(1 - T.mostKept),
      run,
    ];
  }
}

function ratioPoint({ ratio, concentration, sized = 1 }: RunningPoint): RatioPoint {
  return { ratio, concentration, sized };
}
