import { TUNING } from '../../tuning.ts';
import type { Detector } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';

export const lowSuction: Detector = {
  pace: 'frame',
  delay: (settings) => settings.lowSuction.delay,
  clearSeconds: TUNING.slackFlow.clearSeconds,
  suppressedIn: ['stopped'],
  explainedBy: ['pump-tripped', 'blockage'],
  knowledge: ({ pressure }, { at_m = 0 }) => pressure.knowledgeAt(at_m),
  find(scene) {
    const { pressure, line } = scene.estimate;
    return pressure.suctions.flatMap(({ pump, at, pressure: pressure_pa, limit: limit_pa, excess }) => {
      if (excess <= 0 && !scene.standing('low-suction', pump)) return [];
      const at_vapour_pressure = pressure_pa <= line.slurry.vapourPressure;
      const facts: Facts = { type: 'low-suction', pump, at_m: at, pressure_pa, limit_pa, at_vapour_pressure };
      return { priority: 'high', at, tag: pump, facts } as const;
    });
  },
};
