import type { Wording } from '../wording.ts';
import { sentences, type Messages } from './message.ts';

export interface FreeFall {
  /** The top of the borehole. */
  at_m: number;
  yield_stress_pa: number;
  /** The config's. */
  usual_yield_stress_pa: number;
}

export interface ThinPaste {
  at_m: number;
  yield_stress_pa: number;
  least_yield_stress_pa: number;
}

export interface BinderStanding {
  stopped_s: number;
  /** Zero once it may have set. */
  sets_in_s: number;
  restart_pressure_pa?: number;
  flush_water_m3?: number;
}

export function thickenWords(least: number, say: Wording): string {
  return `Thicken the feed to a yield stress of over ${say.stress(least)}, or flush with water.`;
}

export const PASTE_MESSAGES = {
  'free-fall': ({ at_m, yield_stress_pa: now, usual_yield_stress_pa: usual }: FreeFall, say) => ({
    problem: `Free fall in the borehole from ${say.place(at_m)}: it runs part full, and wears fast where the fall ends.`,
    action:
      'Thicken the paste or raise the flow. If it is running as usual, the line needs more pipe or a choke below.',
    evidence: `Friction no longer holds the column up. The paste's yield stress is about ${say.stress(now)}, and the config gives ${say.stress(usual)}.`,
  }),

  'thin-paste': ({ at_m, yield_stress_pa: now, least_yield_stress_pa: least }: ThinPaste, say) => ({
    problem: `The paste is too thin from ${say.place(at_m)}: in laminar flow its coarse solids can settle.`,
    action: thickenWords(least, say),
    evidence: `Friction shows as little as ${say.stress(now)}.`,
  }),

  'binder-standing': ({ stopped_s, sets_in_s, restart_pressure_pa, flush_water_m3 }: BinderStanding, say) => ({
    problem:
      `Solids with binder have stood in the stopped line for ${say.duration(stopped_s)}, and ` +
      (sets_in_s > 0 ? `begin to set in ${say.duration(sets_in_s)}.` : 'may have set.'),
    action:
      sets_in_s > 0
        ? `Restart now, or flush with ${flush_water_m3 ? `${say.amount('volume', flush_water_m3)} of ` : ''}water.`
        : "Do not force it: keep the pressure under the pipe's limit, and follow the procedure for a plug.",
    evidence: sentences(
      sets_in_s > 0 &&
        restart_pressure_pa !== undefined &&
        `A restart now takes roughly ${say.pressure(restart_pressure_pa)}.`,
    ),
  }),
} satisfies Messages;
