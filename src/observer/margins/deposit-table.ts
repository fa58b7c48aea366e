import { conditionsIn } from '../../physics/deposition/conditions.ts';
import { depositVelocity, likeliestDepositVelocity, type DepositVelocity } from '../../physics/deposition/rule.ts';
import type { Line, Section } from '../../physics/line.ts';
import type { Solids } from '../../physics/mixture.ts';

/** The step in solids fraction, between which a straight line is within 0.1 % of any of the models. */
const STEP = 0.005;

export interface DepositEntry extends DepositVelocity {
  /** `velocity` is the best estimate. A calibration's upper bound is this many times that. */
  readonly allowance: number;
}

/** One section's deposit velocity by concentration, worked out when first asked for, as the models are slow. */
export class DepositTable {
  private readonly entries: (DepositEntry | undefined)[] = [];

  constructor(
    private readonly line: Line,
    private readonly section: Section,
    private readonly solids: Solids,
  ) {}

  velocity(concentration: number): number {
    const index = Math.floor(concentration / STEP);
    const below = this.entry(index).velocity;
    return below + (concentration / STEP - index) * (this.entry(index + 1).velocity - below);
  }

  /** Where the velocity comes from, and whether that source covers this mixture. */
  nearest(concentration: number): DepositEntry {
    return this.entry(Math.round(concentration / STEP));
  }

  private entry(index: number): DepositEntry {
    return (this.entries[index] ??= this.compute(index * STEP));
  }

  private compute(concentration: number): DepositEntry {
    const { line, section, solids } = this;
    const conditions = conditionsIn(section.diameter, line.slurry, solids, concentration);
    const bound = depositVelocity(line.deposition, conditions);
    const velocity = likeliestDepositVelocity(line.deposition, conditions);
    return { ...bound, velocity, allowance: bound.velocity / velocity || 1 };
  }
}
