import { GRAVITY } from '../physics/constants.ts';
import { boreArea, type Line } from '../physics/line.ts';
import { concentrationOf } from '../physics/mixture.ts';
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
  /** The best estimate, as a true speed. Zero where there are no solids. */
  readonly depositVelocity: Float64Array;
  /** By segment, from `flowing`. The margin is NaN where there are no solids. */
  readonly friction: Float64Array;
  readonly margin: Float64Array;
  /** By segment: the true speed for each m³/s that the inlet's meter counts. */
  readonly speedPerFlow: Float64Array;
  /** From `place`: the true volume that has entered since the snapshot. */
  fed = 0;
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

  feed(feed: Feed): void {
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
      this.friction[i] = 0;
      if (flow === 0) continue;
      const bed = settledBedFraction(speed, this.kneeFactor * deposit);
      // Friction was learned against the speed that the meters count.
      const above = speed / volumeScale / (1 - bed);
      if (above !== logged) [logged, speedTerm] = [above, Math.log(above / ordinarySpeed)];
      const table = this.tables[segments[i].section];
      const { water, loaded, squared, rate, solids } = segments[i].friction;
      const concentration = this.concentration[i];
      const u = concentration / ordinaryConcentration;
      table.read(concentration, above);
      const clean = table.fluid * (water + (loaded + rate * speedTerm + squared * u) * u) + table.solids * solids;
      const rise = bed > 0 ? table.bedRise(concentration, bed) : 1;
      this.friction[i] = Math.max(0, clean) * rise * (points[i + 1].at - points[i].at);
    }
  }
}
