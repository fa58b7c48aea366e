import type { Bed, BedReach, Estimate } from '../../observer/estimate/estimate.ts';
import { KNOWN, seenClean, type Knowledge } from '../../observer/estimate/knowledge.ts';
import type { AlarmText } from '../alarm.ts';
import { inPlannedStop, isPlannedBed, middleOf, NOTHING, spanAt, type Detector } from '../detector.ts';
import { clearingFlow, flowAdvice } from '../flow-advice.ts';
import type { Facts } from '../messages/messages.ts';
import type { AlarmSettings } from '../settings.ts';

const T = {
  clearSeconds: 240,
  /** It stands down to this share of an accepted bed. Another reach must be this many times worse to take its place. */
  hysteresis: 0.8,
  worse: 1.25,
};

export const bedForming: Detector = {
  pace: 'cycle',
  delay: (settings) => settings.bedForming.delay,
  clearSeconds: T.clearSeconds,
  growsInto: 'blockage',
  explainedBy: ['pump-tripped'],
  isPlanned: (estimate) => isPlannedBed(estimate) || inPlannedStop(estimate),
  knowledge: bedKnowledge,
  find(scene) {
    const { estimate, settings } = scene;
    const { bed } = estimate.beds;
    if (!bed) return NOTHING;
    const standing = scene.standing('bed-forming');
    const accepted = settings.bedForming.accepted * (standing ? T.hysteresis : 1);
    const reaches = bed.reaches.filter(({ fraction }) => accepted === 0 || fraction > accepted);
    if (reaches.length === 0) return NOTHING;
    const flowing = ['running', 'flushing'].includes(estimate.operation.state);
    if (!standing && !(flowing && reaches.some(({ knowledge }) => knowledge.status === 'known'))) return NOTHING;

    const same = (reach: BedReach): boolean => Math.abs(middleOf(reach) - (standing?.at_m ?? NaN)) < 1;
    const worst = reaches.find((reach) => same(reach) && reach.rise * T.worse > reaches[0].rise) ?? reaches[0];
    return [{ priority: 'high', at: middleOf(worst), facts: describe(bed, worst, estimate, settings) }];
  },
};

/** That of the bed, or of the place where the last of it lay. */
export function bedKnowledge(estimate: Estimate, { at_m }: AlarmText): Knowledge | undefined {
  if (estimate.beds.bed) return estimate.beds.knowledge;
  const knowledge = spanAt(estimate, at_m)?.knowledge;
  return knowledge && seenClean(knowledge) ? KNOWN : knowledge;
}

function describe(bed: Bed, worst: BedReach, estimate: Estimate, settings: AlarmSettings): Facts {
  const needed = clearingFlow(bed, estimate, settings);
  const place = bed.settled ? estimate.deposition.at(middleOf(worst)) : undefined;
  return {
    type: 'bed-forming',
    upstream: worst.from,
    downstream: worst.to,
    from_m: Math.min(...bed.reaches.map(({ from }) => from.at_m)),
    to_m: Math.max(...bed.reaches.map(({ to }) => to.at_m)),
    rise: worst.rise,
    bed_fraction: worst.fraction,
    mass_kg: bed.mass,
    probability: estimate.beds.probability,
    deposition_velocity_low_m_s: place?.low,
    deposition_velocity_high_m_s: place?.high,
    trend: bed.trend,
    flow_m3_s: estimate.flow.metered,
    clearing_flow_m3_s: needed,
    ...flowAdvice(estimate, needed),
    rival: bed.rival,
    density_unmeasured: estimate.line.slurry.solids !== undefined && !estimate.contents.densityMeasured,
  };
}
