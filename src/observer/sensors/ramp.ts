import { TUNING } from '../../tuning.ts';

const T = {
  /** A ramp makes progress in steps of this share of the usual speed, which is beyond a smoothed meter's noise. */
  step: 0.03,
  /** A start may be this many times slower than a stop, as pumps at their limit sweep out what settled. */
  slowerStart: 3,
  /** Under this share of the usual speed, a line may take so many s over a step: it drains, or its valves move. */
  creepShare: 0.2,
  creepSeconds: 180,
  /** A fall of over this share, at a rate that would stop the line within so many s, is nobody's intention. */
  abruptShare: 0.3,
  abruptSeconds: 30,
};

/** A steady fall of the flow towards a stop, or its rise from one. */
export interface Ramp {
  direction: 'down' | 'up' | 'none';
  /** In m/s: where it began, and where it made its last step. */
  from: number;
  mark: number;
  /** Seconds since each of those. */
  lasted: number;
  paused: number;
  abrupt: boolean;
}

export interface RampProgress {
  readonly speed: number;
  readonly usualSpeed: number;
  readonly still: boolean;
  readonly stopped: boolean;
  /** Seconds that a wave takes to the far end and back. */
  readonly roundTrip: number;
}

export function newRamp(speed: number, direction: Ramp['direction'] = 'none'): Ramp {
  return { direction, from: speed, mark: speed, lasted: 0, paused: 0, abrupt: false };
}

/** The longest that a line may take to stop, or to get back to its rate. */
export function rampSeconds(roundTrip: number): number {
  return TUNING.plannedStop.rampSeconds + TUNING.plannedStop.rampTrips * roundTrip;
}

/** The ramp as it is some seconds later. It ends as soon as the flow lingers. */
export function followRamp(ramp: Ramp, progress: RampProgress, seconds: number): Ramp {
  const { speed, still, stopped, roundTrip } = progress;
  if (stopped || (still && !ramp.abrupt && ramp.direction !== 'none')) return newRamp(speed, 'up');
  const scale = progress.usualSpeed || TUNING.line.ordinarySpeed;
  const rising = ramp.direction === 'up';
  const stepSeconds = T.step * rampSeconds(roundTrip) * (rising ? T.slowerStart : 1);
  const patience = Math.max(stepSeconds, speed < T.creepShare * scale ? T.creepSeconds : 0);
  const gained = (rising ? speed - ramp.mark : ramp.mark - speed) / scale;
  const stepped = gained >= T.step * Math.max(1, seconds / patience);
  const paused = stepped ? 0 : ramp.paused + seconds;
  const lasted = ramp.direction === 'none' ? seconds : ramp.lasted + seconds;
  if (!(paused <= patience) || lasted > rampSeconds(roundTrip) || Number.isNaN(gained)) return newRamp(speed);
  const fallen = (ramp.from - speed) / scale;
  return {
    direction: stepped && !rising ? 'down' : ramp.direction,
    from: ramp.from,
    mark: stepped ? speed : ramp.mark,
    lasted,
    paused,
    abrupt: ramp.abrupt || fallen > Math.max(T.abruptShare, lasted / T.abruptSeconds),
  };
}
