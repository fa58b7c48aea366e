import type { VNode } from 'preact';
import type { Chart as ChartBlock, Series } from '../../../adapters/page/document.ts';
import type { DepositFitView } from '../../pipeline/output/line-view.ts';
import { Chart } from '../charts/chart.tsx';
import { useConsole } from '../context.ts';
import { count } from '../format.ts';
import { ProsePanel } from '../prose.tsx';

const TITLE = 'Deposit velocity against concentration';

const NO_FIT =
  "No bed has been seen yet, so the deposit velocity follows the config's rule. " +
  'From the first bed on, the fit to this line is drawn here with its range.';

/** The deposition model that was fitted to the line's knees, beside the config's. */
export function FitChart({ fit }: { readonly fit?: DepositFitView }): VNode {
  const { units } = useConsole();
  if (!fit) return <ProsePanel title={TITLE} sentences={[NO_FIT]} />;
  const through = <Key extends string>(
    points: readonly Readonly<Record<Key | 'concentration', number>>[],
    key: Key,
  ): Pick<Series, 'x' | 'y'> => ({
    x: points.map(({ concentration }) => units.convert('fraction', concentration)),
    y: points.map((point) => units.convert('velocity', point[key])),
  });
  const chart: ChartBlock = {
    type: 'chart',
    title: TITLE,
    note:
      `Fitted by SFLA to ${count(fit.points.length, 'bed')}, and drawn for the usual grind. ` +
      'The true figure is between the dotted lines nine times in ten.',
    x: { label: units.titled('Solids by volume', 'fraction') },
    y: { label: units.titled('Deposit velocity', 'velocity') },
    series: [
      { label: 'Fit', ...through(fit.curve, 'velocity_m_s') },
      { label: 'At most', style: 'limit', ...through(fit.curve, 'high_m_s') },
      { label: 'At least', style: 'limit', ...through(fit.curve, 'low_m_s') },
      { label: 'By the config', style: 'dashed', ...through(fit.curve, 'configured_m_s') },
      { label: 'A bed began', style: 'points', marker: 'bed', ...through(fit.points, 'velocity_m_s') },
    ],
  };
  return (
    <section class="panel readings main-chart">
      <Chart chart={chart} height="fill" />
    </section>
  );
}
