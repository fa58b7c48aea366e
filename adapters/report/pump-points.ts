import type { Row } from '../../src/pipeline/output/tables.ts';

/** Enough to show where a pump worked. Its head over time has a chart of its own, with every peak. */
const MOST_POINTS = 200;

/** The affinity laws do not hold so far under the rated speed. */
const LEAST_SPEED_RATIO = 0.5;

/** Evenly spaced operating points of one pump, moved to its rated speed by the affinity laws, in fixed memory. */
export class PumpPoints {
  /** `ratio` is the head over that on water, which also holds for a train whose stages turn at different speeds. */
  points: { flow: number; ratio: number; derating: number; shown?: number }[] = [];
  private stride = 1;
  private seen = 0;

  add({
    flow_m3_s: flow,
    head_ratio: ratio,
    head_ratio_expected: derating,
    speed_ratio: speed = 1,
    head_shown_m: shown,
    head_expected_m: expected = NaN,
  }: Row<'pump'>): void {
    if (flow === undefined || ratio === undefined || derating === undefined || speed < LEAST_SPEED_RATIO) return;
    if (this.seen++ % this.stride !== 0) return;
    this.points.push({ flow: flow / speed, ratio, derating, shown: shown && shown / expected });
    if (this.points.length < MOST_POINTS) return;
    this.points = this.points.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }

  /** The median of the head that it has shown that it gives, over its curve's on the slurry. NaN if it has shown none. */
  get shown(): number {
    const ratios = this.points.flatMap(({ shown }) => shown ?? []).sort((a, b) => a - b);
    return ratios.at(ratios.length >> 1) ?? NaN;
  }
}
