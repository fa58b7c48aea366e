import { smoothing } from '../../physics/smoothing.ts';
import { followRamp, newRamp, type Ramp } from './ramp.ts';

const T = {
  /** The line stands under this speed in m/s, or this share of its usual speed, and moves again at twice that. */
  standstillSpeed: 0.04,
  standstillShare: 0.03,
  /** s of standstill that make a stop. A cavitating pump lets the flow touch zero again and again. */
  stopSeconds: 60,
  /** Speed is rising or falling when it is this share away from its mean over so many s. */
  ramp: 0.1,
  trendSeconds: 60,
  /** A falling speed is a stop in the making under this share of the usual one. */
  stoppingShare: 0.7,
  /** s over which the usual speed is remembered, and the present one is smoothed. */
  usualSeconds: 1800,
  smoothSeconds: 3,
  /** s after a dump valve shuts or a pig arrives before the balances are trusted again. */
  settleSeconds: 180,
};

export type OperatingState = 'running' | 'starting' | 'stopping' | 'stopped' | 'flushing';

/** What the operating state is told. */
export interface Motion {
  /** The highest speed at any meter, in m/s, so that a burst or a plug is not taken for a stop. NaN if unknown. */
  readonly speed: number;
  readonly pumpRunning: boolean | undefined;
  readonly dumpValveOpen: boolean | undefined;
  readonly pigInLine: boolean | undefined;
  /** Water is going in, and solids are still in the line. */
  readonly flushing: boolean;
  /** Seconds that a wave takes to the far end and back. */
  readonly roundTrip: number;
}

export interface OperationState {
  mode: OperatingState;
  /** Seconds in this mode. */
  duration: number;
  /** Seconds for which the line has stood still. */
  stillFor: number;
  /** In m/s: as it normally runs, which is zero until it has run, now, and over the last minute. */
  usualSpeed: number;
  speed: number;
  trend: number;
  /** Seconds since a dump valve was last open, and since a pig was last in the line. */
  sinceDump: number;
  sincePig: number;
  ramp: Ramp;
}

/** What the line is doing. */
export class Operation {
  private readonly own: OperationState;

  constructor(saved?: Partial<OperationState>) {
    const speeds = { usualSpeed: 0, speed: NaN, trend: NaN };
    this.own = {
      mode: 'running',
      duration: 0,
      stillFor: 0,
      ...speeds,
      sinceDump: Infinity,
      sincePig: Infinity,
      ramp: newRamp(NaN),
      ...saved,
    };
  }

  get state(): Readonly<OperationState> {
    return this.own;
  }

  /** The line is at its rate, on slurry or on water. */
  get flowing(): boolean {
    return this.own.mode === 'running' || this.own.mode === 'flushing';
  }

  /** The line is at rest or near it, which may quieten a healthy sensor. */
  get still(): boolean {
    return !this.flowing || this.own.stillFor > 0;
  }

  /** The flow is passing to or from a stop in an orderly way, whether or not anyone has declared one. */
  get ramping(): boolean {
    return this.own.ramp.direction !== 'none' && !this.own.ramp.abrupt;
  }

  get dumping(): boolean {
    return this.own.sinceDump < T.settleSeconds;
  }

  get pigging(): boolean {
    return this.own.sincePig < T.settleSeconds;
  }

  /** With no time since the last call, it takes the speed as it finds it. */
  update(motion: Motion, seconds: number): void {
    const { own } = this;
    own.sinceDump = motion.dumpValveOpen ? 0 : own.sinceDump + seconds;
    own.sincePig = motion.pigInLine ? 0 : own.sincePig + seconds;
    if (Number.isNaN(motion.speed)) return;
    const first = Number.isNaN(own.speed);
    if (first || seconds === 0) own.speed = own.trend = motion.speed;
    own.speed += smoothing(seconds, T.smoothSeconds) * (motion.speed - own.speed);
    own.trend += smoothing(seconds, T.trendSeconds + seconds) * (own.speed - own.trend);
    const limit = Math.max(T.standstillSpeed, T.standstillShare * own.usualSpeed);
    const still = own.speed < (own.mode === 'stopped' ? 2 : 1) * limit;
    own.stillFor = still ? own.stillFor + seconds : 0;

    const next = still && first ? 'stopped' : this.next(motion, still);
    own.duration = next === own.mode ? own.duration + seconds : 0;
    own.mode = next;
    const { speed, usualSpeed } = own;
    const progress = { speed, usualSpeed, still, stopped: next === 'stopped', roundTrip: motion.roundTrip };
    own.ramp = followRamp(own.ramp, progress, seconds);
    if (!this.flowing) return;
    own.usualSpeed += (own.usualSpeed === 0 ? 1 : Math.min(1, seconds / T.usualSeconds)) * (own.speed - own.usualSpeed);
  }

  private next({ pumpRunning, flushing }: Motion, still: boolean): OperatingState {
    const { mode, speed, trend, stillFor, usualSpeed, duration } = this.own;
    if (still) return mode === 'stopped' || stillFor >= T.stopSeconds ? 'stopped' : 'stopping';
    // With the pumps off, what moves in a stopped line is only sloshing.
    if (pumpRunning === false) return mode === 'stopped' ? mode : 'stopping';
    if (mode === 'stopped') return 'starting';
    const rising = speed > (1 + T.ramp) * trend;
    const falling = speed < (1 - T.ramp) * trend;
    if (falling && (mode === 'stopping' || speed < T.stoppingShare * usualSpeed)) return 'stopping';
    if (!this.flowing && rising) return 'starting';
    if (!this.flowing && duration < T.trendSeconds) return mode;
    return flushing ? 'flushing' : 'running';
  }
}
