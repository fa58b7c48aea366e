import type { BedReach } from '../../observer/estimate/estimate.ts';
import { sectionAt, type Line } from '../../physics/line.ts';
import { inPlannedStop, middleOf, NOTHING, type Detector, type Finding } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';
import { bedKnowledge } from './bed-forming.ts';

const T = {
  /** s of a stop after which settled solids no longer weigh on the liquid, which mimics a plug. */
  settledSeconds: 300,
  clearSeconds: 120,
  /** Chokes within so many s of each other are one episode, and so many are an alarm however brief they are. */
  episodeSeconds: 1800,
  briefChokes: 3,
  hysteresis: 0.4,
  /** A rise of this share of the limit is a blockage too, if that share of it came within the last few minutes. */
  fastShare: 0.5,
  recentShare: 0.6,
};

export const blockage: Detector = {
  pace: 'cycle',
  delay: (settings) => settings.blockage.delay,
  clearSeconds: T.clearSeconds,
  episodeSeconds: T.episodeSeconds,
  // Friction is high over the bed that a stop lays. Flow that collapses against pressure is never planned.
  isPlanned: (estimate) => inPlannedStop(estimate) && !estimate.beds.plug && !estimate.beds.choke,
  knowledge: (estimate, alarm) =>
    alarm.facts?.type === 'choking' && !estimate.beds.bed
      ? estimate.beds.chokeKnowledge
      : bedKnowledge(estimate, alarm),
  find(scene) {
    const { estimate, settings } = scene;
    const { plug, choke, bed, reaches } = estimate.beds;
    const unsettled = estimate.operation.stillFor < T.settledSeconds;
    if (plug && unsettled && choke?.tap.at_m !== plug.from.at_m) {
      const { flow, usualFlow, held } = plug;
      return at(estimate.line, plug, {
        type: 'flow-collapsed',
        ...ends(plug),
        flow_m3_s: flow,
        usual_flow_m3_s: usualFlow,
        held_pa: held,
      });
    }
    if (choke) {
      const facts: Facts = {
        type: 'choking',
        sensor: choke.tap,
        flow_m3_s: choke.flow,
        usual_flow_m3_s: choke.usualFlow,
        pressure_pa: choke.pressure,
        usual_pressure_pa: choke.usualPressure,
        dips: choke.dips,
        limit_pa: sectionAt(estimate.line, choke.tap.at_m).maxPressure,
      };
      const middle = (choke.tap.at_m + estimate.line.length) / 2;
      return [{ priority: 'critical', at: middle, raisedAtCount: T.briefChokes, facts }];
    }

    const standing = scene.standing('blockage') !== undefined;
    const limit = settings.blockage.rise;
    const narrowed = reaches.find((reach) =>
      standing ? reach.unexplainedRise > T.hysteresis * limit : isBlocking(reach, limit),
    );
    if (narrowed)
      return at(estimate.line, narrowed, {
        type: 'blocking',
        ...ends(narrowed),
        rise: narrowed.rise,
        rival: bed?.rival,
      });
    const flow = estimate.flow.metered;
    if (bed?.lostFrom === undefined || flow === undefined) return NOTHING;
    const [worst] = bed.reaches;
    return at(estimate.line, worst, {
      type: 'sanding-out',
      ...ends(worst),
      rise: worst.rise,
      flow_m3_s: flow,
      usual_flow_m3_s: bed.lostFrom,
    });
  },
};

type Stretch = Pick<BedReach, 'from' | 'to'>;

/** Far beyond what a bed explains, or well on the way there within the last minutes. */
function isBlocking({ knowledge, rise, recentRise, unexplainedRise }: BedReach, limit: number): boolean {
  const fast = unexplainedRise > T.fastShare * limit && recentRise > T.recentShare * rise;
  return knowledge.status === 'known' && (unexplainedRise > limit || fast);
}

function ends({ from, to }: Stretch): { upstream: Stretch['from']; downstream: Stretch['to'] } {
  return { upstream: from, downstream: to };
}

function at(line: Line, stretch: Stretch, facts: Facts<'blocking' | 'sanding-out' | 'flow-collapsed'>): Finding[] {
  const limit_pa = sectionAt(line, stretch.from.at_m).maxPressure;
  const raisedAtCount = facts.type === 'flow-collapsed' ? T.briefChokes : undefined;
  return [{ priority: 'critical', at: middleOf(stretch), raisedAtCount, facts: { ...facts, limit_pa } }];
}
