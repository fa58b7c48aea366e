import type { ChangeRanges, Changes } from '../../forecast/outlook.ts';
import type { Wording } from '../wording.ts';

const FIGURES = {
  flow_m3_s: 'flow',
  feed_density_kg_m3: 'density',
  feed_yield_stress_pa: 'stress',
  outlet_pressure_pa: 'pressure',
} as const;

type Setting = keyof typeof FIGURES;

/** What is wrong with a what-if case, in the user's units and by the names that the user saw. Undefined if nothing is. */
export function rangeFault(
  changes: Changes,
  ranges: ChangeRanges,
  names: Partial<Record<Setting, string>>,
  say: Wording,
): string | undefined {
  for (const key of Object.keys(names) as Setting[]) {
    const [least, most] = ranges[key];
    const value = changes[key] ?? least;
    // A flow of zero is a stop, which the service explains.
    if ((value >= least && value <= most) || (key === 'flow_m3_s' && value === 0)) continue;
    const [from, to, found] = [least, most, value].map((each) => say[FIGURES[key]](each));
    return `${names[key]} must be from ${from} to ${to} on this line, and is ${found}.`;
  }
  return undefined;
}
