import type { VNode } from 'preact';
import { windowSentences } from '../../alarms/messages/outlook.ts';
import type { OperatingWindow } from '../../forecast/judgement.ts';
import type { Outlook } from '../../forecast/outlook.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { useConsole } from '../context.ts';
import { ProsePanel } from '../prose.tsx';

/** The bar reaches beyond its outermost flows by this share of the distance between them. */
const OVERHANG = 0.25;

export function WindowPanel({ view, outlook }: { readonly view: LineView; readonly outlook: Outlook }): VNode | null {
  const { units } = useConsole();
  const { window, flow_m3_s: flow } = outlook;
  if (!window?.lowest && !window?.highest) return null;
  return (
    <ProsePanel title="Operating window" sentences={windowSentences(window, units.wording(view.length_m))}>
      {flow > 0 && <WindowBar window={window} flow={flow} kept={outlook.forecast?.verdict === 'kept'} />}
    </ProsePanel>
  );
}

interface BarProps {
  readonly window: OperatingWindow;
  readonly flow: number;
  /** Pumps at a fixed speed keep every limit from a flow above the highest, since the flow falls by itself. */
  readonly kept: boolean;
}

/** The flows that are allowed, light between the dark ones that are not, with a pointer at this flow. */
function WindowBar({ window, flow, kept }: BarProps): VNode {
  const { units } = useConsole();
  const [lowest, highest] = [window.lowest?.flow_m3_s, window.highest?.flow_m3_s];
  const flows = [flow, lowest ?? flow, highest ?? flow];
  const [least, most] = [Math.min(...flows), Math.max(...flows)];
  const reach = most - least || flow;
  const along = (value: number): string => `${(100 * ((value - least) / reach + OVERHANG)) / (1 + 2 * OVERHANG)}%`;
  const over = window.highest?.set_by === 'pipe' ? 'too high' : 'pumps at limit';
  const side = kept ? undefined : flow < (lowest ?? 0) ? 'too low' : flow > (highest ?? Infinity) ? over : undefined;
  return (
    <div class={`window ${side ? 'medium' : ''}`}>
      <b style={{ left: along(flow), translate: `-${along(flow)}` }}>
        {units.show('flow', flow)}
        {side && `, ${side}`}
      </b>
      <span class={`gauge ${side ? '' : 'calm'}`}>
        {lowest !== undefined && <span class="settles" style={{ width: along(lowest) }} />}
        {highest !== undefined && <span class="settles" style={{ left: along(highest), right: 0 }} />}
        <span class="pointer" style={{ left: along(flow) }} />
      </span>
    </div>
  );
}
