import type { Slurry } from '../../physics/mixture.ts';
import { concentrationOf } from '../../physics/mixture.ts';
import type { Span } from '../sensors/span.ts';
import type { Model } from '../waves/hydraulics.ts';
import { loadingOf } from './balance.ts';

/**
 * The sums over a span that its momentum balance needs, at nominal values, in Pa. u is the loading: the solids
 * fraction over an ordinary one.
 */
export interface SpanLoad {
  readonly gravity: number;
  /** Friction, and its solids term. The rest is the fluid term. */
  readonly friction: number;
  readonly solids: number;
  /** ∂F/∂ ln τy, of a paste. */
  readonly yielding: number;
  /** The fluid term weighted by u and by u², and gravity weighted by u. */
  readonly loadedFluid: number;
  readonly squaredFluid: number;
  readonly loadedGravity: number;
  /** ∂F/∂Q, in Pa per m³/s. */
  readonly resistance: number;
  /** ∂F/∂ ln ρ, and that weighted by u. */
  readonly densitySlope: number;
  readonly loadedDensitySlope: number;
  /** Friction over the Darcy factor. */
  readonly dynamic: number;
  /** Means over its length, and the share of that in laminar flow. */
  readonly density: number;
  readonly reynolds: number;
  readonly laminar: number;
}

export function loadOf(span: Span, slurry: Slurry, { gradeline, shapes }: Model, flow: number): SpanLoad {
  const length = span.length || 1;
  const load = {
    gravity: 0,
    friction: 0,
    solids: 0,
    yielding: 0,
    loadedFluid: 0,
    squaredFluid: 0,
    loadedGravity: 0,
    resistance: 0,
    densitySlope: 0,
    loadedDensitySlope: 0,
    dynamic: 0,
    density: 0,
    reynolds: 0,
    laminar: 0,
  };
  for (let i = span.first; i < span.end; i++) {
    const { solidsShare, flowExponent, densityExponent } = shapes[i];
    const share = gradeline.route.lengthOf(i) / length;
    const u = loadingOf(concentrationOf(slurry, gradeline.density[i]));
    const perFlow = gradeline.linear[i] + gradeline.quadratic[i] * Math.abs(flow);
    const friction = perFlow * flow;
    const fluid = friction * (1 - solidsShare);
    load.gravity += gradeline.gravity[i];
    load.friction += friction;
    load.solids += friction - fluid;
    // Laminar friction is of the first degree in the yield stress and the speed together.
    if (slurry.paste) load.yielding += friction * Math.max(0, 1 - flowExponent);
    load.loadedFluid += fluid * u;
    load.squaredFluid += fluid * u * u;
    load.loadedGravity += gradeline.gravity[i] * u;
    load.resistance += perFlow * flowExponent;
    load.densitySlope += friction * densityExponent;
    load.loadedDensitySlope += friction * densityExponent * u;
    load.dynamic += gradeline.dynamic[i] * flow * Math.abs(flow);
    load.density += gradeline.density[i] * share;
    load.reynolds += gradeline.reynolds[i] * share;
    load.laminar += gradeline.laminar[i] * share;
  }
  return load;
}
