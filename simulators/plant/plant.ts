import type { Line } from '../../src/physics/line.ts';
import { waveSpeed } from '../../src/physics/mixture.ts';
import type { Change, Knob } from '../events.ts';
import type { Imperfections } from '../imperfections.ts';
import type { Random } from '../random.ts';
import type { SlurryModel } from '../slurry-models.ts';
import { Characteristics } from './characteristics.ts';
import type { Contents } from './contents.ts';
import { Controls, settingOf } from './controls.ts';
import { Feeder } from './feed.ts';
import { buildGrid, locate, spanAround, type Grid, type Place } from './grid.ts';
import { HeavyLiquid } from './heavy-liquid/heavy-liquid.ts';
import { ImplicitPipe } from './implicit-pipe.ts';
import { Machinery } from './machinery/machinery.ts';
import type { Work } from './machinery/pump-set.ts';
import { chooseOperatingPoint, usualConcentration, type OperatingPoint, type Wishes } from './operating-point.ts';
import type { Pipe } from './pipe.ts';
import { Reaches } from './reaches.ts';
import { Paste, steadyPaste } from './paste.ts';
import { Closures } from './settling/closures.ts';
import { lawsOf, type LawOptions } from './settling/laws.ts';
import { SettlingSlurry } from './settling/settling-slurry.ts';

/** Contents, friction and set points follow the waves at least this often, in seconds, and else every few steps. */
const LONGEST_REFRESH = 2;
const STEPS_PER_REFRESH = 16;
/** A plant without waves has about this many reaches. */
const SLOW_REACHES = 32;
/** Where a line has no solids to settle, a slowdown takes its deposit flow as this share of the normal. */
const NOMINAL_DEPOSIT_SHARE = 0.7;
const HOLES = ['leak', 'dump'] as const;

export interface PlantOptions extends Wishes {
  readonly slurry: SlurryModel;
  readonly imperfections: Imperfections;
  /** How the solids settle, in a slurry that is not a heavy liquid. */
  readonly laws?: LawOptions;
  /** Seconds in a step of a plant without waves. Without it, waves are solved for. */
  readonly slowStep?: number;
  /** The outlet in use at the start, counted back from the farthest. */
  readonly outlet?: number;
  /** A finer or coarser grid than the usual. */
  readonly reaches?: number;
}

/** The simulated line itself: what is true, before any sensor reads it. */
export class Plant {
  readonly normal: OperatingPoint;
  readonly grid: Grid;
  readonly feeder: Feeder;
  readonly controls = new Controls();
  readonly contents: Contents;
  readonly reaches: Reaches;
  readonly pipe: Pipe;
  readonly machinery: Machinery;
  state = {
    steps: 0,
    /** Volume that has entered since the last refresh. */
    entered: 0,
    /** Volume that has entered since the start. */
    pumped: 0,
    /** Each hole's place, and the pressure at which it passes its nominal flow. */
    holes: {} as Partial<Record<(typeof HOLES)[number], { node: number; share: number; pressure: number }>>,
  };
  private readonly stepsPerRefresh: number;
  private readonly usuallyUndiluted: number;

  constructor(
    readonly line: Line,
    options: PlantOptions,
    random: Random,
  ) {
    const { slurry } = line;
    const { imperfections, slowStep, reaches = slowStep && SLOW_REACHES } = options;
    const concentration = usualConcentration(line, options);
    const paste = slurry.paste === true && concentration > 0;
    const solids = options.slurry === 'settling' && concentration > 0 && !paste ? slurry.solids : undefined;
    const closures = solids && new Closures(line, solids, concentration, imperfections, lawsOf(options.laws));
    const normal = (this.normal = chooseOperatingPoint(
      line,
      options,
      paste ? steadyPaste(line, imperfections) : closures,
    ));
    const densities = [slurry.carrierDensity, normal.density];
    const grid = buildGrid(
      line,
      (section) => imperfections.waveSpeed * Math.max(...densities.map((each) => waveSpeed(section, slurry, each))),
      reaches,
    );
    const { step, sections } = (this.grid = { ...grid, step: slowStep ?? grid.step });
    this.stepsPerRefresh = Math.max(1, Math.min(STEPS_PER_REFRESH, Math.floor(LONGEST_REFRESH / step)));
    this.feeder = new Feeder(concentration, imperfections, paste || closures !== undefined, random);
    this.controls.turn({ at: 0, set: 'outlet', to: options.outlet ?? 0 });
    this.pipe = new (slowStep ? ImplicitPipe : Characteristics)(sections.length, step, slurry.vapourPressure);
    this.machinery = new Machinery(line, this.grid, normal, this.pipe, (knob) => this.setting(knob));
    this.usuallyUndiluted = this.undiluted;
    const flows = this.machinery.normalFlows();
    this.contents = closures
      ? new SettlingSlurry(line, grid, closures, flows)
      : new (paste ? Paste : HeavyLiquid)(line, grid, concentration, imperfections);
    this.reaches = new Reaches(line, grid, imperfections, random);
    this.reaches.refresh(this.contents, flows, 0);
    this.machinery.start(this.reaches.state);
  }

  /** Seconds since the start. */
  get time(): number {
    return this.state.steps * this.grid.step;
  }

  /** The share of the inlet's flow that is not gland or dilution water. */
  get undiluted(): number {
    return 1 - this.machinery.joining[0] / (Math.max(1 / 2, this.setting('flow')) * this.normal.flow);
  }

  setting(knob: Knob): number {
    return settingOf(this.controls.state[knob], this.time);
  }

  change(change: Change): void {
    const { depositFlow, flow, slackPressure, outletPressure } = this.normal;
    const units = {
      'deposit-flow': depositFlow / flow || NOMINAL_DEPOSIT_SHARE,
      'slack-pressure': slackPressure / outletPressure,
    };
    this.controls.turn({ ...change, to: change.to * (change.of ? units[change.of] : 1) });
    if ((change.set !== 'leak' && change.set !== 'dump') || change.to === 0) return;
    const place = locate(this.grid, this.controls.state[change.set].place * this.line.length);
    // A hole is shared between the inner nodes on either side of it.
    const along = Math.min(this.grid.sections.length - 1, Math.max(1, place.reach + place.alongReach));
    const node = Math.min(this.grid.sections.length - 2, Math.floor(along));
    const pressure = Math.max(this.pressureAt(place), this.normal.peakPressure / 100);
    this.state.holes[change.set] = { node, share: along - node, pressure };
  }

  step(): void {
    const { state, pipe, reaches } = this;
    const { flow, valve, trip } = this.controls.state;
    state.steps++;
    const { time } = this;
    if (state.steps % this.stepsPerRefresh === 0) this.refresh();
    this.machinery.drive(settingOf(flow, time) * this.feeder.state.flow, settingOf(valve, time), trip.to > 0);
    if (state.holes.leak ?? state.holes.dump ?? this.line.inflows.length > 0) this.drain();
    pipe.advance(reaches.state);
    state.entered += pipe.state.startFlow[0] * this.grid.step;
  }

  pressureAt({ reach, alongReach, point, pastPoint }: Place): number {
    const { startPressure, endPressure } = this.pipe.state;
    const { weight, weightTo } = this.reaches.state;
    const lifted = weightTo[point] + pastPoint * (weightTo[point + 1] - weightTo[point]);
    const lost = alongReach * (startPressure[reach] - endPressure[reach] - weight[reach]);
    const pressure = startPressure[reach] - lost - (lifted - weightTo[this.grid.pointOfNode[reach]]);
    return Math.max(this.line.slurry.vapourPressure, pressure);
  }

  flowAt({ reach, alongReach }: Place): number {
    const { startFlow, endFlow } = this.pipe.state;
    return startFlow[reach] + alongReach * (endFlow[reach] - startFlow[reach]);
  }

  densityAt({ point, pastPoint }: Place): number {
    const { points } = this.grid;
    return this.contents.densityAt(
      points[point].volume + pastPoint * (points[point + 1].volume - points[point].volume),
    );
  }

  /** What pumps at a node are working on. */
  workAt(node: number): Work {
    const { grid } = this;
    return {
      flow: this.pipe.state.startFlow[node],
      density: this.contents.densityAt(grid.points[grid.pointOfNode[node]].volume),
      grind: this.reaches.state.ratings[node].grind,
      wear: this.setting('pumpHead'),
      sump: node === 0 ? this.setting('sump') : 1,
      roster: this.setting('duty'),
    };
  }

  private refresh(): void {
    const { state, contents, feeder, grid, pipe, machinery } = this;
    const seconds = this.stepsPerRefresh * grid.step;
    feeder.advance(
      this.time,
      seconds,
      (this.setting('solids') * this.undiluted) / this.usuallyUndiluted,
      this.setting('grind'),
    );
    contents.carry(seconds, state.entered, feeder.state.feed, pipe.state);
    state.pumped += state.entered;
    state.entered = 0;
    this.imposeFriction();
    this.reaches.refresh(contents, pipe.state.startFlow, seconds);
    const rate = this.setting('flow') * feeder.state.flow;
    machinery.retune(this.reaches.state, rate, seconds, (node) => this.workAt(node));
  }

  private imposeFriction(): void {
    const { nodes } = this.grid;
    const imposed = this.reaches.state.imposed.fill(0);
    for (const knob of ['friction', 'blockage'] as const) {
      const rise = this.setting(knob);
      if (rise === 0) continue;
      const at = this.controls.state[knob].place * this.line.length;
      const [from, to] = spanAround(this.line, at);
      for (let reach = 0; reach < imposed.length; reach++) {
        const [start, end] = [nodes[reach], nodes[reach + 1]];
        const inSpan = Math.max(0, Math.min(to, end) - Math.max(from, start));
        const atPlace = start <= at && at < end ? to - from : 0;
        imposed[reach] += (rise * (knob === 'friction' ? inSpan : atPlace)) / (end - start);
      }
    }
  }

  /** Each hole is an orifice. Water that joins the line is drawn in. */
  private drain(): void {
    const { draw, startPressure } = this.pipe.state;
    for (let node = 1; node < draw.length; node++) draw[node] = -this.machinery.joining[node];
    for (const knob of HOLES) {
      const hole = this.state.holes[knob];
      if (!hole) continue;
      const { node, share } = hole;
      const pressure = Math.max(0, (1 - share) * startPressure[node] + share * startPressure[node + 1]);
      const flow = this.setting(knob) * this.normal.flow * Math.sqrt(pressure / hole.pressure);
      draw[node] += (1 - share) * flow;
      draw[node + 1] += share * flow;
    }
  }
}
