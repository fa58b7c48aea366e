import type { Section } from '../../src/physics/line.ts';
import type { Pipe } from './pipe.ts';

/** What is being pumped into the line. */
export interface Feed {
  /** By volume. */
  readonly concentration: number;
  /** The grain size over the config's. */
  readonly grind: number;
  /** The carrier's viscosity over the config's. */
  readonly viscosity: number;
}

/** One reach's friction and solids. Friction takes (linear + quadratic × speed) × speed, in Pa/m. */
export interface Rating {
  linear: number;
  quadratic: number;
  laminar: boolean;
  /** The share of the bore that a bed takes. */
  bed: number;
  /** The deposit velocity, or 0 where there is nothing to settle. */
  settlesAt: number;
  grind: number;
  /** Of a paste. */
  yieldStress?: number;
}

/** What is in the pipe. Places are given as the volume of pipe before them. */
export interface Contents {
  /** Everything that changes, as plain data. */
  state: unknown;
  /** Moves everything on by some seconds, in which a volume has entered. */
  carry(seconds: number, entered: number, feed: Feed, flows: Pipe['state']): void;
  /** The mass whose weight the fluid bears, between the inlet and a place. */
  massWithin(volume: number): number;
  /** What a densitometer would read. */
  densityAt(volume: number): number;
  /** Rates a reach that holds this density and moves at this speed, some seconds after it was last rated. */
  rate(reach: number, density: number, speed: number, seconds: number, into: Rating): void;
}

/** A line full of its usual slurry, in steady flow and with no bed. */
export interface SteadySlurry {
  /** In Pa/m. */
  gradient(section: Section, speed: number): number;
  /** 0 where there is nothing to settle. `slope` is rise over length. */
  depositVelocity(section: Section, slope: number): number;
}

/** m/s. Slower flow keeps this speed's resistance, which for a Bingham slurry would otherwise be infinite. */
export const CREEP = 0.01;
