import { concentrationOf, type Slurry } from '../../physics/mixture.ts';
import { placeOf } from '../sensors/gauge.ts';
import { MEAN } from './balance.ts';
import type { BalanceSet } from './balances.ts';
import { CELLS, type CellSample } from './interval.ts';

/** The part of a segment that lies in a cell, as shares of the one and of the other. */
interface Overlap {
  readonly segment: number;
  readonly cell: number;
  readonly ofSegment: number;
  readonly ofCell: number;
}

/** Lays the cells over the route. */
export class Cells {
  private readonly overlaps: Overlap[] = [];
  private readonly volume: number;

  constructor(
    private readonly slurry: Slurry,
    private readonly balances: BalanceSet,
  ) {
    const { volume, segments } = balances.model.route;
    this.volume = volume[segments] / CELLS;
    for (let segment = 0; segment < segments; segment++) {
      const [from, to] = [volume[segment] / this.volume, volume[segment + 1] / this.volume];
      for (let cell = Math.floor(from); cell < Math.min(to, CELLS); cell++) {
        const ofCell = Math.min(to, cell + 1) - Math.max(from, cell);
        if (ofCell > 0) this.overlaps.push({ segment, cell, ofCell, ofSegment: ofCell / (to - from) });
      }
    }
  }

  /** The cell at the middle of a segment. */
  ofSegment(segment: number): number {
    const { volume } = this.balances.model.route;
    return Math.min(CELLS - 1, Math.floor((volume[segment] + volume[segment + 1]) / 2 / this.volume));
  }

  /** The mean over some segments of a quantity that is given by cell. */
  meanOver(values: ArrayLike<number>, first: number, end: number): number {
    let [sum, total] = [0, 0];
    for (const { segment, cell, ofCell } of this.overlaps) {
      if (segment < first || segment >= end) continue;
      sum += ofCell * values[cell];
      total += ofCell;
    }
    return total > 0 ? sum / total : 0;
  }

  /** `depositFlow` is by segment. */
  sample(depositFlow: (segment: number) => number): CellSample {
    const { all, spans, pumps, densities, model } = this.balances;
    const { gradeline, shapes, flow } = model;
    const [byCell, byBalance] = [1, all.length].map((rows) => () => new Float64Array(rows * CELLS));
    const sample = { concentration: byCell(), depositFlow: byCell(), share: byBalance(), byDensity: byBalance() };
    let span = 0;
    for (const { segment, cell, ofSegment, ofCell } of this.overlaps) {
      const density = gradeline.density[segment];
      sample.concentration[cell] += ofCell * concentrationOf(this.slurry, density);
      sample.depositFlow[cell] = Math.max(sample.depositFlow[cell], depositFlow(segment));
      while (span < spans.length && segment >= spans[span].end) span++;
      if (span === spans.length || segment < spans[span].first) continue;
      const friction = (gradeline.linear[segment] + gradeline.quadratic[segment] * Math.abs(flow)) * flow;
      const weight = gradeline.gravity[segment] + friction * shapes[segment].densityExponent;
      sample.share[span * CELLS + cell] += (ofCell * this.volume) / spans[span].volume;
      sample.byDensity[span * CELLS + cell] += (ofSegment * weight) / density;
    }
    const place = (balance: number, at: number, slope: (density: number) => number): void => {
      const segment = Math.min(model.route.segments - 1, Math.floor(model.route.locate(at)));
      const entry = balance * CELLS + (at > 0 ? this.ofSegment(segment) : 0);
      sample.share[entry] = 1;
      sample.byDensity[entry] = slope(gradeline.density[segment]);
    };
    for (const pump of pumps) {
      const weight = pump.slope('slurryDensity', pump.windows[MEAN]) + pump.slope('waterDensity', pump.windows[MEAN]);
      place(pump.index, pump.pump.at, (density) => weight / density);
    }
    for (const { index, gauge } of densities) place(index, placeOf(gauge), () => 1);
    return sample;
  }
}
