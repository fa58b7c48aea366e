import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Changes } from '../../forecast/outlook.ts';
import { linkTo } from '../address.ts';
import type { LineProps } from '../line/line-screen.tsx';
import { AssumedPanel } from './assumed-panel.tsx';
import { FrontsPanel, limitsOf, LimitsPanel, MarginsPanel } from './coming.tsx';
import { LineAhead } from './line-ahead.tsx';
import { useOutlook } from './use-outlook.ts';
import { WhatIfBar } from './what-if.tsx';
import { WindowPanel } from './window-panel.tsx';

/** The next transit, as things are or after a change. */
export function ForecastScreen({ view }: LineProps): VNode {
  const [changes, setChanges] = useState<Changes>({});
  const { answer, error } = useOutlook(view, changes);
  const bar = <WhatIfBar view={view} shown={answer} changes={answer?.changes ?? changes} onChange={setChanges} />;
  if (!answer)
    return (
      <>
        {bar}
        <p class="panel">{error ?? 'Working out the forecast…'}</p>
      </>
    );
  const { outlook } = answer;
  const { forecast } = outlook;
  const limits = limitsOf(view, answer);
  return (
    <>
      {bar}
      <div class="with-aside">
        {forecast ? (
          <LineAhead view={view} time={outlook.time} forecast={forecast} limits={limits.map(({ ahead }) => ahead)} />
        ) : (
          <p class="panel">
            The line is stopped, so nothing moves. See <a href={linkTo('stop', view.id)}>Stop</a> for the restart, or
            try a flow under “What if”.
          </p>
        )}
        <aside>
          <LimitsPanel
            view={view}
            outlook={outlook}
            limits={limits}
            onTry={(change) => setChanges({ ...changes, ...change })}
          />
          <WindowPanel view={view} outlook={outlook} />
          <MarginsPanel view={view} outlook={outlook} />
          <FrontsPanel view={view} outlook={outlook} />
          <AssumedPanel assumed={outlook.assumed} about="running" />
        </aside>
      </div>
    </>
  );
}
