import type { Ahead } from '../ahead/ahead.ts';
import type { Trips } from '../pumps/trips.ts';
import { placeOf, type Gauge } from '../sensors/gauge.ts';
import type { Collapses } from '../waves/collapses.ts';
import type { Tap } from './estimate.ts';
import type { Present } from './present.ts';

/** All of the observer's stages, read-only. The estimate is read off these. */
export interface Stages extends Present {
  readonly collapses: Pick<Collapses, 'state'>;
  readonly trips: Pick<Trips, 'state'>;
  readonly ahead: Pick<Ahead, 'estimate' | 'snapshot'>;
}

export function tapOf(gauge: Gauge): Tap {
  return { tag: gauge.sensor.tag, at_m: placeOf(gauge) };
}

/** Leak and friction results cannot be relied on. */
export function isDegraded({ envelope, operation, model, instruments }: Stages): boolean {
  const metered = model.flowSource === 'meter' && instruments.meters.some(({ usable }) => usable);
  return envelope.partFull || !operation.flowing || !metered;
}
