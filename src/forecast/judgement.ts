// What `judge` gives. Plain JSON in SI, as the API sends it. Flows are as the meters count them.

export interface Judgement {
  /**
   * The worst state of any limit. In place of `kept`, it is `unknown` with no pressures or no new readings, and
   * `recovering` while the alarm of a limit has yet to clear.
   */
  readonly verdict: LimitAhead['state'] | 'unknown' | 'recovering';
  /** Every limit that applies: those that are passed first, and the soonest of them first. */
  readonly margins: readonly LimitAhead[];
  readonly window: OperatingWindow;
}

export type Limit =
  | 'overpressure'
  | 'slack-flow'
  | 'low-suction'
  | 'deposition'
  | 'bed'
  | 'laminar-flow'
  | 'thin-paste'
  | 'pump-pressure'
  | 'pump-flow';

/** One limit over a transit, at the place where it is first passed beyond doubt, or else where it has least to spare. */
export interface LimitAhead {
  readonly limit: Limit;
  /** It is `possible` where the best estimate passes it by less than the uncertainty. */
  readonly state: 'kept' | 'possible' | 'passed';
  readonly at_m: number;
  /** When it is first passed, which is 0 if it already is or never will be, and when it is worst. */
  readonly in_s: number;
  readonly worst_in_s: number;
  /** In Pa or m³/s, or for deposition as a margin. A slack line's worst is what a full pipe would have. */
  readonly worst: number;
  readonly allowed: number;
  /** What the worst has to spare, which is under zero where it passes, and the standard deviation of that. */
  readonly margin: number;
  readonly sigma: number;
  /** For a bed: the chance that there is one. */
  readonly probability?: number;
  /** What moves to bring it about. Absent where the limit is passed from the start. */
  readonly cause?: {
    readonly batch: 'slurry' | 'water' | 'denser' | 'lighter' | 'stiffer' | 'softer';
    readonly on: 'climb' | 'descent' | 'level';
  };
  /** Absent where no one change keeps the line inside all of its limits. */
  readonly remedy?: Remedy;
}

/** The smallest change of one setting that prevents it, with an allowance for the forecast's error. */
export interface Remedy {
  readonly change: 'outlet-pressure' | 'flow' | 'feed-density' | 'feed-yield-stress';
  /** In Pa, m³/s or kg/m³. */
  readonly from: number;
  readonly to: number;
  /** It must be made by then. */
  readonly within_s: number;
  /** Where it would pass another limit at other times: it is only for the time between these two. */
  readonly between_s?: readonly [number, number];
}

/** The flows that suit what is in the line and what is coming. `lowest` may be above `highest`: then none does. */
export interface OperatingWindow {
  /** Absent with no solids. It includes the margin at which deposition-risk is raised. */
  readonly lowest?: {
    readonly flow_m3_s: number;
    readonly at_m: number;
    readonly set_by: Limit;
  };
  /** The flow to raise to: the lowest with an allowance for error and variation, as far as the highest leaves room. */
  readonly advised_m3_s?: number;
  /** Zero where no flow keeps that limit. */
  readonly highest?: { readonly flow_m3_s: number; readonly at_m: number; readonly set_by: 'pipe' | 'pumps' };
  /** Between the two. The energy is hydraulic, for each kilogram of solids, there and at the present flow. */
  readonly least_energy?: { readonly flow_m3_s: number; readonly energy_j_kg: number; readonly now_j_kg: number };
  /** On centrifugal pumps at their present speed: once this share of head is lost, flow falls to here and collapses. */
  readonly runaway?: { readonly flow_m3_s: number; readonly head_reserve: number };
}
