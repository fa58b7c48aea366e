import { clamp } from '../../physics/range.ts';
import type { Gradeline } from '../../physics/waterhammer/gradeline.ts';
import { readAt } from '../../physics/waterhammer/route.ts';
import { interpolate } from '../../physics/waterhammer/stencil.ts';
import { WaveModel, type Grid } from '../../physics/waterhammer/wave-model.ts';
import { WaveStepper, type StepperState } from '../../physics/waterhammer/wave-stepper.ts';
import { secondsBetween } from '../../physics/time.ts';
import { drives, placeOf, type Gauge } from '../sensors/gauge.ts';
import type { Gauges } from '../sensors/instruments.ts';
import { Corrector, type CorrectorState } from './corrector.ts';
import { WaveSpeed, type WaveSpeedState } from './wave-speed.ts';

const T = {
  /** A cell is as long as a wave runs between two readings, within these counts of nodes. */
  fewestNodes: 8,
  mostNodes: 64,
  nodesPerTap: 3,
  /** The grid changes once it is this many times too fine or too coarse. */
  regrid: 1.5,
  /** s. Sensors this quick catch fronts that would ring on such a grid, so cells are halved. */
  sharpPeriod: 0.2,
  /** Readings within this share of a period are taken together. */
  periodShare: 0.7,
  /** With more crossings of the line between two readings, waves have died or cannot be followed. */
  crossingsFollowed: 2,
  /** A wave can be timed when it takes this many readings to cross the line. */
  timedReadings: 6,
  /** Sensors within this share of the line are at one place, and can follow no wave. */
  onePlace: 0.1,
};

/** Whether no pressure is known, the steady state is, or waves are followed too. */
type Tracking = 'none' | 'steady' | 'waves';

export interface WavesState {
  readonly time: number;
  readonly tracking: Tracking;
  readonly nodes: number;
  readonly stepper: StepperState;
  readonly twin?: StepperState;
  readonly corrector: CorrectorState;
}

/** The wave model, kept in step with the sensors. It gives pressure and flow at any place. */
export class Waves {
  private readonly speed: WaveSpeed;
  private readonly corrector: Corrector;
  private readonly oneSided: boolean;
  private stepper: WaveStepper;
  /** The gradeline's loss at each level node when the levels last followed it. */
  private nodeLoss: Float64Array;
  private tracking: Tracking;
  private reached: number;

  /** To go on from `saved`, the gradeline must be as it was then. */
  constructor(
    private readonly gauges: Gauges,
    private readonly gradeline: Gradeline,
    speed?: WaveSpeedState,
    saved?: WavesState,
  ) {
    const length = gradeline.route.at[gradeline.route.segments];
    const places = [...gauges.taps, ...gauges.meters].map(placeOf);
    const [from, to] = [Math.min(...places), Math.max(...places)];
    this.oneSided = !(to - from > T.onePlace * length);
    const grid = {
      ...(this.oneSided ? { from: 0, to: length } : { from, to }),
      nodes: saved?.nodes ?? this.nodesFor(Infinity),
    };
    this.stepper = new WaveStepper(new WaveModel(gradeline.route, grid));
    this.nodeLoss = new Float64Array(grid.nodes);
    this.corrector = new Corrector(gauges, gradeline, saved?.corrector);
    this.speed = new WaveSpeed(gradeline, speed);
    this.tracking = saved?.tracking ?? 'none';
    this.reached = saved?.time ?? NaN;
    if (!saved) return;
    this.reload();
    this.stepper.restore(saved.stepper);
    if (saved.twin) this.speed.startTwin(grid, saved.twin);
  }

  /** A pressure sensor works, so pressure is known. */
  get anchored(): boolean {
    return this.tracking !== 'none';
  }

  /** Waves are being followed, and not just the steady state. */
  get following(): boolean {
    return this.tracking === 'waves';
  }

  /** The time that the model has been brought to. */
  get time(): number {
    return this.reached;
  }

  /** Every level and flow is a number. */
  get finite(): boolean {
    const { level, flow } = this.stepper;
    let sum = 0;
    for (let i = 0; i < level.length; i++) sum += level[i] + flow[i];
    return Number.isFinite(sum);
  }

  get waveSpeed(): Pick<WaveSpeed, 'state' | 'learned'> {
    return this.speed;
  }

  /** Brings the model to the time of the latest frame. `mayLearn` is false while the line is not healthy. */
  advance(time: number, mayLearn: boolean): void {
    const { taps } = this.gauges;
    const seconds = secondsBetween(this.reached, time);
    const period = quickestPeriod(taps);
    // Sensors that report at different moments are taken together, once in each period.
    if (this.following && seconds < T.periodShare * period && period < Infinity) return;
    const { travelTime } = this.gradeline;
    if (this.oneSided || period === Infinity || seconds > T.crossingsFollowed * travelTime) {
      this.settle(time);
      return;
    }

    const wanted = this.nodesFor(period);
    const { grid } = this.stepper.model;
    if (wanted > T.regrid * grid.nodes || grid.nodes > T.regrid * wanted) this.regrid({ ...grid, nodes: wanted });
    this.reached = time;
    this.tracking = 'waves';
    this.corrector.read(this.stepper.model, time, seconds);
    this.speed.listen(this.stepper, this.gauges, mayLearn && travelTime > T.timedReadings * period);
    this.corrector.drive(this.stepper, seconds);
    if (this.speed.learning) {
      this.speed.learn(this.stepper, this.corrector, taps, seconds);
      this.reload();
    }
    if (!this.finite) this.settle(time);
  }

  /** Sets the model to the steady state that the sensors show. */
  settle(time: number): void {
    const { taps, meters } = this.gauges;
    const { model, level, flow } = this.stepper;
    this.reached = time;
    this.speed.stopTwin();
    this.tracking = taps.some(({ usable }) => usable) ? 'steady' : 'none';
    this.stepper.rest(this.gradeline.flow);
    const metered = meters.some(drives);
    for (let i = 0; i < model.nodes; i++) {
      const at = model.grid.from + (2 * i + 1) * model.spacing;
      level[i] = this.anchored ? between(taps, at, (tap) => this.corrector.levelOf(tap)) : 0;
      if (metered) flow[i] = between(meters, at + model.spacing, (meter) => meters[meter].corrected);
    }
    if (!this.finite) this.tracking = 'none';
    if (this.anchored) this.corrector.read(model, time, 0);
  }

  /** Takes up a change in the gradeline. */
  reload(): void {
    this.stepper.model.load(this.gradeline, this.speed.state.ratio);
    this.stepper.reload();
    this.speed.reload();
    this.shiftLevels();
  }

  /** Pressure cannot jump, so the levels move with the gradeline's losses. */
  shiftLevels(): void {
    const { model, level } = this.stepper;
    for (let i = 0; i < model.nodes; i++) {
      const loss = readAt(this.gradeline.lossTo, model.points[2 * i + 1]);
      level[i] += loss - this.nodeLoss[i];
      this.speed.shift(i, loss - this.nodeLoss[i]);
      this.nodeLoss[i] = loss;
    }
  }

  forgetWaveSpeed(): void {
    this.speed.reset();
    this.reload();
  }

  /** At a point of the route. */
  pressureAt(point: number): number {
    const { model, level } = this.stepper;
    return interpolate(level, model.levelIndex(this.gradeline.route.at[point])) - this.gradeline.lossTo[point];
  }

  /** What the model does not explain of a tap's reading. NaN where the model only copies that tap. */
  residualAt(tap: number): number {
    const { corrector } = this;
    return this.following && corrector.tests(tap) ? corrector.miss(this.stepper, tap) : NaN;
  }

  /** As the meters count it. */
  flowAt(at: number): number {
    return interpolate(this.stepper.flow, this.stepper.model.levelIndex(at) - 0.5);
  }

  meanFlow(from: number, to: number): number {
    const { model, flow } = this.stepper;
    const first = clamp(Math.round(model.levelIndex(from) - 0.5), [0, model.nodes - 1]);
    const last = clamp(Math.round(model.levelIndex(to) - 0.5), [first, model.nodes - 1]);
    let sum = 0;
    for (let i = first; i <= last; i++) sum += flow[i];
    return sum / (last - first + 1);
  }

  /** Whether every level, between the nodes too, lies between these two. */
  within(floor: number, ceiling: number): boolean {
    const { level } = this.stepper;
    let low = level[0];
    let high = low;
    for (let i = 1; i < level.length; i++) {
      low = Math.min(low, level[i]);
      high = Math.max(high, level[i]);
    }
    // Extrapolating to an end can overshoot by as much as the levels differ.
    return low - (high - low) > floor && high + (high - low) < ceiling;
  }

  save(): WavesState {
    const { reached: time, tracking, stepper, speed, corrector } = this;
    const { nodes } = stepper.model;
    return { time, tracking, nodes, stepper: stepper.save(), twin: speed.saveTwin(), corrector: corrector.save() };
  }

  private nodesFor(period: number): number {
    const fewest = Math.max(T.fewestNodes, T.nodesPerTap * this.gauges.taps.length);
    const cells = ((period <= T.sharpPeriod ? 2 : 1) * this.gradeline.travelTime) / period;
    return Math.max(fewest, Math.min(T.mostNodes, Math.round(cells)));
  }

  private regrid(grid: Grid): void {
    const old = this.stepper;
    const model = new WaveModel(this.gradeline.route, grid);
    this.stepper = new WaveStepper(model);
    this.nodeLoss = new Float64Array(grid.nodes);
    this.speed.stopTwin();
    this.reload();
    for (let i = 0; i < grid.nodes; i++) {
      const at = grid.from + (2 * i + 1) * model.spacing;
      this.stepper.level[i] = interpolate(old.level, old.model.levelIndex(at));
      this.stepper.flow[i] = interpolate(old.flow, old.model.levelIndex(at + model.spacing) - 0.5);
    }
  }
}

/** The wave model, as the other stages see it. */
export type WaveField = Pick<
  Waves,
  'anchored' | 'following' | 'waveSpeed' | 'pressureAt' | 'residualAt' | 'flowAt' | 'meanFlow' | 'within'
>;

function quickestPeriod(taps: readonly Gauge[]): number {
  let quickest = Infinity;
  for (const { usable, period } of taps) if (period > 0 && usable) quickest = Math.min(quickest, period);
  return quickest;
}

/** A straight line between the usable gauges to each side of a place, and level beyond the outer ones. */
function between(gauges: readonly Gauge[], at: number, valueOf: (index: number) => number): number {
  let before = -1;
  for (let i = 0; i < gauges.length; i++) {
    if (!drives(gauges[i])) continue;
    if (placeOf(gauges[i]) > at) {
      if (before < 0) return valueOf(i);
      const share = (at - placeOf(gauges[before])) / (placeOf(gauges[i]) - placeOf(gauges[before]));
      return valueOf(before) + share * (valueOf(i) - valueOf(before));
    }
    before = i;
  }
  return valueOf(before);
}
