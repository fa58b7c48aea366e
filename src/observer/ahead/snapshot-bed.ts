import type { Snapshot } from '../../forecast/snapshot.ts';
import { bedsOf } from '../estimate/beds.ts';
import type { Present } from '../estimate/present.ts';

/** The bed that the estimate has, as a snapshot takes it. */
export function snapshotBed(present: Present): Snapshot['bed'] {
  const { bed, probability } = bedsOf(present, present.watches.rises(present.envelope.state.slack));
  if (!bed) return undefined;
  const { from, to, fraction } = bed.reaches.reduce((a, b) => (b.fraction > a.fraction ? b : a));
  const { mass, trend, clearingFlow } = bed;
  return { at: (from.at_m + to.at_m) / 2, deepest: fraction, mass, probability, trend, clearingFlow };
}
