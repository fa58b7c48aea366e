import type { VNode } from 'preact';
import { offCurveFinding } from '../../alarms/messages/pump.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import type { StationPumpView } from '../../pipeline/output/pump-station-view.ts';
import { Headline } from '../annunciator/headline.tsx';
import { isStanding } from '../annunciator/wording.ts';
import { useConsole } from '../context.ts';
import { FactList } from '../facts.tsx';
import { percent } from '../format.ts';
import { reasonOf } from '../line/knowledge.tsx';
import { presentAlarms } from '../line/verdict.ts';

const SYMBOLS = {
  centrifugal: 'M0-14H19V-5H13A14 14 0 1 1 0-14M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  piston: 'M-16-11H10V11H-16zM-3-11V11M-3 0H19',
};

/** One pump, or a train with a symbol for each stage. A running one is dark. */
export function PumpBox({ pump, view }: { readonly pump: StationPumpView; readonly view: LineView }): VNode {
  const { units, snapshot } = useConsole();
  const { id, type, running, stages, tags } = pump;
  const row = view.rows?.pump.find((each) => each.pump === id);
  const alarm = presentAlarms(snapshot, view.id).find(({ tag, kind }) => tag === id && kind !== 'sensor-fault');
  const state = running === undefined ? 'unknown' : running ? 'running' : 'stopped';
  const reason = reasonOf(row?.knowledge);
  const finding = offCurveFinding(id, (row?.head_shown_m ?? NaN) / (row?.head_expected_m ?? NaN));
  return (
    <article class={`pump ${state} ${alarm && isStanding(alarm) ? `alarmed ${alarm.priority}` : ''}`} aria-label={id}>
      <h3>
        {id} <span>{running === undefined ? 'Not known' : running ? 'Running' : 'Stopped'}</span>
      </h3>
      <div class="stages">
        {stages.map(({ speed_ratio, driven }, index) => (
          <figure key={index}>
            <svg viewBox="-20 -17 41 34" aria-hidden="true">
              <path d={SYMBOLS[type]} />
            </svg>
            {running && speed_ratio !== undefined && <figcaption>{driven ? percent(speed_ratio) : 'Fixed'}</figcaption>}
          </figure>
        ))}
      </div>
      {running !== false && (
        <FactList
          facts={[
            ['Flow', units.show('flow', row?.flow_m3_s)],
            type === 'centrifugal' && ['Head', units.show('length', row?.head_m)],
            type === 'centrifugal' && ['Expected head', units.show('length', row?.head_expected_m)],
            row?.head_shown_m !== undefined && ['Its usual head', units.show('length', row.head_shown_m)],
            (tags.power ?? tags.current) !== undefined && ['Power', units.show('power', row?.power_w)],
            row?.efficiency !== undefined && ['Efficiency', percent(row.efficiency)],
            row?.efficiency !== undefined &&
              row.efficiency_expected !== undefined && ['Expected efficiency', percent(row.efficiency_expected)],
          ]}
        />
      )}
      {running && row?.starved && <b>Its sump is low, so it may draw air.</b>}
      {alarm && <Headline alarm={alarm} quiet={!isStanding(alarm)} />}
      {running && reason && type === 'centrifugal' && <p class="muted">Its head is not judged, because {reason}.</p>}
      {finding && <p class="muted">{finding}</p>}
    </article>
  );
}
