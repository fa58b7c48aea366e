import type { VNode } from 'preact';
import type { LineProps } from '../line/line-screen.tsx';
import { Lapses } from './lapses.tsx';
import { LearnedValues } from './learned-values.tsx';
import { ModelFit } from './model-fit.tsx';
import { ResetLog } from './reset-log.tsx';
import { SensorTable } from './sensor-table.tsx';

export function SensorsScreen({ view }: LineProps): VNode {
  return (
    <>
      <SensorTable view={view} />
      <div class="pair uneven">
        <LearnedValues view={view} />
        <div class="stack">
          <Lapses view={view} />
          <ModelFit view={view} />
          <ResetLog line={view.id} />
        </div>
      </div>
    </>
  );
}
