import { TUNING } from '../../tuning.ts';
import { NOTHING, type Detector } from '../detector.ts';

export const overpressure: Detector = {
  pace: 'frame',
  delay: (settings) => settings.overpressure.delay,
  clearSeconds: TUNING.overpressure.clearSeconds,
  // Each breach of the pipe's limit is announced, and recorded.
  episodeSeconds: 0,
  knowledge: ({ pressure }, { at_m = 0 }) => pressure.knowledgeAt(at_m),
  find(scene) {
    const { high } = scene.estimate.pressure;
    if (!high || (high.excess <= 0 && !scene.standing('overpressure'))) return NOTHING;
    const { at, pressure, limit, doubted } = high;
    const facts = { at_m: at, pressure_pa: pressure, limit_pa: limit, ...(doubted && { doubted_tag: doubted }) };
    return [
      { priority: 'critical', at, facts: { type: 'overpressure', ...facts, paste: scene.estimate.line.slurry.paste } },
    ];
  },
};
