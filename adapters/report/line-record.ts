import { readingToSi } from '../../src/physics/sensor.ts';
import type { MonitoredLine } from '../../src/pipeline/monitor/monitored-line.ts';
import type { Metrics } from '../../src/pipeline/output/results.ts';
import type { Sample } from '../../src/pipeline/input/samples.ts';
import type { Row } from '../../src/pipeline/output/tables.ts';
import { PumpPoints } from './pump-points.ts';
import { Trace } from './trace.ts';

/** The fields that the report draws. */
export const DRAWN = {
  line: [
    'velocity_m_s',
    'deposition_velocity_m_s',
    'deposition_velocity_low_m_s',
    'deposition_velocity_high_m_s',
    'deposition_margin',
    'flow_m3_s',
    'min_safe_flow_m3_s',
    'leak_m3_s',
    'leak_detectable_m3_s',
  ],
  span: ['friction_factor', 'friction_factor_expected', 'friction_factor_baseline'],
  probe: ['pressure_pa'],
  pump: ['head_m', 'head_expected_m'],
  sensor: ['estimated', 'residual'],
} as const;

export type DrawnTable = keyof typeof DRAWN;

interface SensorRecord {
  /** Every reading, since a surge can come and go between two metric rows. */
  readonly readings: Trace;
  /** Sums over the metric rows that have a residual. */
  readonly residuals: { count: number; sum: number; squares: number };
  /** Metric rows in all, and those in which it was not ok, by condition. */
  rows: number;
  readonly conditions: Map<string, number>;
}

/** What the report keeps of one line. Its size does not depend on the length of the recording. */
export class LineRecord {
  readonly traces: Record<DrawnTable, Map<string | number, Trace>> = {
    line: new Map(),
    span: new Map(),
    probe: new Map(),
    pump: new Map(),
    sensor: new Map(),
  };
  readonly sensors = new Map<string, SensorRecord>();
  readonly pumps = new Map<string, PumpPoints>();
  readonly spanEnds = new Map<number, number>();
  /** Metric rows: in all, with the line running, and of those with the margin under its limit. */
  readonly rows = { all: 0, running: 0, underLimit: 0, outOfRange: 0 };
  lowestMargin?: { time: number; row: Row<'line'>; margin: number };
  private readonly byIndex: SensorRecord[];

  constructor(
    readonly line: MonitoredLine,
    private readonly buckets: number,
  ) {
    for (const { id } of line.pumps) this.pumps.set(id, new PumpPoints());
    this.byIndex = line.sensors.map(({ tag }) => {
      const residuals = { count: 0, sum: 0, squares: 0 };
      const record = { readings: new Trace(1, buckets), residuals, rows: 0, conditions: new Map<string, number>() };
      this.sensors.set(tag, record);
      return record;
    });
  }

  addSample({ channel: { index, sensor }, time, value }: Sample): void {
    const si = readingToSi(sensor, value);
    if (sensor.range && (si < sensor.range.min || si > sensor.range.max)) return;
    const { readings } = this.byIndex[index];
    readings.advance(time);
    readings.set(0, si);
  }

  addMetrics({ time, rows }: Metrics): void {
    for (const row of rows.line) this.addLineRow(time, row);
    for (const row of rows.probe) this.draw('probe', row.probe, time, row);
    for (const row of rows.pump) {
      this.draw('pump', row.pump, time, row);
      this.pumps.get(row.pump)?.add(row);
    }
    for (const row of rows.sensor) this.addSensorRow(time, row);
    for (const row of rows.span) {
      this.draw('span', row.from_m, time, row);
      this.spanEnds.set(row.from_m, row.to_m ?? this.line.length);
    }
  }

  private addLineRow(time: number, row: Row<'line'>): void {
    this.draw('line', '', time, row);
    this.rows.all++;
    const margin = row.deposition_margin;
    // A stopped line has no margin worth telling.
    if (margin === undefined || (row.state ?? 'running') !== 'running') return;
    this.rows.running++;
    if (margin < this.line.alarms.depositionRisk.margin) this.rows.underLimit++;
    if (row.deposition_in_range === false) this.rows.outOfRange++;
    if (margin < (this.lowestMargin?.margin ?? Infinity)) this.lowestMargin = { time, row, margin };
  }

  private addSensorRow(time: number, row: Row<'sensor'>): void {
    this.draw('sensor', row.tag, time, row);
    const record = this.sensors.get(row.tag);
    if (!record) return;
    const { residual, condition = 'ok' } = row;
    record.rows++;
    if (condition !== 'ok') record.conditions.set(condition, (record.conditions.get(condition) ?? 0) + 1);
    if (residual === undefined) return;
    record.residuals.count++;
    record.residuals.sum += residual;
    record.residuals.squares += residual * residual;
  }

  private draw(table: DrawnTable, key: string | number, time: number, row: Record<string, unknown>): void {
    const fields = DRAWN[table];
    let trace = this.traces[table].get(key);
    if (!trace) this.traces[table].set(key, (trace = new Trace(fields.length, this.buckets)));
    trace.advance(time);
    for (let i = 0; i < fields.length; i++) {
      const value = row[fields[i]];
      if (typeof value === 'number') trace.set(i, value);
    }
  }
}
