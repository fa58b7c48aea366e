import { z } from 'zod';
import { between } from './quantity.ts';

const delay = between('duration', '0 s', '30 d').optional().describe('How long the cause must last.');

const share = (description: string, most = '100 %'): z.ZodOptional<z.ZodType<number, string>> =>
  between('fraction', '0.01 %', most).optional().describe(description);

function group<Shape extends z.ZodRawShape>(kind: string, shape: Shape): z.ZodOptional<z.ZodObject<Shape>> {
  return z.strictObject(shape).optional().describe(`Settings of the ${kind} alarm.`);
}

/** What is left out keeps its value from the level above, and in the end from DEFAULT_ALARM_SETTINGS. */
export const alarmsSchema = z.strictObject({
  depositionRisk: group('deposition-risk', {
    margin: between('fraction', '0 %', '200 %').optional().describe('The least safe margin over the deposit velocity.'),
    delay,
  }),
  bedForming: group('bed-forming', {
    rise: share('The rise in friction that counts as a bed.', '1000 %'),
    accepted: between('fraction', '0 %', '50 %')
      .optional()
      .describe('The share of the bore that a bed may take, on a line that is run with one on purpose.'),
    delay,
  }),
  restriction: group('restriction', { rise: share("How far a span's friction may creep up.", '1000 %'), delay }),
  blockage: group('blockage', {
    rise: share("The rise in one span's friction beyond what a bed explains.", '1000 %'),
    delay,
  }),
  stoppedWithSolids: group('stopped-with-solids', {
    delay,
    planned: between('duration', '0 s', '30 d')
      .optional()
      .describe('The delay in a stop that the planned-stop tag declares.'),
  }),
  limitAhead: group('limit-ahead', {
    within: between('duration', '0 s', '30 d').optional().describe('How soon a limit must be due.'),
    delay,
  }),
  laminarFlow: group('laminar-flow', { delay }),
  overpressure: group('overpressure', { delay }),
  slackFlow: group('slack-flow', { delay }),
  surge: group('surge', { swing: share('The swing within one wave round trip, as a share of maxPressure.') }),
  leak: group('leak', { fraction: share('The least share of the flow that can alarm.'), delay }),
  pumpTripped: group('pump-tripped', { delay }),
  lowSuction: group('low-suction', { delay }),
  pumpUnderperforming: group('pump-underperforming', { shortfall: share('How far head may fall short.'), delay }),
  sensorFault: group('sensor-fault', {
    silence: between('duration', '1 ms', '30 d').optional().describe('How long a sensor may be silent.'),
  }),
});

export type AlarmsEntry = z.output<typeof alarmsSchema>;
