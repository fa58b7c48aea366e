import type { Wording } from '../wording.ts';
import { chance, CHANCES, depositRange, type DepositRange } from './chances.ts';
import { noFlowWords, type FlowAdvice } from './flow-advice.ts';
import { sentences, type Messages, type PlacedSensor } from './message.ts';

export interface Stretch {
  upstream: PlacedSensor;
  downstream: PlacedSensor;
}

/** A span whose friction has risen. */
export interface FrictionRise extends Stretch {
  /** As a share of that of a clean pipe. */
  rise: number;
  /** The tag of a sensor whose drift would look the same. */
  rival?: string;
}

/** The stretch is where the bed is worst. */
export interface BedForming extends FrictionRise, DepositRange, FlowAdvice {
  /** The whole length in which it lies. */
  from_m: number;
  to_m: number;
  /** Of the bore, in the stretch. */
  bed_fraction: number;
  /** Solids in all of it, and the chance that beds take over 1 % of the line. */
  mass_kg: number;
  probability?: number;
  trend: 'growing' | 'steady' | 'clearing';
  flow_m3_s?: number;
  clearing_flow_m3_s: number;
  density_unmeasured: boolean;
}

export interface FlowLost {
  flow_m3_s: number;
  usual_flow_m3_s: number;
}

export interface Choking extends FlowLost {
  sensor: PlacedSensor;
  pressure_pa: number;
  usual_pressure_pa: number;
  /** Short falls of the flow in the minutes before. */
  dips: number;
}

export interface PipeLimit {
  /** Where the blockage begins. */
  limit_pa?: number;
}

/** A rise of friction, or a share of the bore, that is too small to put a figure on. kg of solids, likewise. */
const SLIGHT = 0.01;
const SLIGHT_MASS = 100;

const TRENDS = { growing: 'is growing', steady: 'lies', clearing: 'is being swept out' };

export const BED_MESSAGES = {
  'bed-forming'(facts: BedForming, say) {
    const { from_m, to_m, flow_m3_s: flow, clearing_flow_m3_s: needed, mass_kg, probability = 1 } = facts;
    const { advised_flow_m3_s: advised = needed, out_of_reach } = facts;
    const range = depositRange(facts, say);
    const wider = from_m !== facts.upstream.at_m || to_m !== facts.downstream.at_m;
    const where = wider ? `from ${say.place(from_m)} to ${say.place(to_m)}` : between(facts, say);
    return {
      problem: `A bed of solids ${TRENDS[facts.trend]} ${where}.`,
      action:
        flow !== undefined && flow >= needed
          ? `Keep flow above ${say.flow(needed)} until it is gone.`
          : out_of_reach
            ? noFlowWords(advised, out_of_reach, say)
            : `${say.raiseFlow(flow, advised)} in steps, or flush with water.`,
      evidence: sentences(
        `Friction ${wider ? between(facts, say) : 'there'} is ${facts.rise < SLIGHT ? 'hardly' : say.percent(facts.rise)} above that of a clean pipe,`,
        facts.bed_fraction < SLIGHT
          ? 'and the bed is still thin.'
          : `and the bed takes roughly ${say.percent(facts.bed_fraction)} of the bore${wider ? ' there' : ''}.`,
        mass_kg >= SLIGHT_MASS && `In all it holds ${say.mass(mass_kg)}.`,
        probability < CHANCES.sure &&
          `The chance that it takes over 1 % of the whole line is ${chance(probability, say)}.`,
        range && `Solids there probably settle ${range}.`,
        rivalOf(facts),
        facts.density_unmeasured &&
          'Density is not being measured, and a batch of another density would look the same.',
      ),
    };
  },

  restriction: (facts: FrictionRise, say) => ({
    problem: `The pipe is slowly narrowing ${between(facts, say)}, as from scale.`,
    action: 'Plan to pig or inspect it.',
    evidence: `Its friction has crept up by ${say.percent(facts.rise)} since it was first learned.`,
  }),

  blocking: (facts: FrictionRise & PipeLimit, say) => ({
    problem: `The line is blocking ${between(facts, say)}.`,
    action: doNotForce(facts, say),
    evidence: sentences(
      `Friction there is ${say.percent(facts.rise)} above that of a clean pipe, which is more than a bed explains.`,
      rivalOf(facts),
    ),
  }),

  'sanding-out': (facts: FrictionRise & FlowLost & PipeLimit, say) => ({
    problem: `The line is sanding out: it is losing its flow against a bed, which is worst ${between(facts, say)}.`,
    action: doNotForce(facts, say),
    evidence: `${fallOf(facts, say)}, and friction is ${say.percent(facts.rise)} above that of a clean pipe.`,
  }),

  'flow-collapsed': (facts: Stretch & FlowLost & PipeLimit & { held_pa: number }, say) => ({
    problem: `The line is blocked ${between(facts, say)}.`,
    action: doNotForce(facts, say),
    evidence: `${fallOf(facts, say)}, and that stretch holds back ${say.pressure(facts.held_pa)}.`,
  }),

  choking: (facts: Choking & PipeLimit, say) => ({
    problem: `The line is blocking beyond ${say.sensor(facts.sensor)}, unless a valve is being closed there.`,
    action: doNotForce(facts, say),
    evidence: sentences(
      `${fallOf(facts, say)}, while the pressure went from ${say.pressure(facts.usual_pressure_pa)} to ${say.pressure(facts.pressure_pa)}.`,
      facts.dips > 1 && `The flow dipped ${facts.dips} times in the minutes before.`,
    ),
  }),
} satisfies Messages;

function doNotForce({ limit_pa }: PipeLimit, say: Wording): string {
  const limit = limit_pa === undefined ? '' : ` (${say.pressure(limit_pa)} there)`;
  return `Do not force it: keep the pressure under the pipe's limit${limit}, switch to water, and follow the procedure for a plug.`;
}

function between({ upstream, downstream }: Stretch, say: Wording): string {
  return `between ${say.sensor(upstream)} and ${say.sensor(downstream)}`;
}

function fallOf({ flow_m3_s, usual_flow_m3_s }: FlowLost, say: Wording): string {
  return `Flow has fallen from ${say.flow(usual_flow_m3_s)} to ${say.flow(flow_m3_s)}`;
}

function rivalOf({ rival }: FrictionRise): string | undefined {
  return rival && `A drift of ${rival} would look the same, so check it too.`;
}
