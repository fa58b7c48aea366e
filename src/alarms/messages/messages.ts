import type { Wording } from '../wording.ts';
import { BED_MESSAGES } from './beds.ts';
import { LEAK_MESSAGES } from './leak.ts';
import { LIMIT_AHEAD_MESSAGES } from './limit-ahead.ts';
import { sentences, type Statement } from './message.ts';
import { PASTE_MESSAGES } from './paste.ts';
import { PRESSURE_MESSAGES } from './pressure.ts';
import { PUMP_MESSAGES } from './pump.ts';
import { SENSOR_MESSAGES } from './sensors.ts';
import { SOLIDS_MESSAGES } from './solids.ts';

const MESSAGES = {
  ...PRESSURE_MESSAGES,
  ...BED_MESSAGES,
  ...SOLIDS_MESSAGES,
  ...PASTE_MESSAGES,
  ...LEAK_MESSAGES,
  ...LIMIT_AHEAD_MESSAGES,
  ...PUMP_MESSAGES,
  ...SENSOR_MESSAGES,
};

export type FactsType = keyof typeof MESSAGES;

/**
 * What an alarm knows, as plain JSON in SI. `type` names the message that puts it into words. Facts are stored and
 * published, so a type that has been released keeps its fields and gains only optional ones.
 */
export type Facts<Type extends FactsType = FactsType> = {
  [Each in Type]: { readonly type: Each } & Readonly<Parameters<(typeof MESSAGES)[Each]>[0]>;
}[Type];

/** Facts that a later release stored may be of a type that this one cannot put into words. */
export function isKnown(facts: { readonly type: string }): boolean {
  return Object.hasOwn(MESSAGES, facts.type);
}

export function statementOf(facts: Facts, say: Wording): Statement {
  return MESSAGES[facts.type](facts as never, say);
}

export function messageOf(facts: Facts, say: Wording): string {
  const { problem, action, evidence } = statementOf(facts, say);
  return sentences(problem, action, evidence);
}
