import { delayed } from '../../simulators/events.ts';
import { gentleRamp } from '../../simulators/routine.ts';
import { volumeTo } from '../../src/physics/line.ts';

const MINUTE = 60;
const HOUR = 3600;

export const LEARNING_VOLUMES = 2;
export const LEAST_LEARNING = 2 * HOUR;
/** The line is not stopped for this long after a fault begins, nor shortly before. */
const NO_STOPS = 2 * HOUR;
/** Routine operations are planned this far beyond the learning period, for the slowest fault. */
const LONGEST_TRIAL = 96 * HOUR;

/** `learning` is routine running up to where the trials branch off, and `routine` is what goes on during a fault. */
export function planOperations(site, normal) {
  const transit = volumeTo(site.line, site.line.length) / normal.flow;
  const rampOf = (change) => gentleRamp(site.line, normal, change);
  const branchAt = 10 * MINUTE * Math.ceil(Math.max(LEAST_LEARNING, LEARNING_VOLUMES * transit) / (10 * MINUTE));
  const mayStop = (from, to) => from >= branchAt + NO_STOPS || to <= branchAt - 20 * MINUTE;
  const events = routineRunning({ ...site, rampOf }, site.random, branchAt + LONGEST_TRIAL, mayStop);
  const learning = events.filter(({ at }) => at < branchAt);
  const routine = delayed(events.slice(learning.length), -branchAt);
  return { learning, routine, branchAt, transit, rampOf };
}

/** Something changes about every hour, for some seconds. A line at a fixed pump speed changes only its feed. */
export function routineRunning({ traits, options, rampOf }, random, seconds, mayStop) {
  const events = traits.fixedSpeed ? [{ at: 0, set: 'holdSpeed', to: 1 }] : [];
  let [flow, solids] = [1, 1];
  for (let at = random.between(10, 60) * MINUTE; at < seconds; at += random.between(20, 100) * MINUTE) {
    const dice = traits.fixedSpeed ? 0.4 : random.between(0, 1);
    const rest = rampOf(1) + random.between(8, 20) * MINUTE;
    if (dice < 0.06 && mayStop(at, at + rest + rampOf(1))) {
      events.push(
        { at, set: 'flow', to: 0, over: rampOf(1) },
        { at: at + rest, set: 'flow', to: flow, over: rampOf(1) },
      );
      at += rest + rampOf(1);
    } else if (traits.service === 'paste' && dice < 0.55) {
      // A paste plant holds its solids within a per cent or so, and sends no water in mid-pour.
      events.push({ at, set: 'solids', to: random.between(0.988, 1.008), over: 5 * MINUTE });
    } else if (dice < 0.25) {
      const [lasts, over] = [random.between(8, 35) * MINUTE, random.between(20, 90)];
      events.push({ at, set: 'solids', to: 0, over }, { at: at + lasts, set: 'solids', to: solids, over });
      at += lasts;
    } else if (dice < 0.55) {
      solids = random.between(0.88, 1.05);
      events.push({ at, set: 'solids', to: solids, over: 5 * MINUTE });
    } else {
      flow = random.between(0.92, 1.1);
      events.push({ at, set: 'flow', to: flow, over: Math.max(rampOf(0.2), 6 * options.every) });
    }
  }
  return events;
}
