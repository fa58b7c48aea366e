import { concentrationOf } from '../physics/mixture.ts';
import { highestFlow } from '../physics/steady/operating-point.ts';
import { TUNING } from '../tuning.ts';
import { curveAt } from './controls.ts';
import type { OperatingWindow } from './judgement.ts';
import { excessAt, LIMITS, placesOf, RULES } from './limit-rules.ts';
import type { Pressures } from './pressures.ts';
import type { Snapshot } from './snapshot.ts';
import type { Settings, Transit } from './transit.ts';

const T = TUNING.forecast;

/** The ratio between the flows that are tried, and the halvings that then leave a part in a thousand. */
const FLOW_RATIO = 1.1;
const ROUNDS = 7;

/** Flows that are tried in a search for a peak. */
const STEPS = 100;

export function operatingWindow(transit: Transit): OperatingWindow {
  const { pressures, settings } = transit;
  const flow = settings.flow ?? pressures.snapshot.flow;
  const lowest = lowestFlow(transit.with({ flow }));
  const highest = highestWithin(transit, flow, lowest?.flow_m3_s ?? flow);
  const ends = {
    lowest,
    advised_m3_s: lowest && advisedFlow(lowest.flow_m3_s, highest?.flow_m3_s, pressures.snapshot),
    highest,
  };
  if (!pressures.known) return ends;
  const energy = lowest && leastEnergy(pressures, settings, flow, [lowest.flow_m3_s, highest?.flow_m3_s ?? 2 * flow]);
  return { ...ends, least_energy: energy, runaway: runaway(pressures, settings, flow) };
}

/** Never past the middle of the window. Undefined where there is no window. */
export function advisedFlow(
  lowest: number,
  highest = Infinity,
  known?: Pick<Snapshot, 'variation'>,
): number | undefined {
  const allowance = T.remedySigmas * Math.hypot(T.marginSigma, Math.SQRT2 * (known?.variation.flow ?? 0));
  return highest < lowest ? undefined : Math.min(lowest * (1 + allowance), (lowest + highest) / 2);
}

function lowestFlow(transit: Transit): OperatingWindow['lowest'] {
  const { points, bed } = transit.pressures.snapshot;
  let lowest: OperatingWindow['lowest'];
  transit.run(() => {
    for (const set_by of LIMITS) {
      const rule = RULES[set_by];
      for (let i = 0, places = placesOf(transit, rule); rule.leastFlow && i < places; i++) {
        const flow_m3_s = rule.leastFlow(transit, i);
        if (flow_m3_s > (lowest?.flow_m3_s ?? 0))
          lowest = { flow_m3_s, at_m: set_by === 'bed' && bed ? bed.at : points[i].at, set_by };
      }
    }
  });
  return lowest;
}

/** Through the whole transit. A bed's friction may rule out low flows too, so the search starts from one that is allowed. */
function highestWithin(transit: Transit, flow: number, least: number): OperatingWindow['highest'] {
  const { line, snapshot } = transit.pressures;
  let passed: Omit<NonNullable<OperatingWindow['highest']>, 'flow_m3_s'> | undefined;
  const isAllowed = (each: number): boolean => {
    const trial = transit.with({ flow: each });
    let most = 0;
    trial.run(() => {
      for (const limit of LIMITS) {
        const rule = RULES[limit];
        const set_by = rule.capsFlow?.(trial);
        for (let i = 0, places = placesOf(trial, rule); set_by && i < places; i++) {
          const excess = excessAt(trial, rule, i);
          if (excess > most) [most, passed] = [excess, { at_m: snapshot.points[i].at, set_by }];
        }
      }
    });
    return most === 0;
  };
  let start = [Math.max(flow, least), Math.min(flow, least)].find(isAllowed);
  for (let each = least / FLOW_RATIO; start === undefined; each /= FLOW_RATIO) {
    if (each < T.collapsed * least) return passed && { flow_m3_s: 0, ...passed };
    if (isAllowed(each)) start = each;
  }
  let low = start;
  while (isAllowed(low * FLOW_RATIO)) if ((low *= FLOW_RATIO) > highestFlow(line)) return undefined;
  for (let round = 1; round <= ROUNDS; round++) {
    const higher = low * FLOW_RATIO ** (0.5 ** round);
    if (isAllowed(higher)) low = higher;
  }
  return passed && { flow_m3_s: low, ...passed };
}

/** For the line filled with the feed, or with the densest batch while it is fed water. */
function leastEnergy(
  pressures: Pressures,
  { feed, outletPressure }: Settings,
  flow: number,
  [low, high]: readonly [number, number],
): OperatingWindow['least_energy'] {
  const { line, snapshot, losses } = pressures;
  const { slurry } = line;
  const fed = feed(snapshot.contents.length - 1);
  const density = concentrationOf(slurry, fed) < snapshot.solidsFrom ? Math.max(...snapshot.contents) : fed;
  const solids = concentrationOf(slurry, density) * (slurry.solids?.density ?? 0);
  if (solids === 0 || high < low) return undefined;
  losses.feed(() => density);
  losses.place(snapshot.contents.length);
  const energyAt = (each: number): number => {
    pressures.solve(each, outletPressure);
    return pressures.power / (each * solids);
  };
  const best = peakOf((each) => -energyAt(each), low, high);
  return { flow_m3_s: best.flow, energy_j_kg: -best.value, now_j_kg: energyAt(flow) };
}

/** The pumps' curve is scaled to pass through the operating point. The reserve is its greatest lead over the line's. */
function runaway(pressures: Pressures, { outletPressure }: Settings, flow: number): OperatingWindow['runaway'] {
  const { line, snapshot, losses, before } = pressures;
  const curve = curveAt(line, snapshot, 0);
  losses.place(0);
  if (!curve || !losses.depositVelocity.some((velocity) => velocity > 0)) return undefined;
  const needed = (each: number): number => {
    pressures.solve(each, outletPressure);
    return pressures.actual[0] / curve(each, before.density[0]);
  };
  const now = needed(flow);
  if (!(now > 0 && Number.isFinite(now))) return undefined;
  const best = peakOf((each) => 1 - needed(each) / now, T.collapsed * flow, flow);
  return { flow_m3_s: best.flow, head_reserve: best.value };
}

function peakOf(f: (flow: number) => number, low: number, high: number): { flow: number; value: number } {
  return Array.from({ length: STEPS + 1 }, (_, i) => low + ((high - low) * i) / STEPS)
    .map((flow) => ({ flow, value: f(flow) }))
    .reduce((a, b) => (b.value > a.value ? b : a));
}
