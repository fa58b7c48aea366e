import type { LineView } from '../../pipeline/output/line-view.ts';
import type { Row, TableName } from '../../pipeline/output/tables.ts';
import { words } from '../format.ts';
import { quantityOf } from '../sensors/reading.ts';
import type { Quantity, Units } from '../units.ts';

interface Field {
  readonly name: string;
  /** Pens with the same axis share a scale. */
  readonly axis: string;
  readonly quantity: Quantity;
  /** It is a limit or an expectation, and is drawn dashed. */
  readonly expected?: boolean;
}

/** One thing that can be trended: a field of one row of a metric table. */
export interface Pen extends Field {
  /** As the address bar holds it. */
  readonly id: string;
  readonly group: string;
  readonly table: TableName;
  readonly key?: string;
  readonly field: string;
}

type Fields<Name extends TableName> = Partial<Record<keyof Row<Name>, Field>>;

const FLOW = { axis: 'Flow', quantity: 'flow' } as const;
const PRESSURE = { axis: 'Pressure', quantity: 'pressure' } as const;
const VELOCITY = { axis: 'Velocity', quantity: 'velocity' } as const;
const MARGIN = { axis: 'Margin', quantity: 'fraction' } as const;
const DENSITY = { axis: 'Density', quantity: 'density' } as const;
const FRICTION = { axis: 'Friction factor', quantity: 'number' } as const;
const LOST = { axis: 'Flow lost', quantity: 'flow' } as const;
const GRAIN = { axis: 'Grain size', quantity: 'grain' } as const;
const SOLIDS = { axis: 'Solids', quantity: 'massFlow' } as const;
const ENERGY = { axis: 'Energy', quantity: 'specificEnergy' } as const;
const EFFICIENCY = { axis: 'Efficiency', quantity: 'fraction' } as const;
const HEAD = { axis: 'Pump head', quantity: 'length' } as const;

const LINE: Fields<'line'> = {
  velocity_m_s: { name: 'Velocity', ...VELOCITY },
  deposition_velocity_m_s: { name: 'Deposit velocity', ...VELOCITY, expected: true },
  deposition_velocity_low_m_s: { name: 'Deposit velocity, at least', ...VELOCITY, expected: true },
  deposition_velocity_high_m_s: { name: 'Deposit velocity, at most', ...VELOCITY, expected: true },
  deposition_margin: { name: 'Deposition margin', ...MARGIN },
  flow_m3_s: { name: 'Flow', ...FLOW },
  min_safe_flow_m3_s: { name: 'Lowest safe flow', ...FLOW, expected: true },
  bed_mass_kg: { name: 'Solids in the bed', axis: 'Bed', quantity: 'mass' },
  bed_probability: { name: 'Chance of a bed', axis: 'Chance', quantity: 'fraction' },
  grain_size_m: { name: 'Grain size', ...GRAIN },
  solids_in_kg_s: { name: 'Solids going in', ...SOLIDS },
  solids_out_kg_s: { name: 'Solids coming out', ...SOLIDS },
  solids_in_line_kg: { name: 'Solids in the line', axis: 'Solids held', quantity: 'mass' },
  solids_by_weight: { name: 'Solids by weight', axis: 'Solids by weight', quantity: 'fraction' },
  energy_j_kg: { name: 'Energy at the motors', ...ENERGY },
  hydraulic_energy_j_kg: { name: "Energy before the pumps' losses", ...ENERGY },
  flow_dips: { name: 'Flow dips in five minutes', axis: 'Dips', quantity: 'number' },
  leak_m3_s: { name: 'Flow lost', ...LOST },
  leak_detectable_m3_s: { name: 'Smallest leak that would be seen', ...LOST, expected: true },
  forecast_margin: { name: 'Least margin ahead', ...MARGIN, expected: true },
  forecast_pressure_share: { name: 'Highest pressure ahead', axis: 'Share of the limit', quantity: 'fraction' },
  forecast_lowest_pressure_pa: { name: 'Lowest pressure ahead', ...PRESSURE, expected: true },
  restart_pressure_pa: { name: 'Pressure to restart', ...PRESSURE, expected: true },
  wave_speed_m_s: { name: 'Wave speed', axis: 'Wave speed', quantity: 'velocity' },
  failed_steps: { name: 'Failed steps', axis: 'Steps', quantity: 'number' },
};

const PASTE: Fields<'line'> = {
  feed_yield_stress_pa: { name: 'Yield stress of the feed', axis: 'Yield stress', quantity: 'stress' },
  highest_yield_stress_pa: { name: 'Yield stress, highest', axis: 'Yield stress', quantity: 'stress' },
};

const SPAN: Fields<'span'> = {
  friction_rise: { name: 'friction rise', axis: 'Friction rise', quantity: 'fraction' },
  deposition_margin: { name: 'margin', ...MARGIN },
  bed_fraction: { name: 'bed', axis: 'Bore taken', quantity: 'fraction' },
  grain_size_m: { name: 'grain size', ...GRAIN },
  friction_factor: { name: 'friction factor', ...FRICTION },
  friction_factor_baseline: { name: 'friction factor when clean', ...FRICTION, expected: true },
  friction_factor_expected: { name: 'friction factor by formula', ...FRICTION, expected: true },
  density_kg_m3: { name: 'density', ...DENSITY },
};

const PUMP: Fields<'pump'> = {
  head_m: { name: 'head', ...HEAD },
  head_expected_m: { name: 'expected head', ...HEAD, expected: true },
  head_shown_m: { name: 'usual head', ...HEAD, expected: true },
  flow_m3_s: { name: 'flow', ...FLOW },
  efficiency: { name: 'efficiency', ...EFFICIENCY },
  efficiency_expected: { name: 'expected efficiency', ...EFFICIENCY, expected: true },
  speed_ratio: { name: 'share of rated speed', axis: 'Pump speed', quantity: 'fraction' },
};

const PROBE: Fields<'probe'> = {
  pressure_pa: { name: 'pressure', ...PRESSURE },
  flow_m3_s: { name: 'flow', ...FLOW },
  density_kg_m3: { name: 'density', ...DENSITY },
};

/** Everything that a line has to trend. */
export function pensOf(view: LineView, units: Units): Pen[] {
  const { rows, length_m } = view;
  const place = (at = length_m): string => units.place(at, length_m);
  const sensors = view.sensors.flatMap((sensor) => {
    const axis = { axis: words(sensor.measures ?? sensor.kind), quantity: quantityOf(sensor) };
    return pensFor('Sensors', 'sensor', { measured: { name: '', ...axis } }, sensor.tag);
  });
  const modelled = view.sensors
    .filter(({ kind }) => kind === 'pressure' || kind === 'flow' || kind === 'density')
    .flatMap((sensor) => {
      const estimated = {
        name: 'by the model',
        axis: words(sensor.kind),
        quantity: quantityOf(sensor),
        expected: true,
      };
      return pensFor('What the model expects of each sensor', 'sensor', { estimated }, sensor.tag);
    });
  return [
    ...pensFor('Whole line', 'line', view.paste ? { ...PASTE, ...LINE } : LINE),
    ...sensors,
    ...view.pumps.flatMap(({ id }) => pensFor('Pumps', 'pump', PUMP, id)),
    ...view.probes.flatMap(({ id }) => pensFor('Probes', 'probe', PROBE, id)),
    ...(rows?.span ?? []).flatMap(({ from_m, to_m }) =>
      pensFor('Spans', 'span', SPAN, String(from_m), `${place(from_m)} to ${place(to_m)},`),
    ),
    ...modelled,
  ];
}

function pensFor(group: string, table: TableName, fields: Record<string, Field>, key?: string, prefix = key): Pen[] {
  return Object.entries(fields).map(([field, { name, ...rest }]) => ({
    ...rest,
    id: [table, field, ...(key === undefined ? [] : [key])].join('.'),
    name: [prefix, name].filter(Boolean).join(' '),
    group,
    table,
    key,
    field,
  }));
}

const isReading = ({ field, quantity }: Pen, ...kinds: Quantity[]): boolean =>
  field === 'measured' && kinds.includes(quantity);

/** Ready-made choices of pens. The screen opens with the first. */
export const PEN_SETS: Readonly<Record<string, (pen: Pen) => boolean>> = {
  'Main figures': (pen) => (pen.table === 'line' && pen.axis === 'Velocity') || isReading(pen, 'pressure', 'density'),
  Settling: ({ table, axis }) =>
    (table === 'line' && ['Flow', 'Bed', 'Chance', 'Grain size'].includes(axis)) || axis === 'Friction rise',
  Production: ({ table, axis }) => table === 'line' && ['Solids', 'Solids by weight', 'Energy'].includes(axis),
  Leak: (pen) => pen.axis === 'Flow lost' || isReading(pen, 'flow', 'pressure'),
  Pumps: (pen) => pen.table === 'pump',
  'Sensors against the model': ({ table, quantity }) => table === 'sensor' && ['pressure', 'flow'].includes(quantity),
};
