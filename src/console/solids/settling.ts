import type { Alarm } from '../../alarms/alarm.ts';
import type { DepositRange } from '../../alarms/messages/chances.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import type { Row } from '../../pipeline/output/tables.ts';
import type { Units } from '../units.ts';

/** The place nearest to settling. While an alarm stands, its place and its figures are the ones. */
export function settlingOf({ rows, alarms }: LineView): {
  margin?: number;
  at?: number;
  deposit?: number;
  range: DepositRange;
} {
  const facts = alarms.find(({ kind, active }) => kind === 'deposition-risk' && active)?.facts;
  const row = rows?.line.at(0) ?? {};
  if (facts?.type === 'deposition-risk' && row.deposition_margin !== undefined)
    return { margin: facts.margin, at: facts.at_m, deposit: facts.deposition_velocity_m_s, range: facts };
  return { margin: row.deposition_margin, at: row.margin_at_m, deposit: row.deposition_velocity_m_s, range: row };
}

/** Such as `1.20–1.55 m/s`, which does not break at its dash. */
export function showRange(range: DepositRange, units: Units): string | undefined {
  const { deposition_velocity_low_m_s: low, deposition_velocity_high_m_s: high } = range;
  return low === undefined ? undefined : `${units.number('velocity', low)}\u2060–\u2060${units.show('velocity', high)}`;
}

/** More flow is then the wrong advice. */
export const isBlocked = (alarms: readonly Alarm[]): boolean =>
  alarms.some(({ kind, active }) => kind === 'blockage' && active);

/** With a bed in the line, that is the flow which sweeps it out, as its alarm advises. A blocked line has none. */
export function safeFlowOf(row: Row<'line'>, alarms: readonly Alarm[]): number | undefined {
  const { min_safe_flow_m3_s: safe, bed_clearing_flow_m3_s: clearing } = row;
  if (isBlocked(alarms)) return undefined;
  return clearing === undefined ? safe : Math.max(clearing, safe ?? 0);
}
