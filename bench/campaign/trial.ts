import { Random } from '../../simulators/random.ts';
import { Simulation } from '../../simulators/simulation.ts';
import { scoreBeds } from './beds.ts';
import { FAULTS } from './faults.ts';
import { Life } from './life.ts';
import { planOperations } from './operations.ts';
import { FIRST_PASTE_LINE, pasteLine } from './paste-line.ts';
import { randomLine } from './random-line.ts';
import { Run } from './run.ts';

/** Seconds that a run goes on after its fault is found, for the place to settle and for wrong alarms to show. */
export const FOLLOW_UP = 600;

export const TRIAL_NAMES = ['life', ...Object.keys(FAULTS)];

/** One line of the campaign, with its plant at the start of its routine operations. */
export function setUp(number, seed, ranges) {
  const site = (number >= FIRST_PASTE_LINE ? pasteLine : randomLine)(number, seed, ranges);
  const simulation = new Simulation(site.line, site.options);
  const plan = planOperations(site, simulation.normal);
  simulation.schedule(plan.learning);
  return { ...site, ...plan, simulation, start: simulation.time };
}

/** Runs a line through its learning period, and branches each trial from there. */
export function runLine({ number, seed, trials, hours }, watch) {
  const site = setUp(number, seed);
  const trunk = new Run(site, undefined, watch);
  trunk.until(site.branchAt);
  const saved = trunk.save();
  const outcomes = trials.flatMap((name) => {
    // A trial is the same whichever others are run.
    const plan = FAULTS[name]?.plan(site, new Random(100 * site.options.seed + TRIAL_NAMES.indexOf(name)));
    if (!plan) return [];
    const run = new Run(site, structuredClone(saved), watch);
    return { name, ...runFault(run, plan, FAULTS[name].window) };
  });
  const lifetime = trials.includes('life') ? 3600 * hours : 0;
  site.simulation.restore(saved.plant);
  const life = new Life(site, lifetime);
  trunk.until(site.branchAt + lifetime, (truth) => life.attend(truth));
  return {
    number,
    ...site.traits,
    length: site.line.length,
    taps: site.line.sensors.filter(({ kind, at }) => kind === 'pressure' && at !== undefined).length,
    every: site.options.every,
    branchAt: site.branchAt,
    hours: (site.branchAt + lifetime) / 3600,
    ...scoreBeds(trunk),
    alarms: trunk.raised(),
    outcomes,
  };
}

function runFault(run, { event, others = [], allowed = [], kinds, tag, span, at }, window) {
  const { branchAt, simulation, routine } = run.site;
  const isRight = (alarm) => kinds.includes(alarm.kind) && (tag === undefined || alarm.tag === tag);
  const first = () => run.raised().find((alarm) => isRight(alarm) && !alarm.isTrue && alarm.elapsed >= branchAt);
  simulation.schedule([event, ...others, ...routine]);
  while (!first() && simulation.elapsed < branchAt + window) run.until(simulation.elapsed + 60);
  const found = first();
  if (found) run.until(found.elapsed + FOLLOW_UP);
  const { at_m: placed, facts } = run.monitor.alarms().find((alarm) => isRight(alarm) && alarm.active) ?? {};
  const located = found && span && placed !== undefined;
  return {
    subject:
      tag ??
      `km ${(at / 1000).toFixed(2)} in the span from km ${span.map((end) => (end / 1000).toFixed(2)).join(' to ')}`,
    delay: found && found.elapsed - branchAt - event.at,
    error: located ? Math.abs(placed - at) : undefined,
    covered: located && facts?.within_m !== undefined ? Math.abs(placed - at) <= facts.within_m : undefined,
    inSpan: span && Boolean(located) && placed >= span[0] && placed <= span[1],
    wrong: run.raised().filter((alarm) => !isRight(alarm) && !alarm.isTrue && !allowed.includes(alarm.kind)),
  };
}
