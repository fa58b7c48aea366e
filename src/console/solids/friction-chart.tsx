import type { VNode } from 'preact';
import type { Chart as ChartBlock, Series } from '../../../adapters/page/document.ts';
import type { DepositEvidenceView, LineView } from '../../pipeline/output/line-view.ts';
import { Chart } from '../charts/chart.tsx';
import { useConsole } from '../context.ts';

type Point = NonNullable<DepositEvidenceView['now']>;

const NOTE =
  'Slowing down saves friction until solids begin to settle. Below that knee a bed narrows the pipe, and friction ' +
  'rises again. Keep the large dot well to the right of the deposit velocity.';

/** The J-curve, as expected and as the line has shown it, with its knees and today's point. */
export function FrictionChart({
  view,
  evidence,
}: {
  readonly view: LineView;
  readonly evidence: DepositEvidenceView;
}): VNode {
  const { units } = useConsole();
  const { curve, expected, now, knees, clean_runs } = evidence;
  const deposit = view.rows?.line.at(0)?.deposition_velocity_m_s;
  const speed = (velocity: number): number => units.convert('velocity', velocity);
  const through = (points: readonly Point[]): Pick<Series, 'x' | 'y'> => ({
    x: points.map(({ velocity_m_s }) => speed(velocity_m_s)),
    y: points.map(({ gradient_pa_m }) => units.convert('gradient', gradient_pa_m)),
  });
  const slowestRun = Math.min(...clean_runs.map(({ velocity_m_s }) => velocity_m_s));
  const chart: ChartBlock = {
    type: 'chart',
    title: 'Friction against velocity',
    note: NOTE,
    x: { label: units.titled('Velocity', 'velocity') },
    y: { label: units.titled('Friction', 'gradient') },
    series: [
      { label: 'Now', style: 'points', marker: 'large', ...through(now ? [now] : []) },
      { label: 'No bed seen', style: 'points', marker: 'ring', ...through(curve.filter(({ bed }) => !bed)) },
      { label: 'Expected on this slurry', style: 'dashed', ...through(expected) },
      { label: 'Bed seen', style: 'points', marker: 'bed', ...through(curve.filter(({ bed }) => bed)) },
    ],
    marks: [
      ...(deposit === undefined ? [] : [{ label: 'Deposit velocity', x: speed(deposit), strong: true }]),
      ...knees.map(({ velocity_m_s }, index) => ({ label: index ? '' : 'A bed began', x: speed(velocity_m_s) })),
      ...(clean_runs.length > 0 ? [{ label: 'Slowest clean run', x: speed(slowestRun) }] : []),
    ],
  };
  return (
    <section class="panel readings main-chart">
      <Chart chart={chart} height="fill" />
    </section>
  );
}
