import type { AlarmKind } from './alarm.ts';
import type { Detector } from './detector.ts';
import { bedForming } from './kinds/bed-forming.ts';
import { blockage } from './kinds/blockage.ts';
import { depositionRisk } from './kinds/deposition-risk.ts';
import { laminarFlow } from './kinds/laminar-flow.ts';
import { leak } from './kinds/leak.ts';
import { limitAhead } from './kinds/limit-ahead.ts';
import { lowSuction } from './kinds/low-suction.ts';
import { overpressure } from './kinds/overpressure.ts';
import { pumpTripped } from './kinds/pump-tripped.ts';
import { pumpUnderperforming } from './kinds/pump-underperforming.ts';
import { restriction } from './kinds/restriction.ts';
import { sensorFault } from './kinds/sensor-fault.ts';
import { slackFlow } from './kinds/slack-flow.ts';
import { stoppedWithSolids } from './kinds/stopped-with-solids.ts';
import { surge } from './kinds/surge.ts';

/** They are asked in this order, so a cause comes before what it may explain. */
export const DETECTORS: Readonly<Record<AlarmKind, Detector>> = {
  overpressure,
  'pump-tripped': pumpTripped,
  'low-suction': lowSuction,
  'slack-flow': slackFlow,
  blockage,
  leak,
  'bed-forming': bedForming,
  'deposition-risk': depositionRisk,
  'stopped-with-solids': stoppedWithSolids,
  'limit-ahead': limitAhead,
  surge,
  'laminar-flow': laminarFlow,
  'pump-underperforming': pumpUnderperforming,
  restriction,
  'sensor-fault': sensorFault,
};
