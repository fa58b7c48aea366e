import { GRAVITY } from '../../physics/constants.ts';
import { pipeFriction } from '../../physics/friction/pipe-friction.ts';
import type { Line } from '../../physics/line.ts';
import { atTemperature } from '../../physics/slurry-changes.ts';
import { Gradeline } from '../../physics/waterhammer/gradeline.ts';
import type { Route } from '../../physics/waterhammer/route.ts';
import { TUNING } from '../../tuning.ts';
import type { Contents } from '../contents/contents.ts';
import { FrictionTable, newShape, type FrictionShape } from '../contents/friction-table.ts';
import type { Discharge } from '../sensors/discharge.ts';
import { drives, type Gauge } from '../sensors/gauge.ts';
import type { Gauges } from '../sensors/instruments.ts';
import type { Expectations } from '../sensors/jumps.ts';
import type { OutletPressure } from '../sensors/open-end.ts';
import { pointOf, type Span } from '../sensors/span.ts';
import { LinePack } from './line-pack.ts';
import { SpanCorrections, type Correction, type SpanLoss } from './span-corrections.ts';
import type { WaveSpeedState } from './wave-speed.ts';
import { Waves, type WaveField, type WavesState } from './waves.ts';

/** Where the flow comes from: a meter, the lower bound of a saturated one, the fall in pressure, or nowhere. */
export type FlowSource = 'meter' | 'bound' | 'pressure' | 'none';

export interface HydraulicsState {
  readonly flowSource: FlowSource;
  readonly predicted: Float64Array;
  readonly outlet: OutletPressure;
  readonly corrections: readonly Correction[];
  readonly packPressure: Float64Array;
  readonly waves: WavesState;
}

/** The third stage: the steady state of the line for its contents and flow, and the waves on top of that. */
export class Hydraulics implements Expectations {
  /** By segment. */
  readonly shapes: readonly Readonly<FrictionShape>[];
  private readonly grade: Gradeline;
  private readonly field: Waves;
  private readonly linePack: LinePack;
  private readonly spanCorrections: SpanCorrections;
  private readonly tables: readonly FrictionTable[];
  private readonly predictions: Float64Array;
  private source: FlowSource;
  private outlet: OutletPressure;

  /** `flow` and `waveSpeed` outlive a change of config, and `saved` fits only the line that it came from. */
  constructor(
    private readonly line: Line,
    readonly route: Route,
    private readonly gauges: Gauges,
    private readonly spans: readonly Span[],
    private readonly contents: Contents,
    private readonly discharge: Pick<Discharge, 'doubt'>,
    private meanFlow = 0,
    waveSpeed?: WaveSpeedState,
    saved?: HydraulicsState,
  ) {
    this.meanFlow ||= 0;
    this.grade = new Gradeline(line, route);
    this.tables = line.sections.map((section) => new FrictionTable(line, section));
    this.shapes = Array.from(route.area, newShape);
    this.spanCorrections = new SpanCorrections(spans, this.grade, saved?.corrections);
    this.linePack = new LinePack(this.grade, saved?.packPressure);
    this.predictions = saved?.predicted ?? new Float64Array(gauges.gauges.length).fill(NaN);
    this.source = saved?.flowSource ?? 'none';
    this.outlet = saved?.outlet ?? { value: 0, sigma: 0 };
    this.weigh(this.meanFlow);
    this.grade.accumulate();
    this.field = new Waves(gauges, this.grade, waveSpeed, saved?.waves);
  }

  /** The mean flow into the line over the last cycle, as the meters count it. */
  get flow(): number {
    return this.meanFlow;
  }
  get flowSource(): FlowSource {
    return this.source;
  }
  /** The size of the flow, kept away from zero. */
  get flowScale(): number {
    return Math.max(Math.abs(this.meanFlow), TUNING.line.leastSpeed * this.route.area[0]);
  }
  /** Pressure is known between the sensors. */
  get modelled(): boolean {
    return this.field.anchored && this.source !== 'none';
  }
  get gradeline(): Readonly<Omit<Gradeline, 'weigh' | 'accumulate'>> {
    return this.grade;
  }
  get waves(): WaveField {
    return this.field;
  }
  get pack(): Omit<LinePack, 'measure'> {
    return this.linePack;
  }
  get corrections(): readonly Readonly<Correction>[] {
    return this.spanCorrections.state;
  }
  get outletPressure(): OutletPressure {
    return this.outlet;
  }
  get predicted(): ArrayLike<number> {
    return this.predictions;
  }
  get travelTime(): number {
    return this.grade.travelTime;
  }
  get resistance(): number {
    const { linearTo, quadraticTo } = this.grade;
    return linearTo[this.route.segments] + 2 * quadraticTo[this.route.segments] * Math.abs(this.meanFlow);
  }

  /** Follows the waves up to the latest frame. Returns whether the gradeline moved. */
  advance(time: number, mayLearn: boolean): boolean {
    const moved = this.spanCorrections.followStations();
    if (moved) {
      this.grade.accumulate();
      this.field.shiftLevels();
    }
    this.field.advance(time, mayLearn);
    return moved;
  }

  /** Drops all history, and takes the steady state that the latest readings show with nominal friction. */
  restart(time: number): void {
    this.spanCorrections.forget();
    this.weigh(this.meanFlow);
    this.grade.accumulate();
    this.findOutletPressure();
    this.field.reload();
    this.settle(time);
  }

  /** Takes the steady state that the latest readings show. */
  settle(time: number): void {
    this.field.settle(time);
    this.linePack.measure(this.field, 0);
    this.predictReadings();
  }

  /** Finds the flow over a cycle that has just ended. */
  measureFlow(seconds: number): void {
    this.linePack.measure(this.field, seconds);
    const { meters } = this.gauges;
    // The only meter is still the best that there is, once its known error is taken off.
    const read = meters.some(drives) ? drives : isOnlyBiased(meters);
    let [sum, count] = [0, 0];
    for (const meter of meters) {
      if (!read(meter)) continue;
      sum += meter.correctedMean - meter.error + this.linePack.rate(pointOf(meter, this.route));
      count++;
    }
    this.source = count === 0 ? 'none' : meters.some(({ standsIn }) => standsIn) ? 'bound' : 'meter';
    const flow = count > 0 ? sum / count : this.inferFlow(seconds > 0 ? 1 : TUNING.hydraulics.inferenceRounds);
    if (Number.isFinite(flow)) this.meanFlow = flow;
    else this.source = 'none';
  }

  /** Works out weight and nominal friction for the contents as they now are. */
  weigh(flow: number): void {
    const { route, grade, contents } = this;
    const warmth = this.warmth(flow);
    for (let i = 0; i < route.segments; i++) {
      const shape = this.shapes[i];
      grade.density[i] = contents.densityOf(i);
      if (this.line.inflows.length > 0) grade.flowRatio[i] = contents.inflows.ratio({ at: route.at[i] }, flow);
      this.tables[route.section[i]].read(
        grade.density[i],
        (grade.flowRatio[i] * Math.abs(flow)) / route.area[i],
        shape,
      );
      grade.slurryRatio[i] = shape.ratio * warmth;
    }
    grade.weigh(flow);
  }

  /** Ends a cycle: moves the losses a share of the way to the measured ones, which are by span. A failed model restarts. */
  correct(losses: readonly SpanLoss[], share: number, seconds: number): void {
    if (this.source === 'meter' || this.source === 'bound') this.spanCorrections.follow(losses, share, seconds);
    this.spanCorrections.followStations();
    this.grade.accumulate();
    this.findOutletPressure();
    this.field.reload();
    if (this.field.finite) this.predictReadings();
    else this.restart(this.field.time);
  }

  forgetWaveSpeed(): void {
    this.field.forgetWaveSpeed();
  }

  /** The flow at a place now, with the water that has joined before it, as the meters count it. */
  flowAt(at: number, side?: 'upstream' | 'downstream'): number {
    return this.field.flowAt(at) + this.contents.inflows.joined({ at, side });
  }

  /** What the model makes of the quantity that a gauge measures, or NaN. */
  predict(gauge: Gauge): number {
    const { kind, at, side } = gauge.sensor;
    if (at === undefined) return NaN;
    if (kind === 'pressure') return this.modelled ? this.field.pressureAt(pointOf(gauge, this.route)) : NaN;
    if (kind === 'flow') return this.source === 'none' ? NaN : this.flowAt(at, side);
    return kind === 'density' && this.contents.densityKnown ? this.contents.densityAt(at) : NaN;
  }

  save(): HydraulicsState {
    return {
      flowSource: this.source,
      predicted: this.predictions,
      outlet: this.outlet,
      corrections: this.spanCorrections.state,
      packPressure: this.linePack.pressure,
      waves: this.field.save(),
    };
  }

  /** Friction at the measured temperature over that at the config's, for what is half-way along the line. */
  private warmth(flow: number): number {
    const { line, route, contents } = this;
    const { temperature } = contents.batches.state;
    if (temperature === undefined) return 1;
    const middle = route.segments >> 1;
    const speed = Math.max(TUNING.line.leastSpeed, Math.abs(flow) / route.area[middle]);
    const [measured, usual] = [atTemperature(line.slurry, temperature), line.slurry].map(
      (slurry) =>
        pipeFriction(line.sections[route.section[middle]], slurry, line.friction, contents.densityOf(middle), speed)
          .factor,
    );
    return measured / usual;
  }

  private predictReadings(): void {
    for (const gauge of this.gauges.gauges) this.predictions[gauge.index] = this.predict(gauge);
  }

  /**
   * A run-out that falls faster than friction runs part full, and the air then reaches back to its crest. The model
   * keeps the pipe full, so its outlet gets the pressure that leaves none at that crest.
   */
  private findOutletPressure(): void {
    const span = this.spans.at(-1);
    if (!span?.downstream.virtual) return;
    const { gravity, linear, quadratic, flow } = this.grade;
    let [loss, friction, value, runOutFriction] = [0, 0, 0, 0];
    for (let i = span.end - 1; i >= span.first; i--) {
      const here = (linear[i] + quadratic[i] * Math.abs(flow)) * flow;
      friction += here;
      loss += gravity[i] + here;
      if (-loss > value) [value, runOutFriction] = [-loss, friction];
    }
    const sigma = Math.min(value, TUNING.openEnd.siphon) + TUNING.openEnd.runOutShare * Math.abs(runOutFriction);
    const { length, height } = this.discharge.doubt ?? { length: 0, height: 0 };
    const elsewhere = (Math.abs(friction) * length) / span.length + this.grade.density[span.end - 1] * GRAVITY * height;
    this.outlet = { value, sigma: sigma + TUNING.openEnd.otherOutletShare * elsewhere };
  }

  /** The flow that the fall in pressure between the outer sensors would drive. */
  private inferFlow(rounds: number): number {
    const { grade, field } = this;
    const first = this.spans.find(({ upstream }) => upstream.usable);
    const last = this.spans.findLast(({ downstream }) => downstream.usable);
    if (!first || !last || first.from >= last.to) return this.meanFlow;
    this.source = 'pressure';
    if (field.following) return field.meanFlow(first.from, last.to);
    let flow = this.meanFlow;
    for (let round = 0; round < rounds; round++) {
      this.weigh(flow);
      grade.accumulate();
      const across = (sums: Float64Array): number => sums[last.end] - sums[first.first];
      const [linear, quadratic] = [across(grade.linearTo), across(grade.quadraticTo)];
      const standing = across(grade.lossTo) - (linear + quadratic * Math.abs(flow)) * flow;
      const drive = first.upstream.corrected - last.downstream.corrected - standing;
      flow = drive / (linear / 2 + Math.sqrt((linear / 2) ** 2 + quadratic * Math.abs(drive))) || 0;
    }
    return flow;
  }
}

/** The hydraulics, as the other stages see them. */
export type Model = Omit<
  Hydraulics,
  'advance' | 'restart' | 'settle' | 'measureFlow' | 'weigh' | 'correct' | 'forgetWaveSpeed' | 'save'
>;

function isOnlyBiased(meters: readonly Gauge[]): (meter: Gauge) => boolean {
  return ({ trust, condition }) => meters.length === 1 && trust === 'biased' && condition === 'drifting';
}
