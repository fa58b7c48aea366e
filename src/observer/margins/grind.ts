import { conditionsIn } from '../../physics/deposition/conditions.ts';
import { firstGuess } from '../../physics/deposition/first-guess.ts';
import type { Line } from '../../physics/line.ts';
import { mixtureDensity } from '../../physics/mixture.ts';
import { clamp } from '../../physics/range.ts';
import { slurryFriction } from '../../physics/settling/slurry-friction.ts';
import { TUNING } from '../../tuning.ts';
import { GRIND_POWER } from '../beds/bank.ts';

const T = {
  /** Grain size is turned into friction at this many times the first guess of the deposit velocity. */
  referenceSpeed: 1.2,
  /** The solids term goes as a power of grain size between these, by Wilson's V50. A model's size classes can feign more. */
  frictionExponents: [0.35, 0.6],
} as const;

/** The power of grain size that the deposit velocity goes as, by way of the solids term. NaN where there is no such term. */
export function grainPowerOf({ slurry, sections: [section], friction }: Line): number {
  if (!slurry.solids) return NaN;
  const concentration = slurry.concentration ?? TUNING.limits.assumedConcentration;
  const speed =
    T.referenceSpeed * firstGuess(conditionsIn(section.diameter, slurry, slurry.solids, concentration)).velocity;
  const [usual, doubled] = [1, 2].map(
    (factor) => slurryFriction(section, slurry, mixtureDensity(slurry, concentration), speed, factor, friction).solids,
  );
  return usual > 0 ? GRIND_POWER * clamp(Math.log2(doubled / usual), T.frictionExponents) : NaN;
}
