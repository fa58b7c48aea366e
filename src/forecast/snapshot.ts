import { boreArea, type Control, type Line } from '../physics/line.ts';

/**
 * One line at one instant, with all that has been learned about it: everything that looking ahead needs beside the
 * `Line` itself. Plain data in SI. Flows are as the meters count them.
 */
export interface Snapshot {
  /** In milliseconds since 1970. */
  readonly time: number;
  /** No readings have arrived since. */
  readonly silent?: boolean;
  /** Its pressures come from the config's figures, and none was measured. */
  readonly nominal?: boolean;
  /** From the inlet to the outlet in use, with two at a station. Segment i runs from point i to i + 1. */
  readonly points: readonly SnapshotPoint[];
  readonly segments: readonly SnapshotSegment[];
  /** Densities as they entered, from the inlet on, in cells that each took the same volume to pump in. */
  readonly contents: readonly number[];
  /** The density of what is entering. */
  readonly feed: number;
  /** A paste's yield stress: that for which the learned friction stands, in the feed, and in equal cells from the inlet on. */
  readonly paste?: { readonly usual: number; readonly feed: number; readonly cells: readonly number[] };
  /** The least solids fraction that counts as slurry, and not as the density sensor's error on water. */
  readonly solidsFrom: number;
  readonly fronts: readonly { readonly at: number; readonly densityAhead: number; readonly densityBehind: number }[];
  /** Zero in a stopped line. `usualFlow` is then what it ran at, or zero if that was never seen. */
  readonly flow: number;
  readonly usualFlow: number;
  /** True volume over metered volume. */
  readonly volumeScale: number;
  /** By sensor, for pump speeds and valve states. NaN where unknown. */
  readonly readings: readonly number[];
  /** The deposit velocity over the config's, and what alarms multiply that by. */
  readonly depositFactor: number;
  readonly depositAllowance: number;
  /** The standard deviation of the deposit velocity, as a share of it. */
  readonly depositSigma: number;
  /** The mean share of the bore that a settled bed takes. */
  readonly bedFraction: number;
  /** A bed that the sensors show, from whatever cause. */
  readonly bed?: SnapshotBed;
  /** Standard deviations of friction, as shares of it. */
  readonly frictionSigma: { readonly water: number; readonly slurry: number };
  /** The same of how steady running varies, as shares: of the flow, the carrier's density, and the outlet's limit. */
  readonly variation: { readonly flow: number; readonly feed: number; readonly outlet: number };
  /** What the outlet has been seen to hold by itself. */
  readonly outletHolds?: Control['outlet'];
  /** The share of the line whose density was measured as it entered. */
  readonly measuredShare: number;
  /** Seconds for which the line has stood, if it is stopped. */
  readonly stoppedFor?: number;
  /** The share of the line in which what settled at the last stop has yet to be swept out. */
  readonly unswept: number;
}

export interface SnapshotBed {
  /** Where it is deepest, and its share of the bore there. */
  readonly at: number;
  readonly deepest: number;
  /** kg of solids in all of it. */
  readonly mass: number;
  readonly probability?: number;
  readonly trend: 'growing' | 'steady' | 'clearing';
  /** The flow from which it would be swept out. */
  readonly clearingFlow: number;
}

export interface SnapshotPoint {
  readonly at: number;
  readonly elevation: number;
  readonly maxPressure: number;
  /** NaN at every point of a line whose pressures are not known. */
  readonly pressure: number;
  readonly sigma: number;
}

export interface SnapshotSegment {
  /** An index into `Line.sections`. */
  readonly section: number;
  /** Its flow over the inlet's. Water that joins raises it, and thins the contents. */
  readonly flowRatio: number;
  readonly friction: LearnedFriction;
  /** Pa by which its loss may be wrong, because no sensor saw its contents enter. */
  readonly doubt: number;
  /** It may run part full, so that the pressures at its ends say nothing of its loss. */
  readonly slack: boolean;
  /** At a booster that is slowed to hold its suction: the Pa that it would add at the speed in `readings`. */
  readonly fullRise?: number;
}

/**
 * Friction against the nominal one. With u the solids fraction over an ordinary one, the fluid term is
 * multiplied by `water` + (`loaded` + `rate` ln(V/an ordinary speed)) u + `squared` u², and the other by `solids`.
 */
export interface LearnedFriction {
  readonly water: number;
  readonly loaded: number;
  readonly squared: number;
  readonly rate: number;
  readonly solids: number;
}

export const NOMINAL_FRICTION: LearnedFriction = { water: 1, loaded: 0, squared: 0, rate: 0, solids: 1 };

/** A snapshot with the line that it is of. */
export interface LineSnapshot {
  readonly line: Line;
  readonly snapshot: Snapshot;
}

/** By point: the true volume that is pumped in while something travels there from the inlet. */
export function travelVolumes(line: Line, { points, segments }: Pick<Snapshot, 'points' | 'segments'>): Float64Array {
  const volumes = new Float64Array(points.length);
  segments.forEach(({ section, flowRatio }, i) => {
    const volume = boreArea(line.sections[section].diameter) * (points[i + 1].at - points[i].at);
    volumes[i + 1] = volumes[i] + volume / flowRatio;
  });
  return volumes;
}
