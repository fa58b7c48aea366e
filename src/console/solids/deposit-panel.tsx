import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { depositRange } from '../../alarms/messages/chances.ts';
import type { DepositEvidenceView, LineView } from '../../pipeline/output/line-view.ts';
import { apiUrl, post } from '../api.ts';
import { useConsole } from '../context.ts';
import { dateMinute, percent } from '../format.ts';
import { ReasonDialog } from '../reason-dialog.tsx';
import { Table } from '../table.tsx';

/** By `deposition_model`. Any other is the name of a formula. */
const SOURCES: Partial<Record<string, string>> = {
  learned: 'It was learned from how this line has run.',
  measured: 'It was measured, and is given in the config.',
  'first-guess': 'It is a first guess from the grain size, and has not been measured on this line yet.',
  calibration: 'It comes from loop tests on this slurry.',
};

const MOST_ROWS = 8;

interface Props {
  readonly view: LineView;
  readonly evidence: DepositEvidenceView;
}

/** Where the deposit velocity comes from, and what the line itself has shown of it. */
export function DepositPanel({ view, evidence }: Props): VNode {
  const { units, session, mayAct } = useConsole();
  const [resetting, setResetting] = useState(false);
  const row = view.rows?.line.at(0) ?? {};
  const { deposition_model: model, deposition_in_range: inRange } = row;
  const range = depositRange(row, units.wording());
  const { knees, clean_runs, factor, suggested_only } = evidence;
  const rows = [
    ...knees.map((point) => ({ ...point, what: 'A bed began' })),
    ...clean_runs.map((point) => ({ ...point, what: 'Ran clean' })),
  ].sort((a, b) => b.time - a.time);
  return (
    <section class="panel readings prose" aria-label="Deposit velocity">
      <header class="panel-head">
        <h2 class="panel-title">Deposit velocity</h2>
        <div class="buttons">
          {knees.length > 0 && (
            <a
              class="button"
              href={apiUrl(['lines', view.id, 'deposit-calibration'])}
              download
              title="As a calibration file"
            >
              Export
            </a>
          )}
          {session.role === 'operator' && rows.length > 0 && (
            <button disabled={!mayAct} onClick={() => setResetting(true)}>
              Reset…
            </button>
          )}
        </div>
      </header>
      <p>
        Solids settle below this speed{range && `, which is ${range} nine times in ten`}.{' '}
        {model && (SOURCES[model] ?? 'It comes from a formula, and has not been measured on this line yet.')}{' '}
        {inRange === false && <b>It is a rough figure: this slurry is outside the range that it was made for.</b>}
      </p>
      {factor !== undefined && (
        <p>
          The line has shown it to be {percent(Math.abs(factor - 1))} {factor < 1 ? 'lower' : 'higher'} than first
          taken.{suggested_only && " The config's figure stays in force until an engineer lowers it."}
        </p>
      )}
      {rows.length === 0 ? (
        <p class="muted">
          The line has shown nothing yet. Each bed that begins, and each long clean run, is listed here.
        </p>
      ) : (
        <Table
          rows={rows.slice(0, MOST_ROWS)}
          keyOf={({ time, what }) => `${time} ${what}`}
          columns={[
            { name: 'Evidence', cell: ({ what }) => what },
            { name: 'When', look: 'double', cell: ({ time }) => <time>{dateMinute(time)}</time> },
            { name: 'At', look: 'number', cell: ({ velocity_m_s }) => units.show('velocity', velocity_m_s) },
          ]}
        />
      )}
      {rows.length > MOST_ROWS && <p class="muted">And {rows.length - MOST_ROWS} earlier.</p>}
      {model && !SOURCES[model] && (
        <details class="muted">
          <summary>For the engineer</summary>
          The formula is “{model}”. The manual's page on models describes it.
        </details>
      )}
      {resetting && (
        <ReasonDialog
          title={`Reset what ${view.id} has shown of its deposit velocity`}
          effect="Do this when the ore or the grind has changed for good. The first figure holds until the line shows another."
          confirm="Reset"
          onConfirm={(reason) => post(['lines', view.id, 'resets'], { what: 'deposit-velocity', reason })}
          onClose={() => setResetting(false)}
        />
      )}
    </section>
  );
}
