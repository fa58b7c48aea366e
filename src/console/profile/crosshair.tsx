import type { VNode } from 'preact';
import type { ProfileView } from '../../pipeline/output/line-view.ts';
import { useConsole } from '../context.ts';
import { percent, signed, UNKNOWN } from '../format.ts';
import { unseenBed } from '../solids/bed.ts';
import type { LayerProps } from './canvas.ts';

const WIDTH_PX = 190;
const ROW_PX = 19;

/** Reads out the estimate at one place. */
export function Crosshair({ view, canvas, point }: LayerProps & { readonly point: ProfileView }): VNode {
  const { units } = useConsole();
  const rows = Object.entries({
    Place: units.place(point.at_m, view.length_m),
    Elevation: units.show('length', point.elevation_m),
    Pressure: units.show('pressure', point.pressure_pa),
    Limit: units.show('pressure', point.max_pressure_pa),
    Density: units.show('density', point.density_kg_m3),
    Bed:
      !point.bed_fraction && !point.idle && unseenBed(view.rows?.line.at(0)) ? 'Possible' : percent(point.bed_fraction),
    Margin: signed(percent(point.deposition_margin)),
  }).filter(([, value]) => value !== UNKNOWN);
  const x = canvas.x(point.at_m);
  const left = x + WIDTH_PX + 20 > canvas.right ? Math.max(0, x - WIDTH_PX - 10) : x + 10;
  return (
    <g class="crosshair">
      <line x1={x} x2={x} y1={canvas.top} y2={canvas.bottom} />
      <g transform={`translate(${left} ${canvas.top + 10})`}>
        <rect width={WIDTH_PX} height={rows.length * ROW_PX + 14} rx="5" />
        {rows.map(([name, value], index) => (
          <g key={name} transform={`translate(0 ${(index + 1) * ROW_PX + 2})`}>
            <text x="12">{name}</text>
            <text class="end strong" x={WIDTH_PX - 12}>
              {value}
            </text>
          </g>
        ))}
      </g>
    </g>
  );
}
