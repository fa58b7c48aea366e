import type { Line } from '../line.ts';

/** A station that draws from the pipe before it. */
export interface Booster {
  /** Of its pump, or of the station if that has several or none. */
  readonly id: string;
  readonly at: number;
  /** The least pressure that it may draw at: the highest that any of its pumps needs. */
  readonly minSuction: number;
}

export function boostersOf({ stations, pumps, minPressure }: Line): Booster[] {
  return stations
    .filter(({ kind }) => kind === 'booster')
    .map(({ id, at }) => {
      const own = pumps.filter((pump) => pump.at === at);
      const limits = own.flatMap(({ minSuction }) => minSuction ?? []);
      const named = own.length === 1 ? own[0].id : id;
      return { id: named, at, minSuction: limits.length > 0 ? Math.max(...limits) : minPressure };
    });
}
