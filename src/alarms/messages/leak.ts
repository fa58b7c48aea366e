import { sentences, type Messages } from './message.ts';

export interface Leak {
  at_m: number;
  /** The leak lies within this distance of `at_m`. */
  within_m: number;
  leak_m3_s: number;
  /** As a share of the flow. */
  share: number;
  /** The tag of a meter whose error would look the same. */
  rival?: string;
  slack: boolean;
}

export const LEAK_MESSAGES = {
  leak: (facts: Leak, say) => ({
    ...(say.locates(facts.within_m)
      ? {
          problem: `The line is leaking near ${say.place(facts.at_m)}, give or take ${say.distance(facts.within_m)}.`,
          action: `Check that no drain is open, and send a patrol from ${say.around(facts.at_m, facts.within_m)}.`,
        }
      : {
          problem: 'The line is leaking, and the place is not known yet.',
          action: 'Check that no drain is open, and send a patrol along the whole line.',
        }),
    evidence: sentences(
      `${say.flow(facts.leak_m3_s)} (${say.percent(facts.share)} of the flow) goes in and does not come out.`,
      facts.rival && `An error in ${facts.rival} would look the same, so check it too.`,
      facts.slack && 'The line runs slack, so these figures are rough.',
    ),
  }),
} satisfies Messages;
