import { clearingFlow, safeFlow } from '../../alarms/flow-advice.ts';
import { mayStand } from '../../alarms/kinds/stopped-with-solids.ts';
import type { Estimate, PistonEstimate, PumpEstimate } from '../../observer/estimate/estimate.ts';
import { known, type Knowledge } from '../../observer/estimate/knowledge.ts';
import { secondsBetween } from '../../physics/time.ts';
import type { Metrics } from '../output/results.ts';
import type { Row } from '../output/tables.ts';
import type { MonitoredLine } from './monitored-line.ts';

/** An estimate in the layout of the metric tables. */
export function metricRows(estimate: Estimate, line: MonitoredLine): Metrics['rows'] {
  return {
    line: [lineRow(estimate, line)],
    span: spanRows(estimate),
    probe: probeRows(estimate, line),
    pump: pumpRows(estimate),
    sensor: sensorRows(estimate),
    front: frontRows(estimate),
  };
}

/** `known`, or the reason why not. */
function wordFor(knowledge: Knowledge): string {
  return knowledge.status === 'known' ? knowledge.status : knowledge.reason;
}

function lineRow(estimate: Estimate, { alarms }: MonitoredLine): Row<'line'> {
  const { flow, deposition, massBalance, contents, operation, beds } = estimate;
  const { worst } = deposition;
  const { bed } = beds;
  const { ahead } = estimate;
  const paste = estimate.paste?.measured ? estimate.paste : undefined;
  const { forecast } = ahead;
  const left = (seconds?: number): number | undefined =>
    seconds && Math.max(0, seconds - secondsBetween(forecast.time, estimate.time));
  const stands = operation.state === 'stopped' && contents.lowestSolids !== undefined;
  return {
    velocity_m_s: flow.velocity,
    deposition_velocity_m_s: worst?.depositVelocity,
    deposition_margin: worst?.margin,
    margin_at_m: worst?.at,
    flow_m3_s: flow.flow,
    state: flow.knowledge.status === 'known' ? operation.state : undefined,
    deposition_model: worst?.model,
    deposition_calibrated: worst?.calibrated,
    deposition_in_range: worst?.inRange,
    deposition_spread_m_s: worst?.spread,
    min_safe_flow_m3_s: safeFlow(estimate, alarms),
    time_to_deposition_s: deposition.timeLeft,
    leak_m3_s: massBalance.imbalance,
    leak_detectable_m3_s: massBalance.detectable,
    wave_speed_m_s: flow.waveSpeed,
    contents_known: contents.measuredShare,
    degraded: flow.degraded,
    bed_fraction: beds.fraction,
    bed_mass_kg: beds.mass,
    bed_trend: bed?.trend,
    bed_clearing_flow_m3_s: bed && clearingFlow(bed, estimate, alarms),
    grain_size_m: worst?.grainSize,
    deposition_knowledge: wordFor(deposition.knowledge),
    bed_knowledge: wordFor(beds.knowledge),
    leak_knowledge: wordFor(massBalance.knowledge),
    ...plantCells(estimate),
    limit_ahead_s: left(forecast.limits.at(0)?.in_s),
    forecast_pressure_share: forecast.pressureShare,
    forecast_lowest_pressure_pa: forecast.lowestPressure,
    forecast_margin: forecast.margin,
    restart_pressure_pa: forecast.restartPressure,
    flush_water_m3: forecast.flushWater,
    stop_time_left_s: stands
      ? Math.max(0, Math.min(forecast.longestStop ?? Infinity, mayStand(estimate, alarms)) - operation.stillFor)
      : undefined,
    clean_in_s: left(forecast.cleanIn),
    forecast_knowledge: wordFor(ahead.knowledge()),
    planned_stop: ahead.plannedStop !== undefined,
    flow_is_lower_bound: flow.lowerBound,
    flow_dips: flow.metered === undefined ? undefined : flow.dips.recent,
    deposition_velocity_low_m_s: worst?.low,
    deposition_velocity_high_m_s: worst?.high,
    bed_probability: beds.probability,
    failed_steps: estimate.failedSteps,
    feed_yield_stress_pa: paste?.feed,
    highest_yield_stress_pa: paste && Math.max(...paste.cells),
  };
}

function plantCells({ production, discharge, lab }: Estimate): Row<'line'> {
  const outlet = discharge.knowledge.status === 'known' ? discharge.outlet : undefined;
  return {
    solids_in_kg_s: production.solidsIn,
    solids_out_kg_s: production.solidsOut,
    solids_in_total_kg: production.solidsInTotal,
    solids_out_total_kg: production.solidsOutTotal,
    solids_in_line_kg: production.solidsInLine,
    solids_by_weight: production.byWeight,
    power_w: production.power,
    energy_total_j: production.energyTotal,
    energy_j_kg: production.energyPerMass,
    hydraulic_energy_j_kg: production.hydraulicEnergyPerMass,
    outlet,
    outlet_at_m: outlet === undefined ? undefined : discharge.at,
    temperature_c: lab.temperature,
  };
}

function spanRows({ spans }: Estimate): Row<'span'>[] {
  return spans.map((span) => ({
    from_m: span.from.at_m,
    to_m: span.to.at_m,
    density_kg_m3: span.density,
    reynolds: span.reynolds,
    friction_factor: span.friction,
    friction_factor_expected: span.nominalFriction,
    friction_factor_baseline: span.baselineFriction,
    friction_rise: span.rise,
    bore_lost: span.boreLost,
    deposition_margin: span.margin,
    degraded: span.degraded,
    bed_fraction: span.bedFraction,
    grain_size_m: span.grainSize,
    solids_friction_share: span.solidsShare,
    friction_creep: span.creep,
    knowledge: wordFor(span.knowledge),
    nis: span.nis,
    yield_stress_pa: span.yieldStress,
  }));
}

function probeRows(estimate: Estimate, { probes }: MonitoredLine): Row<'probe'>[] {
  return probes.map(({ id, at }) => {
    const { pressure, flow, density } = estimate.probe(at);
    return { probe: id, pressure_pa: pressure, flow_m3_s: flow, density_kg_m3: density };
  });
}

function pumpRows({ pumps, pistons }: Estimate): Row<'pump'>[] {
  const centrifugal = pumps.map((each) => {
    const { head, waterHead = NaN, expectedHead } = each;
    return {
      ...pumpCells(each),
      head_m: head,
      head_expected_m: expectedHead,
      head_ratio: known((head ?? NaN) / waterHead),
      head_ratio_expected: known((expectedHead ?? NaN) / waterHead),
      efficiency_expected: each.expectedEfficiency,
      head_shown_m: each.shownHead,
      nis: each.nis,
    };
  });
  return [...centrifugal, ...pistons.map(pumpCells)];
}

function pumpCells(estimate: PumpEstimate | PistonEstimate): Row<'pump'> {
  return {
    pump: estimate.pump.id,
    flow_m3_s: estimate.flow,
    speed_ratio: estimate.speedRatio,
    knowledge: wordFor(estimate.knowledge),
    running: estimate.running,
    power_w: estimate.power,
    efficiency: estimate.efficiency,
    sump_level: estimate.sumpLevel,
    starved: estimate.starved,
  };
}

function sensorRows({ sensors }: Estimate): Row<'sensor'>[] {
  return sensors.map(({ sensor, condition, reading, predicted, nis }) => {
    const measured = condition === 'silent' ? NaN : reading;
    const residual = known(measured - (predicted ?? NaN));
    return { tag: sensor.tag, measured: known(measured), estimated: predicted, residual, condition, nis };
  });
}

function frontRows({ fronts }: Estimate): Row<'front'>[] {
  return fronts.map(({ at, densityAhead, densityBehind, arrivesIn }, i) => ({
    front: i + 1,
    at_m: at,
    density_ahead_kg_m3: densityAhead,
    density_behind_kg_m3: densityBehind,
    arrives_in_s: arrivesIn,
  }));
}
