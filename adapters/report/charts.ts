import { differenceUnit, siToReading } from '../../src/physics/sensor.ts';
import type { ShownUnit } from '../../src/units/shown.ts';
import type { Chart, Series } from '../page/document.ts';
import type { Episode } from './collector.ts';
import { DRAWN, type DrawnTable, type LineRecord } from './line-record.ts';
import type { ReportWording } from './wording.ts';

type Pens<Table extends DrawnTable> = Partial<Record<(typeof DRAWN)[Table][number], [string, Series['style']?]>>;

const AS_IT_IS: ShownUnit = { symbol: '', of: (value) => value };

/** Past this, a line's further sensors, spans and probes are left to the CSV files. */
const MOST_CHARTS_OF_A_KIND = 40;

/** More marks than this would hide the curve. The timeline has every alarm. */
const MOST_MARKS = 5;

const COMPACT = { compact: true };

/** The charts of one line over time, as on the console's trends. One with nothing to show is left out. */
export class LineCharts {
  /** Series of one trace share their times, so that the page stores those once. */
  private readonly drawn = new Map<object, { x: number[]; y: number[][] }>();

  /** `episodes` are this line's. */
  constructor(
    private readonly record: LineRecord,
    private readonly episodes: readonly Episode[],
    private readonly wording: ReportWording,
  ) {}

  overall(): Chart[] {
    const { slurry, alarms } = this.record.line;
    const [velocity, share, flow] = (['velocity', 'fraction', 'flow'] as const).map((kind) => this.wording.unit(kind));
    const series = (unit: ShownUnit, pens: Pens<'line'>): Series[] => this.series('line', '', unit, pens);
    const velocities = series(velocity, {
      velocity_m_s: ['Velocity'],
      deposition_velocity_m_s: ['Deposit velocity', 'dashed'],
      deposition_velocity_low_m_s: ['At least', 'limit'],
      deposition_velocity_high_m_s: ['At most', 'limit'],
    });
    const flows = series(flow, {
      flow_m3_s: ['Flow'],
      min_safe_flow_m3_s: slurry.solids && ['Lowest safe flow', 'dashed'],
    });
    const losses = series(flow, {
      leak_m3_s: ['Flow lost'],
      leak_detectable_m3_s: ['Smallest detectable leak', 'dashed'],
    });
    return [
      ...chart(slurry.solids ? 'Velocity against the deposit velocity' : 'Velocity', 'Velocity', velocity, velocities),
      ...chart(
        'Deposition margin at the worst place',
        'Margin',
        share,
        series(share, { deposition_margin: ['Margin'] }),
        {
          limits: [{ label: 'Alarm limit', y: share.of(alarms.depositionRisk.margin) }],
          marks: this.marks(({ kind }) => kind === 'deposition-risk'),
        },
      ),
      ...chart('Flow', 'Flow', flow, flows, COMPACT),
      ...chart('Flow lost', 'Flow', flow, losses, { ...COMPACT, marks: this.marks(({ kind }) => kind === 'leak') }),
    ];
  }

  spans(): Chart[] {
    const { record, wording } = this;
    return [...record.spanEnds].slice(0, MOST_CHARTS_OF_A_KIND).flatMap(([from, to]) => {
      const series = this.series('span', from, AS_IT_IS, {
        friction_factor: ['Measured'],
        friction_factor_expected: ['Expected', 'dashed'],
        friction_factor_baseline: ['Learned baseline', 'limit'],
      });
      const marks = this.marks(
        ({ kind, at = NaN }) => ['bed-forming', 'blockage'].includes(kind) && from <= at && at < to,
      );
      const title = [from, to].map((at) => wording.place(at, record.line)).join(' to ');
      return chart(title, 'Darcy friction factor', AS_IT_IS, series, { ...COMPACT, marks });
    });
  }

  pump(id: string): Chart[] {
    const unit = this.wording.unit('length');
    const series = this.series('pump', id, unit, { head_m: ['Measured'], head_expected_m: ['Expected', 'dashed'] });
    return chart(`${id}: head`, 'Head', unit, series, { marks: this.marks(({ tag }) => tag === id) });
  }

  probes(): Chart[] {
    const { record, wording } = this;
    const unit = wording.unit('pressure');
    return record.line.probes.slice(0, MOST_CHARTS_OF_A_KIND).flatMap(({ id, at }) => {
      const series = this.series('probe', id, unit, { pressure_pa: ['Estimated'] });
      return chart(`${id}, at ${wording.place(at, record.line)}`, 'Pressure', unit, series, COMPACT);
    });
  }

  /** Each sensor against the model, and beside it the difference. */
  sensors(): Chart[] {
    return this.record.line.sensors.slice(0, MOST_CHARTS_OF_A_KIND).flatMap(({ tag, kind, unit: symbol, toSi }) => {
      const unit = { symbol, of: (si: number) => siToReading({ toSi }, si) };
      const difference = differenceUnit({ unit: symbol, toSi });
      const { x = [], y: [values] = [[]] } = this.record.sensors.get(tag)?.readings.points() ?? {};
      const measured = { label: 'Measured', x, y: values.map(unit.of) };
      const estimated = this.series('sensor', tag, unit, { estimated: ['Estimated', 'dashed'] });
      const residual = this.series('sensor', tag, difference, { residual: ['Measured less estimated'] });
      const more = { ...COMPACT, marks: this.marks((episode) => episode.tag === tag) };
      return [
        ...chart(tag, kind[0].toUpperCase() + kind.slice(1), unit, [measured, ...estimated], more),
        ...chart(`${tag}: residual`, 'Residual', difference, residual, more),
      ];
    });
  }

  private marks(concerns: (episode: Episode) => boolean): Chart['marks'] {
    const episodes = this.episodes.filter(concerns);
    return episodes.length > MOST_MARKS ? [] : episodes.map(({ kind, raised }) => ({ label: kind, x: raised }));
  }

  private series<Table extends DrawnTable>(
    table: Table,
    key: string | number,
    unit: ShownUnit,
    pens: Pens<Table>,
  ): Series[] {
    const trace = this.record.traces[table].get(key);
    if (!trace) return [];
    const points = this.drawn.get(trace) ?? trace.points();
    this.drawn.set(trace, points);
    return DRAWN[table].flatMap((field: keyof Pens<Table>, i) => {
      const pen = pens[field];
      return pen ? [{ label: pen[0], style: pen[1], x: points.x, y: points.y[i].map(unit.of) }] : [];
    });
  }
}

function chart(title: string, axis: string, unit: ShownUnit, all: Series[], more: Partial<Chart> = {}): Chart[] {
  const series = all.filter(({ y }) => y.some(Number.isFinite));
  const y = { label: unit.symbol ? `${axis} (${unit.symbol})` : axis };
  return series.length === 0 ? [] : [{ type: 'chart', title, x: 'time', y, series, ...more }];
}
