import { concentrationOf, type Slurry } from '../physics/mixture.ts';
import { TUNING } from '../tuning.ts';
import type { Limit, LimitAhead } from './judgement.ts';
import { excessAt, placesOf, RULES } from './limit-rules.ts';
import type { Feed } from './losses.ts';
import type { Snapshot } from './snapshot.ts';
import type { Step, Transit } from './transit.ts';

const T = TUNING.forecast;

/** Of places that differ only by rounding, the first is named. */
const SAME = 1e-9;

/** Where and when a limit is first passed beyond doubt. If it never is, where and when it has least to spare. */
interface Found {
  readonly limit: Limit;
  readonly point: number;
  readonly step: Step;
  /** For a highest pressure, as a share of the pipe's limit there. */
  readonly excess: number;
  readonly sure: boolean;
}

/** Looks at each step of a transit for some limits. One is beyond doubt once it is passed by its sigmas. */
export class LimitSearch {
  private readonly found = new Map<Limit, Found>();

  constructor(
    private readonly transit: Transit,
    private readonly limits: readonly Limit[],
    private readonly sigmas: (limit: Limit) => number,
  ) {}

  /** Those that apply. */
  run(visit?: (step: Step) => void): Found[] {
    this.transit.run((step) => {
      for (const limit of this.limits) if (!this.found.get(limit)?.sure) this.look(limit, step);
      visit?.(step);
    });
    return [...this.found.values()];
  }

  /** The point at which a limit has least to spare in the state that was last solved, if it applies anywhere. */
  worstNow(limit: Limit): number | undefined {
    this.look(limit, { pumped: 0, seconds: 0, flow: this.transit.pressures.flow });
    return this.found.get(limit)?.point;
  }

  private look(limit: Limit, step: Step): void {
    const { transit, found } = this;
    const rule = RULES[limit];
    const sigmas = this.sigmas(limit);
    const { points } = transit.pressures.snapshot;
    let [point, most, surest] = [-1, found.get(limit)?.excess ?? -Infinity, 0];
    for (let i = 0, places = placesOf(transit, rule); i < places; i++) {
      const excess = excessAt(transit, rule, i);
      const beyond =
        excess > 0 ? excess - (rule.doubt?.(transit, i) ?? 0) - sigmas * (rule.sigma?.(transit, i) ?? 0) : 0;
      const share = rule.on === 'points' && rule.side > 0 ? excess / points[i].maxPressure : excess;
      if (beyond > surest + SAME) [point, most, surest] = [i, share, beyond];
      else if (surest === 0 && share > most + SAME) [point, most] = [i, share];
    }
    if (point >= 0) found.set(limit, { limit, point, step, excess: most, sure: surest > 0 });
  }
}

/** Follows the place of a limit through the transit, to say when it begins, how bad it gets, and why. */
export function describe(transit: Transit, found: Found): LimitAhead {
  const { limit, point, sure } = found;
  const { points, bed } = transit.pressures.snapshot;
  const rule = RULES[limit];
  const { begins, worst } = found.excess > 0 ? passingOf(transit, found) : { begins: 0, worst: found.step };
  transit.revisit(found.step);
  const cause = begins > 0 ? causeOf(transit, limit, point) : undefined;
  transit.revisit(worst);
  const at_m = rule.on === 'segments' ? (points[point].at + points[point + 1].at) / 2 : points[point].at;
  return {
    limit,
    state: sure ? 'passed' : found.excess > 0 ? 'possible' : 'kept',
    at_m,
    in_s: begins,
    worst_in_s: worst.seconds,
    worst: rule.value(transit, point),
    allowed: rule.allowed(transit, point),
    margin: -excessAt(transit, rule, point),
    sigma: Math.hypot(rule.sigma?.(transit, point) ?? 0, rule.estimateSigma?.(transit, point) ?? 0),
    cause,
    ...(limit === 'bed' && bed && { at_m: bed.at, probability: bed.probability }),
  };
}

/** The seconds at which the passing that was found begins, and its worst step. */
function passingOf(transit: Transit, { limit, point, step: found }: Found): { begins: number; worst: Step } {
  let [begins, lastInside] = [0, { seconds: 0, excess: NaN }];
  let worst = { step: found, excess: -Infinity };
  let ended = false;
  transit.run((step) => {
    const excess = excessAt(transit, RULES[limit], point);
    if (!(excess > 0)) {
      ended ||= step.pumped > found.pumped;
      if (!ended) [begins, lastInside] = [NaN, { seconds: step.seconds, excess }];
    } else if (Number.isNaN(begins)) {
      const share = lastInside.excess / (lastInside.excess - excess) || 1;
      begins = lastInside.seconds + share * (step.seconds - lastInside.seconds);
    }
    if (!ended && step.pumped >= found.pumped && excess > worst.excess) worst = { step, excess };
  });
  return { begins, worst: worst.step };
}

/** The kind of batch, and of ground, that has done most to move the pressure or the margin there. */
function causeOf({ pressures, flowFollows }: Transit, limit: Limit, point: number): LimitAhead['cause'] {
  const { line, snapshot, losses, before } = pressures;
  const { points, solidsFrom } = snapshot;
  const local = RULES[limit].on === 'segments' && !flowFollows;
  const sums = new Map<string, { cause: LimitAhead['cause']; sum: number }>();
  for (let i = flowFollows ? 0 : point; i < (local ? point + 1 : losses.density.length); i++) {
    const [was, is] = [before.density[i], losses.density[i]];
    const lighterIsWater = concentrationOf(line.slurry, Math.min(was, is)) < solidsFrom;
    const byDensity = is > was ? (lighterIsWater ? 'slurry' : 'denser') : lighterIsWater ? 'water' : 'lighter';
    const byStress = losses.yieldStress[i] > before.yieldStress[i] ? 'stiffer' : 'softer';
    const batch = line.slurry.paste && !lighterIsWater ? byStress : byDensity;
    const grade = (points[i + 1].elevation - points[i].elevation) / (points[i + 1].at - points[i].at);
    const slope = grade > T.levelGrade ? 'climb' : grade < -T.levelGrade ? 'descent' : 'level';
    const on = batch === byStress ? 'level' : slope;
    const change = losses.weight[i] + losses.friction[i] - before.weight[i] - before.friction[i];
    const sum =
      (sums.get(batch + on)?.sum ?? 0) +
      (local ? 1 : RULES[limit].on === 'points' ? RULES[limit].side * change : change);
    sums.set(batch + on, { cause: { batch, on }, sum });
  }
  return [...sums.values()].sort((a, b) => b.sum - a.sum).at(0)?.cause;
}

/**
 * A feed that has only just changed may be a short batch, or a swing. This one lasts as long again as it has so far,
 * and then is the mean of what came before it. Undefined where the line holds nothing else, and for slurry that follows
 * water, which goes on.
 */
export function passingFeed({ contents, feed, solidsFrom }: Snapshot, slurry: Slurry): Feed | undefined {
  const isWater = (density: number): boolean => concentrationOf(slurry, density) < solidsFrom;
  const lasted = contents.findIndex((density) => Math.abs(density - feed) > T.sameFeed * slurry.carrierDensity);
  if (lasted < 0 || (!isWater(feed) && contents.some(isWater))) return undefined;
  const earlier = contents.slice(lasted).reduce((sum, density) => sum + density) / (contents.length - lasted);
  return (cell) => (cell < lasted ? feed : earlier);
}
