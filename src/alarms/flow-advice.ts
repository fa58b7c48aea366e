import { sweepingFlow } from '../forecast/limit-rules.ts';
import { advisedFlow } from '../forecast/window.ts';
import type { Bed, Estimate } from '../observer/estimate/estimate.ts';
import type { FlowAdvice } from './messages/flow-advice.ts';
import { marginLimit, type AlarmSettings } from './settings.ts';

/** The metered flow that keeps the safe margin over what the line holds now. */
export function safeFlow({ deposition: { depositFlow } }: Estimate, settings: AlarmSettings): number | undefined {
  return depositFlow === undefined ? undefined : depositFlow * (1 + marginLimit(settings));
}

export function clearingFlow(bed: Bed, { flow }: Estimate, settings: AlarmSettings): number {
  return sweepingFlow(bed, Math.abs(flow.metered ?? 0), marginLimit(settings));
}

/** The window's advice. `needed` is what this instant calls for, which counts if it has risen since that was judged. */
export function flowAdvice({ ahead: { window = {} } }: Estimate, needed: number): FlowAdvice {
  const { lowest, highest, advised_m3_s = 0 } = window;
  const least = Math.max(needed, lowest?.flow_m3_s ?? 0);
  const advised = advisedFlow(least, highest?.flow_m3_s);
  return advised === undefined
    ? { advised_flow_m3_s: least, out_of_reach: highest }
    : { advised_flow_m3_s: Math.max(advised, advised_m3_s) };
}
