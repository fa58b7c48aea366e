import { clamp, type Interval } from '../../physics/range.ts';
import { indexIn, readAt } from '../../physics/waterhammer/route.ts';
import { TUNING } from '../../tuning.ts';

const { count: COUNT, reach: REACH, negligible: NEGLIGIBLE } = TUNING.parcels;

/** A train of parcels, the first of which straddles the inlet. */
export interface ParcelsState {
  /** The volume of each, as the flow meters count it. */
  readonly volume: number;
  readonly density: Float64Array;
  /** The share of each parcel that a density sensor has seen. */
  readonly seen: Float64Array;
  /** The share of the first parcel that is inside the line. */
  entered: number;
  /** Only once water has joined part-way: how many times each has grown, and how many such supplies it has passed. */
  diluted?: { readonly size: Float64Array; readonly passed: Uint8Array };
}

export function parcelVolumeOf(lineVolume: number, count: number = COUNT): number {
  return (REACH * lineVolume) / (count - 2);
}

/** Density, carried by pumped volume, so that fronts do not smear. Volumes are measured from the inlet. */
export class Parcels {
  private readonly own: ParcelsState;
  private readonly massTo = new Float64Array(COUNT + 1);
  private readonly unseenTo = new Float64Array(COUNT + 1);
  private readonly sizeTo = new Float64Array(COUNT + 1);
  private range = 0;

  /** Parcels that were saved for a line of another length keep their places. What lies beyond them is unseen. */
  constructor(lineVolume: number, density: number, saved?: ParcelsState) {
    const volume = parcelVolumeOf(lineVolume);
    const fits = saved?.volume === volume && saved.density.length === COUNT;
    this.own = fits
      ? saved
      : { volume, density: new Float64Array(COUNT).fill(density), seen: new Float64Array(COUNT), entered: 0 };
    if (saved && !fits) this.resample(saved);
    this.sumSizes();
    this.sum();
  }

  get state(): Readonly<ParcelsState> {
    return this.own;
  }

  /** The difference between the densest parcel and the lightest. */
  get contrast(): number {
    return this.range;
  }

  /** Moves every parcel that no sensor has seen, up to a volume from the inlet, a share of the way to this density. */
  assume(assumed: number, upTo = Infinity, share = 1): void {
    const { density, seen } = this.own;
    const end = Math.min(COUNT, Math.ceil(this.indexOf(upTo)));
    for (let i = 0; i < end; i++) if (seen[i] === 0) density[i] += share * (assumed - density[i]);
  }

  /** The parcels from the inlet on whose density is `doubted` were not really seen, and are guessed at instead. */
  disown(doubted: (density: number) => boolean, guess: number): void {
    const { density, seen } = this.own;
    for (let i = 0; i < COUNT && doubted(density[i]); i++) [density[i], seen[i]] = [guess, 0];
  }

  /** Multiplies the density of everything up to a volume from the inlet, as far as is `possible`. */
  scale(upTo: number, factor: number, possible: Interval): void {
    const { density } = this.own;
    const end = Math.ceil(this.indexOf(upTo));
    for (let i = 0; i < end; i++) density[i] = clamp(density[i] * factor, possible);
  }

  /** Declares that the line's density is known, or that it no longer is, from a volume from the inlet on. */
  declare(known: boolean, from = 0): void {
    this.own.seen.fill(known ? 1 : 0, Math.floor(this.indexOf(from)));
  }

  /** Moves everything along. What enters is unseen, and like its neighbour, until it is measured. */
  pump(volume: number): void {
    const { own } = this;
    const { density, seen } = own;
    const moved = own.entered + volume / own.volume;
    const whole = Math.min(COUNT - 1, Math.max(1 - COUNT, Math.floor(moved)));
    own.entered = moved - Math.floor(moved);
    if (whole > 0) {
      density.copyWithin(whole, 0).fill(density[whole], 0, whole);
      seen.copyWithin(whole, 0).fill(0, 0, whole);
    } else if (whole < 0) {
      density.copyWithin(0, -whole).fill(density[COUNT + whole - 1], COUNT + whole);
      seen.copyWithin(0, -whole).fill(0, COUNT + whole);
    }
    if (!own.diluted || whole === 0) return;
    for (const values of [own.diluted.size, own.diluted.passed]) {
      if (whole > 0) values.copyWithin(whole, 0).fill(values[whole], 0, whole);
      else values.copyWithin(0, -whole).fill(values[COUNT + whole - 1], COUNT + whole);
    }
    this.sumSizes();
  }

  /**
   * Each parcel that has newly passed a water supply grows by a factor. `order` counts the supplies from the inlet.
   * With `water`, a density, the parcel is thinned too.
   */
  dilute(order: number, at: number, factor: number, water?: number): void {
    const { density } = this.own;
    const first = Math.max(1, Math.ceil(this.indexOf(at)));
    const { size, passed } = (this.own.diluted ??= newDilution());
    for (let i = first; i < COUNT && passed[i] <= order; i++) {
      passed[i] = order + 1;
      size[i] *= factor;
      if (water !== undefined) density[i] = water + (density[i] - water) / factor;
    }
    this.sumSizes();
  }

  /** The volume that has entered behind what is now at a volume from the inlet. */
  enteredBehind(volume: number): number {
    return (this.indexOf(volume) - 1 + this.own.entered) * this.own.volume;
  }

  /** Its inverse. */
  volumeAhead(entered: number): number {
    return this.volumeAt(Math.min(COUNT, Math.max(0, entered / this.own.volume + 1 - this.own.entered)));
  }

  /** Records the density of the volume that has just passed a sensor. Parcels that were seen before keep theirs. */
  measure(sensorAt: number, volume: number, measured: number): void {
    const { density, seen } = this.own;
    const from = this.indexOf(Math.min(sensorAt, sensorAt + volume));
    const to = this.indexOf(Math.max(sensorAt, sensorAt + volume));
    for (let i = Math.floor(from); i < to; i++) {
      const share = Math.min(1 - seen[i], Math.min(to, i + 1) - Math.max(from, i));
      if (share <= 0) continue;
      seen[i] += share;
      density[i] += ((measured - density[i]) * share) / seen[i];
    }
  }

  /** Call after any change, before reading. */
  sum(): void {
    const { density, seen } = this.own;
    const { massTo, unseenTo } = this;
    // Declared singly, because V8 boxes a destructured sum at every addition.
    let lightest = Infinity;
    let densest = 0;
    let mass = 0;
    let unseen = 0;
    for (let i = 0; i < COUNT; i++) {
      const here = density[i];
      massTo[i + 1] = mass += here;
      unseenTo[i + 1] = unseen += seen[i] > 0 ? 0 : 1;
      if (here < lightest) lightest = here;
      if (here > densest) densest = here;
    }
    this.range = densest - lightest;
  }

  /** The mean density between two volumes from the inlet, or the density at one. */
  density(from: number, to = from): number {
    const a = this.indexOf(from);
    const b = this.indexOf(to);
    if (b - a < NEGLIGIBLE) return this.own.density[Math.min(COUNT - 1, Math.floor(a))];
    return (readAt(this.massTo, b) - readAt(this.massTo, a)) / (b - a);
  }

  /** The share of the contents between two volumes that no sensor has seen, or whether that is so at one. */
  unseen(from: number, to = from): number {
    const a = this.indexOf(from);
    const b = this.indexOf(to);
    if (b - a < NEGLIGIBLE) return this.own.seen[Math.min(COUNT - 1, Math.floor(a))] > 0 ? 0 : 1;
    return (readAt(this.unseenTo, b) - readAt(this.unseenTo, a)) / (b - a);
  }

  /** The volume from the inlet at a fractional parcel index. */
  volumeAt(index: number): number {
    const { diluted, entered, volume } = this.own;
    return ((diluted ? readAt(this.sizeTo, index) : index) - 1 + entered) * volume;
  }

  private indexOf(volume: number): number {
    const parcels = Math.max(0, volume / this.own.volume + 1 - this.own.entered);
    return this.own.diluted ? indexIn(this.sizeTo, parcels) : Math.min(COUNT, parcels);
  }

  private sumSizes(): void {
    this.own.diluted?.size.forEach((size, i) => (this.sizeTo[i + 1] = this.sizeTo[i] + size));
  }

  private resample({ volume, density, seen, entered, diluted }: ParcelsState): void {
    // What had passed the old outlet left the line, and is not what a longer one holds there.
    const inside = (density.length - 2) / REACH;
    const sizeTo = [0];
    for (let i = 0; i < density.length; i++) sizeTo.push(sizeTo[i] + (diluted?.size[i] ?? 1));
    const kept = diluted && newDilution();
    for (let i = 0; i < COUNT; i++) {
      const old = Math.min(density.length - 1, Math.max(0, Math.floor(this.volumeAt(i + 0.5) / volume + 1 - entered)));
      this.own.density[i] = density[old];
      this.own.seen[i] = sizeTo[old] <= inside ? seen[old] : 0;
      if (kept) [kept.size[i], kept.passed[i]] = [diluted.size[old], diluted.passed[old]];
    }
    this.own.diluted = kept;
  }
}

function newDilution(): NonNullable<ParcelsState['diluted']> {
  return { size: new Float64Array(COUNT).fill(1), passed: new Uint8Array(COUNT) };
}
