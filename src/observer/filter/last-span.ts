import type { Span } from '../sensors/span.ts';
import type { FilterState } from './kalman.ts';
import type { BalanceHistory } from './noise.ts';
import type { StateVector } from './state-vector.ts';

/** The span that grows when a line is lengthened, or discharges elsewhere. */
export interface LastSpan {
  /** Names its upstream tap and the slurry. */
  readonly start: string;
  readonly length: number;
  /** Of its states. The first is also that of its balance. */
  readonly keys: readonly string[];
}

interface Learned {
  readonly filter: FilterState;
  readonly histories: Readonly<Partial<Record<string, BalanceHistory>>>;
  readonly lastSpan?: LastSpan;
}

export function lastSpanOf(states: StateVector, spans: readonly Span[]): LastSpan | undefined {
  const span = spans.at(-1);
  if (!span?.measurable) return undefined;
  const { variables, own, ownWater, restriction, shared } = states;
  const keys = [own, ownWater, restriction].map((bySpan) => variables[bySpan[span.index]].key);
  return { start: `${span.upstream.key} ${variables[shared.slurry].key}`, length: span.length, keys };
}

/**
 * A last span of another length starts from what was learned of the old one, so that a bed in it is seen at once and
 * not learned as normal. `changed` is the share of the pipe that the two do not have in common.
 */
export function inherited<Saved extends Learned>(saved?: Saved, span?: LastSpan): { saved?: Saved; changed: number } {
  const old = saved?.lastSpan;
  if (!saved || !old || old.start !== span?.start || old.length === span.length) return { saved, changed: 0 };
  if (saved.filter.keys.includes(span.keys[0])) return { saved, changed: 0 };
  const keys = saved.filter.keys.map(
    (key) => span.keys.find((name, i) => old.keys[i] === key && kindOf(name) === kindOf(key)) ?? key,
  );
  const histories = { ...saved.histories, [span.keys[0]]: structuredClone(saved.histories[old.keys[0]]) };
  return {
    saved: { ...saved, filter: { ...saved.filter, keys }, histories },
    changed: 1 - Math.min(old.length, span.length) / Math.max(old.length, span.length),
  };
}

function kindOf(key: string): string {
  return key.split(' ')[0];
}
