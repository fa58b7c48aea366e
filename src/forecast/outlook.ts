// What looking ahead gives. Plain JSON in SI, as the API sends it. What is unknown is absent, and a time that ends in
// `_s` counts from the outlook's own `time`.
import type { Judgement, LimitAhead, OperatingWindow } from './judgement.ts';

/** Everything that follows from one snapshot, as things are or after some changes. */
export interface Outlook {
  readonly line: string;
  /** Event time of the snapshot, in milliseconds since 1970. */
  readonly time: number;
  /** How the line runs in this case. Flows here and below are as the meters count them. */
  readonly flow_m3_s: number;
  readonly feed_density_kg_m3: number;
  readonly feed_yield_stress_pa?: number;
  readonly outlet_pressure_pa?: number;
  /** Absent for a stopped line, unless the case gives a flow. */
  readonly forecast?: Forecast;
  readonly window?: OperatingWindow;
  readonly stop: StopOutlook;
  /** What the figures rest on that was neither measured nor configured. */
  readonly assumed: readonly Assumption[];
  readonly ranges: ChangeRanges;
}

/** The least and the most that each change may be on this line. */
export type ChangeRanges = Readonly<Record<keyof Changes, readonly [number, number]>>;

/** A what-if case that takes minutes or hours. Each change holds from now on, and they may be combined. */
export interface Changes {
  readonly flow_m3_s?: number;
  readonly feed_density_kg_m3?: number;
  /** Of a paste. */
  readonly feed_yield_stress_pa?: number;
  readonly outlet_pressure_pa?: number;
  /** Water goes in for this long, and then the feed. */
  readonly water_batch_s?: number;
  /** The length of stop that `StopOutlook.restart` is for. */
  readonly stop_s?: number;
}

/** The line over one transit. */
export interface Forecast extends Pick<Judgement, 'verdict' | 'margins'> {
  readonly horizon_s: number;
  /** From inlet to outlet, with two points at a station. */
  readonly envelope: readonly EnvelopeAhead[];
  /** From now to the horizon. */
  readonly steps: readonly StepAhead[];
  /** The whole line at some of those steps. */
  readonly pictures: readonly Picture[];
  /** From the outlet end. */
  readonly fronts: readonly FrontAhead[];
  /** Those of the margins that are `passed`. */
  readonly limits: readonly LimitAhead[];
}

export interface EnvelopeAhead {
  readonly at_m: number;
  readonly elevation_m: number;
  readonly max_pressure_pa: number;
  /** Pressures are absent on a line with no pressure sensor. None is under the vapour pressure. */
  readonly now_pa?: number;
  readonly highest_pa?: number;
  readonly lowest_pa?: number;
  /** The largest standard deviation of the pressure here. */
  readonly sigma_pa?: number;
  readonly least_margin?: number;
}

export interface StepAhead {
  readonly in_s: number;
  readonly flow_m3_s: number;
  readonly inlet_pressure_pa?: number;
  /** The highest pressure anywhere as a share of the limit there, and the lowest where the line must run full. */
  readonly pressure_share?: number;
  readonly lowest_pressure_pa?: number;
  readonly deposition_margin?: number;
}

/** Each list is by the points of the envelope. A margin is null where there are no solids. */
export interface Picture {
  readonly in_s: number;
  readonly pressure_pa?: readonly number[];
  readonly density_kg_m3: readonly number[];
  readonly deposition_margin: readonly (number | null)[];
  readonly fronts: readonly { readonly at_m: number; readonly density_behind_kg_m3: number }[];
}

export interface FrontAhead {
  readonly at_m: number;
  readonly density_ahead_kg_m3: number;
  readonly density_behind_kg_m3: number;
  /** At each station and probe that it has yet to pass, and last at the `outlet`. */
  readonly arrivals: readonly { readonly id: string; readonly at_m: number; readonly in_s: number }[];
}

/** A stop that begins now, or the one that is under way. */
export interface StopOutlook {
  /** At the points of `Forecast.envelope`, with the outlet shut at its present pressure. Absent with no pressures. */
  readonly standing?: {
    readonly pressures: readonly {
      readonly at_m: number;
      readonly pressure_pa: number;
      readonly max_pressure_pa: number;
    }[];
    /** The place nearest to its limit, and the lowest. */
    readonly highest: { readonly at_m: number; readonly pressure_pa: number; readonly limit_pa: number };
    readonly lowest: { readonly at_m: number; readonly pressure_pa: number; readonly limit_pa: number };
    /** The least outlet pressure that keeps the line full. Absent at an open outlet. */
    readonly full_from_pa?: number;
  };
  /** With any bed. */
  readonly solids_kg: number;
  /** Where solids lie on the bottom, or will. Absent for a gel with no bed in it. */
  readonly settled?: SettledSolids;
  readonly slopes: readonly SteepSlope[];
  /**
   * After the stop that was asked about, or else the present one, or else eight hours. For solids that settle, it
   * is given only where their weight and plugs alone are too much.
   */
  readonly restart?: Restart;
  /** The same after stops of several lengths. */
  readonly restarts: readonly Restart[];
  /** The longest stop after which the line restarts. Absent if no stop is known to be too long. */
  readonly longest_stop_s?: number;
  /** The stop after which a binder has set, by `slurry.settingTime`. */
  readonly sets_after_s?: number;
  /** Water that clears any solids out: at the present or usual flow, or at the advised one if that is too low. */
  readonly flush?: { readonly water_m3: number; readonly flow_m3_s?: number; readonly duration_s?: number };
  /** During a stop with solids: its length, and the time left until the longest stop or stopped-with-solids. */
  readonly stopped_s?: number;
  readonly time_left_s?: number;
  /** After a restart: until what settled has been swept out. Absent too while the flow is too low to do that. */
  readonly clean_in_s?: number;
}

export interface SettledSolids {
  /** All of the solids settle, or only a bed that is there already lies under a gel. */
  readonly from: 'settling' | 'bed';
  /** The solids in the bed that is there already. */
  readonly bed_kg: number;
  /** Where they lie deepest, if none slide. */
  readonly at_m: number;
  readonly bore_share: number;
  readonly depth_m: number;
  /** The flow that sweeps them out, the least time that takes, and whether the pipe and the pumps allow that flow. */
  readonly sweep?: { readonly flow_m3_s: number; readonly duration_s: number; readonly within_reach: boolean };
}

/** A steep length of pipe that holds solids. */
export interface SteepSlope {
  readonly from_m: number;
  readonly to_m: number;
  /** The steepest rise over length in it, without its sign. */
  readonly slope: number;
  readonly solids_kg: number;
  /** Its foot. */
  readonly collects_at_m: number;
  /** Where it is steep enough for the settled layer to slide: the length of bore that this would fill. */
  readonly plug_m?: number;
}

/** At the pump station that has the least to spare. */
export interface Restart {
  readonly after_s: number;
  readonly at_m: number;
  readonly gel_strength_pa: number;
  readonly pressure_pa: number;
  /** The discharge pressure at which the pipe reaches its limit somewhere, and the most that the pumps give. */
  readonly pipe_allows_pa: number;
  readonly pumps_allow_pa?: number;
  /** The figure is under both. Only a verdict of `kept` says that the figure can be relied on, too. */
  readonly possible: boolean;
  readonly verdict: 'kept' | 'passed' | 'unknown';
}

/** src/alarms/messages/assumptions.ts puts each into words. */
export type Assumption =
  | 'old-readings'
  | 'gel-strength'
  | 'pump-limit'
  | 'flush-allowance'
  | 'outlet-holds-pressure'
  | 'pumps-hold-flow'
  | 'pumps-hold-speed'
  | 'boosters'
  | 'contents'
  | 'concentration'
  | 'deposit-velocity'
  | 'yield-stress'
  | 'friction';

/** A what-if case that takes seconds: a valve shuts, pumps trip, or both. */
export interface SurgeCase {
  /** An end, a station's id, or metres from the inlet. */
  readonly close?: string | number;
  readonly over_s?: number;
  /** `all`, or the id of a pump or a station. */
  readonly trip?: string;
  /** By default the closing time and ten round trips of a wave. */
  readonly duration_s?: number;
}

export interface SurgeOutlook {
  readonly line: string;
  readonly time: number;
  readonly duration_s: number;
  /** The pipe is not overloaded, the column holds, and no disc bursts. */
  readonly safe: boolean;
  /** False if the worst may come after `duration_s`. */
  readonly peaked: boolean;
  readonly column_parts: boolean;
  /** Piston pumps are still pushing against a shut valve at the end. */
  readonly keeps_filling: boolean;
  /** The ids of the reliefs that open. */
  readonly reliefs_opened: readonly string[];
  /** What the inlet was taken to do: act as the config's pumps, or with none there, keep its flow or its pressure. */
  readonly inlet: 'pumps' | 'flow' | 'pressure';
  readonly highest: { readonly at_m: number; readonly pressure_pa: number; readonly limit_pa: number };
  readonly lowest: { readonly at_m: number; readonly pressure_pa: number; readonly limit_pa: number };
  readonly envelope: readonly EnvelopeAhead[];
  /** Pressures at both ends, thinned to a few hundred steps. */
  readonly steps: readonly { readonly in_s: number; readonly inlet_pa: number; readonly outlet_pa: number }[];
}

/** A stop that an operator or the `planned-stop` tag has declared. */
export interface PlannedStopView {
  readonly by: 'operator' | 'tag';
  readonly user?: string;
  readonly reason?: string;
  /** Event time at which an operator's declaration lapses. */
  readonly until?: number;
  readonly phase: 'declared' | 'stopped' | 'restarting';
}
