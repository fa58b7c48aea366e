import type { Reason } from '../../observer/estimate/knowledge.ts';

/** Why something is not known, as a clause that can follow "because". */
export const REASONS: Readonly<Record<Reason, string>> = {
  'no-readings': 'its readings have not arrived yet',
  restarted: 'the readings have only just resumed',
  'contents-unknown': 'part of the line holds slurry whose density was not measured',
  'no-baseline': 'what is normal has not been learned yet',
  transient: 'flow or pressure is changing too fast',
  'after-bed': 'the solids that a bed gave back have not left the line yet',
  'line-silent': 'no readings are arriving',
  'no-flow-meter': 'no flow meter is working',
  'no-second-meter': 'that takes two flow meters',
  'no-pressure': 'too few pressure sensors are working',
  'no-density': 'density is not being measured',
  'sensor-out': 'a sensor that it needs is not working',
  saturated: 'a sensor that it needs is at the top of its range',
  'low-flow': 'the flow is too low',
  slack: 'the pipe is running part full',
  station: 'a pump or a valve between the pressure sensors hides the friction',
  'pig-in-line': 'a pig is in the line',
  'dump-valve-open': 'a dump valve is open',
  'pump-idle': 'the pump is not running',
  'pump-off-curve': 'the pump is coasting, or beyond the end of its curve',
  // Only in what older releases stored.
  'baseline-lost': 'the sensors have changed since the bed came. Once the line is clean, reset its learned friction',
};

export function uncheckedMessage({ since, reason }: { readonly since: number; readonly reason: Reason }): string {
  const when = Number.isFinite(since)
    ? ` since ${new Date(since).toISOString().replace(/T(\d\d:\d\d).*/, ' $1')} UTC`
    : '';
  return `This could not be checked${when}, because ${REASONS[reason]}.`;
}

export function failedSteps(steps: number): string {
  return (
    `The estimator left out ${steps} ${steps === 1 ? 'step' : 'steps'} of about a minute that gave no number. ` +
    'To see when, trend "Failed steps" or read failed_steps in lines.csv, and check the readings at those times.'
  );
}
