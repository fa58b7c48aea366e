import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { LineView, TunedValue } from '../../pipeline/output/line-view.ts';
import { useConsole } from '../context.ts';
import { percent, signed } from '../format.ts';
import { Table } from '../table.tsx';
import { ResetDialog } from './reset-dialog.tsx';

const NAMES: Record<TunedValue['name'], string> = {
  'wave-speed': 'Wave speed',
  'deposit-velocity': 'Deposit velocity',
  'friction-slurry': 'Friction in slurry',
  'friction-water': 'Friction in water',
  'flow-bias': 'Flow meter bias',
  'pressure-offset': 'Pressure offset',
};

const STATUSES: Record<TunedValue['status'], string> = { waiting: 'Not begun', learning: 'Going on', frozen: 'Paused' };

export function LearnedValues({ view }: { readonly view: LineView }): VNode {
  const { session, mayAct } = useConsole();
  const [resetting, setResetting] = useState(false);
  return (
    <section class="panel scrolls">
      <header class="panel-head">
        <div>
          <h2 class="panel-title">Learned values</h2>
          <p class="muted">
            How this line differs from its config and from the formulas. Learning pauses while the line is unsteady.
          </p>
        </div>
        {session.role === 'operator' && (
          <button disabled={!mayAct} onClick={() => setResetting(true)}>
            Reset…
          </button>
        )}
      </header>
      {view.tuning.length === 0 ? (
        <p class="muted">Nothing is learned on this line.</p>
      ) : (
        <LearnedTable values={view.tuning} />
      )}
      {resetting && <ResetDialog view={view} onClose={() => setResetting(false)} />}
    </section>
  );
}

function LearnedTable({ values }: { readonly values: readonly TunedValue[] }): VNode {
  const { units } = useConsole();
  const show = ({ name }: TunedValue, amount: number, decimals = 0): string =>
    signed(name === 'pressure-offset' ? units.show('pressure', amount) : percent(amount - 1, decimals));
  const bounds = (tuned: TunedValue): VNode => (
    <span class="bounds number muted">
      <span>{show(tuned, tuned.min)}</span>
      <span class="gauge calm">
        <span class="pointer" style={{ left: `${(100 * (tuned.value - tuned.min)) / (tuned.max - tuned.min)}%` }} />
      </span>
      <span>{show(tuned, tuned.max)}</span>
    </span>
  );
  return (
    <Table
      rows={values}
      keyOf={({ name, subject }) => `${name} ${subject}`}
      columns={[
        { name: 'Value', cell: ({ name }) => NAMES[name] },
        { name: 'Of', cell: ({ subject }) => subject || 'The line' },
        { name: 'Correction', look: 'number', cell: (tuned) => <b>{show(tuned, tuned.value, 1)}</b> },
        { name: 'Allowed range', look: 'wide-only', cell: bounds },
        {
          name: 'Learning',
          cell: ({ status, value, min, max }) => (
            <>
              {STATUSES[status]}
              {(value <= min || value >= max) && <b>, at the end of its range</b>}
            </>
          ),
        },
      ]}
    />
  );
}
