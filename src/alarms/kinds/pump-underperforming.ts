import type { PumpEstimate } from '../../observer/estimate/estimate.ts';
import { readsShare } from '../../physics/sensor.ts';
import { TUNING } from '../../tuning.ts';
import { inPlannedStop, type Detector } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';
import type { PumpUnderperforming } from '../messages/pump.ts';

const T = { clearSeconds: 300, hysteresis: 0.6 };

export const pumpUnderperforming: Detector = {
  pace: 'cycle',
  delay: (settings) => settings.pumpUnderperforming.delay,
  clearSeconds: T.clearSeconds,
  suppressedIn: ['stopped', 'stopping', 'starting'],
  isPlanned: inPlannedStop,
  explainedBy: ['blockage', 'bed-forming', 'pump-tripped', 'low-suction'],
  knowledge: ({ pumps }, { tag }) => pumps.find(({ pump }) => pump.id === tag)?.knowledge,
  find(scene) {
    const { estimate, settings } = scene;
    return estimate.pumps.flatMap((each) => {
      const {
        knowledge,
        pump,
        head = NaN,
        shownHead = NaN,
        expectedHead = NaN,
        flow = NaN,
        speedRatio = NaN,
        at,
      } = each;
      const standing = scene.standing('pump-underperforming', pump.id);
      const limit = settings.pumpUnderperforming.shortfall * (standing ? T.hysteresis : 1);
      // A pump that is starved gives the estimator nothing to weigh, and its sump says why.
      const lost = Math.min(1 - head / shownHead, each.starved ? Infinity : each.lost);
      if (knowledge.status !== 'known' || !(lost >= limit)) return [];
      const facts: Facts = {
        type: 'pump-underperforming',
        pump: pump.id,
        head_m: head,
        head_expected_m: expectedHead,
        head_shown_m: shownHead,
        flow_m3_s: flow,
        speed_ratio: speedRatio,
        cause: causeOf(each, 1 - head / shownHead),
        efficiency: each.efficiency,
        efficiency_expected: each.expectedEfficiency,
        ...(pump.sump && {
          [readsShare(estimate.line.sensors[pump.sump.level]) ? 'sump_low_share' : 'sump_low_m']: pump.sump.low,
        }),
      };
      return { priority: 'medium', at, tag: pump.id, facts } as const;
    });
  },
};

/** Wear costs head and leaves the power as it was. Air, or a slurry that is lighter than measured, lowers both. */
function causeOf({ starved, powerChange }: PumpEstimate, shortfall: number): PumpUnderperforming['cause'] {
  if (starved) return 'starved';
  if (powerChange !== undefined) return -powerChange > TUNING.pump.powerFollows * shortfall ? 'light' : 'worn';
  return starved === false ? 'worn' : undefined;
}
