import { percent, type Wording } from '../wording.ts';
import { sentences, type Messages } from './message.ts';

export interface PumpUnderperforming {
  pump: string;
  head_m: number;
  /** By its curve, and as it has shown that it gives. */
  head_expected_m: number;
  head_shown_m?: number;
  flow_m3_s: number;
  speed_ratio: number;
  /** By its sump level and its power. `light` is air, or a slurry that is lighter than the density sensor says. */
  cause?: 'starved' | 'worn' | 'light';
  efficiency?: number;
  efficiency_expected?: number;
  /** The level under which its sump is too low: one of the two, as its sensor reads. */
  sump_low_m?: number;
  sump_low_share?: number;
}

export interface PumpTripped {
  pumps: string[];
  /** In milliseconds since 1970. The site's clocks are `utc_offset_s` ahead of UTC. */
  time: number;
  utc_offset_s: number;
  solids_kg?: number;
  /** They all run again, and the line is not yet back at its rate. */
  restarted: boolean;
  /** Where the line stops: the time left for which its solids may stand. */
  restart_within_s?: number;
  flow_m3_s?: number;
}

export interface LowSuction {
  pump: string;
  at_m: number;
  /** The lowest so far. */
  pressure_pa: number;
  limit_pa: number;
  at_vapour_pressure: boolean;
}

const LIST = new Intl.ListFormat('en-GB');

const CAUSES = {
  starved: ', because its sump is low',
  worn: ', and is probably worn',
  light: ', and may be drawing air',
};

/** The share by which a sound pump must differ from its curve for that to be worth saying. */
const OFF_CURVE = 0.05;

/** A finding, and no alarm. `ratio` is the head that the pump has shown that it gives, over its curve's on this slurry. */
export function offCurveFinding(pump: string, ratio: number): string | undefined {
  if (!(Math.abs(ratio - 1) >= OFF_CURVE)) return undefined;
  return (
    `${pump} has given ${percent(Math.abs(ratio - 1))} ${ratio < 1 ? 'less' : 'more'} head than its curve from the start, ` +
    'and is judged against that. Check its curve and impeller size in the config.'
  );
}

export const PUMP_MESSAGES = {
  'pump-tripped': (facts: PumpTripped, say) => ({
    problem:
      `${LIST.format(facts.pumps)} tripped at ${say.clock(facts.time, facts.utc_offset_s)}, ` +
      `with ${facts.solids_kg ? `${say.mass(facts.solids_kg)} of ` : ''}solids in the line.`,
    action: restartAdvice(facts, say),
    evidence:
      facts.flow_m3_s !== undefined && (facts.restarted || facts.restart_within_s === undefined)
        ? `The flow is now ${say.flow(Math.abs(facts.flow_m3_s))}.`
        : undefined,
  }),

  'low-suction': (facts: LowSuction, say) => ({
    problem: `Suction too low at ${facts.pump} (${say.place(facts.at_m)}): the pump may cavitate and lose its head.`,
    action: `Slow ${facts.pump}, or speed up the pump before it, until its suction is above ${say.pressure(facts.limit_pa)}.`,
    evidence: `It fell to ${facts.at_vapour_pressure ? 'vapour pressure' : say.pressure(facts.pressure_pa)}.`,
  }),

  'pump-underperforming'(facts: PumpUnderperforming, say) {
    const {
      pump,
      head_m,
      head_shown_m: usual = facts.head_expected_m,
      cause,
      efficiency,
      efficiency_expected: expected,
    } = facts;
    return {
      problem: `${pump} gives ${say.percent(1 - head_m / usual)} less head than it should${cause ? CAUSES[cause] : ''}.`,
      action: actionFor(facts, say),
      evidence: sentences(
        `It makes ${say.height(head_m)} at ${say.flow(facts.flow_m3_s)} and ${say.percent(facts.speed_ratio)} speed,`,
        `where it should make ${say.height(usual)} on this slurry.`,
        cause === 'light' && 'Its power has fallen too, which wear would not cause.',
        efficiency !== undefined &&
          expected !== undefined &&
          `Its efficiency is ${say.percent(efficiency)}, and should be ${say.percent(expected)}.`,
      ),
    };
  },
} satisfies Messages;

function restartAdvice({ pumps, restarted, restart_within_s: within }: PumpTripped, say: Wording): string {
  const them = pumps.length > 1 ? 'them' : 'it';
  if (restarted) return 'The restart is under way: keep raising the flow steadily to its usual rate.';
  if (within === undefined) return `Restart ${them} or a standby. If the flow cannot be held, switch to water.`;
  return within > 0 ? `Restart within ${say.duration(within)}, or flush.` : 'Restart slowly now, or flush.';
}

function actionFor({ cause, sump_low_m: metres, sump_low_share: share }: PumpUnderperforming, say: Wording): string {
  const low = metres === undefined ? share !== undefined && say.percent(share) : say.height(metres);
  switch (cause) {
    case 'starved':
      return `Raise the sump level${low ? ` above ${low}` : ''}, with more feed or with water.`;
    case 'worn':
      return 'Change to a standby pump if there is one, and have the impeller and liners inspected.';
    case 'light':
      return 'Check for froth or air at its suction. If there is none, check whether the density sensor reads high.';
    case undefined:
      return 'Check its suction for air or a blockage. If that is clear, have its impeller checked for wear.';
  }
}
