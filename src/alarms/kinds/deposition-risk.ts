import type { DepositPlace } from '../../observer/estimate/estimate.ts';
import { inPlannedStop, isPlannedBed, NOTHING, type Detector, type Scene } from '../detector.ts';
import { flowAdvice, safeFlow } from '../flow-advice.ts';
import type { Facts } from '../messages/messages.ts';
import { marginLimit } from '../settings.ts';

const T = {
  clearSeconds: 60,
  /** Points of margin by which the line must recover to clear or to fall a priority, and twice that to move the alarm. */
  recovery: 0.02,
  /** The feed is called coarse from this many times the config's grain size, which is beyond its usual wander. */
  coarse: 1.3,
};

export const depositionRisk: Detector = {
  pace: 'cycle',
  delay: (settings) => settings.depositionRisk.delay,
  clearSeconds: T.clearSeconds,
  suppressedIn: ['stopped'],
  isPlanned: (estimate) => inPlannedStop(estimate) || isPlannedBed(estimate),
  explainedBy: ['blockage', 'bed-forming', 'pump-tripped'],
  knowledge: ({ deposition }) => deposition.knowledge,
  find(scene) {
    const { deposition, flow, beds, operation } = scene.estimate;
    const { worst, alarmMargin } = deposition;
    if (!worst || alarmMargin === undefined) return NOTHING;
    const standing = scene.standing('deposition-risk');
    if (flow.lowerBound) return NOTHING;
    const limit = marginLimit(scene.settings);
    if (alarmMargin >= limit + (standing ? T.recovery : 0)) return NOTHING;

    const settling = alarmMargin < (standing?.priority === 'high' ? T.recovery : 0);
    const announced = standing?.at_m === undefined ? undefined : deposition.at(standing.at_m);
    const place = announced && announced.margin < worst.margin + 2 * T.recovery ? announced : worst;
    // The alarm goes by the smoothed margin, and keeps its words through a moment's recovery.
    const needed = safeFlow(scene.estimate, scene.settings) ?? Infinity;
    const recovered = Math.abs(flow.metered ?? 0) > (1 + T.recovery) * needed;
    const facts = standing && recovered ? undefined : describe(scene, place);
    // A choke has an alarm of its own, whether it lasts or keeps returning.
    const choking = (beds.choke ?? beds.plug) !== undefined && !scene.standing('blockage');
    const tentative = operation.ramping || choking || recovered;
    return [{ priority: settling ? 'high' : 'medium', at: place.at, tentative, facts }];
  },
};

function describe({ estimate, settings }: Scene, place: DepositPlace): Facts {
  const { deposition, flow, line, beds, depositEvidence } = estimate;
  const { margin } = place;
  const needed = safeFlow(estimate, settings) ?? 0;
  return {
    type: 'deposition-risk',
    at_m: place.at,
    deposition_velocity_m_s: place.depositVelocity,
    margin,
    model: place.model,
    calibrated: place.calibrated,
    in_range: place.inRange,
    time_to_deposition_s: margin > 0 ? deposition.timeLeft : undefined,
    flow_m3_s: flow.metered,
    min_safe_flow_m3_s: needed,
    ...flowAdvice(estimate, needed),
    coarse_feed: (place.grainSize ?? 0) > T.coarse * (line.slurry.solids?.d50 ?? Infinity),
    deposition_velocity_low_m_s: place.low,
    deposition_velocity_high_m_s: place.high,
    ...(!beds.bed && { unseen_bed_probability: beds.probability, beds_visible: depositEvidence.visible }),
  };
}
