import type { Line } from '../../physics/line.ts';
import { concentrationOf, mixtureDensity, type Slurry } from '../../physics/mixture.ts';
import { clamp, type Interval } from '../../physics/range.ts';
import { readAt, type Route } from '../../physics/waterhammer/route.ts';
import { TUNING } from '../../tuning.ts';
import { isBound, placeOf, type Gauge } from '../sensors/gauge.ts';
import { possibleDensities } from '../sensors/limits.ts';
import { pointOf } from '../sensors/span.ts';
import type { Batches } from './batches.ts';
import { findFronts, type Front } from './fronts.ts';
import type { Inflows } from './inflows.ts';
import { Parcels, type ParcelsState } from './parcels.ts';

const T = TUNING.contents;

export interface ContentsState {
  /** Absent until a density has been measured. Before that, the line is taken to hold what the config says. */
  readonly parcels?: ParcelsState;
  /** True volume over metered volume, which is learned from how fronts cross the hills. */
  readonly volumeScale: number;
  /** By `Gauge.key`: the volume that has passed a density sensor since its reading jumped. */
  readonly undecided: Readonly<Partial<Record<string, number>>>;
  /** The last measured density that held solids. */
  readonly lastSlurry?: number;
}

/** The second stage: what is in the line. It keeps the parcels in step with the sensors, and places them on the route. */
export class Contents {
  private readonly parcels: Parcels;
  private readonly sensorVolumes: readonly number[];
  private readonly undecided: Float64Array;
  private readonly possible: Interval;
  private scale: number;
  private filled: boolean;
  private lastSlurry: number | undefined;

  constructor(
    private readonly line: Line,
    private readonly route: Route,
    private readonly densitometers: readonly Gauge[],
    readonly inflows: Omit<Inflows, 'update' | 'save'>,
    readonly batches: Pick<Batches, 'state' | 'pumped' | 'usual' | 'slurryAt'>,
    saved?: ContentsState,
  ) {
    this.possible = possibleDensities(line.slurry);
    const sound = saved?.parcels?.density.every((density) => density > 0 && density < Infinity);
    const kept = this.constant || !sound ? undefined : saved?.parcels;
    this.parcels = new Parcels(this.lineVolume, mixtureDensity(line.slurry, line.slurry.concentration ?? 0), kept);
    this.sensorVolumes = densitometers.map((gauge) => route.volume[pointOf(gauge, route)]);
    this.undecided = Float64Array.from(densitometers, ({ key }) => saved?.undecided[key] ?? 0);
    this.scale = saved?.volumeScale ?? 1;
    this.filled = kept !== undefined;
    this.lastSlurry = saved?.lastSlurry;
    if (this.constant) this.parcels.declare(true);
    this.parcels.sum();
  }

  get lineVolume(): number {
    return this.route.volume[this.route.segments];
  }

  get volumeScale(): number {
    return this.scale;
  }

  get densityKnown(): boolean {
    return this.filled || this.constant || this.line.slurry.concentration !== undefined;
  }

  /** The difference between the densest parcel and the lightest. */
  get contrast(): number {
    return this.parcels.contrast;
  }

  /** Seconds between the readings that place a front. */
  get readEvery(): number {
    const gauge = this.densitometers.at(0);
    return gauge && !gauge.onChange ? gauge.period : 0;
  }

  /** Carries the contents by a metered volume, recording what passed the sensors meanwhile. `flow` is the inlet's. */
  carry(volume: number, volumeScale: number, flow: number): void {
    if (volumeScale > 0 && volumeScale < Infinity) this.scale = volumeScale;
    if (this.constant || !Number.isFinite(volume + flow)) return;
    const { parcels } = this;
    parcels.pump(volume);
    if (volume > 0 && this.filled) this.dilute(flow);
    let first = true;
    for (let i = 0; i < this.densitometers.length; i++) {
      const gauge = this.densitometers[i];
      // What passes while a jump may still be a spike is filled in afterwards, so that a front is not placed late.
      const passed = this.undecided[i] + volume;
      const reading = (this.undecided[i] === 0 ? gauge.mean : gauge.value) - gauge.error;
      const mixed = placeOf(gauge) > 0 ? reading : this.inflows.diluted(reading, gauge.sensor, { at: 0 }, flow);
      const density = clamp(mixed, this.possible);
      this.undecided[i] = gauge.holding ? passed : 0;
      // A sensor that is off by a known amount still shows the fronts, and nothing can stand in for it.
      if (gauge.holding) continue;
      const at = this.sensorVolumes[i] / this.scale;
      if (Number.isNaN(density) || (!gauge.usable && gauge.condition !== 'drifting')) {
        if (i === 0) this.guessFor(gauge, at + Math.abs(volume));
        continue;
      }
      if (this.hasSolids(density)) this.lastSlurry = density;
      // With nothing better to go on, what was never measured is like what is measured now.
      if (!this.filled) parcels.assume(density);
      else if (first) parcels.assume(density, at, Math.min(1, Math.abs(volume) / (T.guessFollows * at) || 0));
      parcels.measure(at, passed, density);
      this.filled = true;
      first = false;
    }
    parcels.sum();
  }

  /** The first density sensor reads the water that joined before it, so that water only moves the parcels on. */
  private dilute(flow: number): void {
    const { line, route, inflows } = this;
    const places = new Set(line.inflows.flatMap(({ at }) => (at > 0 ? at : [])));
    const [first] = this.densitometers;
    [...places].forEach((at, order) => {
      const before = inflows.ratio({ at, side: 'upstream' }, flow);
      const read = placeOf(first) > at || (placeOf(first) === at && first.sensor.side !== 'upstream');
      const volume = readAt(route.volume, route.locate(at)) / this.scale;
      const water = read ? undefined : line.slurry.carrierDensity;
      this.parcels.dilute(order, volume, inflows.ratio({ at }, flow) / before, water);
    });
  }

  /** What enters while the first density sensor is out is like its neighbour, unless the sensor's state says otherwise. */
  private guessFor(gauge: Gauge, upTo: number): void {
    const { parcels, line } = this;
    if (isBound(gauge)) {
      parcels.assume(clamp(gauge.value, this.possible), this.filled ? upTo : Infinity);
      this.filled = true;
      return;
    }
    if (gauge.condition !== 'frozen' || this.hasSolids(gauge.value) || !line.slurry.solids) return;
    if (this.densitometers.some(({ usable }) => usable)) return;
    // The water that it has shown may never have been there. A line that is taken for water cannot settle.
    const { concentration } = line.slurry;
    const usual = concentration === undefined ? this.lastSlurry : mixtureDensity(line.slurry, concentration);
    parcels.disown((density) => !this.hasSolids(density), usual ?? gauge.value);
    if (usual === undefined) this.filled = false;
  }

  /** Carries the contents over a gap in the data, by a volume that is only an estimate. */
  skip(volume: number): void {
    if (this.constant || !Number.isFinite(volume)) return;
    this.parcels.pump(volume);
    if (Math.abs(volume) > T.lostTrack * this.lineVolume) this.parcels.declare(false);
    if (Math.abs(volume) > this.lineVolume) this.filled = false;
    this.parcels.sum();
  }

  /** What has entered, up to a place, turns out to be denser than the sensor said by a share. */
  correct(upTo: number, share: number): void {
    const { route } = this;
    if (!Number.isFinite(share)) return;
    this.parcels.scale(
      upTo < route.at[route.segments] ? readAt(route.volume, route.locate(upTo)) / this.scale : Infinity,
      1 + share,
      this.possible,
    );
    this.parcels.sum();
  }

  /** Without a flow, nothing says where the batches are. */
  loseTrack(): void {
    if (!this.constant) this.parcels.declare(false);
  }

  /** A segment's mean density, were the volume scale off by `stretch`. */
  densityOf(segment: number, stretch = 0): number {
    const { volume } = this.route;
    const scale = this.scale + stretch;
    return this.parcels.density(volume[segment] / scale, volume[segment + 1] / scale);
  }

  densityAt(at: number): number {
    return this.parcels.density(readAt(this.route.volume, this.route.locate(at)) / this.scale);
  }

  /** The slurry at a place, with its batch's lab results and at the line's temperature. */
  slurryAt(at: number): Slurry {
    const { route, batches } = this;
    if (batches.usual) return this.line.slurry;
    return batches.slurryAt(this.parcels.enteredBehind(readAt(route.volume, route.locate(at)) / this.scale));
  }

  /** Where what entered at some count of pumped volume is now, as far as the outlet. */
  placeOfEntered(pumped: number): number {
    const volume = this.parcels.volumeAhead(Math.max(0, this.batches.pumped - pumped)) * this.scale;
    return this.route.placeOfVolume(Math.max(0, volume));
  }

  /**
   * The share of the contents between two points that is a guess. `reach` allows for error in the volume scale. What
   * is about to pass a density sensor close to the inlet is as good as measured.
   */
  guessed(fromPoint: number, toPoint: number, reach = 0): number {
    const { volume } = this.route;
    const near = this.sensorVolumes[0] < T.nearInlet * this.lineVolume;
    const from = Math.max(volume[fromPoint], near && this.sensorVolumes[0] > 0 ? this.firstSeen : 0);
    return this.parcels.unseen(from / this.scale, Math.max(from, volume[toPoint] * (1 + reach)) / this.scale);
  }

  /** Whether what has just passed the first density sensor lies between two points. */
  readWithin(fromPoint: number, toPoint: number): boolean {
    const { volume } = this.route;
    return this.sensorVolumes[0] >= volume[fromPoint] && this.sensorVolumes[0] < volume[toPoint];
  }

  hasSolids(density: number): boolean {
    return concentrationOf(this.line.slurry, density) >= (this.constant ? Number.MIN_VALUE : T.solidsFrom);
  }

  /** The fronts inside the line, from the inlet on, at their true volumes. */
  fronts(): Front[] {
    const { slurry } = this.line;
    if (!slurry.solids) return [];
    return findFronts(this.parcels, T.frontStep * (slurry.solids.density - slurry.carrierDensity))
      .map((front) => ({ ...front, volume: Math.max(0, front.volume * this.scale) }))
      .filter(({ volume }) => volume < this.lineVolume);
  }

  save(): ContentsState {
    const undecided = Object.fromEntries(this.densitometers.map(({ key }, i) => [key, this.undecided[i]]));
    const parcels = this.filled ? this.parcels.state : undefined;
    return { parcels, volumeScale: this.scale, undecided, lastSlurry: this.lastSlurry };
  }

  /** The volume from which every parcel has reached the first density sensor. */
  private get firstSeen(): number {
    return this.sensorVolumes[0] + this.parcels.state.volume * this.scale;
  }

  /** With no density sensor, the configured concentration fills the line. */
  private get constant(): boolean {
    return this.densitometers.length === 0;
  }
}
