import { GRAVITY } from '../physics/constants.ts';
import { boreArea, type Line } from '../physics/line.ts';
import { concentrationOf } from '../physics/mixture.ts';
import { pasteStress, yieldShare } from '../physics/paste.ts';
import { clamp } from '../physics/range.ts';
import { settledBedFraction } from '../physics/settling/bed.ts';
import { readAt } from '../physics/waterhammer/route.ts';
import { TUNING } from '../tuning.ts';
import { nominalTablesOf, slopeAllowanceIn, type NominalTable } from './nominal-table.ts';
import { travelVolumes, type Snapshot } from './snapshot.ts';

const { ordinaryConcentration, ordinarySpeed } = TUNING.line;

/** The densities that will be pumped in, by cell, the first to enter first. */
export type Feed = (cell: number) => number;

/** What each segment holds after some cells have been pumped, and the pressure that it takes at a flow. */
export class Losses {
  /** By point. */
  readonly volumes: Float64Array;
  /** By segment, from `place`. */
  readonly density: Float64Array;
  readonly concentration: Float64Array;
  readonly weight: Float64Array;
  /** Of a paste, and otherwise zero. */
  readonly yieldStress: Float64Array;
  /** The best estimate, as a true speed. Zero where nothing settles. */
  readonly depositVelocity: Float64Array;
  /** By segment, from `flowing`. The margin is NaN where there are no solids. */
  readonly friction: Float64Array;
  readonly margin: Float64Array;
  /** By segment: the true speed for each m³/s that the inlet's meter counts. */
  readonly speedPerFlow: Float64Array;
  /** From `place`: the true volume that has entered since the snapshot. */
  fed = 0;
  /** From `feed`: the yield stress of the paste that will enter. */
  feedStress = 0;
  /** As the snapshot has it, or else the config. */
  readonly paste: NonNullable<Snapshot['paste']>;
  private readonly tables: readonly NominalTable[];
  private readonly slopeAllowance: Float64Array;
  /** The sum of the densities of what will enter, last first, and then of the contents. */
  private readonly massTo: Float64Array;
  /** A line with less of a bed than its flow would lay has the knee of its friction lower by this factor. */
  private kneeFactor = 1;

  constructor(
    private readonly line: Line,
    private readonly snapshot: Snapshot,
  ) {
    const { segments, points, contents, volumeScale } = snapshot;
    const bySegment = (): Float64Array => new Float64Array(segments.length);
    this.volumes = travelVolumes(line, snapshot);
    this.density = bySegment();
    this.concentration = bySegment();
    this.weight = bySegment();
    this.yieldStress = bySegment();
    const stress = pasteStress(line.slurry);
    this.paste = snapshot.paste ?? { usual: stress, feed: stress, cells: [stress] };
    this.depositVelocity = bySegment();
    this.friction = bySegment();
    this.margin = bySegment();
    this.tables = nominalTablesOf(line);
    this.massTo = new Float64Array(2 * contents.length + 1);
    this.speedPerFlow = bySegment().map(
      (_, i) => (segments[i].flowRatio * volumeScale) / boreArea(line.sections[segments[i].section].diameter),
    );
    this.slopeAllowance = bySegment().map((_, i) =>
      slopeAllowanceIn(
        line,
        segments[i].section,
        points[i + 1].elevation - points[i].elevation,
        points[i + 1].at - points[i].at,
      ),
    );
    this.feed(() => snapshot.feed);
    this.place(0);
    if (snapshot.flow > 0) {
      const shares = this.depositVelocity.map((velocity, i) => (snapshot.flow * this.speedPerFlow[i]) / velocity);
      this.kneeFactor = Math.min(1, Math.min(...shares) / (1 - snapshot.bedFraction));
    }
    this.flowing(snapshot.flow);
  }

  /** The true volume of a cell. */
  get cellVolume(): number {
    return this.volumes[this.volumes.length - 1] / this.snapshot.contents.length;
  }

  holdsSolids(segment: number): boolean {
    return this.line.slurry.solids !== undefined && this.concentration[segment] >= this.snapshot.solidsFrom;
  }

  feed(feed: Feed, yieldStress = this.paste.feed): void {
    this.feedStress = yieldStress;
    const { massTo } = this;
    const { contents } = this.snapshot;
    const cells = contents.length;
    for (let i = 0; i < 2 * cells; i++)
      massTo[i + 1] = massTo[i] + (i < cells ? feed(cells - 1 - i) : contents[i - cells]);
  }

  /** The density that entered, of what lies between two points after some cells. Of one cell, if they are one place. */
  entered(from: number, to: number, pumped: number): number {
    const { massTo, volumes, cellVolume } = this;
    const inlet = this.snapshot.contents.length - pumped;
    let a = inlet + volumes[from] / cellVolume;
    let b = Math.min(massTo.length - 1, inlet + volumes[to] / cellVolume);
    if (b - a < 1e-6) [a, b] = from === 0 ? [a, a + 1] : [b - 1, b];
    return (readAt(massTo, b) - readAt(massTo, Math.max(0, a))) / (b - Math.max(0, a));
  }

  /** Moves the contents to where they are after some cells, up to all of them, have been pumped. */
  place(pumped: number): void {
    const { slurry } = this.line;
    const { segments, points, depositFactor, solidsFrom } = this.snapshot;
    this.fed = pumped * this.cellVolume;
    for (let i = 0; i < segments.length; i++) {
      const { section, flowRatio } = segments[i];
      const density = slurry.carrierDensity + (this.entered(i, i + 1, pumped) - slurry.carrierDensity) / flowRatio;
      const concentration = concentrationOf(slurry, density);
      this.density[i] = density;
      this.concentration[i] = concentration;
      this.weight[i] = density * GRAVITY * (points[i + 1].elevation - points[i].elevation);
      if (slurry.paste) this.yieldStress[i] = concentration < solidsFrom ? 0 : this.stressIn(i);
      this.depositVelocity[i] =
        concentration < solidsFrom
          ? 0
          : depositFactor * this.tables[section].depositVelocity(concentration) + this.slopeAllowance[i];
    }
  }

  /** Works out friction at a flow of zero or more, with any bed at its full depth. */
  flowing(flow: number): void {
    const { segments, points, volumeScale } = this.snapshot;
    let logged = NaN;
    let speedTerm = 0;
    for (let i = 0; i < segments.length; i++) {
      const speed = flow * this.speedPerFlow[i];
      const deposit = this.depositVelocity[i];
      this.margin[i] = deposit > 0 ? speed / deposit - 1 : NaN;
      const length = points[i + 1].at - points[i].at;
      if (flow === 0) {
        // A paste comes to rest when the wall's stress has fallen to its yield stress, and keeps that much.
        this.friction[i] = (4 * this.yieldStress[i] * length) / this.line.sections[segments[i].section].diameter;
        continue;
      }
      const bed = settledBedFraction(speed, this.kneeFactor * deposit);
      // Friction was learned against the speed that the meters count.
      const above = speed / volumeScale / (1 - bed);
      if (above !== logged) [logged, speedTerm] = [above, Math.log(above / ordinarySpeed)];
      const table = this.tables[segments[i].section];
      const { water, loaded, squared, rate, solids } = segments[i].friction;
      const concentration = this.concentration[i];
      const u = concentration / ordinaryConcentration;
      table.read(concentration, above);
      const fluid = water + (loaded + rate * speedTerm + squared * u) * u + this.stiffening(i, table.fluid);
      const clean = table.fluid * fluid + table.solids * solids;
      const rise = bed > 0 ? table.bedRise(concentration, bed) : 1;
      this.friction[i] = Math.max(0, clean) * rise * length;
    }
  }

  /** The mean yield stress of the paste in a segment, once `fed` has entered. */
  private stressIn(segment: number): number {
    const { volumes, fed, paste } = this;
    const [from, to] = [volumes[segment] - fed, volumes[segment + 1] - fed];
    const fresh = to > from ? clamp(-from / (to - from), [0, 1]) : Number(from < 0);
    const cell = Math.floor(((Math.max(0, from) + to) / 2 / volumes[volumes.length - 1]) * paste.cells.length);
    return fresh * this.feedStress + (1 - fresh) * paste.cells[clamp(cell, [0, paste.cells.length - 1])];
  }

  /** The share of its nominal friction, in Pa/m, that a segment takes more for being stiffer than the usual paste. */
  private stiffening(segment: number, nominal: number): number {
    if (this.yieldStress[segment] === 0) return 0;
    const configured = pasteStress(this.line.slurry);
    const { diameter } = this.line.sections[this.snapshot.segments[segment].section];
    const share = yieldShare(configured, (nominal * diameter) / 4);
    return (share * (this.yieldStress[segment] - this.paste.usual)) / configured;
  }
}
