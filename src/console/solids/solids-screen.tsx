import type { VNode } from 'preact';
import { useConsole } from '../context.ts';
import { Figure } from '../figure.tsx';
import type { LineProps } from '../line/line-screen.tsx';
import { YieldStressFigure } from '../line/yield-stress-figure.tsx';
import { BedPanel } from './bed-panel.tsx';
import { DepositPanel } from './deposit-panel.tsx';
import { FitChart } from './fit-chart.tsx';
import { FrictionChart } from './friction-chart.tsx';
import { LabPanel } from './lab-panel.tsx';
import { showRange } from './settling.ts';
import { YieldStressChart } from './yield-stress-chart.tsx';

export function SolidsScreen({ view }: LineProps): VNode {
  const { units } = useConsole();
  const evidence = view.deposit_evidence;
  const row = view.rows?.line.at(0) ?? {};
  const range = showRange(row, units);
  if (!evidence) return <p class="panel muted">This line carries no solids.</p>;
  return (
    <div class="with-aside">
      <dl class="panel figures readings">
        <Figure label="Solids by weight" {...units.figure('fraction', row.solids_by_weight)} note="At the inlet" />
        <Figure
          label="Solids going in"
          {...units.figure('massFlow', row.solids_in_kg_s)}
          note={`Coming out: ${units.show('massFlow', row.solids_out_kg_s)}`}
        />
        <Figure label="Solids in the line" {...units.figure('mass', row.solids_in_line_kg)} />
        <Figure
          label="Energy"
          {...units.figure('specificEnergy', row.energy_j_kg ?? row.hydraulic_energy_j_kg)}
          note={row.energy_j_kg === undefined ? "Before the pumps' losses" : 'At the motors'}
        />
        {view.paste ? (
          <YieldStressFigure row={row} />
        ) : (
          <>
            <Figure
              label="Deposit velocity"
              {...units.figure('velocity', row.deposition_velocity_m_s)}
              note={range && `Probably ${range}`}
            />
            <Figure label="Grain size" {...units.figure('grain', row.grain_size_m)} note="As friction shows it" />
          </>
        )}
      </dl>
      <div class="main-charts">
        {view.paste ? <YieldStressChart view={view} /> : <FrictionChart view={view} evidence={evidence} />}
        {!view.paste && <FitChart fit={evidence.fit} />}
      </div>
      <aside>
        {!view.paste && <BedPanel view={view} />}
        {!view.paste && <DepositPanel view={view} evidence={evidence} />}
        <LabPanel view={view} />
      </aside>
    </div>
  );
}
