import type { VNode } from 'preact';
import { chance, visibilityDoubt } from '../../alarms/messages/chances.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { useConsole } from '../context.ts';
import { FactList } from '../facts.tsx';
import { reasonOf } from '../line/knowledge.tsx';
import { BED_TRENDS, bedDepth, bedShare, deepest, unseenBed } from './bed.ts';
import { isBlocked } from './settling.ts';

export function BedPanel({ view }: { readonly view: LineView }): VNode {
  const { units } = useConsole();
  const row = view.rows?.line.at(0) ?? {};
  const { bed_mass_kg, bed_trend, bed_clearing_flow_m3_s, bed_knowledge, bed_probability } = row;
  const unseen = unseenBed(row);
  const { from_m = 0, to_m = from_m, bed_fraction: fraction } = deepest(view.rows?.span) ?? {};
  const reason = reasonOf(bed_knowledge ?? 'no-readings');
  const doubt = bed_trend === undefined && visibilityDoubt(view.deposit_evidence?.beds_visible);
  const place = (at: number): string => units.place(at, view.length_m);
  return (
    <section class="panel readings" aria-label="Bed">
      <h2 class="panel-title">Bed</h2>
      <div class="beside">
        <Bore fraction={fraction ?? (reason || unseen ? undefined : 0)} />
        <div class="prose">
          {unseen && (
            <p>
              <b>A bed is {unseen.toLowerCase()}</b> at this flow, though friction does not show one.
            </p>
          )}
          {bed_probability !== undefined && (
            <FactList facts={[['Chance of a bed', chance(bed_probability, units.wording())]]} />
          )}
          {fraction !== undefined && (
            <FactList
              facts={[
                ['Deepest', `${place(from_m)} to ${place(to_m)}`],
                ['Bore taken there', bedShare(fraction)],
                bed_mass_kg !== undefined && ['Solids in all of it', units.wording().mass(bed_mass_kg)],
                bed_trend !== undefined && ['It is', BED_TRENDS[bed_trend]?.toLowerCase() ?? bed_trend],
                bed_clearing_flow_m3_s !== undefined &&
                  !isBlocked(view.alarms) && ['Flow to clear it', units.show('flow', bed_clearing_flow_m3_s)],
              ]}
            />
          )}
          {reason ? (
            <p>
              <b>{fraction ? 'This cannot be checked now' : 'A bed could be missed now'}</b>, because {reason}.
            </p>
          ) : (
            !fraction && !unseen && <p>Friction shows no bed anywhere in the line.</p>
          )}
          {doubt && <p class="muted">{doubt}</p>}
        </div>
      </div>
    </section>
  );
}

/** The pipe seen from its end. */
function Bore({ fraction }: { readonly fraction?: number }): VNode {
  const top = 50 - 100 * bedDepth(fraction ?? 0);
  const half = Math.sqrt(50 ** 2 - top ** 2);
  return (
    <svg class={`bore-section ${fraction === undefined ? 'unknown' : ''}`} viewBox="-54 -54 108 108" aria-hidden="true">
      <circle r="52" />
      {Boolean(fraction) && <path d={`M${-half} ${top}A50 50 0 ${Number(top < 0)} 0 ${half} ${top}z`} />}
      {fraction === undefined && <text y="10">?</text>}
    </svg>
  );
}
