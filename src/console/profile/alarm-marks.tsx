import type { VNode } from 'preact';
import type { Alarm } from '../../alarms/alarm.ts';
import { narrowsSearch } from '../../alarms/wording.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import type { Row } from '../../pipeline/output/tables.ts';
import { isStanding, messageFor, nameOf, placeOf, STATUS_WORDS, stretchIn } from '../annunciator/wording.ts';
import { useConsole } from '../context.ts';
import { presentAlarms } from '../line/verdict.ts';
import type { LayerProps } from './canvas.ts';
import { Flags, type Flag } from './flags.tsx';

/** These know their span, and not their place within it. */
export const isRestriction = ({ kind }: Alarm): boolean => ['bed-forming', 'blockage', 'restriction'].includes(kind);

function spanOf({ rows }: LineView, { at_m = NaN }: Alarm): Row<'span'> | undefined {
  return rows?.span.find(({ from_m, to_m = from_m }) => from_m <= at_m && at_m <= to_m);
}

/** Shelving hides an alarm and not its cause, so it stays in the drawing, in grey. */
export const toneOf = (alarm: Alarm): string => (isStanding(alarm) ? alarm.priority : 'hidden-alarm quiet');

/** The stretch that an alarm lies somewhere in, if it does not know its place exactly. */
export function stretchOf(view: LineView, alarm: Alarm): readonly [number, number] | undefined {
  const { at, within } = placeOf(alarm);
  if (within !== undefined && !narrowsSearch(within, view.length_m)) return [0, view.length_m];
  if (at !== undefined && within !== undefined) return [Math.max(0, at - within), Math.min(view.length_m, at + within)];
  const span = isRestriction(alarm) ? spanOf(view, alarm) : undefined;
  return stretchIn(alarm) ?? (span && [span.from_m, span.to_m ?? span.from_m]);
}

/** Shades each span that is closing up, and the stretch in which a leak may lie. */
export function AlarmBands({ view, canvas }: LayerProps): VNode {
  const pipe = view.profile.map(({ at_m, elevation_m }) => `${canvas.x(at_m)},${canvas.y(elevation_m)}`).join(' ');
  return (
    <g>
      {presentAlarms(useConsole().snapshot, view.id).map((alarm, index) => {
        const [left, right] = stretchOf(view, alarm)?.map((at) => canvas.x(at)) ?? [0, 0];
        const box = { x: left, y: canvas.top, width: right - left, height: canvas.bottom - canvas.top };
        return (
          right > left && (
            <g key={alarm.id} class={`band ${toneOf(alarm)} ${alarm.kind}`}>
              <clipPath id={`band-${index}`}>
                <rect {...box} />
              </clipPath>
              {isRestriction(alarm) && <rect {...box} />}
              <polyline points={pipe} clip-path={`url(#band-${index})`} />
            </g>
          )
        );
      })}
    </g>
  );
}

/** A flag for each alarm that has a place. */
export function AlarmFlags(layer: LayerProps): VNode {
  const context = useConsole();
  const flags = presentAlarms(context.snapshot, layer.view.id).flatMap((alarm): Flag[] => {
    const { id, priority, status } = alarm;
    const { at, within = 0 } = placeOf(alarm);
    if (!narrowsSearch(within, layer.view.length_m)) return [];
    const name = nameOf(alarm) + (isStanding(alarm) ? '' : `, ${STATUS_WORDS[status].toLowerCase()}`);
    const look = { priority, tone: toneOf(alarm), flashing: status === 'unacknowledged' };
    return at === undefined ? [] : [{ id, at, name, title: messageFor(alarm, context), ...look }];
  });
  return <Flags {...layer} flags={flags} />;
}
