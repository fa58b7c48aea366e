import { NOTHING, type Detector } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';

const T = {
  clearSeconds: 180,
  /** A loss of this share of the flow is a burst, and stays one down to `hysteresis` of that. */
  burstShare: 0.05,
  hysteresis: 0.5,
  /** Its place is given within this many sigmas, and no closer than this share of the line. It moves by that many. */
  placeSigmas: 2,
  closestShare: 0.01,
  movedSigmas: 0.5,
};

export const leak: Detector = {
  pace: 'cycle',
  delay: (settings) => settings.leak.delay,
  clearSeconds: T.clearSeconds,
  explainedBy: ['blockage', 'slack-flow', 'pump-tripped'],
  knowledge: ({ massBalance: { knowledge } }) =>
    knowledge.status === 'blind' && knowledge.reason === 'no-second-meter' ? undefined : knowledge,
  find(scene) {
    const { massBalance, flow, line } = scene.estimate;
    if (!massBalance.leak) return NOTHING;
    const { size, share, at, spread, rival } = massBalance.leak;
    const facts: Facts = {
      type: 'leak',
      at_m: at,
      within_m: Math.max(T.placeSigmas * spread, T.closestShare * line.length),
      leak_m3_s: size,
      share,
      rival,
      slack: flow.degraded,
    };
    const burst = share > (scene.standing('leak')?.priority === 'critical' ? T.hysteresis : 1) * T.burstShare;
    return [{ priority: burst ? 'critical' : 'high', at, blur: T.movedSigmas * spread, facts }];
  },
};
