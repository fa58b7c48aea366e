import type { VNode } from 'preact';
import { failedSteps } from '../../alarms/messages/knowledge.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { useConsole } from '../context.ts';
import { fixed } from '../format.ts';
import { Table } from '../table.tsx';

/** Within this factor of 1, a mean normalised innovation squared says that the noise is about as learned. */
const USUAL = 2;

/** How far each balance's readings scatter about the model, against the scatter that the estimator expects. */
export function ModelFit({ view: { rows, length_m } }: { readonly view: LineView }): VNode {
  const { units } = useConsole();
  const place = (at = length_m): string => units.place(at, length_m);
  const failed = rows?.line.at(0)?.failed_steps ?? 0;
  const balances = [
    ...(rows?.span ?? []).map(({ from_m, to_m, nis }) => ({ of: `${place(from_m)} to ${place(to_m)}`, nis })),
    ...(rows?.pump ?? []).map(({ pump, nis }) => ({ of: pump, nis })),
    ...(rows?.sensor ?? []).map(({ tag, nis }) => ({ of: tag, nis })),
  ].flatMap(({ of = '', nis }) => (nis === undefined ? [] : { of, nis }));
  return (
    <section class="panel scrolls readings prose" aria-label="Fit of the model">
      <h2 class="panel-title">Fit of the model</h2>
      <p class="muted">
        How much the readings scatter about the model, where 1 is as much as it expects. Far above 1, its ranges and
        chances are too confident: check the sensors there, and the config.
      </p>
      {balances.length === 0 ? (
        <p>Nothing has been compared yet.</p>
      ) : (
        <Table
          rows={balances}
          keyOf={({ of }) => of}
          columns={[
            { name: 'Of', cell: ({ of }) => of },
            { name: 'Scatter', cell: ({ nis }) => scatterOf(nis) },
            { name: 'NIS', look: 'number', cell: ({ nis }) => fixed(nis, 1) },
          ]}
        />
      )}
      {failed > 0 ? (
        <p>
          <b>{failedSteps(failed)}</b>
        </p>
      ) : (
        <p class="muted">No step of the estimator has failed.</p>
      )}
    </section>
  );
}

function scatterOf(nis: number): VNode | string {
  if (nis > USUAL) return <b>More than expected</b>;
  return nis < 1 / USUAL ? 'Less than expected' : 'As expected';
}
