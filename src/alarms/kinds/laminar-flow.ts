import { sectionAt } from '../../physics/line.ts';
import { leastYieldStress } from '../../physics/paste.ts';
import { inPlannedStop, NOTHING, type Detector } from '../detector.ts';

/** It stands while the flow would be laminar at this share of its speed. */
const T = {
  clearSeconds: 120,
  speedShare: 0.96,
  /** The advice goes up from the present flow in steps of this share, as far as twice it. Few pumps could give more. */
  adviceStep: 0.05,
} as const;

const ADVISED_FACTORS = Array.from({ length: Math.round(1 / T.adviceStep) }, (_, i) => 1 + (i + 1) * T.adviceStep);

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
    const { at, velocity, reynolds } = deposition.laminar;
    const { paste, line, operation } = scene.estimate;
    // Its place is the tail of a batch, which moves on without being news.
    const finding = { priority: 'medium', at, blur: Infinity, tentative: operation.ramping } as const;
    if (paste) {
      const least_yield_stress_pa = leastYieldStress(sectionAt(line, at).diameter);
      const stresses = { yield_stress_pa: Math.min(...paste.cells), least_yield_stress_pa };
      return [{ ...finding, facts: { type: 'thin-paste', at_m: at, ...stresses } }];
    }
    const { metered } = scene.estimate.flow;
    // The alarm clears only once the flow would still be turbulent at `speedShare` of itself.
    const factor = ADVISED_FACTORS.find((each) => !deposition.wouldBeLaminar(at, each * T.speedShare));
    const flows = { flow_m3_s: metered, turbulent_flow_m3_s: metered && factor && metered * factor };
    const facts = { type: 'laminar-flow', at_m: at, velocity_m_s: velocity, reynolds, ...flows } as const;
    return [{ ...finding, facts }];
  },
};
