import type { Estimate, SensorEstimate } from '../../observer/estimate/estimate.ts';
import { TUNING } from '../../tuning.ts';
import type { Detector, Finding } from '../detector.ts';
import type { Facts } from '../messages/messages.ts';

export const sensorFault: Detector = {
  pace: 'cycle',
  delay: () => 0,
  clearSeconds: TUNING.sensorFault.clearSeconds,
  // The observer keeps each sensor's record of faults.
  episodeSeconds: 0,
  knowledge: ({ sensors }, { tag }) => sensors.find(({ sensor }) => sensor.tag === tag)?.knowledge,
  find(scene) {
    const { estimate } = scene;
    const { sensors } = estimate;
    const findings: Finding[] = [];
    for (const each of sensors) {
      const facts = troubleOf(each, estimate);
      if (!facts) continue;
      const { tag, at, kind } = each.sensor;
      const alone = !sensors.some((other) => other !== each && other.sensor.kind === kind && other.usable);
      const standing = scene.standing('sensor-fault', tag);
      // A fault must sound even while a notice of saturation stands, and then keeps its priority as it comes and goes.
      const raised = standing?.priority === 'medium' || standing?.facts?.type === 'sensor-saturated';
      const priority = facts.type !== 'sensor-saturated' && (alone || raised) ? 'medium' : 'low';
      findings.push({ priority, at, tag, facts });
    }
    return findings;
  },
};

/** The whole line has gone quiet, which only the wall clock can notice. */
export function lineSilence(seconds: number): Finding {
  return { priority: 'high', facts: { type: 'line-silent', silent_s: seconds } };
}

/** What is wrong with a sensor now or, failing that, what keeps going wrong with it. */
function troubleOf(estimate: SensorEstimate, whole: Estimate): Facts | undefined {
  const { condition, reading: value, counts, recurring, saturation } = estimate;
  const { tag, at, kind } = estimate.sensor;
  const sensor = { tag, at_m: at };
  const backed = (): boolean =>
    whole.sensors.some((other) => other.usable && other.sensor.kind === kind && other.sensor.at !== undefined);
  const only = estimate.usable || at === undefined || backed() ? undefined : kind;
  switch (condition) {
    case 'ok':
    case 'waiting':
    case 'saturated':
      if (recurring) return { type: 'sensor-recurring', sensor, ...recurring };
      if (!saturation || saturation.seconds < TUNING.sensorFault.saturatedSeconds) return undefined;
      return { type: 'sensor-saturated', sensor, kind, value: saturation.top, saturated_s: saturation.seconds };
    case 'silent':
      return { type: 'sensor-silent', sensor, only, silent_s: estimate.silentFor };
    case 'out-of-range':
      return {
        type: estimate.trust === 'implausible' ? 'sensor-implausible' : 'sensor-out-of-range',
        sensor,
        only,
        kind,
        value,
      };
    case 'frozen': {
      const frozen = { sensor, value, frozen_s: estimate.unchangedFor ?? 0 };
      if (!estimate.deadAtWater || whole.contents.densityMeasured)
        return { type: 'sensor-frozen', kind, only, ...frozen };
      return { type: 'sensor-dead-at-water', ...frozen, assumed: whole.contents.lowestSolids !== undefined };
    }
    case 'drifting':
      return { type: 'sensor-drifting', sensor, kind, error: estimate.error };
    case 'spiking':
      return { type: 'sensor-spiking', sensor, dropped: counts.spike + counts.outOfRange };
  }
}
