import type { VNode } from 'preact';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { AlarmBands, AlarmFlags } from './alarm-marks.tsx';
import { BedStrip } from './bed-strip.tsx';
import { ContentsStrip } from './contents-strip.tsx';
import { Drawing, DrawingKey } from './drawing.tsx';
import { FrictionStrip, MarginStrip, YieldStressStrip } from './span-strips.tsx';

/** The line as it is now. */
export function Profile({ view }: { readonly view: LineView }): VNode {
  const strips = [
    ContentsStrip,
    ...(view.paste ? [YieldStressStrip] : view.deposit_evidence ? [MarginStrip, BedStrip] : []),
    ...(view.rows?.span.length ? [FrictionStrip] : []),
  ];
  return (
    <section class="panel profile readings">
      <header class="panel-head">
        <h2 class="panel-title">Line profile</h2>
        <DrawingKey view={view} third={['reading', 'Measured']} />
      </header>
      <Drawing view={view} strips={strips}>
        {(layer) => (
          <>
            <AlarmBands {...layer} />
            <AlarmFlags {...layer} />
          </>
        )}
      </Drawing>
    </section>
  );
}
