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
