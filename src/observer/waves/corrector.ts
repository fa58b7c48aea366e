import type { Gradeline } from '../../physics/waterhammer/gradeline.ts';
import { atEnd, HIGHEST_FREQUENCY, interpolate } from '../../physics/waterhammer/stencil.ts';
import type { WaveModel } from '../../physics/waterhammer/wave-model.ts';
import { End, type WaveStepper } from '../../physics/waterhammer/wave-stepper.ts';
import { secondsBetween } from '../../physics/time.ts';
import { drives, placeOf, type Gauge } from '../sensors/gauge.ts';
import type { Gauges } from '../sensors/instruments.ts';
import { pointOf } from '../sensors/span.ts';

const T = {
  /** An end with both sensors leans on pressure, the more precise and quicker, and wholly so if its meter is this many intervals slow. */
  levelWeight: 0.75,
  slowMeter: 3,
  /** An inner meter pulls with this share of a tap's strength, as it is noisier. */
  flowStrength: 0.25,
  /** A sensor within this share of the grid from an end is at that end. */
  atEnd: 0.02,
  /** A reading older than this many of the model's intervals would drag a wave back. */
  freshIntervals: 1.5,
};

/** An inner sensor's reading over one interval, and where on the grid it acts. */
class Pull {
  active = false;
  /** An end obeys it alone, so the model cannot disagree with it. */
  imposed = false;
  index = 0;
  before = NaN;

  constructor(public now = NaN) {}
}

/** The readings that ended the last interval, by tap and by meter. */
export interface CorrectorState {
  readonly levels: readonly number[];
  readonly flows: readonly number[];
}

/**
 * Turns the sensors into corrections of the wave model. Each end obeys its sensors through the pipe's impedance, and
 * every other sensor pulls the nearest nodes towards its reading at the rate c/Δx, which soaks up an error wave best.
 */
export class Corrector {
  private readonly inlet = new End();
  private readonly outlet = new End();
  private readonly levels: readonly Pull[];
  private readonly flows: readonly Pull[];
  private readonly tapPoints: readonly number[];

  constructor(
    private readonly gauges: Gauges,
    private readonly gradeline: Gradeline,
    saved?: CorrectorState,
  ) {
    this.levels = gauges.taps.map((_, i) => new Pull(saved?.levels[i]));
    this.flows = gauges.meters.map((_, i) => new Pull(saved?.flows[i]));
    this.tapPoints = gauges.taps.map((tap) => pointOf(tap, gradeline.route));
  }

  /** A tap's reading as a level of the wave model. */
  levelOf(tap: number): number {
    return this.gauges.taps[tap].corrected + this.lossAt(tap);
  }

  /** Takes the readings that end an interval of `seconds`. */
  read(model: WaveModel, time: number, seconds: number): void {
    const { taps, meters } = this.gauges;
    for (let i = 0; i < taps.length; i++) note(this.levels[i], taps[i], model, time, seconds);
    for (let i = 0; i < meters.length; i++) note(this.flows[i], meters[i], model, time, seconds);
    this.hold(this.inlet, model, model.grid.from, seconds);
    this.hold(this.outlet, model, model.grid.to, seconds);
  }

  /** Advances a stepper over the interval that was read. */
  drive(stepper: WaveStepper, seconds: number): void {
    const steps = stepper.plan(seconds);
    const strength = -Math.expm1((-seconds / steps) * (stepper.model.highestFrequency / HIGHEST_FREQUENCY));
    for (let k = 0; k < steps; k++) {
      stepper.step(this.inlet, this.outlet);
      for (let i = 0; i < this.levels.length; i++) {
        const pull = this.levels[i];
        if (pull.active) nudge(stepper.level, pull.index, along(pull, stepper.done) + this.lossAt(i), strength);
      }
      for (const pull of this.flows) {
        if (pull.active) nudge(stepper.flow, pull.index - 0.5, along(pull, stepper.done), T.flowStrength * strength);
      }
    }
  }

  /** Whether a miss at a tap says anything about the model. */
  tests(tap: number): boolean {
    return this.gauges.taps[tap].usable && !this.levels[tap].imposed;
  }

  /** How far a stepper's level lies under a tap's. */
  miss({ level, model }: WaveStepper, tap: number): number {
    const { index } = this.levels[tap];
    if (index <= model.nodes - 0.5) return this.levelOf(tap) - interpolate(level, index);
    return this.levelOf(tap) - atEnd(level[model.nodes - 1], level[model.nodes - 2]);
  }

  save(): CorrectorState {
    return { levels: this.levels.map(({ now }) => now), flows: this.flows.map(({ now }) => now) };
  }

  private lossAt(tap: number): number {
    return this.gradeline.lossTo[this.tapPoints[tap]];
  }

  /** An end with no sensors of its own borrows the nearest ones, whose level and flow it shares when steady. */
  private hold(end: End, { grid, spacing }: WaveModel, at: number, seconds: number): void {
    const { taps, meters } = this.gauges;
    const reach = Math.max(spacing, T.atEnd * (grid.to - grid.from));
    const tap = nearestUsable(taps, at);
    const meter = nearestUsable(meters, at);
    const hasTap = Math.abs(placeOf(taps[tap]) - at) <= reach;
    const hasMeter = meter >= 0 && Math.abs(placeOf(meters[meter]) - at) <= reach;

    end.level0 = this.levels[tap].before + this.lossAt(tap);
    end.level1 = this.levels[tap].now + this.lossAt(tap);
    end.flow0 = meter < 0 ? 0 : this.flows[meter].before;
    end.flow1 = meter < 0 ? 0 : this.flows[meter].now;
    if (hasTap) this.levels[tap].active = false;
    if (hasMeter) this.flows[meter].active = false;

    if (hasTap && hasMeter) end.levelWeight = meters[meter].period > T.slowMeter * seconds ? 1 : T.levelWeight;
    else if (hasTap || meter < 0) end.levelWeight = 1;
    else end.levelWeight = hasMeter ? 0 : 0.5;
    if (end.levelWeight === 1) this.levels[tap].imposed = true;
  }
}

function along({ before, now }: Pull, share: number): number {
  return before + share * (now - before);
}

function note(pull: Pull, gauge: Gauge, model: WaveModel, time: number, seconds: number): void {
  pull.before = pull.now;
  pull.now = drives(gauge) ? gauge.corrected : NaN;
  if (Number.isNaN(pull.before)) pull.before = pull.now;
  pull.active = drives(gauge) && secondsBetween(gauge.time, time) <= T.freshIntervals * seconds;
  pull.imposed = false;
  pull.index = model.levelIndex(placeOf(gauge));
}

function nearestUsable(gauges: readonly Gauge[], at: number): number {
  let nearest = -1;
  for (let i = 0; i < gauges.length; i++) {
    if (!drives(gauges[i])) continue;
    if (nearest < 0 || Math.abs(placeOf(gauges[i]) - at) < Math.abs(placeOf(gauges[nearest]) - at)) nearest = i;
  }
  return nearest;
}

/**
 * Each of two nodes is pushed by its weight in the reading, so a pull can only take energy from an error. Beyond the
 * outer nodes the weights are those of an extrapolation, and are scaled so that the push does not overshoot.
 */
function nudge(nodes: Float64Array, index: number, target: number, strength: number): void {
  const i = Math.min(nodes.length - 2, Math.max(0, Math.floor(index)));
  const share = index - i;
  const push = (strength * (target - interpolate(nodes, index))) / Math.max(1, (1 - share) ** 2 + share ** 2);
  nodes[i] += (1 - share) * push;
  nodes[i + 1] += share * push;
}
