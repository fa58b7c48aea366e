import type { UnitSystem } from '../units/shown.ts';

/** Every alarm limit that a site may set, in SI: seconds, and fractions rather than per cent. */
export interface AlarmSettings {
  /** The units that messages are written in. */
  readonly units: UnitSystem;
  /** The zone that clock times in messages are given in. */
  readonly timezone: string;
  readonly depositionRisk: { readonly margin: number; readonly delay: number };
  readonly bedForming: { readonly rise: number; readonly delay: number; readonly accepted: number };
  readonly restriction: { readonly rise: number; readonly delay: number };
  readonly blockage: { readonly rise: number; readonly delay: number };
  readonly stoppedWithSolids: { readonly delay: number; readonly planned: number };
  readonly limitAhead: { readonly within: number; readonly delay: number };
  readonly laminarFlow: { readonly delay: number };
  readonly overpressure: { readonly delay: number };
  readonly slackFlow: { readonly delay: number };
  readonly surge: { readonly swing: number };
  readonly leak: { readonly fraction: number; readonly delay: number };
  readonly pumpTripped: { readonly delay: number };
  readonly lowSuction: { readonly delay: number };
  readonly pumpUnderperforming: { readonly shortfall: number; readonly delay: number };
  readonly sensorFault: { readonly silence: number };
}

export const DEFAULT_ALARM_SETTINGS: AlarmSettings = {
  units: 'metric',
  timezone: 'UTC',
  // Lines are designed to run 10 % or more above the deposit velocity. The delay rides out a pump changeover.
  depositionRisk: { margin: 0.1, delay: 15 },
  // Three times what a healthy span's friction wanders while batches pass.
  bedForming: { rise: 0.08, delay: 45, accepted: 0 },
  // About 2 % of the diameter. Scale takes days, so an hour's delay costs nothing.
  restriction: { rise: 0.1, delay: 3600 },
  // Friction up by half means that about a sixth of the bore is gone.
  blockage: { rise: 0.5, delay: 20 },
  // A concentrate line restarts easily after a short stop, and is usually flushed for a longer one.
  // A stop that a tag declares has no length of its own, and may last a shift.
  stoppedWithSolids: { delay: 1800, planned: 8 * 3600 },
  // Time to act, and still within the shift of whoever reads it. The forecast itself confirms a limit first.
  limitAhead: { within: 2 * 3600, delay: 0 },
  laminarFlow: { delay: 60 },
  // Long enough for a second reading at 10 Hz, and well inside one second.
  overpressure: { delay: 0.2 },
  slackFlow: { delay: 5 },
  // A share of the pipe's pressure limit, within one wave round trip.
  surge: { swing: 0.1 },
  // The least share of the flow that can alarm. Noisy meters raise the limit by themselves.
  leak: { fraction: 0.005, delay: 10 },
  // Time for a standby to start by itself.
  pumpTripped: { delay: 10 },
  lowSuction: { delay: 5 },
  pumpUnderperforming: { shortfall: 0.05, delay: 120 },
  // Stretched by itself for a sensor that reports less often than every 20 s.
  sensorFault: { silence: 60 },
};

/** The least margin over the deposit velocity that raises no alarm. An accepted bed narrows the bore, and so lowers it. */
export function marginLimit({ depositionRisk, bedForming }: AlarmSettings): number {
  return bedForming.accepted > 0 ? -bedForming.accepted : depositionRisk.margin;
}
