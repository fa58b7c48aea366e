import { Info } from 'luxon';
import { secondsBetween } from '../../physics/time.ts';
import { NOTHING, type Detector } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';
import { mayStand } from './stopped-with-solids.ts';

/** The waves of a restart die down within this many s. */
const T = { clearSeconds: 120 };

export const pumpTripped: Detector = {
  pace: 'frame',
  delay: (settings) => settings.pumpTripped.delay,
  clearSeconds: T.clearSeconds,
  explainsAtOnce: true,
  knowledge: ({ line, flow }) => (line.pumps.length > 0 ? flow.knowledge : undefined),
  find(scene) {
    const { estimate, settings } = scene;
    const { trip, slowing } = estimate.trips;
    if (!trip) return slowing && !scene.standing('pump-tripped') ? [UNDECIDED] : NOTHING;
    const { line, operation, flow, production, time } = estimate;
    const pumps = line.pumps.filter(({ id }) => trip.pumps.includes(id));
    const stands =
      operation.state === 'stopped' || operation.state === 'stopping' || pumps.length === line.pumps.length;
    const facts: Facts = {
      type: 'pump-tripped',
      pumps: pumps.map(({ id }) => id),
      time: trip.time,
      utc_offset_s: 60 * Info.normalizeZone(settings.timezone).offset(trip.time),
      solids_kg: production.solidsInLine,
      restarted: trip.restarted,
      restart_within_s: stands ? Math.max(0, mayStand(estimate, settings) - operation.stillFor) : undefined,
      flow_m3_s: flow.metered,
    };
    // A standby may yet take over, however long the pump was slowing before.
    const early = secondsBetween(trip.time, time) < settings.pumpTripped.delay;
    const tentative = early || trip.restarted || !trip.confirmed;
    return [{ priority: 'high', at: pumps.at(0)?.at, blur: Infinity, tentative, facts }];
  },
};

const UNDECIDED = { priority: 'high', tentative: true, facts: undefined } as const;
