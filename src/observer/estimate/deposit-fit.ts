import { conditionsIn } from '../../physics/deposition/conditions.ts';
import { likeliestDepositVelocity } from '../../physics/deposition/rule.ts';
import { extent } from '../../physics/range.ts';
import { RANGE_SIGMAS } from '../beds/belief.ts';
import type { DepositFit } from './estimate.ts';
import type { Stages } from './stages.ts';

const T = {
  /** The curve has this many points, and goes beyond the knees' concentrations by that factor. */
  points: 21,
  reach: 1.4,
};

/** The model that live margins follow, in the pipe where the last knee was seen. */
export function depositFitOf({ line: { slurry, deposition }, settling, beliefs }: Stages): DepositFit | undefined {
  const { knees, model } = settling.evidence.state;
  const { solids } = slurry;
  if (!model || !solids) return undefined;
  const { pivot, exponents, sigmas } = model.fit;
  const { factor, low, high } = beliefs.belief;
  const configuredAt = (concentration: number): number =>
    likeliestDepositVelocity(deposition, conditionsIn(knees[knees.length - 1].diameter, slurry, solids, concentration));
  const [least, most] = extent(knees.map(({ concentration }) => concentration));
  const [from, to] = [least / T.reach, Math.min(0.5, most * T.reach)];
  const curve = Array.from({ length: T.points }, (_, i) => {
    const concentration = from + ((Math.max(to, most) - from) * i) / (T.points - 1);
    const configured = configuredAt(concentration);
    const velocity = configured * settling.evidence.shape(concentration) * factor;
    // The bank's range has grown already by what is allowed for the slurry that is in the line.
    const further = Math.max(0, (sigmas[0] * Math.log(concentration / pivot.concentration)) ** 2 - model.allowed);
    const reach = (end: number): number =>
      Math.exp(Math.hypot(Math.log(end / factor), RANGE_SIGMAS * Math.sqrt(further)));
    return { concentration, configured, velocity, low: velocity / reach(low), high: velocity * reach(high) };
  });
  const points = knees.map(({ time, concentration, ratio }) => ({
    time,
    concentration,
    velocity: ratio * configuredAt(concentration),
  }));
  return { exponent: exponents[0], sigma: sigmas[0], curve, points };
}
