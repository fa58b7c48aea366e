import { volumeTo, type Line, type Sensor, type SensorKind } from '../src/physics/line.ts';
import type { Channel, Sample } from '../src/pipeline/input/samples.ts';
import { delayed, type PlantEvent, type SensorChange } from './events.ts';
import { TYPICAL } from './imperfections.ts';
import { locate } from './plant/grid.ts';
import type { OperatingPoint } from './plant/operating-point.ts';
import { Plant, type PlantOptions } from './plant/plant.ts';
import { truthOf, type Truth } from './plant/truth.ts';
import { rippleFor } from './pump-taps.ts';
import { Random } from './random.ts';
import { lengthenedAfter, lengthening } from './routine.ts';
import { SCENARIOS, type Scenario, type ScenarioName } from './scenarios.ts';
import { tapsOf } from './taps.ts';
import { Transmitter } from './transmitter.ts';

/** Seconds of normal running before a scenario begins. */
const LEAD_IN = 60;
/** A monitor learns a line in about this many line volumes, and in no less than this many seconds. */
const LEARNING_VOLUMES = 1.5;
const LEAST_LEARNING = 1800;
/** Seconds. Scans this far apart show no waves, and a plant without waves takes steps between these two. */
const SLOW_SCAN = 5;
const LONGEST_STEP = 10;
const COUNTED: readonly SensorKind[] = ['speed', 'power', 'current'];
/** Seconds. A scenario that needs a learned line waits for a lengthening of the line that is no further off than this. */
const LONGEST_WAIT = 7 * 86_400;
const DEFAULT_START = Date.UTC(2026, 0, 1);

export interface SimulationOptions extends Omit<Partial<PlantOptions>, 'slowStep' | 'outlet'> {
  readonly scenario?: ScenarioName;
  /** Seconds before the scenario begins. By default a minute, or long enough for a monitor to learn the line. */
  readonly onset?: number;
  readonly seed?: number;
  /** Seconds between scans of the sensors: 1 by default. */
  readonly every?: number;
  /** The time of the first scan, in milliseconds since 1970. */
  readonly start?: number;
  /** Whether pressure waves are solved for. By default they are, unless solids settle and the scans or the scenario are slow. */
  readonly waves?: boolean;
}

/** What the sensors of one line sent at one instant. */
export interface Scan {
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly samples: readonly Sample[];
}

/** A plant with its sensors, which starts in its steady state. The same line and options give the same scans. */
export class Simulation {
  readonly normal: OperatingPoint;
  /** Seconds after the start at which the scenario begins, and at which it is over. */
  readonly onset: number;
  readonly duration: number;
  readonly plant: Plant;
  private readonly random: Random;
  private readonly every: number;
  private readonly channels: Channel[];
  private readonly sense: (values: Float64Array) => void;
  private readonly ripples: ReturnType<typeof rippleFor>[];
  private readonly transmitters: Transmitter[];
  /** `before` and `after` are the sensors' true values on either side of the plant's last step. */
  private state: { start: number; scans: number; pending: PlantEvent[]; before: Float64Array; after: Float64Array };

  constructor(
    readonly line: Line,
    { seed = 1, every = 1, start = DEFAULT_START, imperfections = TYPICAL, ...options }: SimulationOptions = {},
  ) {
    this.every = every;
    this.random = new Random(seed);
    const {
      events: fixed,
      plan,
      tail,
      needsBaseline,
      settles,
      sudden,
    }: Scenario = SCENARIOS[options.scenario ?? 'steady'];
    const {
      slurry = settles || options.laws ? 'settling' : 'heavy-liquid',
      // Paste damps a wave within its first crossing.
      waves = !line.slurry.paste && (slurry !== 'settling' || (every < SLOW_SCAN && (sudden ?? !settles))),
    } = options;
    const slowStep = waves ? undefined : Math.max(SLOW_SCAN, every / Math.ceil(every / LONGEST_STEP));
    const outlet = lengthenedAfter(line, start).length;
    this.plant = new Plant(line, { ...options, slurry, imperfections, slowStep, outlet }, this.random);
    this.normal = this.plant.normal;
    this.channels = line.sensors.map((sensor, index) => ({ line: line.id, index, sensor }));
    this.sense = tapsOf(this.plant);
    this.ripples = line.sensors.map((sensor) => rippleFor(this.plant, sensor));
    const after = new Float64Array(line.sensors.length);
    this.sense(after);
    const highest = Math.max(...this.plant.pipe.state.startPressure, this.normal.outletPressure);
    this.transmitters = line.sensors.map((sensor, index) => {
      // A standby pump's sensor has the scale of its kind's others.
      const alike = Math.max(...after.filter((_, other) => line.sensors[other].unit === sensor.unit));
      const scale = sensor.kind === 'pressure' ? highest : Math.abs(after[index]) || alike || 1;
      const strokes = line.pumps.some((pump) => pump.type === 'piston' && pump.strokes === index);
      return new Transmitter(sensor, scale, imperfections, this.random, strokes || COUNTED.includes(sensor.kind));
    });
    this.state = { start, scans: 0, pending: [], before: after.slice(), after };

    const events = plan?.(line, this.normal) ?? fixed;
    const lengthened = lengthening(line, this.normal, start);
    const rebuilt = Math.max(
      0,
      ...lengthened.map(({ at }) => 60 * Math.ceil(at / 60)).filter((at) => at < LONGEST_WAIT),
    );
    this.onset = options.onset ?? (needsBaseline ? rebuilt + this.learningTime : LEAD_IN);
    this.duration = this.onset + Math.max(0, ...events.map(({ at }) => at)) + tail;
    this.schedule(lengthened);
    this.schedule(delayed(events, this.onset));
  }

  /** Seconds from the start to the next scan. */
  get elapsed(): number {
    return this.state.scans * this.every;
  }

  /** The time of the next scan, in milliseconds since 1970. */
  get time(): number {
    return this.state.start + Math.round(this.elapsed * 1e6) / 1e3;
  }

  /** Seconds of healthy running that a monitor needs before it can find a bed or a small leak. */
  get learningTime(): number {
    const transit = volumeTo(this.line, this.line.length) / this.normal.flow;
    return Math.max(LEAST_LEARNING, 60 * Math.ceil((LEARNING_VOLUMES * transit) / 60));
  }

  /** Adds events, timed from now. */
  schedule(events: readonly PlantEvent[]): void {
    this.state.pending = [...this.state.pending, ...delayed(events, this.elapsed)].sort((a, b) => a.at - b.at);
  }

  /** Drops the changes to a setting that are still to come. */
  cancel(setting: string): void {
    this.state.pending = this.state.pending.filter((event) => !('set' in event && event.set === setting));
  }

  /** The scans of the next seconds: by default, the rest of the scenario. */
  *run(seconds = this.duration - this.elapsed): Generator<Scan> {
    const end = this.state.scans + Math.round(seconds / this.every);
    while (this.state.scans < end) yield this.scan();
  }

  scan(): Scan {
    const { plant, elapsed, time } = this;
    this.advanceTo(elapsed);
    const { before, after } = this.state;
    const back = (plant.time - elapsed) / plant.grid.step;
    const samples: Sample[] = [];
    for (const channel of this.channels) {
      const { index } = channel;
      const truth = after[index] + back * (before[index] - after[index]) + (this.ripples[index]?.(elapsed) ?? 0);
      const value = this.transmitters[index].read(truth, elapsed);
      if (!Number.isNaN(value)) samples.push({ channel, time, value });
    }
    this.state.scans++;
    return { time, samples };
  }

  /** The true state, within one of the plant's steps after the last scan. */
  truth(): Truth {
    return truthOf(this.plant);
  }

  /** The true state at one place. */
  probe(at: number): { pressure: number; flow: number; density: number } {
    const { plant } = this;
    const place = locate(plant.grid, at);
    return { pressure: plant.pressureAt(place), flow: plant.flowAt(place), density: plant.densityAt(place) };
  }

  /** A copy of everything that changes, for `restore` on a simulation of the same line and options. */
  save(): unknown[] {
    return structuredClone([this.state, ...this.parts().map(({ state }) => state)]);
  }

  restore(saved: readonly unknown[]): void {
    const [own, ...states] = structuredClone(saved);
    this.state = own as typeof this.state;
    this.parts().forEach((part, index) => (part.state = states[index]));
  }

  private parts(): { state: unknown }[] {
    const { controls, feeder, contents, reaches, pipe, machinery } = this.plant;
    return [
      this.random,
      this.plant,
      controls,
      feeder,
      contents,
      reaches,
      pipe,
      machinery,
      machinery.inlet,
      ...this.transmitters,
    ];
  }

  private advanceTo(elapsed: number): void {
    const { plant } = this;
    const { pending, before, after } = this.state;
    while (plant.time < elapsed) {
      const next = plant.time + plant.grid.step;
      while (pending.length > 0 && pending[0].at < next) this.apply(pending.splice(0, 1)[0]);
      if (next >= elapsed) this.sense(before);
      plant.step();
      if (plant.time >= elapsed) this.sense(after);
    }
  }

  private apply(event: PlantEvent): void {
    if ('set' in event) this.plant.change(event);
    else
      for (const sensor of sensorsOf(this.line, event))
        this.transmitters[this.line.sensors.indexOf(sensor)].change(event);
  }
}

/** A line without the wanted kind of sensor has the fault on another. */
function sensorsOf({ sensors, length }: Line, { sensor: wanted }: SensorChange): readonly Sensor[] {
  if (wanted === undefined) return sensors;
  if (typeof wanted === 'string') return sensors.filter(({ tag }) => tag === wanted);
  const distance = ({ kind, at = 2 * length }: Sensor): number =>
    Math.abs(at - wanted.place * length) + (kind === wanted.kind ? 0 : 3 * length);
  return sensors.toSorted((a, b) => distance(a) - distance(b)).slice(0, 1);
}
