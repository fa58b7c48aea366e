import type { Line, Section } from '../../src/physics/line.ts';
import { mixtureDensity } from '../../src/physics/mixture.ts';
import type { Imperfections } from '../imperfections.ts';
import type { Contents, Feed, Rating, SteadySlurry } from './contents.ts';
import type { Grid } from './grid.ts';
import { Plug } from './heavy-liquid/plug.ts';

// These closures are plausible, and not measured. The monitor's paste has one yield stress at any density, and Buckingham
// and Reiner's exact friction.

/** Yield stress doubles when the solids rise by about 5 % of themselves, which is 1.5 points by weight. */
const STIFFENING = 14;
/** Plastic viscosity goes as this power of the yield stress. */
const VISCOSITY_POWER = 0.5;
/** m/s. Under it friction falls in a straight line, so the paste holds no stress at rest. The solver needs that. */
const YIELDING_SPEED = 0.15;
/** Darcy, where a flush or a thin batch is turbulent. */
const TURBULENT_FACTOR = 0.018;

/** The yield stress over the config's, at this share of the usual concentration. A finer grind is stiffer. */
export function stiffnessOf(loading: number, grind: number): number {
  return (loading * Math.exp((STIFFENING - 1) * (loading - 1))) / grind;
}

/** In Pa/m, by a closed form that meets Buckingham and Reiner's equation in slow flow and in fast. */
function laminarGradient({ slurry }: Line, { diameter }: Section, stiffness: number, speed: number): number {
  const { yieldStress = 0, plasticViscosity = 0 } = slurry.bingham ?? {};
  const viscous = (8 * plasticViscosity * stiffness ** VISCOSITY_POWER * speed) / diameter;
  const stress = yieldStress * stiffness;
  return (4 * (stress * (1 + (Math.sqrt(viscous / (2 * stress + 9 * viscous)) || 0)) + viscous)) / diameter;
}

export function steadyPaste(line: Line, truth: Imperfections): SteadySlurry {
  return {
    gradient: (section, speed) => laminarGradient(line, section, truth.slurryFriction, speed),
    depositVelocity: () => 0,
  };
}

/** Paste, which moves as a plug and lays no bed. Each batch keeps the yield stress that it was mixed with. */
export class Paste implements Contents {
  private readonly mass: Plug;
  /** It carries the stiffness as the other does the density. */
  private readonly stiffness: Plug;

  constructor(
    private readonly line: Line,
    private readonly grid: Grid,
    private readonly concentration: number,
    private readonly truth: Imperfections,
  ) {
    const { volume } = grid.points[grid.points.length - 1];
    this.mass = new Plug(volume, mixtureDensity(line.slurry, concentration));
    this.stiffness = new Plug(volume, truth.slurryFriction);
  }

  get state(): [Plug['state'], Plug['state']] {
    return [this.mass.state, this.stiffness.state];
  }

  set state(state) {
    [this.mass.state, this.stiffness.state] = state;
  }

  carry(_: number, entered: number, { concentration, grind }: Feed): void {
    this.mass.pump(entered, mixtureDensity(this.line.slurry, concentration));
    this.stiffness.pump(entered, this.truth.slurryFriction * stiffnessOf(concentration / this.concentration, grind));
  }

  massWithin(volume: number): number {
    return this.mass.massWithin(volume);
  }

  densityAt(volume: number): number {
    return this.mass.densityAt(volume);
  }

  rate(reach: number, density: number, speed: number, _: number, into: Rating): void {
    const { points, pointOfNode, sections } = this.grid;
    const [from, to] = [reach, reach + 1].map((node) => points[pointOfNode[node]].volume);
    const stiffness = Math.max(0, this.stiffness.massWithin(to) - this.stiffness.massWithin(from)) / (to - from);
    const moving = Math.max(YIELDING_SPEED, speed);
    const laminar = laminarGradient(this.line, sections[reach], stiffness, moving);
    const turbulent = (TURBULENT_FACTOR * density) / (2 * sections[reach].diameter);
    into.laminar = laminar > turbulent * moving * moving;
    into.linear = into.laminar ? laminar / moving : 0;
    into.quadratic = into.laminar ? 0 : turbulent;
    into.yieldStress = stiffness * (this.line.slurry.bingham?.yieldStress ?? 0);
  }
}
