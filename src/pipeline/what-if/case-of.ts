import type { AlarmKind } from '../../alarms/alarm.ts';
import { mayStand } from '../../alarms/kinds/stopped-with-solids.ts';
import { REASONS } from '../../alarms/messages/knowledge.ts';
import { marginLimit } from '../../alarms/settings.ts';
import type { Fleet } from '../monitor/fleet.ts';
import type { Case, Unanswered, WhatIf } from './cases.ts';

const OF_LIMITS: readonly AlarmKind[] = [
  'overpressure',
  'slack-flow',
  'low-suction',
  'deposition-risk',
  'bed-forming',
  'blockage',
  'laminar-flow',
];

/** A question, with a copy of its line's state at this instant. */
export function caseOf(fleet: Fleet, id: string, asked: WhatIf): Case | Unanswered {
  const monitor = fleet.monitors.get(id);
  if (!monitor) return { cause: 'unknown', message: `There is no line "${id}".` };
  const { estimate } = monitor.observer;
  const { alarms } = monitor.line;
  const snapshot = estimate.snapshot();
  if (typeof snapshot === 'string')
    return { cause: 'blind', message: `The line "${id}" cannot be forecast, because ${REASONS[snapshot]}.` };
  const thresholds = {
    margin: marginLimit(alarms),
    mayStand: mayStand(estimate, alarms),
    standing: estimate.ahead.forecast.limits.map(({ limit }) => limit),
    alarmed: monitor.alarms().some(({ active, kind }) => active && OF_LIMITS.includes(kind)),
  };
  return { line: estimate.line, snapshot: { ...snapshot, silent: monitor.annunciator.silent }, thresholds, asked };
}
