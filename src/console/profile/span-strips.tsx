import type { VNode } from 'preact';
import type { Priority } from '../../alarms/alarm.ts';
import { useConsole } from '../context.ts';
import { fixed, percent, signed } from '../format.ts';
import { marginTone, presentAlarms } from '../line/verdict.ts';
import { isRestriction, stretchOf, toneOf } from './alarm-marks.tsx';
import type { LayerProps } from './canvas.ts';
import { StripCell, StripName } from './strip-cell.tsx';

const wordingsOf = (share?: number): string[] => [signed(percent(share)), signed(fixed(share && share * 100, 0))];

export function MarginStrip(layer: LayerProps): VNode {
  const { snapshot } = useConsole();
  return <MarginCells {...layer} toneAt={(margin) => marginTone(snapshot, layer.view, margin)} />;
}

interface MarginProps extends LayerProps {
  /** The colour of a margin that is too low. */
  readonly toneAt: (margin?: number) => Priority | undefined;
}

/** The least deposition margin in each span, or in the whole line where it has no spans. */
export function MarginCells({ view, canvas, toneAt }: MarginProps): VNode {
  const whole = { from_m: 0, to_m: view.length_m, deposition_margin: view.rows?.line.at(0)?.deposition_margin };
  return (
    <g aria-label="Margin by span">
      <StripName name="Margin" canvas={canvas} />
      {(view.rows?.span.length ? view.rows.span : [whole]).map(
        ({ from_m, to_m = from_m, deposition_margin: margin }) => {
          const tone = toneAt(margin);
          const wordings = wordingsOf(margin);
          return (
            <StripCell
              key={from_m}
              canvas={canvas}
              from={from_m}
              to={to_m}
              look={tone ? `alarmed ${tone}` : ''}
              wordings={tone ? [`${wordings[0]}, too low`, ...wordings] : wordings}
            />
          );
        },
      )}
    </g>
  );
}

export function YieldStressStrip({ view, canvas }: LayerProps): VNode {
  const { units } = useConsole();
  return (
    <g aria-label="Yield stress by span">
      <StripName name="Yield stress" canvas={canvas} />
      {view.rows?.span.map(({ from_m, to_m = from_m, yield_stress_pa: stress }) => (
        <StripCell
          key={from_m}
          canvas={canvas}
          from={from_m}
          to={to_m}
          look=""
          wordings={[units.show('stress', stress), units.number('stress', stress)]}
        />
      ))}
    </g>
  );
}

/** Each span's friction against its own baseline. */
export function FrictionStrip({ view, canvas }: LayerProps): VNode {
  const restrictions = presentAlarms(useConsole().snapshot, view.id).filter(isRestriction);
  return (
    <g aria-label="Friction by span">
      <StripName name="Friction rise" canvas={canvas} />
      {view.rows?.span.map((span) => {
        const { from_m, to_m = from_m, friction_rise: rise } = span;
        const middle = (from_m + to_m) / 2;
        const alarm = restrictions.find((each) => {
          const [from, to] = stretchOf(view, each) ?? [NaN, NaN];
          return from <= middle && middle <= to;
        });
        const tone = alarm && toneOf(alarm);
        const wordings = rise === undefined ? ['Not known', '?'] : wordingsOf(rise);
        return (
          <StripCell
            key={from_m}
            canvas={canvas}
            from={from_m}
            to={to_m}
            look={tone ? `alarmed ${tone}` : rise === undefined ? 'unknown' : ''}
            wordings={wordings}
          />
        );
      })}
    </g>
  );
}
