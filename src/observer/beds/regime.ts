import { smoothing } from '../../physics/smoothing.ts';
import { TUNING } from '../../tuning.ts';
import type { Balance } from '../filter/balance.ts';
import { CELLS, type Interval } from '../filter/interval.ts';
import type { BedBelief } from './belief.ts';

const T = {
  /** A bed has been seen from this chance that one is forming, and has gone under that chance of one that shows. */
  seen: 0.58,
  gone: 0.2,
  /** s over which its size, and the flow, are averaged. */
  meanSeconds: 180,
  /** The line is upset over a bed of this share of the bore, and with the flow that share off its mean. */
  deepBed: 0.15,
  flowStep: 0.1,
  /** So it is at this share of the highest mean flow, which is forgotten over so many s. */
  slowShare: 0.45,
  usualSeconds: 86_400,
  /** A flow that leaps to this many times its mean has restarted. */
  restartRatio: 1.2,
  /** Line volumes that it takes for what a stop or a bed disturbed to leave. */
  sweptTransits: 1.1,
  /** Two batches are unlike where one has under this share of the other's solids. Grains lag and mix between them. */
  frontStep: 0.5,
  /** A balance is taken to hold a front that is within this many cells of it. */
  frontCells: 3,
  /** s for which readings may be held before a minute counts for less. */
  heldSeconds: 90,
  /** The share by which a balance then counts as evidence: on beds, and of a pump on faults. */
  frontShare: 0.03,
  frontPumpShare: 0.2,
  /** A pump follows its flow at once, so an upset counts by this share against what it shows of a fault. */
  pumpUpset: 0.25,
  /** A batch that raises the deposit velocity by this factor over another's lags, and lays thin beds that come and go. */
  coarseBatch: 1.05,
  /** What the balances then miss, as sigmas over their size: in an upset, until a stop is swept out, and at a front. */
  upsetSigma: 0.003,
  unsweptSigma: 0.03,
  frontSigma: 0.01,
};

/** From when a bed is seen until it is believed gone. */
export interface Episode {
  /** When it began, in milliseconds since 1970, and the bed's mean share of the bore over the last minutes. */
  readonly since: number;
  meanFraction: number;
}

/** A stored format: a field keeps its meaning, and a new one must be optional. */
export interface RegimeState {
  episode?: Episode;
  /** The line volumes that have been pumped since the last stop, and since a bed was last seen. */
  sinceStop: number;
  sinceBed: number;
  /** The flow over the last minutes, and the highest that this has lately been. */
  meanFlow: number;
  usualFlow: number;
  /** Two unlike batches meet in the line. */
  front: boolean;
  /** How far the line is from what the models describe well. 1 is far. */
  upset: number;
}

export interface Worth {
  /** The sigma of what it misses beyond the usual, as a share of its size. */
  readonly sigma: number;
  /** The shares by which it counts as evidence. */
  readonly onBeds: number;
  readonly onFaults: number;
  /** It holds one batch of slurry. */
  readonly plain: boolean;
}

/** How well the models describe the line as it runs now, and so what a step is worth as evidence. */
export class Regime {
  readonly state: RegimeState;

  constructor(
    private readonly believed: () => BedBelief,
    saved?: RegimeState,
  ) {
    this.state = saved ?? {
      sinceStop: Infinity,
      sinceBed: Infinity,
      meanFlow: NaN,
      usualFlow: 0,
      front: false,
      upset: 0,
    };
  }

  /** What a stop laid down has left the line. */
  get swept(): boolean {
    return this.state.sinceStop > T.sweptTransits;
  }

  /** The chance that no bed disturbs the line, nor what one took from the flow and gave back. */
  get clean(): number {
    return this.state.sinceBed > T.sweptTransits ? 1 - this.believed().shown : 0;
  }

  /** Solids may lie where the bank does not have them. */
  get unsettled(): boolean {
    const { grind } = this.believed();
    return this.clean === 0 || Math.max(...grind) > T.coarseBatch * Math.min(...grind);
  }

  /** How far a step counts as evidence on beds. */
  get onBeds(): number {
    const { upset } = this.state;
    const { fraction, visible } = this.believed();
    // Even a bed that hides shows once it is deep, and that rise is no knee.
    const hiding = fraction > T.deepBed && visible < 0.5;
    return this.swept && !hiding ? 1 / (1 + upset + upset * upset) : 0;
  }

  /** What one balance is worth in this step. Beds are uneven, so only the meters show another fault beside one. */
  worthOf({ kind, index }: Balance, { cells, holdSeconds }: Interval): Worth {
    if (kind === 'meter') return { sigma: 0, onBeds: 1, onFaults: 1, plain: false };
    const { upset } = this.state;
    const share = cells.share.subarray(index * CELLS, (index + 1) * CELLS);
    const [first, last] = [share.findIndex(Boolean), share.findLastIndex(Boolean)];
    const near = cells.concentration.subarray(Math.max(0, first - T.frontCells), last + 1 + T.frontCells);
    const front = hasFront(near);
    // Minutes that share one held reading are one piece of evidence.
    const doubted = (1 + (kind === 'pump' ? T.pumpUpset : 1) * upset) * Math.max(1, holdSeconds / T.heldSeconds);
    return {
      sigma: T.upsetSigma * upset * upset + (this.swept ? 0 : T.unsweptSigma) + (front ? T.frontSigma : 0),
      onBeds: front ? T.frontShare : 1,
      onFaults: (this.clean * (front && kind === 'pump' ? T.frontPumpShare : 1)) / doubted,
      plain: !front && near[0] > TUNING.contents.solidsFrom,
    };
  }

  /** Call before a step's rows. */
  begin({ flow, transits, seconds, steady, cells: { concentration } }: Interval): void {
    const { state } = this;
    const { fraction, probability } = this.believed();

    const [slow, leap] = [(T.slowShare * state.usualFlow) / Math.abs(flow) || 0, flow / state.meanFlow || 1];
    const stopped = (probability > 0.5 && slow > 1) || leap > T.restartRatio;
    state.front = hasFront(concentration);
    state.upset = Math.min(1000, slow ** 4 + (fraction / T.deepBed) ** 2 + ((leap - 1) / T.flowStep) ** 2);
    state.sinceStop = stopped ? 0 : state.sinceStop + transits;
    state.sinceBed = stopped || state.episode ? 0 : state.sinceBed + transits;
    state.meanFlow = state.meanFlow + smoothing(seconds, T.meanSeconds) * (flow - state.meanFlow) || flow;
    if (steady)
      state.usualFlow = Math.max(Math.abs(state.meanFlow), state.usualFlow * Math.exp(-seconds / T.usualSeconds));
  }

  /** Call once the step has changed the belief. */
  end({ steady, time, seconds }: Interval): void {
    const { state } = this;
    const { forming, shown, fraction } = this.believed();
    if (steady && forming > T.seen) state.episode ??= { since: time, meanFraction: 0 };
    if (steady && shown < T.gone) state.episode = undefined;
    if (state.episode)
      state.episode.meanFraction += smoothing(seconds, T.meanSeconds) * (fraction - state.episode.meanFraction);
  }
}

function hasFront(concentration: Float64Array): boolean {
  const most = Math.max(...concentration);
  return most > TUNING.contents.solidsFrom && Math.min(...concentration) < T.frontStep * most;
}
