import type { Repeats } from '../alarm.ts';
import { duration } from '../wording.ts';

export function repeatsMessage({ count, within_s, absent }: Repeats): string {
  const now = absent ? ' It has passed for now, and the alarm stands in case it returns.' : '';
  return `This has happened ${count} times in ${duration(within_s)}.${now}`;
}
