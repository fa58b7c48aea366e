import type { VNode } from 'preact';
import type { StopOutlook } from '../../forecast/outlook.ts';
import { useConsole } from '../context.ts';
import { Dialog } from '../dialog.tsx';
import { FactsPanel, type Fact } from '../facts.tsx';
import { askCase } from '../ahead/use-outlook.ts';
import { duration } from '../format.ts';
import { NumberField, numberOf } from '../number-field.tsx';

const HOUR = 3600;

export function RestartTable({ stop: { restarts, settled } }: { readonly stop: StopOutlook }): VNode {
  const { units } = useConsole();
  const lead = { kept: '', passed: 'Too high: ', unknown: settled ? 'Over ' : 'Roughly ' };
  const facts = restarts.map(({ after_s, pressure_pa, verdict }): Fact => [
    `After ${duration(after_s)}`,
    `${lead[verdict]}${units.show('pressure', pressure_pa)}`,
  ]);
  return <FactsPanel title="Pressure to restart" facts={facts} />;
}

interface Props {
  readonly line: string;
  readonly seconds?: number;
  readonly longest: number;
  readonly onChange: (seconds?: number) => void;
  readonly onClose: () => void;
}

export function StopLengthDialog({ line, seconds, longest, onChange, onClose }: Props): VNode {
  const show = async (fields: FormData): Promise<void> => {
    const stop_s = numberOf(fields, 'hours', (hours) => hours * HOUR);
    await askCase(line, { stop_s });
    onChange(stop_s);
  };
  return (
    <Dialog title="What a restart would take" confirm="Show" onConfirm={show} onClose={onClose}>
      <NumberField
        name="hours"
        label="After a stop of (hours)"
        min={0}
        max={longest / HOUR}
        value={seconds && seconds / HOUR}
      />
    </Dialog>
  );
}
