import { smoothing } from '../../physics/smoothing.ts';
import { STEP_SECONDS, type Interval } from './interval.ts';
import type { KalmanFilter, Move } from './kalman.ts';
import { learnLevel, newLevel, type NoiseLevel } from './noise.ts';
import type { StateVector } from './state-vector.ts';

const T = {
  /** How the feed wanders about the ore: the sigma at first and its bounds, and the seconds that a departure lasts. */
  feed: { first: 0.12, bounds: [0.02, 0.4], memory: 3 * 3600 },
  viscosity: { first: 0.01, bounds: [0.001, 0.04], memory: 4 * 3600 },
  /** A feed that has been moving one way may go on by this many times as much, up to that share in a step. */
  burst: 1.5,
  mostBurst: 0.25,
  burstSeconds: 240,
} as const;

const NAMES = ['feed', 'viscosity'] as const;
type Name = (typeof NAMES)[number];

export interface ProcessNoiseState extends Record<Name, NoiseLevel> {
  /** The mean correction of the feed in a step, over the last minutes. */
  drift: number;
}

/** The two states that wander for the whole line, each as a Gauss–Markov process whose size is learned. */
export class ProcessNoise {
  readonly state: ProcessNoiseState;
  /** Each one's value and variance before the measurements of this step. */
  private prior: readonly (readonly [number, number])[] = [];

  constructor(
    private readonly kalman: KalmanFilter,
    private readonly shared: StateVector['shared'],
    saved?: ProcessNoiseState,
  ) {
    this.state = saved ?? { feed: newLevel(T.feed.first), viscosity: newLevel(T.viscosity.first), drift: 0 };
  }

  /** Applies its part of a time update, and returns the moves. */
  predict(seconds: number): Move[] {
    const { kalman, shared, state } = this;
    const [feed, viscosity] = NAMES.map((name) => Math.exp(-seconds / T[name].memory));
    const moves = [
      { to: shared.feed, states: [shared.feed, shared.ore], slopes: [feed, 1 - feed] },
      { to: shared.viscosity, states: [shared.viscosity], slopes: [viscosity] },
    ];
    for (const move of moves) kalman.apply(move);
    const burst = Math.min(T.mostBurst, T.burst * Math.abs(state.drift)) * Math.min(1, seconds / STEP_SECONDS);
    kalman.widen(shared.feed, Math.sqrt(state.feed.variance * (1 - feed * feed) + burst * burst));
    kalman.widen(shared.viscosity, Math.sqrt(state.viscosity.variance * (1 - viscosity * viscosity)));
    this.prior = NAMES.map((name) => [kalman.values[shared[name]], kalman.sigma(shared[name]) ** 2]);
    return moves;
  }

  /** Call after the measurements. `weight` is how far this step shows the line's usual noise. */
  learn({ seconds }: Interval, weight: number): void {
    const { kalman, shared, state } = this;
    NAMES.forEach((name, i) => {
      const [value, variance] = this.prior[i];
      const [moved, gained] = [kalman.values[shared[name]] - value, variance - kalman.sigma(shared[name]) ** 2];
      if (gained > 0) learnLevel(state[name], moved / Math.sqrt(gained), 1, weight, T[name].bounds);
      if (name === 'feed' && seconds > 0)
        state.drift += smoothing(seconds, T.burstSeconds) * ((moved * STEP_SECONDS) / seconds - state.drift);
    });
  }
}
