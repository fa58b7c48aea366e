import { smoothing } from '../../physics/smoothing.ts';
import { STEP_SECONDS } from './balance.ts';
import type { Interval } from './interval.ts';
import type { KalmanFilter, Move } from './kalman.ts';
import { Correction, learnLevel, newLevel, type NoiseLevel } from './noise.ts';
import type { Innovation } from './rows.ts';
import type { StateVector } from './state-vector.ts';

const T = {
  /** How the feed wanders about the ore: the sigma at first and its bounds, and the seconds that a departure lasts. */
  feed: { first: 0.12, bounds: [0.02, 0.4], memory: 3 * 3600 },
  viscosity: { first: 0.01, bounds: [0.001, 0.04], memory: 4 * 3600 },
  /** What all spans miss alike for a moment, as when flow or density swings faster than it is read. */
  common: { first: 0.005, bounds: [0.0002, 0.1], memory: 60 },
  /** A feed that has been moving one way may go on by this many times as much, up to that share in a step. */
  burst: 0.5,
  mostBurst: 0.25,
  burstSeconds: 240,
} as const;

const NAMES = ['feed', 'viscosity', 'common'] as const;
type Name = (typeof NAMES)[number];

export interface ProcessNoiseState extends Record<Name, NoiseLevel> {
  /** The mean correction of the feed in a step, over the last minutes. */
  drift: number;
}

/** The states that wander for the whole line, each as a Gauss–Markov process whose size is learned. */
export class ProcessNoise {
  readonly state: ProcessNoiseState;
  private readonly corrections = NAMES.map(() => new Correction());
  /** The feed before the measurements of this step. */
  private feed = 0;

  constructor(
    private readonly kalman: KalmanFilter,
    private readonly shared: StateVector['shared'],
    saved?: ProcessNoiseState,
  ) {
    this.state = saved ?? {
      feed: newLevel(T.feed.first),
      viscosity: newLevel(T.viscosity.first),
      common: newLevel(T.common.first),
      drift: 0,
    };
  }

  /** Applies its part of a time update, and returns the moves. */
  predict(seconds: number): Move[] {
    const { kalman, shared, state } = this;
    const [feed, viscosity, common] = NAMES.map((name) => Math.exp(-seconds / T[name].memory));
    const moves = [
      { to: shared.feed, states: [shared.feed, shared.ore], slopes: [feed, 1 - feed] },
      { to: shared.viscosity, states: [shared.viscosity], slopes: [viscosity] },
      { to: shared.common, states: [shared.common], slopes: [common] },
    ];
    for (const move of moves) kalman.apply(move);
    const burst = Math.min(T.mostBurst, T.burst * Math.abs(state.drift)) * Math.min(1, seconds / STEP_SECONDS);
    kalman.widen(shared.feed, Math.sqrt(state.feed.variance * (1 - feed * feed) + burst * burst));
    kalman.widen(shared.viscosity, Math.sqrt(state.viscosity.variance * (1 - viscosity * viscosity)));
    kalman.widen(shared.common, Math.sqrt(state.common.variance * (1 - common * common)));
    this.feed = kalman.values[shared.feed];
    return moves;
  }

  /** Takes a row's innovation, with a gain that had been made so many times smaller. */
  note(gain: Float64Array, inflation: number, innovation: Innovation): void {
    NAMES.forEach((name, i) => this.corrections[i].add(gain[this.shared[name]] * inflation, innovation));
  }

  /** Ends a step. `weight` is how far it shows the line's usual noise, and `white` the share of that which is white. */
  learn({ seconds }: Interval, weight: number, white: number): void {
    const { kalman, shared, state } = this;
    NAMES.forEach((name, i) => {
      const z = this.corrections[i].take();
      if (Number.isFinite(z)) learnLevel(state[name], z, name === 'common' ? white - 1 : white, weight, T[name].bounds);
    });
    const moved = ((kalman.values[shared.feed] - this.feed) * STEP_SECONDS) / seconds || 0;
    state.drift += smoothing(seconds, T.burstSeconds) * (moved - state.drift);
  }
}
