import type { SpanEstimate } from '../../observer/estimate/estimate.ts';
import { learning } from '../../observer/estimate/knowledge.ts';
import { middleOf, NOTHING, spanAt, type Detector } from '../detector.ts';

const T = { clearSeconds: 3600, hysteresis: 0.6, worse: 1.25 };

export const restriction: Detector = {
  pace: 'cycle',
  delay: (settings) => settings.restriction.delay,
  clearSeconds: T.clearSeconds,
  explainedBy: ['blockage', 'bed-forming'],
  knowledge(estimate, { at_m }) {
    const span = spanAt(estimate, at_m);
    return span?.knowledge.status === 'known' && span.creep === undefined ? learning('no-baseline') : span?.knowledge;
  },
  find(scene) {
    const { estimate, settings } = scene;
    const standing = scene.standing('restriction');
    const limit = settings.restriction.rise * (standing ? T.hysteresis : 1);
    if (estimate.mostCreep <= limit) return NOTHING;
    const creepOf = ({ creep = 0 }: SpanEstimate): number => creep;
    // What a bed left behind raises friction too, so a span that cannot be checked starts no alarm.
    const risen = estimate.spans
      .filter((span) => creepOf(span) > limit && (standing !== undefined || span.knowledge.status === 'known'))
      .sort((a, b) => creepOf(b) - creepOf(a));
    if (risen.length === 0) return NOTHING;
    const announced = standing && spanAt(estimate, standing.at_m);
    const span = risen.find((each) => each === announced && creepOf(each) * T.worse > creepOf(risen[0])) ?? risen[0];
    const facts = { type: 'restriction', upstream: span.from, downstream: span.to, rise: creepOf(span) } as const;
    return [{ priority: 'low', at: middleOf(span), facts }];
  },
};
