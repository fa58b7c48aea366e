import type { VNode } from 'preact';
import type { StopOutlook } from '../../forecast/outlook.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { useConsole } from '../context.ts';
import { Figure } from '../figure.tsx';
import { viewThrough } from '../ahead/views.ts';
import { duration, percent } from '../format.ts';
import { ContentsStrip } from '../profile/contents-strip.tsx';
import { Drawing, DrawingKey } from '../profile/drawing.tsx';
import { breachFlags } from './breach-flags.ts';
import { Flags } from '../profile/flags.tsx';

interface Props {
  readonly view: LineView;
  readonly stop: StopOutlook;
  /** The gel strength is a stand-in. */
  readonly rough: boolean;
}

/** The stopped line's pressures, and the slopes down which its solids would move. */
export function AtRest({ view, stop, rough }: Props): VNode {
  const { standing, slopes } = stop;
  const points =
    standing?.pressures ?? view.profile.map(({ at_m, max_pressure_pa, idle }) => ({ at_m, max_pressure_pa, idle }));
  const drawn = viewThrough(view, points);
  return (
    <>
      <StopFigures stop={stop} rough={rough} />
      <section class="panel profile readings">
        <header class="panel-head">
          <h2 class="panel-title">Line at rest</h2>
          <DrawingKey view={view} third={slopes.length > 0 ? ['slope', 'Solids on a steep slope'] : undefined} />
        </header>
        <Drawing view={drawn} strips={[ContentsStrip]}>
          {(layer) => (
            <>
              {slopes.map(({ from_m, to_m }) => (
                <polyline
                  key={from_m}
                  class="slope"
                  points={drawn.profile
                    .filter(({ at_m }) => from_m <= at_m && at_m <= to_m)
                    .map(({ at_m, elevation_m }) => `${layer.canvas.x(at_m)},${layer.canvas.y(elevation_m)}`)
                    .join(' ')}
                />
              ))}
              <Flags {...layer} flags={standing ? breachFlags(standing) : []} />
            </>
          )}
        </Drawing>
      </section>
    </>
  );
}

function StopFigures({ stop, rough }: Omit<Props, 'view'>): VNode {
  const { units } = useConsole();
  const { restart, settled, flush, longest_stop_s: longest, stopped_s: stopped, time_left_s: left = 0 } = stop;
  const allowed = restart && Math.min(restart.pipe_allows_pa, restart.pumps_allow_pa ?? Infinity);
  const sure = restart !== undefined && !rough && !settled;
  const limit = longest === undefined ? (sure ? 'No limit' : 'Not known') : longest > 0 ? duration(longest) : 'None';
  const doubt = settled ? 'Solids lie on the bottom' : rough ? 'Gel strength not measured' : undefined;
  const notes = {
    kept: `Within ${units.show('pressure', allowed)}`,
    passed: `Too high: over ${units.show('pressure', allowed)}`,
    unknown: settled ? 'At least: the bed adds to it' : 'Rough: may be several times off',
  };
  return (
    <dl class="panel figures readings">
      {stopped === undefined ? (
        <Figure label="Longest stop for a restart" value={limit} note={longest === 0 ? 'Flush first' : doubt} />
      ) : (
        <Figure
          label="Time left"
          value={left > 0 ? duration(left) : 'None'}
          note={`Stopped for ${duration(stopped)}`}
        />
      )}
      {settled && !restart ? (
        <Figure
          label="Settled depth"
          {...units.figure('bore', settled.depth_m)}
          note={`${percent(settled.bore_share)} of the bore`}
        />
      ) : (
        <Figure
          label={restart ? `Restart after ${duration(restart.after_s)}` : 'Restart'}
          {...units.figure('pressure', restart?.pressure_pa)}
          note={restart && notes[restart.verdict]}
        />
      )}
      <Figure label="Solids in the line" {...units.figure('mass', stop.solids_kg)} />
      <Figure
        label="Water for a flush"
        {...units.figure('volume', flush?.water_m3)}
        note={flush?.duration_s === undefined ? undefined : `Takes ${duration(flush.duration_s)}`}
      />
    </dl>
  );
}
