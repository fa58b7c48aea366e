import type { Alarm } from '../../alarms/alarm.ts';
import type { PlannedStopView } from '../../forecast/outlook.ts';
import type { Lapse } from '../../alarms/messages/lapses.ts';
import type { TunedValue } from '../../observer/estimate/estimate.ts';
import type { Knowledge } from '../../observer/estimate/knowledge.ts';
import type { SensorKind } from '../../physics/line.ts';
import type { LabProperty } from '../../physics/sensor.ts';
import type { LabResultView, OutletView, StationView } from './plant-view.ts';
import type { PumpStationView } from './pump-station-view.ts';
import type { Metrics } from './results.ts';

export type { Knowledge, TunedValue };

/** A picture of one line now, for people. Plain JSON in SI; what is unknown is absent. */
export interface LineView {
  readonly id: string;
  readonly length_m: number;
  /** Event time of the estimate, in milliseconds since 1970. Absent before the first sample. */
  readonly time?: number;
  /** Nothing is arriving, so all that follows is old. */
  readonly silent: boolean;
  /** The estimate at `time`, in the layout of the metric tables. */
  readonly rows?: Metrics['rows'];
  /** The flow as the meters count it, which is what advice is given in. */
  readonly metered_flow_m3_s?: number;
  /** From inlet to outlet, with two points at a station. */
  readonly profile: readonly ProfileView[];
  readonly sensors: readonly SensorView[];
  readonly probes: readonly { readonly id: string; readonly at_m: number }[];
  readonly stations: readonly StationView[];
  /** Empty for a line that always discharges at its end. */
  readonly outlets: readonly OutletView[];
  /** Newest first. */
  readonly lab_results: readonly LabResultView[];
  readonly pumps: readonly PumpView[];
  readonly pump_stations: readonly PumpStationView[];
  readonly tuning: readonly TunedValue[];
  readonly alarms: readonly Alarm[];
  readonly planned_stop?: PlannedStopView;
  readonly min_pressure_pa: number;
  /** The margin under which deposition-risk is raised. */
  readonly margin_limit: number;
  readonly carrier_density_kg_m3: number;
  /** Whether each thing can be watched now. `REASONS` puts a reason into words. Absent before the first sample. */
  readonly knowledge?: Readonly<Record<'flow' | 'contents' | 'deposition' | 'beds' | 'leak', Knowledge>>;
  /** What could not be watched, and the sensors that were not fully used, since the first start. */
  readonly lapses: readonly LapseView[];
  /** Short falls of the flow, which often come before a choke: in the last five minutes, and since the first start. */
  readonly flow_dips: { readonly recent: number; readonly total: number };
  /** Rows that were dropped whole since the first start, as several of their readings were wrong at once. */
  readonly corrupt_rows: number;
  /** It is laminar by design, and is run by its yield stress. */
  readonly paste?: boolean;
  /** Absent on a line that carries no solids. */
  readonly deposit_evidence?: DepositEvidenceView;
}

export type LapseView = Lapse & {
  /** Seconds in all and, while it goes on, without a break. */
  readonly total_s: number;
  readonly for_s?: number;
  /** All of it in words, which end with the `remedy`. */
  readonly text: string;
  readonly remedy?: string;
};

/** What the line itself has shown of its deposit velocity. */
export interface DepositEvidenceView {
  /** Each knee is a measurement, and each clean run an upper bound. Oldest first. */
  readonly knees: readonly RunningPointView[];
  readonly clean_runs: readonly RunningPointView[];
  /** The mean friction that was seen in each band of velocity, with and without a bed, in order of velocity. */
  readonly curve: readonly { velocity_m_s: number; gradient_pa_m: number; bed: boolean; seconds: number }[];
  /** Where the line runs now. */
  readonly now?: FrictionPointView;
  /** What the model expects of the slurry that is nearest to settling, in order of velocity. Empty with no solids. */
  readonly expected: readonly FrictionPointView[];
  /** As the config gives them. */
  readonly solids_density_kg_m3: number;
  readonly d50_m: number;
  /** The deposit velocity that the evidence gives, over the config's. */
  readonly factor?: number;
  /** It is lower than the config's, which stays in force. */
  readonly suggested_only: boolean;
  /** The chance that a bed would show in this line's sensors. */
  readonly beds_visible?: number;
  /** Absent until the first knee. */
  readonly fit?: DepositFitView;
}

/** The deposit velocity by concentration, for the usual grind, as SFLA has fitted it to the knees. */
export interface DepositFitView {
  /** What the fit adds to the config's power of the concentration, and the sigma of that. */
  readonly exponent: number;
  readonly exponent_sigma: number;
  /** The best estimate with its 90 % range, and the config's figure, in order of concentration. */
  readonly curve: readonly Readonly<
    Record<'concentration' | 'velocity_m_s' | 'low_m_s' | 'high_m_s' | 'configured_m_s', number>
  >[];
  /** The knees, each as it would have been with the usual grind. */
  readonly points: readonly Pick<RunningPointView, 'time' | 'concentration' | 'velocity_m_s'>[];
}

export interface FrictionPointView {
  readonly velocity_m_s: number;
  readonly gradient_pa_m: number;
}

export interface RunningPointView {
  readonly time: number;
  readonly velocity_m_s: number;
  readonly concentration: number;
  readonly diameter_m: number;
  readonly d50_m: number;
}

export interface ProfileView {
  readonly at_m: number;
  readonly elevation_m: number;
  readonly max_pressure_pa: number;
  readonly pressure_pa?: number;
  readonly density_kg_m3?: number;
  /** False where the contents entered before monitoring began, so that the density is a guess. */
  readonly density_known: boolean;
  readonly deposition_margin?: number;
  /** The share of the bore that a bed takes. Absent where that is unknown. */
  readonly bed_fraction?: number;
  /** It lies beyond the outlet in use, and nothing is known of it. */
  readonly idle?: true;
}

export interface SensorView {
  readonly tag: string;
  readonly kind: SensorKind;
  readonly at_m?: number;
  /** It is a level that reads as a share of its span, and not in metres. */
  readonly share?: boolean;
  /** What a `lab` tag gives. */
  readonly measures?: LabProperty;
  /** `ok`, `waiting`, `silent`, `frozen`, `spiking`, `out-of-range`, `drifting`, `saturated` or `doubted`. */
  readonly condition: string;
  /** Why its readings are missing, dropped or in doubt, and what would help. With no other fault, `condition` then names that. */
  readonly notice?: string;
  /** Event time of its last good reading. */
  readonly time?: number;
  /** Readings since the first start: those used, and those dropped, by cause. */
  readonly counts: Readonly<Record<'used' | 'bad' | 'late' | 'duplicate' | 'spike' | 'out_of_range', number>>;
}

export interface PumpView {
  readonly id: string;
  /** At rated speed. */
  readonly water_curve: readonly { readonly flow_m3_s: number; readonly head_m: number }[];
}
