import type { VNode } from 'preact';
import type { Row } from '../../pipeline/output/tables.ts';
import { reasonOf } from '../line/knowledge.tsx';
import { bedDepth, bedShare, unseenBed } from '../solids/bed.ts';
import type { LayerProps } from './canvas.ts';
import { CELL_PX, StripCell, StripName } from './strip-cell.tsx';

/** The pipe cut open along its length, with each span's bed at its true depth. */
export function BedStrip({ view, canvas }: LayerProps): VNode {
  const whole: Row<'span'> = { from_m: 0, to_m: view.length_m, knowledge: view.rows?.line.at(0)?.bed_knowledge };
  const unseen = unseenBed(view.rows?.line.at(0));
  return (
    <g aria-label="Bed by span">
      <StripName name="Bed" canvas={canvas} />
      {(view.rows?.span.length ? view.rows.span : [whole]).map(({ from_m, to_m = from_m, bed_fraction, knowledge }) => {
        const place = { key: from_m, canvas, from: from_m, to: to_m };
        const reason = reasonOf(knowledge);
        if (bed_fraction) {
          const share = bedShare(bed_fraction);
          const wordings = unseen
            ? [`${unseen}, about ${share} of the bore`, `${share}?`]
            : [`${share} of the bore${reason ? ', when last seen' : ''}`, share];
          return <StripCell {...place} look="bore" wordings={wordings} bedPx={CELL_PX * bedDepth(bed_fraction)} />;
        }
        if (unseen && !reason)
          return <StripCell {...place} look="unknown" wordings={['Possible, not seen', 'Possible', '?']} />;
        if (bed_fraction === 0 && !reason) return <StripCell {...place} look="bore" wordings={['None']} />;
        const wordings = [...(reason ? [`Not known: ${reason}`] : []), 'Not known', '?'];
        return <StripCell {...place} look="unknown" wordings={wordings} />;
      })}
    </g>
  );
}
