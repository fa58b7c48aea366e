import type { Fault } from '../../observer/estimate/estimate.ts';
import type { SensorKind } from '../../physics/line.ts';
import { SENSOR_TROUBLES } from './lapses.ts';
import { sentences, type Messages, type PlacedSensor } from './message.ts';

export interface AboutSensor {
  sensor: PlacedSensor;
  /** Its kind, if it is on the line and no other sensor of that kind works there. */
  only?: SensorKind;
}

/** Values are in the SI unit of the sensor's kind. */
export interface Reading extends AboutSensor {
  kind: SensorKind;
  value: number;
}

export interface Drifting extends AboutSensor {
  kind: SensorKind;
  /** By how much it reads high. */
  error: number;
  /** Only in facts that older releases stored: a pump's curve alone showed it, and the reading was still used. */
  by_pump?: boolean;
}

export interface DeadAtWater extends AboutSensor {
  value: number;
  frozen_s: number;
  assumed: boolean;
}

const UNSEEN_ABOVE: Partial<Record<SensorKind, string>> = {
  flow: 'beds, leaks and pump wear are not watched',
  pressure: 'a higher pressure there cannot be seen',
  density: 'the slurry may be denser than is shown, and beds in it are not watched',
};

const UNSEEN_WITHOUT: Partial<Record<SensorKind, string>> = {
  flow: 'No other flow meter works, so beds and leaks are not being watched, and the flow is at best an estimate.',
  pressure: 'No other pressure sensor works, so pressure limits, beds and blockages are not being watched.',
  density: 'No other density sensor works, so a change of slurry would not be seen.',
};

function meanwhile({ only }: AboutSensor): string {
  return (only && UNSEEN_WITHOUT[only]) ?? 'Until it is right, the line is watched without it.';
}

export const SENSOR_MESSAGES = {
  'line-silent': ({ silent_s }: { silent_s: number }, say) => ({
    problem: 'The line is not being watched: its readings have stopped.',
    action: "Go by the plant's own displays, and have the gateway, the broker and the network checked.",
    evidence: `No reading has arrived for ${say.duration(silent_s)}.`,
  }),

  /** Without `silent_s`, it has never been heard. */
  'sensor-silent': (facts: AboutSensor & { silent_s?: number }, say) => ({
    problem: `No signal from ${say.sensor(facts.sensor)}.`,
    action: 'Have the transmitter and its link checked.',
    evidence: sentences(
      `It has given no good reading ${facts.silent_s === undefined ? 'since monitoring began' : `for ${say.duration(facts.silent_s)}`}.`,
      meanwhile(facts),
    ),
  }),

  'sensor-implausible': (facts: Reading, say) => ({
    problem: `${say.sensor(facts.sensor)} cannot be right.`,
    action: 'Have the transmitter checked, and its unit, place and elevation in the config.',
    evidence: `It reads ${say.reading(facts.kind, facts.value)}, at which pressure would rise along the flow. ${meanwhile(facts)}`,
  }),

  'sensor-out-of-range': (facts: Reading, say) => ({
    problem: `${say.sensor(facts.sensor)} is out of range.`,
    action: 'Have the transmitter and its wiring checked, and its unit in the config.',
    evidence: `It reads ${say.reading(facts.kind, facts.value)}. ${meanwhile(facts)}`,
  }),

  'sensor-frozen': (facts: Reading & { frozen_s: number }, say) => ({
    problem: `${say.sensor(facts.sensor)} is stuck at ${say.reading(facts.kind, facts.value)}.`,
    action: `Do not rely on it, and have it checked for ${facts.kind === 'pressure' ? 'a plugged tapping or ' : ''}a hung transmitter.`,
    evidence: `Its reading has not changed for ${say.duration(facts.frozen_s)}. ${meanwhile(facts)}`,
  }),

  'sensor-drifting': ({ sensor, kind, error, by_pump }: Drifting, say) => {
    const size = say.reading(kind, Math.abs(error));
    return {
      problem: `${say.sensor(sensor)} reads too ${error > 0 ? 'high' : 'low'}.`,
      action: `${error > 0 ? `Take ${size} off` : `Add ${size} to`} its reading until it has been calibrated, and then reset its learned values.`,
      evidence: by_pump
        ? "That is a rough figure, from the pump's pressure and its curve. The monitor still goes by the reading, so its margins are off too."
        : `It reads that much ${error > 0 ? 'higher' : 'lower'} than the other sensors imply.`,
    };
  },

  'sensor-spiking': ({ sensor, dropped }: AboutSensor & { dropped: number }, say) => ({
    problem: `${say.sensor(sensor)} keeps spiking.`,
    action: SENSOR_TROUBLES.spiking.remedy,
    evidence: `${dropped} of its readings have been dropped so far. The rest are used.`,
  }),

  /** `value` is the top of its range, and `saturated_s` the time that it has lately spent there. */
  'sensor-saturated': ({ sensor, kind, value, saturated_s }: Reading & { saturated_s: number }, say) => ({
    problem: `${say.sensor(sensor)} reaches the top of its range, and the true ${kind} may then be higher.`,
    action: `Have its range widened beyond ${say.reading(kind, value)}, and give the new one as its \`range\` in the config.`,
    evidence: `It has been at the top for ${say.duration(saturated_s)}. At such times, ${UNSEEN_ABOVE[kind] ?? 'it is not used'}.`,
  }),

  /** With `assumed`, the line is taken to hold its usual slurry. */
  'sensor-dead-at-water': ({ sensor, value, frozen_s, assumed }: DeadAtWater, say) => ({
    problem: `${say.sensor(sensor)} is stuck at ${say.density(value)}, the density of water.`,
    action: 'Check whether the line is on water, and if it is not, have the transmitter checked.',
    evidence: sentences(
      `Its reading has not changed for ${say.duration(frozen_s)}.`,
      assumed
        ? 'Meanwhile the line is taken to hold slurry, so that a low flow still alarms.'
        : 'Meanwhile settling is not being watched. With `slurry.concentration` in the config, it would be.',
    ),
  }),

  /** It is well at the moment. */
  'sensor-recurring': ({ sensor, fault, times }: AboutSensor & { fault: Fault; times: number }, say) => ({
    problem: `${say.sensor(sensor)} keeps failing, though it works at the moment.`,
    action: SENSOR_TROUBLES[fault].remedy,
    evidence:
      `It has failed ${times} times, and the last time it was ${SENSOR_TROUBLES[fault].state}. ` +
      'This alarm stands until it has stayed well, or its learned values are reset.',
  }),
} satisfies Messages;
