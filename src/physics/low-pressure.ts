// Where a pressure under `minPressure` is not slack flow: before a booster that draws it down, and before an open outlet.
import type { Line } from './line.ts';

/** Pa by which the pipe before a booster may differ from its suction, and still be low for the same reason. */
const SUCTION_BAND = 10_000;

/** The first point whose low pressure is that of the suction at a later one. It is past the suction if that is not low. */
export function drawnDownFrom(pressures: ArrayLike<number>, suction: number, { minPressure }: Line): number {
  const [least, most] = [pressures[suction] - SUCTION_BAND, minPressure + SUCTION_BAND];
  let point = suction + 1;
  while (point > 0 && pressures[point - 1] > least && pressures[point - 1] < most) point--;
  return point;
}

/** The point from which a line only falls. */
export function lastCrest(elevations: ArrayLike<number>): number {
  let crest = elevations.length - 1;
  while (crest > 0 && elevations[crest - 1] > elevations[crest]) crest--;
  return crest;
}

/** Air comes in at an open outlet, and reaches back beyond the last crest for as far as the pressure is this low. */
export function admitsAir(pressure: number, sigma: number, { minPressure }: Line): boolean {
  return !(pressure > 2 * minPressure + sigma);
}
