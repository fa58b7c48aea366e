import { GRAVITY } from '../../../src/physics/constants.ts';
import { boreArea, type Line, type Section } from '../../../src/physics/line.ts';
import type { Solids } from '../../../src/physics/mixture.ts';
import type { Imperfections } from '../../imperfections.ts';
import { CREEP, type SteadySlurry } from '../contents.ts';
import type { Laws } from './laws.ts';

// These closures are plausible, and not measured. They are deliberately not the monitor's, so that a test of the
// monitor on this plant is no test of a formula against itself.

/** Solids by volume in a settled bed. */
export const BED_PACKING = 0.6;
/** m. Finer grains belong to the carrier. */
const FINES_SIZE = 75e-6;
/** d85/d50, where the config gives none. */
const USUAL_SPREAD = 2;
/** Even the finest grind has this share of grains that can settle. */
const LEAST_GRAINS = 0.15;
/** m/s. Grains stop sliding as the flow falls through about this speed. */
const SLIDING_SPEED = 0.5;
/** Under this share of the usual concentration, the deposit velocity falls, to half its value in clear water. */
const DILUTE = 0.5;
/** The deposit velocity's exponent on concentration is this much lower in a slurry of nothing but fines. */
const FINES_EFFECT = 0.275;
/** Vd/√(gDR) of the coarsest grains. */
const MOST_FROUDE = 1.65;
/** The deposit velocity's rise for a unit of upward slope. */
const SLOPE_EFFECT = 0.5;
/** A line's usual flow is at least this many times its deposit velocity. */
const LEAST_USUAL_MARGIN = 1.25;
/**
 * The correlation is over twice too high for the dense iron concentrate that Yang, Wang and Wu measured. So a slurry
 * this heavy, fine and thick settles no sooner than theirs did: at this velocity in this bore. In SI.
 */
const CONCENTRATE = { density: 4000, d50: 200e-6, concentration: 0.2, velocity: 1.52, diameter: 0.253 };
/** A bed thinner than about this share of the bore lies in patches. */
const PATCHY_BED = 0.003;

/** What a length of pipe holds. Concentrations are by volume, of the flow above the bed. */
export interface Mixture {
  fines: number;
  grains: number;
  bed: number;
  /** Grain size and carrier viscosity, over the config's. */
  grind: number;
  viscosity: number;
}

/** Friction takes (linear + quadratic × speed) × speed, in Pa/m. */
interface Friction {
  linear: number;
  quadratic: number;
  laminar: boolean;
}

/** Yield stress and plastic viscosity over the config's, where the concentration is this share of the usual. */
export function thicknessOf(loading: number): number {
  return Math.min(2, loading * loading * loading);
}

/** How one line's slurry settles and what it costs to pump. */
export class Closures implements SteadySlurry {
  /** The share of the solids that belongs to the carrier. */
  readonly finesShare: number;
  readonly usual: Readonly<Mixture>;
  /** m. The median of the grains that are not fines. */
  private readonly grainSize: number;
  /** Of the usual slurry's carrier: the grains' Archimedes number and their relative density under it. */
  private readonly archimedes: number;
  private readonly submerged: number;
  /** The power of concentration in the deposit velocity: fines thicken the carrier, and grains load it. */
  private readonly concentrationPower: number;
  /** The true deposit velocity over the correlation's. */
  private readonly level: number = 1;

  constructor(
    private readonly line: Line,
    private readonly solids: Solids,
    private readonly concentration: number,
    private readonly truth: Imperfections,
    readonly laws: Laws,
  ) {
    // Sizes are log-logistic: the share under d is 1 / (1 + (d50/d)^steepness).
    const steepness = Math.log(0.85 / 0.15) / Math.log(Math.max(1.1, solids.sizeSpread ?? USUAL_SPREAD));
    const fines = solids.finesFraction || 1 / (1 + (solids.d50 / FINES_SIZE) ** steepness);
    this.finesShare = Math.min(1 - LEAST_GRAINS, fines);
    this.grainSize = solids.d50 * ((1 + this.finesShare) / (1 - this.finesShare)) ** (1 / steepness);
    this.concentrationPower = laws.concentrationExponent ?? laws.sandExponent - FINES_EFFECT * this.finesShare;
    const grains = (1 - this.finesShare) * concentration;
    this.usual = { fines: concentration - grains, grains, bed: 0, grind: 1, viscosity: 1 };
    const density = this.carrierDensity(this.usual);
    this.submerged = solids.density / density - 1;
    this.archimedes =
      (4 / 3) * GRAVITY * this.submerged * this.grainSize ** 3 * (density / this.carrierViscosity(this.usual)) ** 2;
    const own = this.depositVelocity(line.sections[0], 0);
    this.level = (laws.depositVelocity ?? truth.depositVelocity * this.nominalVelocity(own)) / own;
  }

  gradient(section: Section, speed: number): number {
    const friction = { linear: 0, quadratic: 0, laminar: false };
    this.rateFriction(section, this.usual, speed, friction);
    return (friction.linear + friction.quadratic * speed) * speed;
  }

  depositVelocity({ diameter }: Section, slope: number, mixture = this.usual): number {
    const loading = (mixture.fines + mixture.grains) / this.concentration;
    const crowding =
      loading > DILUTE
        ? loading ** this.concentrationPower
        : DILUTE ** this.concentrationPower * (1 - (1 - loading / DILUTE) ** 2 / 2);
    const scale = Math.sqrt(GRAVITY * diameter * this.submerged);
    return this.level * this.froude(mixture) * scale * crowding * (1 + SLOPE_EFFECT * Math.max(0, slope));
  }

  /** The share of the flow's speed by which grains lag it. */
  lag(mixture: Mixture, speed: number, settlesAt: number): number {
    const nearness = Math.min(1, (settlesAt * (1 - mixture.bed)) / Math.max(CREEP, speed));
    return this.laws.lag * (nearness * Math.min(1, this.level) * (this.froude(mixture) / MOST_FROUDE)) ** 2;
  }

  /** m/s, of one grain in the usual carrier, by Ferguson and Church (2004). A slurry that settles late acts finer. */
  fallVelocity({ grind, viscosity }: Mixture): number {
    const archimedes = (this.archimedes * grind * grind * grind) / (viscosity * viscosity);
    const scale = Math.sqrt(GRAVITY * this.submerged * this.grainSize * grind);
    return (this.level * Math.min(1, this.level) * scale) / (18 / Math.sqrt(0.75 * archimedes) + Math.sqrt(0.75));
  }

  /** A fluid term that rises with speed, and a solids term that falls with it. A bed narrows and roughens the bore. */
  rateFriction({ diameter, roughness }: Section, mixture: Mixture, speed: number, into: Friction): void {
    const { truth, laws } = this;
    const { fines, grains } = mixture;
    const bed = laws.narrowing * mixture.bed;
    const moving = Math.max(CREEP, speed);
    const over = moving / (1 - bed);
    const carrier = this.carrierDensity(mixture);
    const excess = grains * (this.solids.density - carrier);
    const loading = (fines + grains) / this.concentration;
    const viscosity = this.carrierViscosity(mixture);
    const yieldStress = (this.line.slurry.bingham?.yieldStress ?? 0) * thicknessOf(loading);
    // Haaland's factor, or the Bingham fluid's laminar wall stress where that is the greater.
    const reynolds = Math.max(1000, (carrier * over * diameter) / viscosity);
    const factor = (1.8 * Math.log10((roughness / diameter / 3.7) ** 1.11 + 6.9 / reynolds)) ** -2;
    const turbulent = (factor * (carrier + laws.kineticShare * excess) * over * over) / 8;
    const viscous = (8 * viscosity * over) / diameter + (4 / 3) * yieldStress;
    const mismatch = 1 + (truth.slurryFriction - 1) * loading;
    const fluid = (mismatch * this.wallOverBed(bed) * 4 * Math.max(turbulent, viscous)) / diameter;
    const contact = Math.exp((-laws.contactDecay * over) / this.fallVelocity(mixture));
    const sliding = (over * over) / (over * over + SLIDING_SPEED * SLIDING_SPEED);
    const solids = laws.slidingFriction * GRAVITY * excess * contact * sliding;
    into.laminar = viscous > turbulent;
    into.linear = (solids + (into.laminar ? fluid : 0)) / moving;
    into.quadratic = into.laminar ? 0 : fluid / (moving * moving);
  }

  /** A velocity that the config states, or else the correlation's `own`, low enough for the usual flow to run clean. */
  private nominalVelocity(own: number): number {
    const { deposition, sections, operation } = this.line;
    if (deposition.kind === 'velocity') return deposition.velocity;
    const { density, d50 } = this.solids;
    const isConcentrate =
      density >= CONCENTRATE.density && d50 <= CONCENTRATE.d50 && this.concentration >= CONCENTRATE.concentration;
    const measured = CONCENTRATE.velocity * Math.sqrt(sections[0].diameter / CONCENTRATE.diameter);
    const widest = Math.max(...sections.map(({ diameter }) => boreArea(diameter)));
    const clean = (operation.flow ?? Infinity) / widest / LEAST_USUAL_MARGIN;
    return Math.min(own, clean, isConcentrate ? measured : Infinity);
  }

  /** Wetted perimeter over flow area, with the bed's surface weighted by its roughness, over the clean pipe's. */
  private wallOverBed(bed: number): number {
    if (bed === 0) return 1;
    // The bed subtends this half-angle: bed = (β − sin β cos β)/π, by one Newton step from the thin bed's limit.
    const thin = Math.cbrt(1.5 * Math.PI * bed);
    const angle = thin - (thin - Math.sin(2 * thin) / 2 - Math.PI * bed) / (2 * Math.sin(thin) ** 2);
    const roughness = 1 + ((this.laws.bedRoughness - 1) * bed) / (bed + PATCHY_BED);
    return (Math.PI - angle + roughness * Math.sin(angle)) / Math.PI / (1 - bed);
  }

  /** Vd/√(gDR). It grows as a power of the Archimedes number, as the Saskatchewan loop's data do, and levels off. */
  private froude({ grind, viscosity }: Mixture): number {
    const change = ((grind * grind * grind) / (viscosity * viscosity)) ** this.laws.grindResponse;
    const rising = 0.65 * (this.archimedes * change) ** 0.15;
    const ratio = (rising * rising) / (MOST_FROUDE * MOST_FROUDE);
    return rising / Math.sqrt(Math.sqrt(1 + ratio * ratio));
  }

  private carrierDensity({ fines, grains }: Mixture): number {
    const { carrierDensity } = this.line.slurry;
    return carrierDensity + (fines / (1 - grains)) * (this.solids.density - carrierDensity);
  }

  /** Krieger and Dougherty's form, or the config's plastic viscosity where that is the greater. */
  private carrierViscosity({ fines, grains, viscosity }: Mixture): number {
    const room = Math.max(0.1, 1 - fines / (1 - grains) / BED_PACKING);
    const { carrierViscosity, bingham } = this.line.slurry;
    const plastic = (bingham?.plasticViscosity ?? 0) * thicknessOf((fines + grains) / this.concentration);
    return viscosity * Math.max(plastic, carrierViscosity / (room * room * room));
  }
}
