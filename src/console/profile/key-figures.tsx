import type { VNode } from 'preact';
import { chance } from '../../alarms/messages/chances.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { useConsole } from '../context.ts';
import { Figure } from '../figure.tsx';
import { duration, percent, UNKNOWN } from '../format.ts';
import { knowledgeNote } from '../line/knowledge.tsx';
import type { LineProps } from '../line/line-screen.tsx';
import { MarginFigure } from '../line/margin-figure.tsx';
import { MarginGauge } from '../line/margin-gauge.tsx';
import { YieldStressFigure } from '../line/yield-stress-figure.tsx';
import { BED_TRENDS, unseenBed } from '../solids/bed.ts';
import { safeFlowOf, settlingOf, showRange } from '../solids/settling.ts';

function note(text: string, value: number | undefined, show: (value: number) => string): string | undefined {
  return value === undefined ? undefined : `${text} ${show(value)}`;
}

export function KeyFigures({ line, view }: LineProps): VNode {
  const { units } = useConsole();
  const row = line.estimate ?? {};
  const { margin, at, deposit, range } = settlingOf(view);
  const within = showRange(range, units) ? ` (${showRange(range, units)})` : '';
  const left = row.time_to_deposition_s;
  const falling = margin !== undefined && margin > 0 ? note('Falling: none left in', left, duration) : undefined;
  // The margin is taken where it is least, and the line's mean velocity would not bear it out.
  const velocity = margin === undefined ? row.velocity_m_s : (deposit ?? NaN) * (1 + margin);
  return (
    <dl class="panel figures readings">
      {view.paste ? (
        <YieldStressFigure row={row} />
      ) : (
        <MarginFigure
          margin={margin}
          note={
            knowledgeNote(view.knowledge?.deposition) ??
            falling ??
            note('Least at', at, (place) => units.place(place, line.length_m))
          }
        >
          <MarginGauge line={line} />
        </MarginFigure>
      )}
      <Figure
        label={margin === undefined ? 'Velocity' : 'Velocity there'}
        {...units.figure('velocity', velocity)}
        note={note('Settles at', deposit, (value) => units.show('velocity', value) + within)}
      />
      <Figure
        label={row.flow_is_lower_bound ? 'Flow, at least' : 'Flow'}
        {...units.figure('flow', view.metered_flow_m3_s ?? row.flow_m3_s)}
        note={note('Keep above', safeFlowOf(row, view.alarms), (value) => units.show('flow', value))}
      />
      {view.deposit_evidence && (
        <>
          <Figure
            label="Solids"
            {...units.figure('massFlow', row.solids_in_kg_s)}
            note={row.solids_by_weight === undefined ? undefined : `${percent(row.solids_by_weight)} by weight`}
          />
          {!view.paste && <BedFigure view={view} />}
        </>
      )}
      <LeakFigure view={view} />
    </dl>
  );
}

function BedFigure({ view }: { readonly view: LineView }): VNode {
  const { units } = useConsole();
  const row = view.rows?.line.at(0) ?? {};
  const { bed_mass_kg, bed_trend, bed_probability = 0 } = row;
  const doubt = knowledgeNote(view.knowledge?.beds);
  if (bed_trend !== undefined) {
    const [value, unit] = bed_mass_kg === undefined ? [UNKNOWN] : units.wording().mass(bed_mass_kg).split(/\s/);
    return <Figure label="Bed" value={value} unit={unit} note={doubt ? 'When last seen' : BED_TRENDS[bed_trend]} />;
  }
  const unseen = unseenBed(row);
  if (unseen) return <Figure label="Bed" value={unseen} note={`Chance ${chance(bed_probability, units.wording())}`} />;
  return <Figure label="Bed" value={doubt || !view.knowledge ? UNKNOWN : 'None'} unit="seen" note={doubt} />;
}

function LeakFigure({ view }: { readonly view: LineView }): VNode {
  const { units } = useConsole();
  const { leak_m3_s: lost, leak_detectable_m3_s: detectable } = view.rows?.line.at(0) ?? {};
  const doubt = knowledgeNote(view.knowledge?.leak);
  const facts = view.alarms.find(({ kind, active }) => kind === 'leak' && active)?.facts;
  // While an alarm stands, its figure is the one.
  if (facts?.type === 'leak')
    return <Figure label="Flow lost" {...units.figure('flow', facts.leak_m3_s)} note={doubt && 'When last seen'} />;
  if (doubt || lost === undefined) return <Figure label="Flow lost" value={UNKNOWN} note={doubt} />;
  // Under the detectable rate, the estimate is only the meters' noise.
  const figure = lost < (detectable ?? 0) ? { value: 'None', unit: 'seen' } : units.figure('flow', lost);
  return (
    <Figure label="Flow lost" {...figure} note={note('Would see', detectable, (value) => units.show('flow', value))} />
  );
}
