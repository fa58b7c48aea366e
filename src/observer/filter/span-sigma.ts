import { GRAVITY } from '../../physics/constants.ts';
import { sectionAt, type Line } from '../../physics/line.ts';
import type { Contents } from '../contents/contents.ts';
import type { PumpView } from '../pumps/pumps.ts';
import type { Gauge } from '../sensors/gauge.ts';
import type { Span } from '../sensors/span.ts';
import type { Model } from '../waves/hydraulics.ts';
import type { SpanLoad } from './span-load.ts';

/** The errors of a span's momentum balance that no state of the filter accounts for, as standard deviations in Pa. */

const T = {
  /** Errors stop shrinking with friction or a pump's rise under this share of the pressure limit. */
  leastShare: 0.01,
  /** The sigma of a change in pressure between two readings, as a share of it. */
  timingShare: 0.25,
  /** A front's place is never known better than this share of its way, a good meter's repeatability, or taken as worse than that. */
  frontShare: 0.001,
  mostStretch: 0.1,
  /** Contents that differ by less than this share of the carrier's density hold no front worth placing. */
  uniform: 0.05,
  /** Sigmas, as shares of friction: where water meets a slurry with a yield stress, and in laminar flow. */
  mixingShare: 0.15,
  laminarShare: 0.03,
  /** The sigma of contents that were never measured, as a share of their weight and friction. */
  guessShare: 0.5,
  /** m/s from which a yield stress acts as steady friction. */
  gelSpeed: 0.5,
  /** s. A front that the density sensor has yet to report matters once it can stay unread so long. */
  unreadSeconds: 20,
};

/** What a balance reads from the earlier stages. */
export interface BalanceInputs {
  readonly line: Line;
  readonly model: Model;
  readonly contents: Contents;
  readonly pumps: PumpView;
  /** The standard deviation of the volume scale. */
  readonly volumeSigma: number;
}

/** The size under which the errors of a balance of pressures no longer shrink with it. */
export function leastPressure({ limits }: Gauge): number {
  return T.leastShare * limits.scale;
}

/** From a pressure that moves between its readings. */
export function timingSigma(tap: Gauge, seconds: number): number {
  return seconds > 0 ? (T.timingShare * tap.change * Math.min(tap.period, 2 * seconds)) / seconds : 0;
}

/** How the balance depends on where the fronts are: a slope by the volume scale, and what a straight line cannot carry. */
export function frontTerms(
  { line, model: { gradeline, shapes }, contents, volumeSigma }: BalanceInputs,
  span: Span,
  flow: number,
): { slope: number; sigma: number } {
  if (contents.contrast < T.uniform * line.slurry.carrierDensity) return { slope: 0, sigma: 0 };
  const { volume } = gradeline.route;
  const mistimed = (Math.abs(flow) * contents.readEvery) / 2;
  const byTiming = Math.min(T.mostStretch, mistimed / (volume[span.first] || volume[span.end]));
  const stretch = 2 * Math.max(volumeSigma, T.frontShare, byTiming);
  let [ahead, behind, touched, mixed] = [0, 0, 0, 0];
  for (let i = span.first; i < span.end; i++) {
    const density = gradeline.density[i];
    const friction = (gradeline.linear[i] + gradeline.quadratic[i] * Math.abs(flow)) * flow;
    const perDensity = (gradeline.gravity[i] + friction * shapes[i].densityExponent) / density;
    const further = perDensity * (contents.densityOf(i, stretch) - density);
    const shorter = perDensity * (contents.densityOf(i, -stretch) - density);
    if (line.slurry.bingham) mixed += T.mixingShare * Math.abs(friction) * gradeline.contrastAround(i);
    ahead += further;
    behind += shorter;
    touched += ((further - shorter) * (T.frontShare + mistimed / volume[i + 1])) ** 2;
  }
  const sigma = Math.abs(ahead + behind) / 2 + Math.sqrt(touched) / (2 * stretch) + mixed;
  return { slope: (ahead - behind) / (2 * stretch), sigma };
}

/** From what the two sensors cannot see. `guessed` is the share of the contents that was never measured. */
export function unseenSigma(
  { line, model: { route }, contents }: BalanceInputs,
  span: Span,
  load: SpanLoad,
  { flow, guessed, slack }: { flow: number; guessed: number; slack: boolean },
): number {
  if (span.station >= 0) return span.upstream.limits.scale;
  const { slurry } = line;
  const friction = Math.abs(load.friction);
  const unknownWeight = Math.max(load.density, 2 * slurry.carrierDensity) * GRAVITY * span.relief + friction;
  // A slurry with a yield stress can hold 4 τ L/D at rest, and gives it up only as it gets going.
  const gel = ((slurry.bingham?.yieldStress ?? 0) * span.length * 2) / (sectionAt(line, span.from).diameter / 2);
  const speed = Math.abs(flow) / route.area[Math.min(span.first, route.segments - 1)];
  const laminar = load.laminar * (T.laminarShare * friction + gel * Math.max(0, 1 - speed / T.gelSpeed));
  // Where pressure is read as seldom as density, as in a historian's export, it is never ahead of what was read.
  const excused = Math.max(T.unreadSeconds, span.upstream.period || 0);
  const unreadFor = contents.readWithin(span.first, span.end) ? Math.max(0, contents.readEvery - excused) : 0;
  const unread = (unreadFor * Math.abs(flow)) / (span.volume || Infinity);
  const empty = slack ? load.density * GRAVITY * span.descent + friction : 0;
  const water = Math.abs(load.resistance) * contents.inflows.joinedSigma({ at: span.to, side: 'upstream' });
  return T.guessShare * Math.min(1, guessed + unread) * unknownWeight + laminar + empty + water;
}
