import type { LastingState } from './observer-state.ts';
import { withOtherOutlets } from './other-outlets.ts';

/**
 * One observer's state with what another has learned of the same line: friction, sensor errors, pumps, the wave speed
 * and the deposit evidence. What was in the line, and what was wrong with it, stay the first one's.
 */
export function withLearning(own: LastingState, taught: LastingState): LastingState {
  const { learning, estimator, settling, waveSpeed, faults, contents, otherOutlets, pumps } = withOtherOutlets(taught);
  return {
    ...own,
    waveSpeed,
    otherOutlets,
    pumps,
    learning,
    estimator: { ...own.estimator, bank: estimator?.bank, sensitivity: estimator?.sensitivity ?? 0, faults: {} },
    contents: { ...own.contents, volumeScale: contents.volumeScale },
    faults: { ...own.faults, creep: faults.creep },
    settling: settling && { ...settling, evidence: { ...settling.evidence, run: undefined } },
  };
}
