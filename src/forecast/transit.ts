import { GRAVITY } from '../physics/constants.ts';
import { clamp } from '../physics/range.ts';
import { TUNING } from '../tuning.ts';
import { curveAt, flowHeldBy } from './controls.ts';
import type { Feed } from './losses.ts';
import type { Pressures } from './pressures.ts';

const T = TUNING.forecast;

/** How the line is run from now on. What is absent stays under its present control. */
export interface Settings {
  readonly flow?: number;
  readonly outletPressure?: number;
  readonly feed: Feed;
  /** Of a paste's feed. */
  readonly yieldStress?: number;
  /** The least safe margin over the deposit velocity. */
  readonly margin: number;
}

/** One instant of a transit. */
export interface Step {
  /** Cells pumped, and seconds, since the snapshot. */
  readonly pumped: number;
  readonly seconds: number;
  readonly flow: number;
}

/** The line's steady states, one after another, as one line volume is pumped. */
export class Transit {
  /** The cells between steps. */
  readonly stride: number;
  /** The flow is whatever the line lets the pumps deliver. */
  readonly flowFollows: boolean;
  /** The inlet pressure that the pumps give, where they stay on their curve. */
  private readonly pumps?: (flow: number) => number;

  constructor(
    readonly pressures: Pressures,
    readonly settings: Settings,
    private readonly leastStride = 1,
  ) {
    const { line, snapshot, losses, before } = pressures;
    const heldBy = flowHeldBy(line);
    const overridden = heldBy === 'nothing' ? settings.flow : settings.outletPressure;
    const free = heldBy !== 'pumps' && overridden === undefined && pressures.known && snapshot.flow > 0;
    const curve = free ? curveAt(line, snapshot, 0) : undefined;
    if (curve) {
      const scale = snapshot.points[0].pressure / curve(snapshot.flow, before.density[0]);
      this.pumps = (flow) => scale * curve(flow, losses.density[0]);
    }
    this.flowFollows = curve !== undefined && heldBy === 'nothing';
    this.stride = Math.max(leastStride, strideFor(pressures, settings.feed));
  }

  /** The pumps keep their speed, so their curve sets the inlet's pressure. */
  get onCurve(): boolean {
    return this.pumps !== undefined;
  }

  /** The same line, run in another way. */
  with(changes: Partial<Settings>): Transit {
    return new Transit(this.pressures, { ...this.settings, ...changes }, this.leastStride);
  }

  /** Calls `visit` at each step, while `pressures` holds its state. */
  run(visit: (step: Step) => void): void {
    const { snapshot, losses } = this.pressures;
    const cells = snapshot.contents.length;
    const stepVolume = (this.stride * losses.cellVolume) / snapshot.volumeScale;
    let flow = this.settings.flow ?? snapshot.flow;
    let seconds = 0;
    losses.feed(this.settings.feed, this.settings.yieldStress);
    for (let pumped = 0; pumped <= cells; pumped += this.stride) {
      losses.place(pumped);
      if (this.flowFollows) flow = this.balancedFlow(flow);
      this.solve(flow);
      visit({ pumped, seconds, flow });
      seconds += stepVolume / flow;
    }
  }

  /** Puts `pressures` back in the state of a step. */
  revisit({ pumped, flow }: Step): void {
    this.pressures.losses.feed(this.settings.feed, this.settings.yieldStress);
    this.pressures.losses.place(pumped);
    this.solve(flow);
  }

  private solve(flow: number): void {
    const { pressures, pumps } = this;
    pressures.solve(flow, this.settings.outletPressure);
    if (!pumps || pressures.line.openOutlet || this.flowFollows) return;
    // The outlet valve holds the flow by taking whatever pressure is left.
    const outlet = pressures.ifFull[pressures.ifFull.length - 1];
    pressures.solve(flow, Math.max(0, outlet + pumps(flow) - pressures.ifFull[0]));
  }

  /** The stable flow nearest to the last one. Where there is none, the flow collapses. */
  private balancedFlow(last: number): number {
    const { pressures } = this;
    const surplus = (flow: number): number => {
      pressures.solve(flow, this.settings.outletPressure);
      return (this.pumps?.(flow) ?? 0) - pressures.actual[0];
    };
    const [least, most] = [T.collapsed * pressures.snapshot.flow, pressures.snapshot.flow / T.collapsed];
    let [flow, here] = [last, surplus(last)];
    const factor = here > 0 ? 1 + T.flowStep : 1 - T.flowStep;
    while (flow * factor > least && flow * factor < most) {
      const next = surplus(flow * factor);
      if (next > 0 !== here > 0) return flow * (1 + ((factor - 1) * here) / (here - next));
      [flow, here] = [flow * factor, next];
    }
    return flow;
  }
}

/** A power of two. Steps are long where the contents are nearly alike, or the line is flat. */
function strideFor({ snapshot, before }: Pressures, feed: Feed): number {
  const { points, contents } = snapshot;
  let [lightest, densest] = [Infinity, 0];
  contents.forEach((density, cell) => {
    lightest = Math.min(lightest, density, feed(cell));
    densest = Math.max(densest, density, feed(cell));
  });
  let steepest = 0;
  before.friction.forEach((friction, i) => {
    const perDensity = GRAVITY * Math.abs(points[i + 1].elevation - points[i].elevation) + friction / before.density[i];
    steepest = Math.max(steepest, perDensity / (points[i + 1].at - points[i].at) / points[i].maxPressure || 0);
  });
  const perCell = ((densest - lightest) * steepest * points[points.length - 1].at) / contents.length;
  return 2 ** Math.floor(Math.log2(clamp(T.stepShare / perCell, [1, T.longestStride])));
}
