import type { Line } from '../../physics/line.ts';
import { isRunning } from '../../physics/pump/train.ts';
import { smoothing } from '../../physics/smoothing.ts';
import type { Beliefs } from '../estimator.ts';
import type { BalanceSet } from '../filter/balances.ts';
import type { Baselines } from '../filter/learning.ts';
import type { Gauge } from '../sensors/gauge.ts';
import type { Operation } from '../sensors/operation.ts';
import type { Verdict } from '../sensors/trust.ts';
import { ChokeWatch, type ChokeState } from './choke.ts';
import { CreepWatch, type CreepState } from './creep.ts';
import { followFlowLoss, newFlowLoss, type FlowLoss } from './flow-loss.ts';
import { frictionRises, type FrictionRise } from './friction-rise.ts';
import { Plausibility } from './plausibility.ts';
import { PlugWatch, type PlugState } from './plug.ts';

const T = {
  /** s over which a span's rise is averaged, to tell how much of it is new. */
  riseSeconds: 300,
  /** A vapour pocket is taken to fill with this share of the imbalance, and is forgotten over so many s. */
  refillShare: 0.7,
  pocketSeconds: 3600,
};

/** What outlives a change of config. A stored format. */
export interface WatchesState {
  readonly creep?: CreepState;
  loss?: FlowLoss;
  /** m³ that ran out of the line while it was slack, and have yet to be made up. */
  pocket?: number;
}

/** What fits only the line that it came from. */
export interface RunningWatchesState {
  readonly plug: PlugState;
  readonly choke: ChokeState;
  readonly risingFor: Float64Array;
  /** By span: its rise in friction over the last minutes. */
  readonly meanRise: Float64Array;
}

export interface WatchInputs {
  readonly time: number;
  readonly seconds: number;
  readonly rises: readonly FrictionRise[];
  readonly anySlack: boolean;
  /** The metered flow under which solids settle. */
  readonly depositFlow: number;
}

/** What is checked in every cycle, as it cannot wait for the estimator's next step, or needs no baseline. */
export class Watches {
  readonly creep: CreepWatch;
  readonly choke: ChokeWatch;
  private readonly plugWatch: PlugWatch;
  private readonly plausibility: Plausibility;
  private readonly own: Omit<WatchesState, 'creep'>;
  private readonly means: Float64Array;

  constructor(
    private readonly line: Line,
    private readonly balances: BalanceSet,
    private readonly baselines: Baselines,
    private readonly beliefs: Beliefs,
    private readonly operation: Omit<Operation, 'update'>,
    saved?: WatchesState,
    running?: RunningWatchesState,
  ) {
    this.creep = new CreepWatch(balances, baselines, saved?.creep);
    this.choke = new ChokeWatch(line, balances.gauges, running?.choke);
    this.plugWatch = new PlugWatch(balances, baselines, running?.plug);
    this.plausibility = new Plausibility(balances, baselines, line.slurry.carrierDensity, running?.risingFor);
    this.own = { loss: saved?.loss, pocket: saved?.pocket };
    this.means = running?.meanRise ?? new Float64Array(balances.spans.length).fill(NaN);
  }

  get plug(): PlugState['plug'] {
    return this.plugWatch.state.plug;
  }

  /** The metered flow that is being lost against a bed, if it is. */
  get lostFrom(): number | undefined {
    return this.own.loss?.lost ? this.own.loss.reference : undefined;
  }

  /** More goes in than comes out while a vapour pocket fills again. */
  get refilling(): boolean {
    return (this.own.pocket ?? 0) > 0;
  }

  /** By span. */
  get meanRise(): ArrayLike<number> {
    return this.means;
  }

  /** By span. */
  rises(slack: ArrayLike<number>): FrictionRise[] {
    const { balances, baselines, operation } = this;
    return frictionRises({ balances, baselines, operation, slack });
  }

  /** After a verdict that is `gross`, the model must start afresh. */
  review({ time, seconds, rises, anySlack, depositFlow }: WatchInputs): { verdicts: Verdict[]; gross: boolean } {
    const { balances, baselines, operation, beliefs, means } = this;
    const metered = operation.flowing && balances.model.flowSource === 'meter';
    rises.forEach(({ knowledge, recent }, i) => {
      if (knowledge.status === 'known')
        means[i] = means[i] + smoothing(seconds, T.riseSeconds) * (recent - means[i]) || recent;
    });
    this.followPocket(anySlack, seconds);
    this.followLoss(depositFlow, seconds);
    this.plugWatch.review(seconds, operation.flowing);
    this.choke.review(time, seconds);
    this.creep.review(seconds, baselines.active && !beliefs.regime.state.episode);
    const gross = this.plausibility.review(seconds, metered);
    const jumped = balances.sensors.filter(
      (gauge) => gauge.trust === 'jumped' && operation.flowing && this.canJudge(gauge),
    );
    const ready = jumped.map(({ index }): Verdict => ({ gauge: index, event: 'balances-ready' }));
    return { verdicts: [...ready, ...gross], gross: gross.length > 0 };
  }

  save(): WatchesState {
    return { ...this.own, creep: this.creep.state };
  }

  saveRunning(): RunningWatchesState {
    const { plugWatch, choke, plausibility, means: meanRise } = this;
    return { plug: plugWatch.state, choke: choke.state, risingFor: plausibility.risingFor, meanRise };
  }

  /** The balances can judge a gauge once the contents that they weigh are known. Another meter needs none. */
  private canJudge(gauge: Gauge): boolean {
    const { balances } = this;
    const isOnlyMeter = gauge.sensor.kind === 'flow' && balances.mass.length === 1;
    return (isOnlyMeter ? balances.momentum : balances.beside(gauge)).every(({ reading }) => reading.guessed === 0);
  }

  private followPocket(slack: boolean, seconds: number): void {
    const { own } = this;
    const imbalance = this.balances.imbalance(this.baselines.filter) ?? 0;
    // Some is left over at the end, which rides out the lag of the window.
    const change = imbalance > 0 ? -T.refillShare * imbalance : slack ? -imbalance : 0;
    own.pocket = Math.max(0, (own.pocket ?? 0) * (slack ? 1 : Math.exp(-seconds / T.pocketSeconds)) + change * seconds);
  }

  private followLoss(depositFlow: number, seconds: number): void {
    const { own } = this;
    const { model, gauges } = this.balances;
    const [flow, inlet] = [Math.abs(model.flow), gauges.taps.at(0)];
    const usual = (this.operation.state.usualSpeed * model.route.volume[model.route.segments]) / this.line.length;
    const reference = Math.min(usual, depositFlow);
    // It is followed before any bed, as most beds begin with pumps that were slowed just before.
    own.loss ??= newFlowLoss(flow, this.drive(), reference);
    if (model.flowSource === 'meter')
      followFlowLoss(own.loss, flow, this.drive(), inlet?.usable ? inlet.mean : NaN, seconds);
    if (!this.beliefs.regime.state.episode) Object.assign(own.loss, { reference, fallingFor: 0, lost: false });
  }

  /** The pumps' speeds, each as a share of an ordinary one, summed. NaN where nothing says. */
  private drive(): number {
    const { gauges } = this.balances.gauges;
    const shareOf = (index: number, usual: number): number => (gauges[index].usable ? gauges[index].mean / usual : NaN);
    let sum = this.line.pumps.length > 0 ? 0 : NaN;
    for (const pump of this.line.pumps) {
      if (isRunning(pump, this.balances.gauges.read) === false) continue;
      if (pump.type === 'piston') sum += shareOf(pump.strokes, gauges[pump.strokes].limits.scale);
      else sum += pump.speed === undefined ? 1 : shareOf(pump.speed, pump.ratedSpeed);
    }
    return sum;
  }
}

/** The watches, as the estimate sees them. */
export interface WatchView extends Pick<Watches, 'plug' | 'lostFrom' | 'meanRise' | 'rises'> {
  readonly creep: Pick<CreepWatch, 'rises' | 'moved'>;
  readonly choke: Pick<ChokeWatch, 'state' | 'knowledge'>;
}
