import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { LimitAhead } from '../../forecast/judgement.ts';
import type { Forecast, StepAhead } from '../../forecast/outlook.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { LIMIT_NAMES } from '../annunciator/wording.ts';
import { useConsole } from '../context.ts';
import { Figure } from '../figure.tsx';
import { duration, fixed, hourMinute, percent } from '../format.ts';
import { MarginFigure } from '../line/margin-figure.tsx';
import type { LayerProps } from '../profile/canvas.ts';
import { ContentsStrip } from '../profile/contents-strip.tsx';
import { Drawing, DrawingKey } from '../profile/drawing.tsx';
import { Flags, type Flag } from '../profile/flags.tsx';
import { MarginCells } from '../profile/span-strips.tsx';
import { EnvelopeBand } from './envelope-band.tsx';
import { reachOf, viewOfPicture } from './views.ts';

interface Props {
  readonly view: LineView;
  /** That the forecast's seconds count from. */
  readonly time: number;
  readonly forecast: Forecast;
  readonly limits: readonly Pick<LimitAhead, 'limit' | 'at_m' | 'in_s' | 'worst'>[];
}

/** The line at the time that a slider chooses. */
export function LineAhead({ view, time, forecast, limits }: Props): VNode {
  const { envelope, pictures, steps } = forecast;
  const [chosen, choose] = useState(0);
  const last = pictures.length - 1;
  const picture = pictures[Math.min(chosen, last)];
  const off = ({ in_s }: StepAhead): number => Math.abs(in_s - picture.in_s);
  const step = steps.reduce((best, each) => (off(each) < off(best) ? each : best));
  const when = (seconds: number): string =>
    `${seconds > 0 ? `In ${duration(seconds)}` : 'Now'}, ${hourMinute(time + 1000 * seconds)}`;
  const flags = limits.map(({ limit, at_m, in_s, worst }): Flag => {
    const name = `${limit === 'deposition' && worst >= 0 ? 'Low margin' : LIMIT_NAMES[limit]} from ${hourMinute(time + 1000 * in_s)}`;
    const tone = picture.in_s < in_s ? 'hidden-alarm quiet' : undefined;
    return { id: limit, at: at_m, name, title: name, priority: 'medium', tone };
  });
  return (
    <>
      <StepFigures step={step} view={view} />
      <section class="panel profile readings">
        <header class="panel-head">
          <h2 class="panel-title">Line ahead</h2>
          <DrawingKey view={view} third={['envelope', `Range over the next ${duration(forecast.horizon_s)}`]} />
        </header>
        <Drawing
          view={viewOfPicture(view, envelope, picture)}
          reach={reachOf(view, envelope)}
          strips={view.deposit_evidence && !view.paste ? [ContentsStrip, MarginAhead] : [ContentsStrip]}
        >
          {(layer) => (
            <>
              <EnvelopeBand {...layer} envelope={envelope} />
              <Flags {...layer} flags={flags} />
            </>
          )}
        </Drawing>
        <div class="slider">
          <output class="number">{when(picture.in_s)}</output>
          <input
            type="range"
            aria-label="Time ahead"
            aria-valuetext={when(picture.in_s)}
            max={last}
            value={chosen}
            onInput={({ currentTarget }) => choose(currentTarget.valueAsNumber)}
          />
          <span class="muted number">{hourMinute(time + 1000 * pictures[last].in_s)}</span>
        </div>
      </section>
    </>
  );
}

function MarginAhead(layer: LayerProps): VNode {
  const toneAt = (margin = Infinity): 'high' | 'medium' | undefined =>
    margin < 0 ? 'high' : margin < layer.view.margin_limit ? 'medium' : undefined;
  return <MarginCells {...layer} toneAt={toneAt} />;
}

function StepFigures({ step, view }: { readonly step: StepAhead; readonly view: LineView }): VNode {
  const { units } = useConsole();
  const { deposition_margin: margin, pressure_share: share } = step;
  return (
    <dl class="panel figures readings">
      {!view.paste && <MarginFigure margin={margin} note={`Keep above ${percent(view.margin_limit)}`} />}
      <Figure label="Highest pressure" value={fixed(share && share * 100, 0)} unit="%" note="Of the pipe's limit" />
      <Figure
        label="Lowest pressure"
        {...units.figure('pressure', step.lowest_pressure_pa)}
        note={`Keep above ${units.show('pressure', view.min_pressure_pa)}`}
      />
      <Figure label="Inlet pressure" {...units.figure('pressure', step.inlet_pressure_pa)} />
      <Figure label="Flow" {...units.figure('flow', step.flow_m3_s)} />
    </dl>
  );
}
