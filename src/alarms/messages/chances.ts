import type { Wording } from '../wording.ts';

/** The chances from which a thing is called possible, likely and sure. */
export const CHANCES = { possible: 0.1, likely: 0.5, sure: 0.9 };

/** The range that a deposit velocity is in, nine times in ten. Facts of older releases have none. */
export interface DepositRange {
  deposition_velocity_low_m_s?: number;
  deposition_velocity_high_m_s?: number;
}

/** Such as `between 1.20 and 1.55 m/s`. */
export function depositRange(range: DepositRange, say: Wording): string | undefined {
  const { deposition_velocity_low_m_s: low, deposition_velocity_high_m_s: high } = range;
  if (low === undefined || high === undefined) return undefined;
  return `between ${say.speed(low).split(/\s/)[0]} and ${say.speed(high)}`;
}

/** No estimate is good enough to be called 100 %, or 0 %. */
export function chance(probability: number, say: Wording): string {
  if (probability < 0.05) return `under ${say.percent(0.05)}`;
  return probability > 0.95 ? `over ${say.percent(0.95)}` : say.percent(probability);
}

/** `visible` is the chance that a bed would show in the line's sensors. */
export function visibilityDoubt(visible = 1): string | undefined {
  return visible < CHANCES.sure ? 'This line has not yet shown whether its beds can be seen.' : undefined;
}
