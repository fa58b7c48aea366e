import { CHANCES } from '../../alarms/messages/chances.ts';
import type { Row } from '../../pipeline/output/tables.ts';
import { percent } from '../format.ts';

export const BED_TRENDS: Partial<Record<string, string>> = {
  growing: 'Growing',
  steady: 'Not changing',
  clearing: 'Being swept out',
};

/** What to call a bed that the sensors do not show. Undefined if they show one, or there is hardly a chance of one. */
export function unseenBed({ bed_trend, bed_probability = 0 }: Row<'line'> = {}): 'Likely' | 'Possible' | undefined {
  if (bed_trend !== undefined || bed_probability < CHANCES.possible) return undefined;
  return bed_probability < CHANCES.likely ? 'Possible' : 'Likely';
}

/** The depth of a flat bed that takes this share of a round bore, as a share of the diameter. */
export function bedDepth(fraction: number): number {
  let [low, high] = [0, Math.PI];
  while (high - low > 1e-4) {
    const half = (low + high) / 2;
    if ((half - Math.sin(half) * Math.cos(half)) / Math.PI < fraction) low = half;
    else high = half;
  }
  return (1 - Math.cos(low)) / 2;
}

/** As an alarm rounds it, so that the two agree. */
export const bedShare = (fraction: number): string => percent(fraction, fraction < 0.03 ? 1 : 0);

/** The span in which the bed is deepest. */
export function deepest(spans: readonly Row<'span'>[] = []): Row<'span'> | undefined {
  return spans
    .filter(({ bed_fraction = 0 }) => bed_fraction > 0)
    .sort((a, b) => (b.bed_fraction ?? 0) - (a.bed_fraction ?? 0))
    .at(0);
}
