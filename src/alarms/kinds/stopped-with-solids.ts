import { advisedFlow } from '../../forecast/window.ts';
import type { Estimate } from '../../observer/estimate/estimate.ts';
import { KNOWN } from '../../observer/estimate/knowledge.ts';
import { secondsBetween } from '../../physics/time.ts';
import { TUNING } from '../../tuning.ts';
import { NOTHING, type Detector } from '../detector.ts';
import { safeFlow } from '../flow-advice.ts';
import type { AlarmSettings } from '../settings.ts';

export const stoppedWithSolids: Detector = {
  pace: 'cycle',
  delay: () => 0,
  clearSeconds: TUNING.stoppedWithSolids.clearSeconds,
  explainedBy: ['blockage'],
  // A line that still stands has not lost its solids because they can no longer be placed.
  knowledge: ({ flow, operation, contents }) =>
    flow.knowledge.status !== 'known' ? flow.knowledge : operation.state === 'stopped' ? contents.knowledge : KNOWN,
  find({ estimate, settings }) {
    const { state, stillFor } = estimate.operation;
    if (state !== 'stopped' || stillFor < mayStand(estimate, settings)) return NOTHING;
    const at = estimate.contents.lowestSolids;
    if (at === undefined) return NOTHING;
    const { restartPressure, flushWater, settledShare, setsAfter } = estimate.ahead.forecast;
    if (setsAfter !== undefined) {
      const sets_in_s = Math.max(0, setsAfter - stillFor);
      const needs = { restart_pressure_pa: restartPressure, flush_water_m3: flushWater };
      const priority = sets_in_s > TUNING.stoppedWithSolids.leadSeconds ? 'high' : 'critical';
      return [{ priority, at, facts: { type: 'binder-standing', stopped_s: stillFor, sets_in_s, ...needs } }];
    }
    const least = settledShare === undefined ? undefined : safeFlow(estimate, settings);
    const needs = {
      restart_pressure_pa: restartPressure,
      flush_water_m3: flushWater,
      settled_share: settledShare,
      sweeping_flow_m3_s: least && advisedFlow(least),
    };
    return [{ priority: 'high', at, facts: { type: 'stopped-with-solids', at_m: at, stopped_s: stillFor, ...needs } }];
  },
};

/** Seconds for which solids may stand: as set, or as planned, but never until a restart would fail or a binder set. */
export function mayStand({ ahead, line, operation, time }: Estimate, { stoppedWithSolids }: AlarmSettings): number {
  const { plannedStop } = ahead;
  const { longestStop = Infinity, setsAfter = Infinity } = ahead.forecast;
  const untilLapse = plannedStop?.until === undefined ? undefined : secondsBetween(time, plannedStop.until);
  const planned = untilLapse === undefined ? stoppedWithSolids.planned : operation.stillFor + untilLapse;
  const restartable = line.slurry.gelStrength ? longestStop - TUNING.stoppedWithSolids.leadSeconds : Infinity;
  const unset = setsAfter - Math.min(TUNING.stoppedWithSolids.settingLeadSeconds, setsAfter / 2);
  return Math.min(restartable, unset, Math.max(stoppedWithSolids.delay, plannedStop ? planned : 0));
}
