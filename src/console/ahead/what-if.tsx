import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { rangeFault } from '../../alarms/messages/changes.ts';
import type { Changes, Outlook } from '../../forecast/outlook.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { useConsole } from '../context.ts';
import { Dialog } from '../dialog.tsx';
import { duration } from '../format.ts';
import { NumberField, numberOf } from '../number-field.tsx';
import { askCase, isChanged, type Case } from './use-outlook.ts';

const MINUTE = 60;

const SETTINGS = [
  { name: 'flow_m3_s', label: 'Flow', quantity: 'flow' },
  { name: 'feed_density_kg_m3', label: 'Feed density', quantity: 'density' },
  { name: 'feed_yield_stress_pa', label: 'Feed yield stress', quantity: 'stress' },
  { name: 'outlet_pressure_pa', label: 'Outlet pressure', quantity: 'pressure' },
] as const;

interface Props {
  readonly view: LineView;
  readonly shown?: Case;
  readonly changes: Changes;
  readonly onChange: (changes: Changes) => void;
}

/** Says which case is on the screen, so that a trial is never taken for the line itself. */
export function WhatIfBar({ view, shown, changes, onChange }: Props): VNode {
  const { units } = useConsole();
  const [asking, setAsking] = useState(false);
  const { water_batch_s: water } = changes;
  const parts = [
    ...SETTINGS.flatMap(({ name, label, quantity }) =>
      changes[name] === undefined ? [] : `${label.toLowerCase()} ${units.show(quantity, changes[name])}`,
    ),
    ...(water === undefined ? [] : [`water for ${duration(water)}`]),
  ];
  const trial = isChanged(changes);
  return (
    <div class={`case-bar ${trial ? 'trial' : ''}`} role="status">
      <p>
        {trial ? (
          <>
            <b>What if: {parts.join(', ')}.</b> This is a trial, and nothing is sent to the plant.
          </>
        ) : (
          'If flow, feed and valves stay as they are.'
        )}
      </p>
      <div class="buttons">
        {trial && <button onClick={() => onChange({})}>Back to the real line</button>}
        <button disabled={!shown} onClick={() => setAsking(true)}>
          What if…
        </button>
      </div>
      {asking && (
        <WhatIfDialog
          view={view}
          outlook={shown?.outlook}
          changes={changes}
          onChange={onChange}
          onClose={() => setAsking(false)}
        />
      )}
    </div>
  );
}

interface DialogProps extends Omit<Props, 'shown'> {
  readonly outlook?: Outlook;
  readonly onClose: () => void;
}

function WhatIfDialog({ view, outlook, changes, onChange, onClose }: DialogProps): VNode {
  const { units } = useConsole();
  const solids = view.deposit_evidence !== undefined;
  const applies = {
    flow: true,
    density: solids,
    stress: outlook?.feed_yield_stress_pa !== undefined,
    pressure: outlook?.outlet_pressure_pa !== undefined,
  };
  const settings = SETTINGS.filter(({ quantity }) => applies[quantity]);
  const tryCase = async (fields: FormData): Promise<void> => {
    const asked: Changes = {
      ...Object.fromEntries(
        settings.map(({ name, quantity }) => [name, numberOf(fields, name, (typed) => units.toSi(quantity, typed))]),
      ),
      water_batch_s: numberOf(fields, 'water', (minutes) => minutes * MINUTE),
    };
    // A case that cannot be is refused while the form is still open.
    const names = Object.fromEntries(settings.map(({ name, label }) => [name, label]));
    const fault = outlook && rangeFault(asked, outlook.ranges, names, units.wording(view.length_m));
    if (fault) throw new Error(fault);
    await askCase(view.id, asked);
    onChange(asked);
  };
  return (
    <Dialog title="What if" confirm="Show" onConfirm={tryCase} onClose={onClose}>
      <p class="muted">Each change holds from now on. Leave empty what stays as it is. Nothing is sent to the plant.</p>
      {settings.map(({ name, label, quantity }) => {
        const given = changes[name];
        return (
          <NumberField
            key={name}
            name={name}
            label={units.titled(label, quantity)}
            value={given === undefined ? undefined : units.convert(quantity, given)}
            placeholder={given === undefined ? `Now ${units.number(quantity, outlook?.[name])}` : undefined}
          />
        );
      })}
      {solids && (
        <NumberField
          name="water"
          label="Water batch first (minutes)"
          min={0}
          max={outlook && outlook.ranges.water_batch_s[1] / MINUTE}
          value={changes.water_batch_s && changes.water_batch_s / MINUTE}
        />
      )}
    </Dialog>
  );
}
