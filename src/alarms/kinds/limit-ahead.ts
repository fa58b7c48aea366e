import { Info } from 'luxon';
import type { Limit } from '../../forecast/judgement.ts';
import { secondsBetween } from '../../physics/time.ts';
import { TUNING } from '../../tuning.ts';
import type { AlarmKind } from '../alarm.ts';
import { inPlannedStop, NOTHING, type Detector } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';

const T = TUNING.limitAhead;

/** The alarm that takes over once the limit is reached. */
const REACHED: Partial<Record<Limit, AlarmKind>> = {
  overpressure: 'overpressure',
  'slack-flow': 'slack-flow',
  'low-suction': 'low-suction',
  deposition: 'deposition-risk',
};

export const limitAhead: Detector = {
  pace: 'cycle',
  delay: (settings) => settings.limitAhead.delay,
  clearSeconds: T.clearSeconds,
  isPlanned: inPlannedStop,
  explainedBy: ['blockage', 'leak', 'pump-tripped'],
  knowledge: ({ ahead }) => ahead.knowledge(),
  find(scene) {
    const { estimate, settings } = scene;
    const { limits, time } = estimate.ahead.forecast;
    if (limits.length === 0) return NOTHING;
    const standing = scene.standing('limit-ahead');
    const elapsed = secondsBetween(time, estimate.time);
    const due = limits.filter(
      ({ limit, in_s }) =>
        !(limit === 'slack-flow' && estimate.paste?.full === false) &&
        in_s - elapsed < settings.limitAhead.within * (standing ? T.hysteresis : 1),
    );
    const ahead = due.find(({ limit }) => !REACHED[limit] || !scene.standing(REACHED[limit])) ?? due.at(0);
    if (!ahead) return NOTHING;
    const urgent = ahead.in_s - elapsed < T.urgentSeconds * (standing?.priority === 'high' ? T.hysteresis : 1);
    const utc_offset_s = 60 * Info.normalizeZone(settings.timezone).offset(time);
    const facts: Facts = { type: 'limit-ahead', ...ahead, time, utc_offset_s };
    // One that is passed already is no news ahead, as when its own alarm has just cleared.
    const tentative = ahead.in_s === 0;
    return [
      { priority: urgent ? 'high' : 'medium', at: ahead.at_m, growsInto: REACHED[ahead.limit], tentative, facts },
    ];
  },
};
