import type { AlarmKind } from '../alarms/alarm.ts';
import type { AlarmSettings } from '../alarms/settings.ts';

/** Each is a whole replay, with all of its settings changed together. */
export const TRIALS = ['keener', 'duller', 'slower'] as const;

export type Trial = (typeof TRIALS)[number];

type Group = Exclude<keyof AlarmSettings, 'units' | 'timezone'>;

/** One key under `alarms` in the config, and the factor that each trial puts on it. */
export interface Tried {
  readonly kind: AlarmKind;
  readonly group: Group;
  readonly key: string;
  readonly unit: 'share' | 'seconds';
  readonly factors: Readonly<Partial<Record<Trial, number>>>;
}

function tried<Name extends Group>(
  kind: AlarmKind,
  group: Name,
  key: keyof AlarmSettings[Name] & string,
  unit: Tried['unit'],
  factors: Tried['factors'],
): Tried {
  return { kind, group, key, unit, factors };
}

const LIMIT = { keener: 0.75, duller: 1.5 };
const DELAY = { slower: 4 };

/** Overpressure is left out: its limit is the pipe's, and it must not wait. */
export const TRIED: readonly Tried[] = [
  tried('blockage', 'blockage', 'rise', 'share', LIMIT),
  tried('blockage', 'blockage', 'delay', 'seconds', DELAY),
  tried('leak', 'leak', 'fraction', 'share', { keener: 0.5, duller: 4 }),
  tried('leak', 'leak', 'delay', 'seconds', DELAY),
  tried('bed-forming', 'bedForming', 'rise', 'share', LIMIT),
  tried('bed-forming', 'bedForming', 'delay', 'seconds', DELAY),
  tried('deposition-risk', 'depositionRisk', 'margin', 'share', { keener: 1.5, duller: 0.5 }),
  tried('deposition-risk', 'depositionRisk', 'delay', 'seconds', DELAY),
  tried('limit-ahead', 'limitAhead', 'within', 'seconds', { keener: 2, duller: 0.5 }),
  tried('stopped-with-solids', 'stoppedWithSolids', 'delay', 'seconds', { keener: 0.5, ...DELAY }),
  tried('slack-flow', 'slackFlow', 'delay', 'seconds', DELAY),
  tried('low-suction', 'lowSuction', 'delay', 'seconds', DELAY),
  tried('surge', 'surge', 'swing', 'share', LIMIT),
  tried('laminar-flow', 'laminarFlow', 'delay', 'seconds', DELAY),
  tried('pump-underperforming', 'pumpUnderperforming', 'shortfall', 'share', LIMIT),
  tried('pump-underperforming', 'pumpUnderperforming', 'delay', 'seconds', DELAY),
  tried('restriction', 'restriction', 'rise', 'share', LIMIT),
  tried('sensor-fault', 'sensorFault', 'silence', 'seconds', DELAY),
];

export function valueOf(settings: AlarmSettings, { group, key }: Tried): number {
  return (settings[group] as Readonly<Record<string, number>>)[key];
}

export function settingsFor(trial: Trial, settings: AlarmSettings): AlarmSettings {
  return TRIED.reduce((changed, each) => {
    const value = valueOf(settings, each) * (each.factors[trial] ?? 1);
    return { ...changed, [each.group]: { ...changed[each.group], [each.key]: value } };
  }, settings);
}
