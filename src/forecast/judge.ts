import { TUNING } from '../tuning.ts';
import type { Judgement, Limit, LimitAhead } from './judgement.ts';
import { LIMITS } from './limit-rules.ts';
import { describe, LimitSearch, passingFeed } from './limits.ts';
import { remedyFor } from './remedy.ts';
import type { Step, Transit } from './transit.ts';
import { operatingWindow } from './window.ts';

export interface JudgeOptions {
  /** The limits to judge. All by default. The window keeps to all of them in any case. */
  readonly limits?: readonly Limit[];
  /** Limits that were found before. They stay for as long as they are passed at all, however uncertain that is. */
  readonly standing?: readonly Limit[];
  /** The alarm of a limit that has been passed still stands. */
  readonly alarmed?: boolean;
  /** The feed is the caller's choice, and not one that may prove a short batch. */
  readonly feedIsGiven?: boolean;
  /** Whether a limit that is not kept is worth the search for its remedy. All are by default. */
  readonly wantsRemedy?: (limit: LimitAhead) => boolean;
  /** Is called at each step, while the transit's pressures hold its state. */
  readonly visit?: (step: Step) => void;
}

const ORDER: readonly LimitAhead['state'][] = ['passed', 'possible', 'kept'];

/**
 * Whether a state of the line is safe for the next transit, and what would make it so. The state is a snapshot, of the
 * line or of a config, with the settings that it is run at from now on. The window is worked out when it is first read.
 */
export function judge(transit: Transit, options: JudgeOptions = {}): Judgement {
  const { limits = LIMITS, standing = [], feedIsGiven, wantsRemedy = () => true, visit } = options;
  const { pressures } = transit;
  const { line, snapshot } = pressures;
  const sigmas = (limit: Limit): number => (standing.includes(limit) ? 0 : TUNING.forecast.sureSigmas);
  const found = new LimitSearch(transit, limits, sigmas).run(visit);

  const news = found.filter(({ limit, sure }) => sure && !standing.includes(limit)).map(({ limit }) => limit);
  const feed = news.length > 0 && !feedIsGiven && passingFeed(snapshot, line.slurry);
  const ifShort = feed ? new LimitSearch(transit.with({ feed }), news, sigmas).run() : [];
  const doubted = feed ? news.filter((name) => !ifShort.some(({ limit, sure }) => sure && limit === name)) : [];

  let window: Judgement['window'] | undefined;
  const windowOf = (): Judgement['window'] => (window ??= operatingWindow(transit));
  const margins = found
    .map((each) => {
      const ahead = describe(transit, { ...each, sure: each.sure && !doubted.includes(each.limit) });
      if (ahead.state === 'kept' || !wantsRemedy(ahead)) return ahead;
      return { ...ahead, remedy: remedyFor(transit, ahead, windowOf()) };
    })
    .sort((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state) || a.in_s - b.in_s);
  const worst = margins.at(0)?.state ?? 'kept';
  const calm = !pressures.known || snapshot.silent ? 'unknown' : options.alarmed ? 'recovering' : 'kept';
  return {
    verdict: worst === 'kept' ? calm : worst,
    margins,
    get window() {
      return windowOf();
    },
  };
}
