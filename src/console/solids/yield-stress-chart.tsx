import type { VNode } from 'preact';
import type { Chart as ChartBlock } from '../../../adapters/page/document.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { Chart } from '../charts/chart.tsx';
import { useConsole } from '../context.ts';

/** A paste's yield stress in each span, which shows where a stiff or a soft batch has got to. */
export function YieldStressChart({ view }: { readonly view: LineView }): VNode {
  const { units } = useConsole();
  const ends = (view.rows?.span ?? []).flatMap(({ from_m, to_m = from_m, yield_stress_pa: stress }) =>
    stress === undefined ? [] : [from_m, to_m].map((at) => ({ at, stress })),
  );
  const chart: ChartBlock = {
    type: 'chart',
    title: 'Yield stress along the line',
    note: 'A stiffer batch takes more pressure as it moves on. A softer one may let the paste fall freely in a borehole.',
    x: { label: units.titled('From the inlet', 'length') },
    y: { label: units.titled('Yield stress', 'stress') },
    series: [
      {
        label: 'As friction shows it, by span',
        x: ends.map(({ at }) => units.convert('length', at)),
        y: ends.map(({ stress }) => units.convert('stress', stress)),
      },
    ],
  };
  return (
    <section class="panel readings main-chart">
      <Chart chart={chart} height="fill" />
    </section>
  );
}
