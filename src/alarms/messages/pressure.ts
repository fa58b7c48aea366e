import { sentences, type Messages, type PlacedSensor } from './message.ts';

export interface Overpressure {
  at_m: number;
  pressure_pa: number;
  limit_pa: number;
  /** The sensor that read it, if that may be faulty. */
  doubted_tag?: string;
  /** Its friction follows the yield stress far more than the flow. */
  paste?: boolean;
}

export interface SlackFlow {
  at_m: number;
  pressure_pa: number;
  limit_pa: number;
  at_vapour_pressure: boolean;
  /** How much more back-pressure would keep the pipe full. */
  shortfall_pa: number;
  /** That, with enough to spare for the alarm to clear. */
  raise_by_pa?: number;
  /** Nothing at the line's end can be throttled. */
  open_outlet?: boolean;
}

export interface Surge {
  sensor: PlacedSensor;
  swing_pa: number;
  within_s: number;
}

export interface CavityCollapse {
  at_m: number;
  spread_m: number;
  sensor: PlacedSensor;
}

export const PRESSURE_MESSAGES = {
  overpressure: ({ at_m, pressure_pa, limit_pa, doubted_tag, paste }: Overpressure, say) => ({
    problem: `Pressure too high at ${say.place(at_m)}.`,
    action: `Slow the pumps until it is under ${say.pressure(limit_pa)}, ${paste ? 'add water to the feed, ' : ''}and check that the valves downstream are open.`,
    evidence: sentences(
      `It reached ${say.pressure(pressure_pa)}, which is ${say.percent(pressure_pa / limit_pa - 1)} above the pipe's limit.`,
      doubted_tag && `${doubted_tag} may be faulty, but no other sensor rules this pressure out.`,
    ),
  }),

  'slack-flow': (facts: SlackFlow, say) => ({
    problem: `Pressure too low at ${say.place(facts.at_m)}: the pipe may run part full there, and wear fast.`,
    action: facts.open_outlet
      ? `Raise the flow until there is ${say.pressure(facts.raise_by_pa ?? facts.shortfall_pa)} more there. If this is the usual flow, the open outlet needs a choke.`
      : `Raise the pressure downstream of it by at least ${say.pressure(facts.raise_by_pa ?? facts.shortfall_pa)}.`,
    evidence:
      `It fell to ${facts.at_vapour_pressure ? 'vapour pressure' : say.pressure(facts.pressure_pa)}, ` +
      `and the minimum is ${say.pressure(facts.limit_pa)}.`,
  }),

  surge: ({ sensor, swing_pa, within_s }: Surge, say) => ({
    problem: `A pressure surge passed ${say.sensor(sensor)}.`,
    action: `Find the valve or pump that moved, and next time take well over ${say.duration(within_s)} to move it.`,
    evidence: `Pressure swung by ${say.pressure(swing_pa)} within that time.`,
  }),

  'cavity-collapse': ({ at_m, spread_m, sensor }: CavityCollapse, say) => ({
    problem: `A vapour cavity collapsed at ${say.place(at_m)}, give or take ${say.distance(spread_m)}.`,
    action:
      'Have the pipe and its supports inspected there. Move valves and pumps more slowly, or keep more back-pressure.',
    evidence: `Pressure there was near vapour pressure, and ${say.sensor(sensor)} then read a sharp rise that no other wave explains.`,
  }),
} satisfies Messages;
