import { conditionsIn } from '../../physics/deposition/conditions.ts';
import { changeResponse } from '../../physics/deposition/change.ts';
import type { Line } from '../../physics/line.ts';
import type { Slurry } from '../../physics/mixture.ts';
import { TUNING } from '../../tuning.ts';

/** What lab results and temperature do to the deposit velocity, worked out once for each slurry and section. */
export class BatchResponse {
  private readonly factors = new WeakMap<Slurry, readonly number[]>();

  constructor(private readonly line: Line) {}

  /** The factor on the config's deposit velocity, and whether it rests on sizes. */
  of(slurry: Slurry, section: number): { factor: number; sized: boolean } {
    if (slurry === this.line.slurry) return { factor: 1, sized: false };
    return {
      factor: this.factorsOf(slurry)[section],
      sized: slurry.solids?.grading !== this.line.slurry.solids?.grading,
    };
  }

  private factorsOf(slurry: Slurry): readonly number[] {
    const { slurry: usual, sections, deposition } = this.line;
    const concentration = usual.concentration ?? TUNING.limits.assumedConcentration;
    const factors =
      this.factors.get(slurry) ??
      sections.map(({ diameter }) => {
        if (!usual.solids || !slurry.solids) return 1;
        const before = conditionsIn(diameter, usual, usual.solids, concentration);
        return changeResponse(deposition, before, conditionsIn(diameter, slurry, slurry.solids, concentration));
      });
    this.factors.set(slurry, factors);
    return factors;
  }
}

/**
 * The factor that the laboratory's sizes and friction give together. Both see the same coarse feed, so they are not
 * multiplied. Where the laboratory finds it finer, friction can still show that it has coarsened since.
 */
export function withSizes(bySizes: number, byFriction: number): number {
  return bySizes >= 1 ? Math.max(bySizes, byFriction) : bySizes * Math.max(1, byFriction);
}
