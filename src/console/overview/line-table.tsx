import type { VNode } from 'preact';
import { chance } from '../../alarms/messages/chances.ts';
import { linkTo } from '../address.ts';
import { headline } from '../annunciator/wording.ts';
import { useConsole } from '../context.ts';
import { percent, signed, UNKNOWN, words } from '../format.ts';
import { MarginGauge } from '../line/margin-gauge.tsx';
import { VerdictBadge } from '../line/verdict-badge.tsx';
import { isOld, presentAlarms, standingAlarms, type LiveLine } from '../line/verdict.ts';
import { PrioritySymbol } from '../priority-symbol.tsx';
import { safeFlowOf, showRange } from '../solids/settling.ts';
import { Table, type Column } from '../table.tsx';

export function LineTable({ lines }: { readonly lines: readonly LiveLine[] }): VNode {
  const { units, snapshot } = useConsole();
  const flow = (
    name: string,
    valueOf: (estimate: NonNullable<LiveLine['estimate']>, line: LiveLine) => number | undefined,
  ): Column<LiveLine> => ({
    name,
    look: 'number',
    cell: (line) => units.show('flow', line.estimate && valueOf(line.estimate, line)),
  });
  return (
    <Table
      class="overview"
      // Old numbers in a row among live ones would be taken for live.
      rows={lines.map((line) => (isOld(line) ? { ...line, estimate: undefined } : line))}
      keyOf={({ id }) => id}
      columns={[
        {
          name: 'Line',
          cell: ({ id, length_m }) => (
            <>
              <a href={linkTo('profile', id)}>{id}</a>
              <small class="muted">{units.show(units.along(length_m), length_m)}</small>
            </>
          ),
        },
        { name: 'Condition', look: 'long bare', cell: (line) => <VerdictBadge line={line} /> },
        { name: 'Alarms along the line', look: 'wide-only', cell: (line) => <AlarmsAlong line={line} /> },
        {
          name: 'State',
          cell: ({ estimate }) => words(estimate?.state ?? UNKNOWN) + (estimate?.planned_stop ? ', planned stop' : ''),
        },
        {
          name: 'Margin',
          look: 'number',
          cell: (line) => (
            <span class="marked">
              <b>{signed(percent(line.estimate?.deposition_margin))}</b>
              <span class="wide-only">
                <MarginGauge line={line} />
              </span>
            </span>
          ),
        },
        { name: 'Velocity', look: 'number', cell: (line) => <Velocity line={line} /> },
        {
          name: 'Chance of a bed',
          look: 'number',
          cell: ({ estimate }) =>
            estimate?.bed_probability === undefined ? UNKNOWN : chance(estimate.bed_probability, units.wording()),
        },
        flow('Flow', ({ flow_m3_s }, { metered_flow_m3_s }) => metered_flow_m3_s ?? flow_m3_s),
        flow('Lowest safe flow', (estimate, { id }) => safeFlowOf(estimate, presentAlarms(snapshot, id))),
        { name: 'Faulty sensors', look: 'number', cell: (line) => `${line.faulty_sensors} of ${line.sensors}` },
      ]}
    />
  );
}

function Velocity({ line: { estimate = {} } }: { readonly line: LiveLine }): VNode {
  const { units } = useConsole();
  const range = showRange(estimate, units);
  return (
    <>
      {units.show('velocity', estimate.velocity_m_s)}
      {range && <small class="muted settles">Settles at {range}</small>}
    </>
  );
}

function AlarmsAlong({ line }: { readonly line: LiveLine }): VNode {
  const context = useConsole();
  return (
    <div class="pipe">
      {standingAlarms(context.snapshot, line.id)
        .toReversed()
        .map((alarm) =>
          alarm.at_m === undefined ? null : (
            <span
              key={alarm.id}
              title={headline(alarm, context)}
              style={{ left: `${(100 * alarm.at_m) / line.length_m}%` }}
            >
              <PrioritySymbol priority={alarm.priority} />
            </span>
          ),
        )}
    </div>
  );
}
