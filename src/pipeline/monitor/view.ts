import type { Annunciator } from '../../alarms/annunciator.ts';
import { marginLimit } from '../../alarms/settings.ts';
import type { DepositFit, Estimate, RunningPoint } from '../../observer/estimate/estimate.ts';
import { blind, known, type Knowledge } from '../../observer/estimate/knowledge.ts';
import { readsShare } from '../../physics/sensor.ts';
import type { Aligner } from '../align/aligner.ts';
import type {
  DepositEvidenceView,
  DepositFitView,
  LapseView,
  LineView,
  ProfileView,
  RunningPointView,
  SensorView,
} from '../output/line-view.ts';
import { expectedFriction } from './expected-friction.ts';
import { metricRows } from './metric-rows.ts';
import type { MonitoredLine } from './monitored-line.ts';
import { idleProfileOf, labResultsOf, outletsOf, stationsOf } from './plant-view.ts';
import { pumpStationsOf } from './pump-stations.ts';

export function viewOf(
  line: MonitoredLine,
  aligner: Aligner,
  estimate: Estimate,
  annunciator: Annunciator,
  lapses: readonly LapseView[],
): LineView {
  const time = known(estimate.time);
  return {
    id: line.id,
    length_m: line.length,
    time,
    silent: annunciator.silent,
    rows: time === undefined ? undefined : metricRows(estimate, line),
    metered_flow_m3_s: estimate.flow.metered,
    profile: [...profileOf(estimate), ...idleProfileOf(line, estimate)],
    sensors: sensorsOf(line, estimate, aligner, lapses),
    probes: line.probes.map(({ id, at }) => ({ id, at_m: at })),
    stations: stationsOf(line, estimate),
    outlets: outletsOf(line, estimate),
    lab_results: labResultsOf(estimate),
    pumps: estimate.pumps.map(({ pump }) => ({
      id: pump.id,
      water_curve: pump.waterCurve.map(({ flow, head }) => ({ flow_m3_s: flow, head_m: head })),
    })),
    pump_stations: pumpStationsOf(estimate),
    tuning: estimate.learned,
    alarms: annunciator.alarms(),
    planned_stop: estimate.ahead.plannedStop,
    min_pressure_pa: line.minPressure,
    margin_limit: marginLimit(line.alarms),
    carrier_density_kg_m3: line.slurry.carrierDensity,
    knowledge: time === undefined ? undefined : knowledgeOf(estimate, annunciator.silent),
    lapses,
    flow_dips: estimate.flow.dips,
    corrupt_rows: estimate.corruptRows,
    paste: estimate.line.slurry.paste,
    deposit_evidence: depositEvidenceOf(estimate),
  };
}

function knowledgeOf(
  { flow, contents, deposition, beds, massBalance }: Estimate,
  silent: boolean,
): LineView['knowledge'] {
  const of = ({ knowledge }: { knowledge: Knowledge }): Knowledge => (silent ? blind('line-silent') : knowledge);
  return { flow: of(flow), contents: of(contents), deposition: of(deposition), beds: of(beds), leak: of(massBalance) };
}

function profileOf({ profile }: Estimate): ProfileView[] {
  return profile.map((point) => ({
    at_m: point.at,
    elevation_m: point.elevation,
    max_pressure_pa: point.maxPressure,
    pressure_pa: point.pressure,
    density_kg_m3: point.density,
    density_known: point.densityKnown,
    deposition_margin: point.margin,
    bed_fraction: point.bedFraction,
  }));
}

function sensorsOf(
  line: MonitoredLine,
  { sensors }: Estimate,
  aligner: Aligner,
  lapses: readonly LapseView[],
): SensorView[] {
  const going = lapses.filter(({ of, for_s }) => of === 'sensor' && for_s !== undefined);
  return sensors.map(({ sensor, condition, usable, time, counts }, i) => {
    const trouble = condition === 'ok' && !usable ? 'doubted' : condition;
    const lapse = going.find(({ subject, cause }) => subject === sensor.tag && cause === trouble);
    return {
      tag: sensor.tag,
      kind: sensor.kind,
      at_m: sensor.at ?? sensor.idleAt,
      share: readsShare(sensor) || undefined,
      measures: sensor.measures,
      condition: lapse?.cause ?? condition,
      notice: lapse?.text,
      time,
      counts: {
        used: counts.used,
        ...(i < line.sensors.length ? aligner.countsOf(i) : { bad: 0, late: 0, duplicate: 0 }),
        spike: counts.spike,
        out_of_range: counts.outOfRange,
      },
    };
  });
}

function depositEvidenceOf(estimate: Estimate): DepositEvidenceView | undefined {
  const { line, depositEvidence } = estimate;
  const { solids } = line.slurry;
  if (!solids) return undefined;
  const { knees, cleanRuns, curve, now, factor, suggestedOnly, visible, fit } = depositEvidence;
  const viewOfPoint = ({ time, velocity, concentration, diameter, grain }: RunningPoint): RunningPointView => ({
    time,
    velocity_m_s: velocity,
    concentration,
    diameter_m: diameter,
    d50_m: grain * solids.d50,
  });
  return {
    knees: knees.map(viewOfPoint),
    clean_runs: cleanRuns.map(viewOfPoint),
    curve: curve
      .map(({ velocity, gradient, bed, seconds }) => ({
        velocity_m_s: velocity,
        gradient_pa_m: gradient,
        bed,
        seconds,
      }))
      .sort((a, b) => a.velocity_m_s - b.velocity_m_s),
    now: now && { velocity_m_s: now.velocity, gradient_pa_m: now.gradient },
    expected: expectedFriction(estimate),
    solids_density_kg_m3: solids.density,
    d50_m: solids.d50,
    factor,
    suggested_only: suggestedOnly,
    beds_visible: visible,
    fit: fit && fitOf(fit),
  };
}

function fitOf({ exponent, sigma, curve, points }: DepositFit): DepositFitView {
  return {
    exponent,
    exponent_sigma: sigma,
    curve: curve.map(({ concentration, velocity, low, high, configured }) => ({
      concentration,
      velocity_m_s: velocity,
      low_m_s: low,
      high_m_s: high,
      configured_m_s: configured,
    })),
    points: points.map(({ time, concentration, velocity }) => ({ time, concentration, velocity_m_s: velocity })),
  };
}
