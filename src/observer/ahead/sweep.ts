import { TUNING } from '../../tuning.ts';
import type { Present } from '../estimate/present.ts';

/** What settled at the last stop, on its way out of the line. */
export interface Sweep {
  /** The share of the line in which it still lies, and whether that stop was declared. */
  unswept: number;
  planned: boolean;
  /** The line's mean speed at which solids settled before the stop, in m/s. What the stop lays misleads the live figure. */
  depositSpeed: number;
}

/** It is not yet due to be gone, or it is and a bed is left. */
export type PlannedSweep = 'under-way' | 'overdue';

export function newSweep(): Sweep {
  return { unswept: 0, planned: false, depositSpeed: Infinity };
}

/** Call at the end of each cycle. */
export function followSweep(sweep: Sweep, present: Present, declared: boolean, seconds: number): void {
  const { model, contents, settling, beliefs, operation } = present;
  const { mode, speed, usualSpeed } = operation.state;
  const { velocity, smoothed: margin } = settling.deposition.state;
  if (mode === 'stopped') {
    if (velocity.some((each) => each > 0)) [sweep.unswept, sweep.planned] = [1, declared];
  } else if (sweep.unswept > 0) {
    if (margin < 0 && speed < sweep.depositSpeed) return;
    const pumped = (Math.abs(model.flow) * contents.volumeScale * seconds) / contents.lineVolume;
    sweep.unswept = Math.max(0, sweep.unswept - pumped / TUNING.restart.flushAllowance);
  } else {
    sweep.planned &&= beliefs.regime.state.episode !== undefined;
    const atRate = operation.flowing && speed > TUNING.plannedStop.slowingShare * usualSpeed;
    if (atRate && !sweep.planned && Number.isFinite(margin)) sweep.depositSpeed = speed / (1 + margin);
  }
}

export function plannedSweep(sweep: Readonly<Sweep>, { operation, limits }: Present): PlannedSweep | undefined {
  if (!sweep.planned || !(operation.state.speed >= (1 + limits.lowMargin) * sweep.depositSpeed)) return undefined;
  return sweep.unswept > 0 ? 'under-way' : 'overdue';
}
