/**
 * The metric tables. CSV files, InfluxDB measurements and the store all take their layout from here. Every row also
 * has `time` and `line`; `keys` tell apart one line's rows at one instant, and are tags in InfluxDB.
 */
export const TABLES = {
  line: {
    file: 'lines.csv',
    measurement: 'slurry_line',
    keys: {},
    fields: {
      velocity_m_s: 'number',
      deposition_velocity_m_s: 'number',
      deposition_margin: 'number',
      margin_at_m: 'number',
      flow_m3_s: 'number',
      state: 'string',
      deposition_model: 'string',
      deposition_calibrated: 'boolean',
      deposition_in_range: 'boolean',
      deposition_spread_m_s: 'number',
      min_safe_flow_m3_s: 'number',
      time_to_deposition_s: 'number',
      leak_m3_s: 'number',
      leak_detectable_m3_s: 'number',
      wave_speed_m_s: 'number',
      contents_known: 'number',
      degraded: 'boolean',
      bed_fraction: 'number',
      bed_mass_kg: 'number',
      bed_trend: 'string',
      bed_clearing_flow_m3_s: 'number',
      grain_size_m: 'number',
      deposition_knowledge: 'string',
      bed_knowledge: 'string',
      leak_knowledge: 'string',
      solids_in_kg_s: 'number',
      solids_out_kg_s: 'number',
      solids_in_total_kg: 'number',
      solids_out_total_kg: 'number',
      solids_in_line_kg: 'number',
      solids_by_weight: 'number',
      power_w: 'number',
      energy_total_j: 'number',
      energy_j_kg: 'number',
      hydraulic_energy_j_kg: 'number',
      outlet: 'string',
      outlet_at_m: 'number',
      temperature_c: 'number',
      limit_ahead_s: 'number',
      forecast_pressure_share: 'number',
      forecast_lowest_pressure_pa: 'number',
      forecast_margin: 'number',
      restart_pressure_pa: 'number',
      flush_water_m3: 'number',
      stop_time_left_s: 'number',
      clean_in_s: 'number',
      forecast_knowledge: 'string',
      planned_stop: 'boolean',
      flow_is_lower_bound: 'boolean',
      flow_dips: 'number',
      deposition_velocity_low_m_s: 'number',
      deposition_velocity_high_m_s: 'number',
      bed_probability: 'number',
      failed_steps: 'number',
      feed_yield_stress_pa: 'number',
      highest_yield_stress_pa: 'number',
    },
  },
  span: {
    file: 'spans.csv',
    measurement: 'slurry_span',
    keys: { from_m: 'number' },
    fields: {
      to_m: 'number',
      density_kg_m3: 'number',
      reynolds: 'number',
      friction_factor: 'number',
      friction_factor_expected: 'number',
      friction_factor_baseline: 'number',
      friction_rise: 'number',
      bore_lost: 'number',
      deposition_margin: 'number',
      degraded: 'boolean',
      bed_fraction: 'number',
      grain_size_m: 'number',
      solids_friction_share: 'number',
      friction_creep: 'number',
      knowledge: 'string',
      nis: 'number',
      yield_stress_pa: 'number',
    },
  },
  probe: {
    file: 'probes.csv',
    measurement: 'slurry_probe',
    keys: { probe: 'string' },
    fields: { pressure_pa: 'number', flow_m3_s: 'number', density_kg_m3: 'number' },
  },
  pump: {
    file: 'pumps.csv',
    measurement: 'slurry_pump',
    keys: { pump: 'string' },
    fields: {
      head_m: 'number',
      head_expected_m: 'number',
      head_ratio: 'number',
      head_ratio_expected: 'number',
      flow_m3_s: 'number',
      speed_ratio: 'number',
      knowledge: 'string',
      running: 'boolean',
      power_w: 'number',
      efficiency: 'number',
      efficiency_expected: 'number',
      sump_level: 'number',
      starved: 'boolean',
      head_shown_m: 'number',
      nis: 'number',
    },
  },
  /** Values are in the SI unit of the sensor's kind. */
  sensor: {
    file: 'sensors.csv',
    measurement: 'slurry_sensor',
    keys: { tag: 'string' },
    fields: { measured: 'number', estimated: 'number', residual: 'number', condition: 'string', nis: 'number' },
  },
  /** The fronts between batches, numbered from the outlet end. */
  front: {
    file: 'fronts.csv',
    measurement: 'slurry_front',
    keys: { front: 'number' },
    fields: { at_m: 'number', density_ahead_kg_m3: 'number', density_behind_kg_m3: 'number', arrives_in_s: 'number' },
  },
} as const;

export type TableName = keyof typeof TABLES;

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

interface CellTypes {
  number: number;
  string: string;
  boolean: boolean;
}

type Cells<Columns> = { readonly [Name in keyof Columns]: CellTypes[Columns[Name] & keyof CellTypes] };

/** One row. A value that is unknown is undefined, never NaN. */
export type Row<Name extends TableName> = Cells<(typeof TABLES)[Name]['keys']> &
  Partial<Cells<(typeof TABLES)[Name]['fields']>>;
