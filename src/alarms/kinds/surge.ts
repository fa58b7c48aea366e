import { secondsBetween } from '../../physics/time.ts';
import { NOTHING, type Detector } from '../detector.ts';

/** Its echoes are one alarm. A burst or a plug explains only the waves of its first `explainedSeconds`. */
const T = { clearSeconds: 60, hysteresis: 0.5, explainedSeconds: 180 };

export const surge: Detector = {
  pace: 'frame',
  delay: () => 0,
  clearSeconds: T.clearSeconds,
  explainedBy: ['pump-tripped', 'blockage', 'leak'],
  explainedFor: { blockage: T.explainedSeconds, leak: T.explainedSeconds },
  knowledge: ({ pressure }, { at_m = 0 }) => pressure.knowledgeAt(at_m),
  find(scene) {
    const { swing, collapse } = scene.estimate.pressure;
    const standing = scene.standing('surge');
    const age = secondsBetween(collapse?.time ?? NaN, scene.estimate.time);
    // Under another alarm, a collapse is listed for as long as its own would stand, and its echoes do not replace it.
    if (collapse && (age === 0 || (!standing && age < T.clearSeconds))) {
      const { at, spread, tap } = collapse;
      const facts = { type: 'cavity-collapse', at_m: at, spread_m: spread, sensor: tap } as const;
      return [{ priority: 'high', at, blur: spread, facts }];
    }
    const limit = scene.settings.surge.swing;
    if (!swing || swing.share <= T.hysteresis * limit) return NOTHING;
    // The wave travels on, but the alarm keeps saying where it was first seen.
    if (standing) return [{ priority: standing.priority, at: standing.at_m, facts: undefined }];
    if (swing.share < limit) return NOTHING;
    const facts = { type: 'surge', sensor: swing.tap, swing_pa: swing.size, within_s: swing.within } as const;
    return [{ priority: 'medium', at: swing.tap.at_m, facts }];
  },
};
