import { boreArea, type Line } from '../../../src/physics/line.ts';
import { mixtureDensity } from '../../../src/physics/mixture.ts';
import { clamp } from '../../../src/physics/range.ts';
import type { Contents, Feed, Rating } from '../contents.ts';
import type { Grid } from '../grid.ts';
import type { Pipe } from '../pipe.ts';
import { advect, type Passage, type Tally } from './advection.ts';
import { BED_PACKING, type Closures, type Mixture } from './closures.ts';

/** Cells are about this many metres long, within these counts. A front spreads over a few of them. */
const CELL_LENGTH = 60;
const CELLS = [96, 400] as const;
/** No step moves more than this share of a cell. */
const COURANT = 0.9;
/** Grains are a mix of two sizes, these multiples of the usual, so a grind is carried and conserved as they are. */
const GRINDS = [0.4, 4] as const;
const GRIND_RANGE = Math.log(GRINDS[1] / GRINDS[0]);
/** Seconds in which grains fall out of still slurry: twice the time to fall one bore, within these. */
const FALL_TIME = [15, 60] as const;
/** The flow picks up no more grains once it holds this concentration. */
const SATURATED = 0.5;
const DEEPEST_BED = 0.7;
/** A reach with less than this bed and this concentration holds water. */
const LEAST_BED = 0.001;
const LEAST_CONCENTRATION = 0.02;
/** A bed of less than this share of the bore is gone. */
const TRACE = 1e-6;

/**
 * Slurry in two layers. Fines travel with the water, and grains a little slower. Grains drop into a bed until the flow
 * over it is near the deposit velocity, and are picked up again when it is faster. No solids are made or lost.
 */
export class SettlingSlurry implements Contents {
  state;
  /** By cell, its volume. By face, the volume of pipe before it. By reach, its first cell. */
  private readonly volumes: Float64Array;
  private readonly volumeTo: Float64Array;
  private readonly firstCell: number[] = [0];
  private readonly water: Passage;
  private readonly grains: Passage;
  private readonly mixture: Mixture;
  /** The cell that was last looked up, since the next place is usually near it. */
  private cursor = 0;

  constructor(
    private readonly line: Line,
    private readonly grid: Grid,
    private readonly closures: Closures,
    flows: Float64Array,
  ) {
    const length = line.length / clamp(line.length / CELL_LENGTH, CELLS);
    const volumes = grid.sections.flatMap(({ diameter }, reach) => {
      const reachLength = grid.nodes[reach + 1] - grid.nodes[reach];
      const count = Math.max(1, Math.round(reachLength / length));
      this.firstCell.push(this.firstCell[reach] + count);
      return new Array<number>(count).fill((boreArea(diameter) * reachLength) / count);
    });
    const byCell = (): Float64Array => new Float64Array(volumes.length);
    const byFace = (): Float64Array => new Float64Array(volumes.length + 1);
    const byReach = (): Float64Array => new Float64Array(grid.sections.length);
    this.volumes = Float64Array.from(volumes);
    this.volumeTo = byFace();
    volumes.forEach((volume, cell) => (this.volumeTo[cell + 1] = this.volumeTo[cell] + volume));
    this.water = { room: this.volumes, leaving: byFace(), entering: byFace() };
    this.grains = { room: byCell(), leaving: byFace(), entering: byFace() };
    this.mixture = { ...closures.usual };
    const { fines, grains } = closures.usual;
    this.state = {
      // Solids volumes by cell: in the flow, and in the bed.
      fines: byCell(),
      small: byCell(),
      large: byCell(),
      smallInBed: byCell(),
      largeInBed: byCell(),
      massTo: byFace(),
      // By reach, as it was last rated.
      lag: byReach(),
      /** The bed that the flow would leave in the end. Negative where the clean pipe is faster. */
      balance: byReach().fill(-1),
      fallTime: byReach().fill(FALL_TIME[1]),
      feed: { concentration: fines + grains, grind: 1, viscosity: 1 },
      tally: { fed: 0, discharged: 0, drawn: 0 } satisfies Tally,
    };
    this.fill(flows);
  }

  /** Solids volumes: what has crossed the line's bounds since the start, and what it holds now. */
  get solids(): Tally & { held: number } {
    const { tally, fines, small, large, smallInBed, largeInBed } = this.state;
    const held = [fines, small, large, smallInBed, largeInBed].flatMap((each) => [...each]);
    return { ...tally, held: held.reduce((sum, each) => sum + each) };
  }

  carry(seconds: number, _: number, feed: Feed, flows: Pipe['state']): void {
    const { state, water, grains } = this;
    state.feed = feed;
    const steps = this.planPassage(seconds, flows);
    const fedFines = feed.concentration * this.closures.finesShare;
    const fedGrains = (feed.concentration - fedFines) / (1 - state.lag[0]);
    const large = largeShareOf(feed.grind);
    for (let step = 0; step < steps; step++) {
      advect(state.fines, water, fedFines, state.tally);
      advect(state.small, grains, fedGrains * (1 - large), state.tally);
      advect(state.large, grains, fedGrains * large, state.tally);
    }
    this.exchangeWithBed(seconds);
    this.weigh();
  }

  massWithin(volume: number): number {
    const { massTo } = this.state;
    const cell = this.cellAt(volume);
    return massTo[cell] + ((massTo[cell + 1] - massTo[cell]) * (volume - this.volumeTo[cell])) / this.volumes[cell];
  }

  /** A densitometer stands in a riser, where nothing lags, so it reads the delivered concentration. */
  densityAt(volume: number): number {
    const { fines, small, large, lag, feed } = this.state;
    const cell = this.cellAt(volume);
    const delivered = (at: number): number => {
      const reach = this.firstCell.findIndex((first) => first > at) - 1;
      const grains = (small[at] + large[at]) / (this.volumes[at] * (1 - this.bedIn(at)));
      return fines[at] / this.volumes[at] + grains * (1 - lag[reach]);
    };
    // Between the values at the cell's two faces, each the mean of its neighbours.
    const here = delivered(cell);
    const start = cell > 0 ? (delivered(cell - 1) + here) / 2 : feed.concentration;
    const end = cell + 1 < fines.length ? (delivered(cell + 1) + here) / 2 : here;
    return mixtureDensity(
      this.line.slurry,
      start + ((end - start) * (volume - this.volumeTo[cell])) / this.volumes[cell],
    );
  }

  rate(reach: number, _density: number, speed: number, _seconds: number, into: Rating): void {
    const { state, closures, grid } = this;
    const section = grid.sections[reach];
    const mixture = this.mixtureIn(reach);
    const settlesAt = closures.depositVelocity(section, grid.slopes[reach], mixture);
    closures.rateFriction(section, mixture, speed, into);
    state.lag[reach] = closures.lag(mixture, speed, settlesAt);
    const { depthExponent, layingTime } = closures.laws;
    state.balance[reach] = Math.min(DEEPEST_BED, 1 - (speed / settlesAt) ** depthExponent);
    if (speed < settlesAt) {
      const falling = clamp((2 * section.diameter) / closures.fallVelocity(mixture), FALL_TIME);
      state.fallTime[reach] = Math.max(falling, (layingTime * closures.usual.grains) / BED_PACKING);
    }
    into.bed = mixture.bed;
    into.settlesAt = mixture.bed > LEAST_BED || mixture.fines + mixture.grains > LEAST_CONCENTRATION ? settlesAt : 0;
    into.grind = mixture.grind;
  }

  /** Fills the line as steady flows of its usual slurry would. Idle pipe holds water. */
  private fill(flows: Float64Array): void {
    const { state, closures, grid, firstCell, volumes } = this;
    const { usual } = closures;
    grid.sections.forEach((section, reach) => {
      const flow = flows[reach];
      const strength = flow > 0 ? flows[0] / flow : 0;
      const settlesAt = closures.depositVelocity(section, grid.slopes[reach]);
      state.lag[reach] = closures.lag(usual, flow / boreArea(section.diameter), settlesAt);
      for (let cell = firstCell[reach]; cell < firstCell[reach + 1]; cell++) {
        const grains = (volumes[cell] * strength * usual.grains) / (1 - state.lag[reach]);
        state.fines[cell] = volumes[cell] * strength * usual.fines;
        state.large[cell] = grains * largeShareOf(1);
        state.small[cell] = grains - state.large[cell];
      }
    });
    this.weigh();
  }

  /** Sets what crosses each face in one step, and gives the number of steps that these seconds need. */
  private planPassage(seconds: number, { startFlow, endFlow }: Pipe['state']): number {
    const { water, grains, firstCell, volumes } = this;
    const { lag } = this.state;
    let fastest = 0;
    for (let reach = 0; reach < lag.length; reach++) {
      const flow = Math.max(Math.abs(startFlow[reach]), Math.abs(endFlow[reach]));
      for (let cell = firstCell[reach]; cell < firstCell[reach + 1]; cell++) {
        grains.room[cell] = volumes[cell] * (1 - this.bedIn(cell));
        fastest = Math.max(fastest, flow / grains.room[cell]);
      }
    }
    const steps = Math.max(1, Math.ceil((fastest * seconds) / COURANT));
    const step = seconds / steps;
    water.entering[0] = startFlow[0] * step;
    grains.entering[0] = water.entering[0] * (1 - lag[0]);
    for (let reach = 0; reach < lag.length; reach++) {
      const [first, last] = [firstCell[reach], firstCell[reach + 1]];
      const change = (endFlow[reach] - startFlow[reach]) / (last - first);
      for (let face = first + 1; face <= last; face++) {
        water.leaving[face] = water.entering[face] = (startFlow[reach] + change * (face - first)) * step;
        grains.leaving[face] = grains.entering[face] = water.leaving[face] * (1 - lag[reach]);
      }
      if (reach + 1 === lag.length || endFlow[reach] <= 0) continue;
      // What leaves the line at a node takes its solids along. What joins it there is water.
      const kept = clamp(startFlow[reach + 1] / endFlow[reach], [0, 1]);
      water.entering[last] *= kept;
      grains.entering[last] *= kept;
    }
    return steps;
  }

  private exchangeWithBed(seconds: number): void {
    const { fines, small, large, smallInBed, largeInBed, balance, fallTime } = this.state;
    const { firstCell, volumes } = this;
    const eroded = 1 - Math.exp(-seconds / this.closures.laws.erosionTime);
    for (let reach = 0; reach < balance.length; reach++) {
      for (let cell = firstCell[reach]; cell < firstCell[reach + 1]; cell++) {
        const bed = this.bedIn(cell);
        const shortfall = balance[reach] - bed;
        if (shortfall <= 0 && bed === 0) continue;
        let ofSmall: number, ofLarge: number;
        if (shortfall > 0) {
          const share = 1 - Math.exp((-shortfall * seconds) / fallTime[reach]);
          [ofSmall, ofLarge] = [share * small[cell], share * large[cell]];
        } else {
          const room = Math.max(
            0,
            1 - (fines[cell] + small[cell] + large[cell]) / (SATURATED * volumes[cell] * (1 - bed)),
          );
          const lifted = -shortfall * eroded * Math.min(1, 2 * room);
          const share = bed - lifted < TRACE ? 1 : lifted / bed;
          [ofSmall, ofLarge] = [-share * smallInBed[cell], -share * largeInBed[cell]];
        }
        small[cell] -= ofSmall;
        large[cell] -= ofLarge;
        smallInBed[cell] += ofSmall;
        largeInBed[cell] += ofLarge;
      }
    }
  }

  /** The wall bears a bed, so only the flow above it weighs on the fluid. */
  private weigh(): void {
    const { fines, small, large, massTo } = this.state;
    for (let cell = 0; cell < fines.length; cell++) {
      const volume = this.volumes[cell];
      const solids = fines[cell] + (small[cell] + large[cell]) / (1 - this.bedIn(cell));
      massTo[cell + 1] = massTo[cell] + volume * mixtureDensity(this.line.slurry, solids / volume);
    }
  }

  private mixtureIn(reach: number): Mixture {
    const { state, mixture, firstCell } = this;
    let [fines, small, large, smallInBed, largeInBed] = [0, 0, 0, 0, 0];
    for (let cell = firstCell[reach]; cell < firstCell[reach + 1]; cell++) {
      fines += state.fines[cell];
      small += state.small[cell];
      large += state.large[cell];
      smallInBed += state.smallInBed[cell];
      largeInBed += state.largeInBed[cell];
    }
    const volume = this.volumeTo[firstCell[reach + 1]] - this.volumeTo[firstCell[reach]];
    // A trace of the usual grind gives water a grind to speak of.
    const trace = 1e-3 * volume;
    const largeShare =
      (large + largeInBed + trace * USUAL_LARGE_SHARE) / (small + large + smallInBed + largeInBed + trace);
    mixture.bed = (smallInBed + largeInBed) / (BED_PACKING * volume);
    mixture.fines = fines / volume;
    mixture.grains = Math.min(BED_PACKING, (small + large) / (volume * (1 - mixture.bed)));
    mixture.grind = GRINDS[0] * Math.exp(GRIND_RANGE * largeShare);
    mixture.viscosity = state.feed.viscosity;
    return mixture;
  }

  private bedIn(cell: number): number {
    return (this.state.smallInBed[cell] + this.state.largeInBed[cell]) / (BED_PACKING * this.volumes[cell]);
  }

  private cellAt(volume: number): number {
    const { volumeTo, volumes } = this;
    let cell = volume < volumeTo[this.cursor] ? 0 : this.cursor;
    while (cell + 1 < volumes.length && volume >= volumeTo[cell + 1]) cell++;
    return (this.cursor = cell);
  }
}

const USUAL_LARGE_SHARE = largeShareOf(1);

function largeShareOf(grind: number): number {
  return Math.log(clamp(grind, GRINDS) / GRINDS[0]) / GRIND_RANGE;
}
