import type { Line } from '../line.ts';
import { admitsAir, lastCrest } from '../low-pressure.ts';

/**
 * Steady pressures, worked back from the outlet. Its user says what each segment takes, whether by the config, by what
 * has been learned, or for a gel. Segment i runs from point i to i + 1, and a station is one of no length.
 */
export class Walk {
  /** By segment: its fall in pressure, which is -Infinity at a booster that gives whatever rise it takes. */
  readonly fall: Float64Array;
  /** By segment: the suction that a booster there does not draw under. -Infinity elsewhere. */
  readonly suction: Float64Array;
  /** By point. Never under the vapour pressure: there the line runs slack, and the summit sets the pressures before it. */
  readonly actual: Float64Array;
  /** As in a pipe that ran full, so that what one lacks of its limit is what must be added. */
  readonly ifFull: Float64Array;
  /** By point: the standard deviation, if the user gives one. */
  readonly sigma: Float64Array;
  /** From this point on, the run-out to an open outlet may be slack. */
  exemptFrom = Infinity;
  private readonly lastCrest: number;

  constructor(
    readonly line: Line,
    points: readonly { readonly elevation: number }[],
  ) {
    const segments = points.length - 1;
    this.fall = new Float64Array(segments);
    this.suction = new Float64Array(segments).fill(-Infinity);
    [this.actual, this.ifFull, this.sigma] = [0, 0, 0].map(() => new Float64Array(points.length));
    this.lastCrest = lastCrest(points.map(({ elevation }) => elevation));
  }

  walkBack(outletPressure: number): void {
    const { line, fall, suction, actual, ifFull, sigma } = this;
    const end = fall.length;
    actual[end] = ifFull[end] = outletPressure;
    this.exemptFrom = line.openOutlet ? end : Infinity;
    for (let i = end - 1; i >= 0; i--) {
      // A pump cannot hold its suction above its discharge.
      actual[i] = Math.max(actual[i + 1] + fall[i], Math.min(suction[i], actual[i + 1]), line.slurry.vapourPressure);
      ifFull[i] = Math.max(ifFull[i + 1] + fall[i], Math.min(suction[i], ifFull[i + 1]));
      if (this.exemptFrom === i + 1 && (i >= this.lastCrest || admitsAir(ifFull[i], sigma[i], line))) {
        this.exemptFrom = i;
        actual[i] = ifFull[i] = Math.max(0, ifFull[i]);
      }
    }
  }
}
