import { sectionAt } from '../../physics/line.ts';
import { TUNING } from '../../tuning.ts';
import { inPlannedStop, NOTHING, type Detector } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';

export const slackFlow: Detector = {
  pace: 'frame',
  delay: (settings) => settings.slackFlow.delay,
  clearSeconds: TUNING.slackFlow.clearSeconds,
  suppressedIn: ['stopped'],
  // Only a line with a valve at its end can be kept packed.
  isPlanned: (estimate) => estimate.line.openOutlet && inPlannedStop(estimate),
  explainedBy: ['pump-tripped'],
  knowledge: ({ pressure }, { at_m = 0 }) => pressure.knowledgeAt(at_m),
  find(scene) {
    const { pressure, line } = scene.estimate;
    const { low } = pressure;
    if (!low || (low.excess <= 0 && !scene.standing('slack-flow'))) return NOTHING;
    const facts: Facts = {
      type: 'slack-flow',
      at_m: low.at,
      pressure_pa: low.pressure,
      limit_pa: low.limit,
      at_vapour_pressure: low.pressure <= line.slurry.vapourPressure,
      shortfall_pa: low.worst,
      raise_by_pa: low.worst + TUNING.slackFlow.spareShare * sectionAt(line, low.at).maxPressure,
      open_outlet: line.openOutlet,
    };
    return [{ priority: 'medium', at: low.at, facts }];
  },
};
