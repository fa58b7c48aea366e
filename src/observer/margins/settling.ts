import { fingerprint } from '../../fingerprint.ts';
import { conditionsIn } from '../../physics/deposition/conditions.ts';
import { likeliestDepositVelocity } from '../../physics/deposition/rule.ts';
import type { Line } from '../../physics/line.ts';
import type { Contents } from '../contents/contents.ts';
import type { FrictionRise } from '../diagnosis/friction-rise.ts';
import type { Beliefs } from '../estimator.ts';
import { FAST } from '../filter/balance.ts';
import type { BalanceSet } from '../filter/balances.ts';
import type { Cells } from '../filter/cells.ts';
import type { Interval } from '../filter/interval.ts';
import type { Baselines } from '../filter/learning.ts';
import { BatchResponse, withSizes } from './batch-response.ts';
import { DepositEvidence, type DepositEvidenceState, type RunningPoint } from './deposit-evidence.ts';
import { Deposition, type DepositionState, type Margins } from './deposition.ts';
import { grainPowerOf } from './grind.ts';

const T = {
  /** A run is clean under this chance of a bed, on a line whose beds show with that chance. */
  clean: 0.05,
  visible: 0.9,
  /** Friction is recorded while the contents differ by under this share of the carrier's density. */
  uniformShare: 0.3,
};

export interface SettlingState {
  /** Names the config's deposit velocity, which the evidence's ratios are to. */
  readonly rule: string;
  readonly evidence: DepositEvidenceState;
}

export function ruleKey({ deposition, slurry }: Line): string {
  return fingerprint([deposition, slurry]);
}

/** The evidence that was saved, against the rule that the config gives now. */
export function evidenceOf(line: Line, saved?: SettlingState): DepositEvidence {
  return new DepositEvidence(
    saved?.evidence,
    saved?.rule === ruleKey(line) ? undefined : (point) => restated(line, point),
  );
}

/** The last stage's work on solids: the margins that the estimator's belief gives, and the record of the line's knees. */
export class Settling {
  private readonly batches: BatchResponse;
  private readonly margins: Deposition;
  private readonly grainPower: number;

  constructor(
    private readonly line: Line,
    private readonly stages: { balances: BalanceSet; baselines: Baselines; contents: Contents; cells: Cells },
    private readonly beliefs: Beliefs,
    private readonly record: DepositEvidence,
    running?: DepositionState,
  ) {
    this.batches = new BatchResponse(line);
    this.margins = new Deposition(line, stages.balances.model, stages.contents, running);
    this.grainPower = grainPowerOf(line);
  }

  get deposition(): Omit<Deposition, 'update'> {
    return this.margins;
  }

  get evidence(): Pick<DepositEvidence, 'state' | 'shape'> {
    return this.record;
  }

  /** The factor that the line's knees put on the config's deposit velocity, for the slurry that is in it. */
  get learned(): number | undefined {
    return this.record.state.knees.length > 0 ? this.margins.state.factor : undefined;
  }

  /** How many times coarser than the config says the solids between two segments are, or NaN. */
  grainIn(first: number, end = first + 1): number {
    const { balances, baselines, cells } = this.stages;
    const known = balances.momentum.some((balance) => baselines.learnedFor(balance) > 0);
    return known ? cells.meanOver(this.beliefs.belief.grind, first, end) ** (1 / this.grainPower) : NaN;
  }

  /** Over the spans that hold solids and whose friction is known, in Pa/m. */
  gradientOnSlurry(rises: readonly FrictionRise[]): number | undefined {
    const { balances, baselines, contents } = this.stages;
    let [measured, length] = [0, 0];
    for (const balance of balances.momentum) {
      if (rises[balance.index].knowledge.status !== 'known' || !contents.hasSolids(balance.reading.load.density))
        continue;
      measured += Math.sign(balance.windows[FAST].size) * balance.measured(baselines.filter);
      length += balance.span.length;
    }
    return length > 0 ? measured / length : undefined;
  }

  /** Takes up the contents as they now are. Call before the estimator steps. */
  survey(): void {
    const { belief } = this.beliefs;
    this.margins.survey((segment, concentration) => {
      const { factor, sized } = this.labAt(segment);
      const grind = belief.grind[this.stages.cells.ofSegment(segment)];
      // The laboratory and friction see the same coarse feed, and the bank applies what friction shows.
      return {
        lab: sized ? withSizes(factor, grind) / grind : factor,
        shape: this.record.shape(concentration, sized ? factor : 1),
      };
    });
  }

  update(seconds: number): Margins {
    const { belief } = this.beliefs;
    return this.margins.update(belief, (segment) => belief.grind[this.stages.cells.ofSegment(segment)], seconds);
  }

  /** The variance by which a change of slurry may have moved the deposit velocity in a step. */
  novelty({ time, seconds, steady, cells }: Interval): number {
    const { worst } = this.margins.measure();
    const full = steady && worst >= 0 && cells.depositFlow.every((flow) => flow > 0);
    return full ? this.record.novelty(this.pointAt(worst, time), seconds) : 0;
  }

  /** Call after each step of the estimator. */
  gather(interval: Interval, { worst }: Margins, rises: readonly FrictionRise[]): void {
    const { record, beliefs } = this;
    const { time, seconds, transits, steady } = interval;
    const [{ episode }, { visible, probability }] = [beliefs.regime.state, beliefs.belief];
    // A knee keeps the slurry of the bed's first minute, and its velocity follows the belief until it is final.
    const latest = record.state.knees.at(-1);
    const open = episode ? latest?.time === episode.since : record.state.finalIn !== undefined;
    if (latest && open) this.noteKnee(latest);
    if (open) record.noteSweep(episode ? undefined : transits);
    const gradient = steady && worst >= 0 ? this.gradientOnSlurry(rises) : undefined;
    const point = gradient === undefined ? undefined : this.pointAt(worst, time);
    record.noteClean(!episode && visible > T.visible && probability < T.clean ? point : undefined, seconds, transits);
    if (!point || gradient === undefined) return;
    if (episode && !open) this.noteKnee({ ...point, time: episode.since });
    if (this.stages.contents.contrast < T.uniformShare * this.line.slurry.carrierDensity)
      record.noteFriction(point.velocity, gradient, episode !== undefined, seconds);
  }

  /** Sizes come from the laboratory hours late. They hold for every knee since their sample was taken. */
  noteSizes(since: number): void {
    const { factor, sized } = this.labAt(0);
    if (!sized || !this.record.state.knees.some(({ time }) => time >= since)) return;
    this.record.revise((point) => (point.time < since ? point : restated(this.line, { ...point, sized: factor })));
  }

  forgetEvidence(): void {
    this.record.forget();
  }

  save(): SettlingState {
    return { rule: ruleKey(this.line), evidence: this.record.state };
  }

  /** Records the deposit velocity that is now believed of a point's slurry. */
  private noteKnee(point: RunningPoint): void {
    const ratio = this.beliefs.belief.factor * this.record.shape(point.concentration, point.sized);
    this.record.noteKnee({ ...point, ratio, velocity: (point.velocity * ratio) / point.ratio });
  }

  private labAt(segment: number): { factor: number; sized: boolean } {
    const { contents, balances } = this.stages;
    return this.batches.of(contents.slurryAt(this.margins.placeOf(segment)), balances.model.route.section[segment]);
  }

  private pointAt(segment: number, time: number): RunningPoint {
    const { factor, sized } = this.labAt(segment);
    return {
      ...this.margins.pointAt(segment),
      time,
      grain: this.grainIn(segment) || 1,
      sized: sized ? factor : undefined,
    };
  }
}

function restated(line: Line, point: RunningPoint): RunningPoint {
  const { slurry, deposition } = line;
  const { velocity, concentration, diameter, grain, sized } = point;
  if (!slurry.solids) return { ...point, ratio: 1 };
  const level = likeliestDepositVelocity(deposition, conditionsIn(diameter, slurry, slurry.solids, concentration));
  const grind = grain ** grainPowerOf(line) || 1;
  return { ...point, ratio: velocity / (level * (sized === undefined ? grind : withSizes(sized, grind))) };
}
