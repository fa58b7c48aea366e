import type { Line, Pump } from '../../physics/line.ts';
import { isRunning } from '../../physics/pump/train.ts';
import type { Readings } from '../../physics/sensor.ts';
import { smoothing } from '../../physics/smoothing.ts';
import { secondsBetween } from '../../physics/time.ts';
import type { Gauges } from '../sensors/instruments.ts';
import type { Operation } from '../sensors/operation.ts';
import { speedRatioOf, suctionOf } from './duty.ts';

const T = {
  /** s over which a pump's highest speed is remembered, and of its two means. */
  levelSeconds: 300,
  recentSeconds: 30,
  quickSeconds: 3,
  /** A tripped pump is under this share of its speed, and this far under its recent mean. A ramp of over a minute is not. */
  downShare: 0.5,
  fallShare: 0.4,
  /** It may be tripping while it slows at a rate that would stop it within so many s. */
  slowingSeconds: 45,
  /** A line under this share of its usual speed has been turned down already, and its pumps may be switched off. */
  atRateShare: 0.6,
  /** Within so many s the line must lose this share of its flow, or the pump this of its pressure. Else a tag has failed. */
  confirmSeconds: 90,
  flowShare: 0.05,
  riseShare: 0.25,
  /** A pump at the same place takes over if it started this many s after the other, and at most so many before its stop. */
  laterSeconds: 60,
  changeoverSeconds: 900,
  /** s of running after a restart, in which the pumps' controllers settle. */
  restartSeconds: 120,
  /** s of running without the pump, after which that is the line's new state. */
  withoutSeconds: 1800,
};

/** One pump's speed, in any unit, and the pressure that it adds. */
interface Drive {
  level: number;
  recent: number;
  quick: number;
  rise: number;
  /** When it was last seen to start. Absent if it has run since monitoring began. */
  startedAt?: number;
}

/** Pumps that were lost together, from then until the line is back at its rate. */
export interface Trip {
  /** Their ids. */
  pumps: string[];
  readonly time: number;
  /** The line's speed before, in m/s. */
  readonly speed: number;
  /** Flow or pressure bears the pumps' own tags out. */
  confirmed: boolean;
  /** They all run again. */
  restarted: boolean;
  /** Seconds for which the line has run without a break, since the trip or the restart. */
  runningFor: number;
}

/** A stored format. */
export interface TripsState {
  /** By pump id. */
  readonly drives: Partial<Record<string, Drive>>;
  trip?: Trip;
  /** The id of a pump that is losing speed fast, which may prove to be a trip. */
  slowing?: string;
}

/** Tells a pump that trips or is switched off under load from one that is ramped down, or changed for a standby. */
export class Trips {
  private readonly own: TripsState;

  constructor(
    private readonly line: Line,
    private readonly gauges: Gauges,
    private readonly operation: Omit<Operation, 'update'>,
    saved?: TripsState,
  ) {
    this.own = saved ?? { drives: {}, trip: undefined, slowing: undefined };
  }

  get state(): Readonly<TripsState> {
    return this.own;
  }

  /** Call with each frame, before the operating state has seen it. `matters` says whether the line holds solids, with no stop declared. */
  update(time: number, seconds: number, matters: () => boolean): void {
    const { own } = this;
    const { speed: lineSpeed, usualSpeed } = this.operation.state;
    const underLoad = lineSpeed > T.atRateShare * usualSpeed || own.slowing !== undefined || own.trip !== undefined;
    own.slowing = undefined;
    for (const pump of this.line.pumps) {
      const speed = this.speedOf(pump);
      if (Number.isNaN(speed) || (own.trip?.pumps.includes(pump.id) && !own.trip.restarted)) continue;
      const rise = this.riseOf(pump);
      const drive = (own.drives[pump.id] ??= { level: speed, recent: speed, quick: speed, rise });
      if (seconds === 0) drive.recent = drive.quick = speed;
      if (speed > 0 && drive.quick < (1 - T.fallShare) * speed) drive.startedAt = time;
      const slowing = (drive.quick - speed) / Math.max(T.quickSeconds, seconds) > drive.level / T.slowingSeconds;
      const down = speed < T.downShare * drive.level && drive.recent - speed > T.fallShare * drive.level;
      if ((slowing || down) && underLoad && matters()) {
        own.slowing = pump.id;
        if (down && !this.isReplaced(pump, time)) {
          this.note(pump, time);
          continue;
        }
      }
      drive.level = Math.max(speed, drive.level + smoothing(seconds, T.levelSeconds) * (speed - drive.level));
      drive.recent += smoothing(seconds, T.recentSeconds) * (speed - drive.recent);
      drive.quick += smoothing(seconds, T.quickSeconds) * (speed - drive.quick);
      drive.rise = Number.isNaN(drive.rise)
        ? rise
        : drive.rise + smoothing(seconds, T.levelSeconds) * (rise - drive.rise);
    }
    if (own.trip && this.isOver(own.trip, time, seconds)) {
      for (const id of own.trip.restarted ? [] : own.trip.pumps) own.drives[id] = undefined;
      own.trip = undefined;
    }
  }

  private note({ id }: Pump, time: number): void {
    const { own } = this;
    const { speed, trend } = this.operation.state;
    if (own.trip && !own.trip.restarted) own.trip.pumps = [...own.trip.pumps, id];
    else
      own.trip = {
        pumps: [id],
        time,
        speed: Math.max(speed, trend),
        confirmed: false,
        restarted: false,
        runningFor: 0,
      };
  }

  private isOver(trip: Trip, time: number, seconds: number): boolean {
    const { operation, own } = this;
    const lost = this.line.pumps.filter((pump) => trip.pumps.includes(pump.id) && !this.isReplaced(pump, trip.time));
    trip.confirmed ||=
      operation.state.speed < (1 - T.flowShare) * trip.speed ||
      lost.some((pump) => this.riseOf(pump) < (1 - T.riseShare) * (own.drives[pump.id]?.rise ?? NaN));
    if (!trip.restarted && lost.every((pump) => this.speedOf(pump) > T.downShare * (own.drives[pump.id]?.level ?? 0))) {
      [trip.restarted, trip.runningFor] = [true, 0];
      for (const id of trip.pumps) own.drives[id] = undefined;
    }
    trip.runningFor = operation.flowing ? trip.runningFor + seconds : 0;
    if (!trip.confirmed) return trip.restarted || secondsBetween(trip.time, time) > T.confirmSeconds;
    return trip.restarted
      ? trip.runningFor > T.restartSeconds && !operation.ramping
      : trip.runningFor > T.withoutSeconds;
  }

  private isReplaced(pump: Pump, stoppedAt: number): boolean {
    const startOf = ({ id }: Pump): number => this.own.drives[id]?.startedAt ?? -Infinity;
    return this.line.pumps.some(
      (other) =>
        other !== pump &&
        other.at === pump.at &&
        this.speedOf(other) > 0 &&
        secondsBetween(startOf(pump), startOf(other)) > T.laterSeconds &&
        secondsBetween(startOf(other), stoppedAt) < T.changeoverSeconds,
    );
  }

  /** The latest readings, since a cycle's means would come after the surge that a trip explains. */
  private readonly read: Readings = (sensor) => {
    const { usable, value } = this.gauges.gauges[sensor];
    return usable ? value : NaN;
  };

  /** Zero for a pump that stands, and NaN if nothing says. */
  private speedOf(pump: Pump): number {
    const running = isRunning(pump, this.read);
    if (running === false) return 0;
    if (pump.type === 'piston') return this.read(pump.strokes);
    return pump.speed !== undefined || running ? speedRatioOf(pump, this.read) : NaN;
  }

  private riseOf(pump: Pump): number {
    if (pump.type === 'piston') return NaN;
    const suction = suctionOf(this.line, pump);
    return this.read(pump.discharge) - (suction === undefined ? 0 : this.read(suction));
  }
}
