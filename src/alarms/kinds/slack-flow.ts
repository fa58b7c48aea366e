import { lowPressureSpare } from '../../forecast/limit-rules.ts';
import { sectionAt, type Line } from '../../physics/line.ts';
import { pasteStress } from '../../physics/paste.ts';
import { TUNING } from '../../tuning.ts';
import { inPlannedStop, NOTHING, type Detector } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';

/** A leg that falls by this share of its length is a borehole. It draws on the pipe within this share of the line. */
const T = { boreholeSlope: 0.5, nearShare: 0.1 };

export const slackFlow: Detector = {
  pace: 'frame',
  delay: (settings) => settings.slackFlow.delay,
  clearSeconds: TUNING.slackFlow.clearSeconds,
  suppressedIn: ['stopped'],
  // Only a line with a valve at its end can be kept packed, and water never holds up the column in a paste line.
  isPlanned: (estimate) =>
    (estimate.line.openOutlet && (inPlannedStop(estimate) || estimate.operation.ramping)) ||
    estimate.paste?.full === false,
  explainedBy: ['pump-tripped', 'low-suction'],
  knowledge: ({ pressure }, { at_m = 0 }) => pressure.knowledgeAt(at_m),
  find(scene) {
    const { pressure, line } = scene.estimate;
    const { low } = pressure;
    if (!low || (low.excess <= 0 && !scene.standing('slack-flow'))) return NOTHING;
    const { paste } = scene.estimate;
    const collar = paste && collarNear(line, low.at);
    if (paste && collar !== undefined) {
      const mean = paste.cells.reduce((sum, each) => sum + each) / paste.cells.length;
      const stresses = { yield_stress_pa: mean, usual_yield_stress_pa: pasteStress(line.slurry) };
      return [{ priority: 'medium', at: collar, facts: { type: 'free-fall', at_m: collar, ...stresses } }];
    }
    const facts: Facts = {
      type: 'slack-flow',
      at_m: low.at,
      pressure_pa: low.pressure,
      limit_pa: low.limit,
      at_vapour_pressure: low.pressure <= line.slurry.vapourPressure,
      shortfall_pa: low.worst,
      raise_by_pa: low.worst + lowPressureSpare(sectionAt(line, low.at).maxPressure),
      open_outlet: line.openOutlet,
    };
    return [{ priority: 'medium', at: low.at, facts }];
  },
};

/** The top of the borehole that a place is in, or just before. */
function collarNear({ profile, length }: Line, at: number): number | undefined {
  return profile.slice(0, -1).find((top, i) => {
    const foot = profile[i + 1];
    const steep = top.elevation - foot.elevation > T.boreholeSlope * (foot.at - top.at);
    return steep && at >= top.at - T.nearShare * length && at <= foot.at;
  })?.at;
}
