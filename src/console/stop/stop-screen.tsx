import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { restartSentences, standingSentences } from '../../alarms/messages/outlook.ts';
import { useConsole } from '../context.ts';
import { AssumedPanel } from '../ahead/assumed-panel.tsx';
import { useOutlook } from '../ahead/use-outlook.ts';
import type { LineProps } from '../line/line-screen.tsx';
import { ProsePanel } from '../prose.tsx';
import { AtRest } from './at-rest.tsx';
import { PlannedStopPanel } from './planned-stop.tsx';
import { RestartTable, StopLengthDialog } from './restart.tsx';
import { SurgeDialog, type Surge } from './surge-dialog.tsx';
import { SurgeView } from './surge-view.tsx';

/** Whether it is safe to stop, and what a restart will take. */
export function StopScreen({ view }: LineProps): VNode {
  const say = useConsole().units.wording(view.length_m);
  const [length, setLength] = useState<number>();
  const [surge, setSurge] = useState<Surge>();
  const [asking, setAsking] = useState<'length' | 'surge'>();
  const { answer, error } = useOutlook(view, { stop_s: length });
  const close = (): void => setAsking(undefined);
  if (surge) return <SurgeView view={view} surge={surge} onChange={setSurge} />;
  if (!answer)
    return (
      <>
        <p class="panel">{error ?? 'Working out a stop…'}</p>
        <PlannedStopPanel view={view} />
      </>
    );
  const { stop, assumed, flow_m3_s: flow } = answer.outlook;
  return (
    <>
      <div class="case-bar">
        <p>{flow > 0 ? 'If the line stopped now, with what it holds.' : 'The line is stopped.'}</p>
        <div class="buttons">
          <button disabled={stop.restarts.length === 0} onClick={() => setAsking('length')}>
            Length of stop…
          </button>
          <button disabled={!(flow > 0)} onClick={() => setAsking('surge')}>
            Valve or pump trip…
          </button>
        </div>
      </div>
      <div class="with-aside">
        <AtRest view={view} stop={stop} rough={assumed.includes('gel-strength')} />
        <aside>
          <PlannedStopPanel view={view} />
          <ProsePanel title="Restart" sentences={restartSentences(stop, say)} />
          {stop.solids_kg > 0 && <RestartTable stop={stop} />}
          <ProsePanel title="At rest" sentences={standingSentences(stop, say)} />
          <AssumedPanel assumed={assumed} about="stopped" />
        </aside>
      </div>
      {asking === 'length' && (
        <StopLengthDialog
          line={view.id}
          seconds={length}
          longest={answer.outlook.ranges.stop_s[1]}
          onChange={setLength}
          onClose={close}
        />
      )}
      {asking === 'surge' && <SurgeDialog view={view} onAnswer={setSurge} onClose={close} />}
    </>
  );
}
