import { sectionAt } from '../../physics/line.ts';
import { leastYieldStress } from '../../physics/paste.ts';
import { inPlannedStop, NOTHING, type Detector } from '../detector.ts';
import { flowAdvice } from '../flow-advice.ts';

const T = {
  clearSeconds: 120,
  /** It stands while the flow would be laminar at this share of its speed. The advised flow allows for twice as much. */
  speedShare: 0.98,
} as const;

export const laminarFlow: Detector = {
  pace: 'cycle',
  delay: (settings) => settings.laminarFlow.delay,
  clearSeconds: T.clearSeconds,
  suppressedIn: ['stopped', 'stopping', 'starting'],
  isPlanned: inPlannedStop,
  explainedBy: ['blockage', 'pump-tripped'],
  knowledge: ({ deposition }) => deposition.knowledge,
  find(scene) {
    const { deposition } = scene.estimate;
    const standing = scene.standing('laminar-flow');
    if (!deposition.laminar) {
      const barelyTurbulent = standing && deposition.wouldBeLaminar(standing.at_m ?? 0, T.speedShare);
      return barelyTurbulent ? [{ priority: 'medium', at: standing.at_m, facts: undefined }] : NOTHING;
    }
    const { at, velocity, reynolds, turbulentFlow } = deposition.laminar;
    const { paste, line, operation } = scene.estimate;
    // Its place is the tail of a batch, which moves on without being news.
    const finding = { priority: 'medium', at, blur: Infinity, tentative: operation.ramping } as const;
    if (paste) {
      const least_yield_stress_pa = leastYieldStress(sectionAt(line, at).diameter);
      const stresses = { yield_stress_pa: Math.min(...paste.cells), least_yield_stress_pa };
      return [{ ...finding, facts: { type: 'thin-paste', at_m: at, ...stresses } }];
    }
    const { metered } = scene.estimate.flow;
    const flows = {
      flow_m3_s: metered,
      turbulent_flow_m3_s: turbulentFlow,
      ...flowAdvice(scene.estimate, turbulentFlow),
    };
    const facts = { type: 'laminar-flow', at_m: at, velocity_m_s: velocity, reynolds, ...flows } as const;
    return [{ ...finding, facts }];
  },
};
