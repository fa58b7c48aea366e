import { inPlannedStop, NOTHING, type Detector } from '../detector.ts';

/** It stands while the flow would be laminar at this share of its speed. */
const T = {
  clearSeconds: 120,
  speedShare: 0.96,
  /** Times the present flow. The first that is turbulent is advised, and few pumps could give more than the last. */
  advisedFactors: [1.05, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 1.75, 2],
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
    const { at, velocity, reynolds } = deposition.laminar;
    const { metered } = scene.estimate.flow;
    // The alarm clears only once the flow would still be turbulent at `speedShare` of itself.
    const factor = T.advisedFactors.find((each) => !deposition.wouldBeLaminar(at, each * T.speedShare));
    const flows = { flow_m3_s: metered, turbulent_flow_m3_s: metered && factor && metered * factor };
    const facts = { type: 'laminar-flow', at_m: at, velocity_m_s: velocity, reynolds, ...flows } as const;
    // Its place is the tail of a batch, which moves on without being news.
    return [{ priority: 'medium', at, blur: Infinity, tentative: scene.estimate.operation.ramping, facts }];
  },
};
