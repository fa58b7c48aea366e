import { significant } from '../../config/number-words.ts';
import type { ShownQuantity } from '../../src/units/shown.ts';
import type { DepositEvidenceView, LineView } from '../../src/pipeline/output/line-view.ts';
import type { Block, Chart, Series, Table } from '../page/document.ts';
import { learnedCalibration, type LearnedCalibration } from './calibration/learned.ts';
import { counted, percent, type ReportWording } from './wording.ts';

/** Only the latest knees are marked on the chart, where more would cover one another. */
const MOST_MARKED = 3;

/** What a line has shown of its deposit velocity: in words, as friction against velocity, and knee by knee. */
export function evidenceBlocks(view: LineView, wording: ReportWording, fit = learnedCalibration(view)): Block[] {
  const evidence = view.deposit_evidence;
  if (!evidence || evidence.curve.length === 0) return [];
  return [
    { type: 'paragraph', text: evidenceWords(evidence, fit, wording) },
    frictionChart(evidence, wording),
    ...(fit ? [kneeTable(fit, wording)] : []),
  ];
}

function evidenceWords(
  { clean_runs: runs, factor, suggested_only: suggested, fit }: DepositEvidenceView,
  file: LearnedCalibration | undefined,
  wording: ReportWording,
): string {
  const { symbol, of } = wording.unit('velocity');
  const speed = (velocity: number): string => `${of(velocity).toFixed(2)} ${symbol}`;
  const slowest = Math.min(...runs.map(({ velocity_m_s }) => velocity_m_s));
  const away = ({ concentration }: { concentration: number }): number =>
    Math.abs(concentration - (fit?.points.at(-1)?.concentration ?? 0));
  const live = fit?.curve.toSorted((a, b) => away(a) - away(b)).at(0);
  const shown =
    live && file
      ? `At ${percent(live.concentration)} solids by volume and the usual grind, solids settle at about ${speed(live.velocity_m_s)} in this line, ` +
        `and probably between ${speed(live.low_m_s)} and ${speed(live.high_m_s)}, going by ${counted(file.rows, 'knee')}. ` +
        'A knee is where a bed began as the flow fell.'
      : 'No bed began as the flow fell, so the deposit velocity was not measured.' +
        (runs.length > 0 ? ` It is under ${speed(slowest)}, at which the line ran clean for an hour or more.` : '');
  if (factor === undefined) return shown;
  const beside = `The evidence puts it ${percent(Math.abs(factor - 1))} ${factor < 1 ? 'under' : 'above'} what the config gives`;
  const used = suggested
    ? ", but alarms keep to the config's unless it has `deposition.allowLowering`."
    : ', and alarms go by the evidence.';
  return `${shown} ${beside}${used}`;
}

function frictionChart({ curve, knees }: DepositEvidenceView, wording: ReportWording): Chart {
  const [speed, gradient] = [wording.unit('velocity'), wording.unit('gradient')];
  const seen = (label: string, bed: boolean): Series[] => {
    const points = curve.filter((point) => point.bed === bed);
    const x = points.map(({ velocity_m_s }) => speed.of(velocity_m_s));
    const y = points.map(({ gradient_pa_m }) => gradient.of(gradient_pa_m));
    return points.length > 0 ? [{ label, style: 'points', marker: bed ? 'bed' : undefined, x, y }] : [];
  };
  return {
    type: 'chart',
    title: 'Friction against velocity, on slurry',
    note: 'Each point is the mean at one velocity. Friction falls as the line slows, until a bed begins and it rises again.',
    x: { label: `Velocity (${speed.symbol})` },
    y: { label: `Friction (${gradient.symbol})` },
    series: [...seen('No bed seen', false), ...seen('Bed seen', true)],
    marks: knees
      .slice(-MOST_MARKED)
      .map(({ velocity_m_s }) => ({ label: 'Knee', x: speed.of(velocity_m_s), strong: true })),
  };
}

function kneeTable({ knees, parameters: { a, b, c, z } }: LearnedCalibration, wording: ReportWording): Table {
  const headed = (name: string, quantity: ShownQuantity): string => `${name} (${wording.unit(quantity).symbol})`;
  const speed = (velocity: number): string => wording.unit('velocity').of(velocity).toFixed(2);
  const [A, B, C, Z] = [a, b, c, z].map((value) => significant(value, 3));
  return {
    type: 'table',
    title: `The knees, each with its own grind, and the fit for export: V = ${A} C^${B} (d/D)^${C} (2gDR)^${Z}`,
    columns: [
      'Time',
      headed('Velocity', 'velocity'),
      headed('Fit', 'velocity'),
      'Solids by volume',
      headed('Effective d50', 'grain'),
    ],
    rows: knees.map((knee) => [
      wording.time(knee.time),
      speed(knee.velocity_m_s),
      speed(knee.fitted_m_s),
      percent(knee.concentration),
      wording.unit('grain').of(knee.d50_m).toFixed(0),
    ]),
  };
}
