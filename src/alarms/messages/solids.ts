import { chance, CHANCES, depositRange, visibilityDoubt, type DepositRange } from './chances.ts';
import { noFlowWords, type FlowAdvice } from './flow-advice.ts';
import { sentences, type Messages } from './message.ts';

export interface DepositionRisk extends DepositRange, FlowAdvice {
  at_m: number;
  deposition_velocity_m_s: number;
  /** Velocity over the deposit velocity, less one. */
  margin: number;
  model: string;
  calibrated: boolean;
  in_range: boolean;
  time_to_deposition_s?: number;
  flow_m3_s?: number;
  min_safe_flow_m3_s: number;
  coarse_feed: boolean;
  /** While the sensors show no bed: the chance that there is one, and the chance that they would show it. */
  unseen_bed_probability?: number;
  beds_visible?: number;
}

export interface LaminarFlow extends FlowAdvice {
  at_m: number;
  velocity_m_s: number;
  reynolds: number;
  /** As the meters count them: the flow now, and the least that would be turbulent there. */
  flow_m3_s?: number;
  turbulent_flow_m3_s?: number;
}

export interface StoppedWithSolids {
  at_m: number;
  stopped_s: number;
  restart_pressure_pa?: number;
  flush_water_m3?: number;
  /** Where they lie on the bottom: their greatest share of the bore, and the flow that sweeps them out. */
  settled_share?: number;
  sweeping_flow_m3_s?: number;
}

export const SOLIDS_MESSAGES = {
  'deposition-risk'(facts: DepositionRisk, say) {
    const {
      deposition_velocity_m_s: deposit,
      margin,
      time_to_deposition_s: left,
      unseen_bed_probability: bed = 0,
    } = facts;
    const { advised_flow_m3_s: advised = facts.min_safe_flow_m3_s, out_of_reach } = facts;
    const range = depositRange(facts, say);
    const trusted = facts.calibrated || facts.model === 'measured';
    return {
      problem: `Flow too low: solids ${margin < 0 ? 'can settle' : 'are close to settling'} at ${say.place(facts.at_m)}.`,
      action: out_of_reach ? noFlowWords(advised, out_of_reach, say) : `${say.raiseFlow(facts.flow_m3_s, advised)}.`,
      evidence: sentences(
        `Velocity is ${say.speed(deposit * (1 + margin))}, and they settle at about ${say.speed(deposit)}${range ? ` (probably ${range})` : ''}.`,
        facts.coarse_feed && 'The feed has become coarser, which raises that figure.',
        facts.model === 'calibration' && "The advice allows for the calibration's error.",
        left !== undefined && `At this rate they settle in ${say.duration(left)}.`,
        !facts.in_range
          ? 'That figure is a rough one: this slurry is outside the range of its formula.'
          : !trusted && 'That figure is from a formula, and has not been measured on this line yet.',
        bed >= CHANCES.likely &&
          sentences(
            `A bed is likely (${chance(bed, say)}), though friction does not show one.`,
            visibilityDoubt(facts.beds_visible),
          ),
      ),
    };
  },

  'laminar-flow'(facts: LaminarFlow, say) {
    const { advised_flow_m3_s: advised = facts.turbulent_flow_m3_s, out_of_reach } = facts;
    return {
      problem: `Flow is laminar from ${say.place(facts.at_m)}: it is too smooth to hold the solids up, so a bed can grow slowly.`,
      action:
        advised === undefined
          ? 'Dilute the slurry, or raise the flow a long way.'
          : out_of_reach
            ? noFlowWords(advised, out_of_reach, say)
            : `${say.raiseFlow(facts.flow_m3_s, advised)}, or dilute the slurry.`,
      evidence: `Velocity is ${say.speed(facts.velocity_m_s)}, and the Reynolds number is ${facts.reynolds.toFixed(0)}.`,
    };
  },

  'stopped-with-solids': (facts: StoppedWithSolids, say) => ({
    problem: `Solids have stood in the stopped line for ${say.duration(facts.stopped_s)}.`,
    action: `Restart slowly${facts.sweeping_flow_m3_s ? ` and build up to ${say.flow(facts.sweeping_flow_m3_s)}` : ''}, or flush with ${facts.flush_water_m3 ? `${say.amount('volume', facts.flush_water_m3)} of ` : ''}water.`,
    evidence: sentences(
      `They gather at low points such as ${say.place(facts.at_m)}.`,
      facts.settled_share !== undefined &&
        `They lie on the bottom, in up to ${say.percent(facts.settled_share)} of the bore.`,
      facts.restart_pressure_pa !== undefined &&
        `A restart now takes ${facts.settled_share === undefined ? 'roughly' : 'over'} ${say.pressure(facts.restart_pressure_pa)}.`,
    ),
  }),
} satisfies Messages;
