import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { SurgeCase, SurgeOutlook } from '../../forecast/outlook.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { apiUrl, get } from '../api.ts';
import { Menu } from '../choice.tsx';
import { Dialog } from '../dialog.tsx';
import { NumberField, numberOf } from '../number-field.tsx';

/** A long line's surge takes many seconds to work out, and may wait its turn. */
const ANSWER_MS = 180_000;

/** Seconds: the most that the service takes. */
const LONGEST = 86_400;

export interface Surge {
  readonly asked: SurgeCase;
  readonly outlook: SurgeOutlook;
}

interface Props {
  readonly view: LineView;
  readonly last?: SurgeCase;
  readonly onAnswer: (surge: Surge) => void;
  readonly onClose: () => void;
}

type Option = readonly [string, string];

export function SurgeDialog({ view, last = { close: 'outlet' }, onAnswer, onClose }: Props): VNode {
  const [close, setClose] = useState(String(last.close ?? ''));
  const [trip, setTrip] = useState(last.trip ?? '');
  const named = ({ id }: { readonly id: string }): Option => [id, id];
  const valves: Option[] = [
    ['', 'None'],
    ['outlet', 'At the outlet'],
    ['inlet', 'At the inlet'],
    ...view.stations.map(named),
  ];
  const pumps: Option[] = [
    ['', 'None'],
    ['all', 'All'],
    ...view.pump_stations.flatMap(({ banks }) => banks.flat(2)).map(named),
  ];
  const show = async (fields: FormData): Promise<void> => {
    const asked = {
      close: close || undefined,
      over_s: numberOf(fields, 'over', Number),
      trip: trip || undefined,
      duration_s: numberOf(fields, 'duration', Number),
    };
    onAnswer({ asked, outlook: await get(apiUrl(['lines', view.id, 'surge'], asked), ANSWER_MS) });
  };
  return (
    <Dialog title="What if a valve shuts, or pumps trip" confirm="Show" onConfirm={show} onClose={onClose}>
      <p class="muted">The surge is worked out from the line as it is now. Nothing is sent to the plant.</p>
      <label>
        Valve that shuts
        <Menu label="Valve that shuts" options={valves} value={close} onChange={setClose} />
      </label>
      {close && (
        <NumberField name="over" label="Closing time (seconds)" min={0} max={LONGEST} value={last.over_s} required />
      )}
      <label>
        Pumps that trip
        <Menu label="Pumps that trip" options={pumps} value={trip} onChange={setTrip} />
      </label>
      <NumberField
        name="duration"
        label="Follow it for (seconds)"
        min={0}
        max={LONGEST}
        value={last.duration_s}
        placeholder="Automatic"
      />
    </Dialog>
  );
}
