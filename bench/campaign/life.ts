import { delayed } from '../../simulators/events.ts';
import { Random } from '../../simulators/random.ts';
import { routineRunning } from './operations.ts';

const MINUTE = 60;
const HOUR = 3600;

/** A life begins with this share of routine running alone, in which no bed has shown the deposit velocity. */
const UNEVENTFUL = 0.3;
/** Seconds from one upset to the next, at the least. */
const SPACING = 10 * HOUR;
/** Seconds before an upset in which no routine operation begins, so that each is over by then. */
const QUIET = HOUR;
/** At a fixed pump speed, the operator flushes a line whose flow has fallen to this share of the normal. */
const SANDING_OUT = 0.5;
/** About this share of that flow is left by the time that the drive takes over. */
const HANDOVER = 0.7;

const toMargin = (at, to, over) => ({ at, set: 'flow', to, of: 'deposit-flow', over });

/** Back to the usual feed, under flow control. */
const usual = (over) => [
  { at: 0, set: 'holdSpeed', to: 0 },
  { at: 0, set: 'flow', to: 1, over },
  ...['solids', 'grind'].map((set) => ({ at: 0, set, to: 1, over: 5 * MINUTE })),
];

const easeTo = (least, most) => (ramp, random) => {
  const over = ramp + random.between(5, 40) * MINUTE;
  return { events: [toMargin(0, random.between(least, most), over)], lasts: over + random.between(50, 100) * MINUTE };
};

/** Each gives its events, and the seconds after which the usual feed and flow come back. */
const UPSETS = {
  turnDown: easeTo(0.82, 0.94),
  nearMiss: easeTo(1.06, 1.15),
  coarseFeed(ramp, random) {
    const events = [
      toMargin(0, random.between(1.06, 1.12), ramp + 10 * MINUTE),
      { at: ramp + 40 * MINUTE, set: 'grind', to: random.between(2.2, 3.5), over: 5 * MINUTE },
    ];
    return { events, lasts: ramp + random.between(90, 130) * MINUTE };
  },
  sandOut(ramp, random) {
    const over = random.between(1.5, 3) * HOUR;
    const events = [
      toMargin(0, random.between(1.12, 1.22), ramp + 10 * MINUTE),
      { at: ramp + 20 * MINUTE, set: 'holdSpeed', to: 1 },
      { at: ramp + 30 * MINUTE, set: 'grind', to: random.between(2.2, 3), over },
    ];
    return { events, lasts: ramp + over + 1.5 * HOUR };
  },
};

/** A paste that is mixed too dry passes the pipe's limit, and one that is too wet falls freely. */
const misMixed = (least, most) => (_, random) => ({
  events: [{ at: 0, set: 'solids', to: random.between(least, most), over: 3 * MINUTE }],
  lasts: random.between(40, 70) * MINUTE,
});

/** Only a centrifugal pump sands out. Where beds are slow, that is the usual way to one. */
function upsetsOf({ line, traits }) {
  const { turnDown, nearMiss, coarseFeed, sandOut } = UPSETS;
  if (line.slurry.paste) return [misMixed(1.04, 1.06), misMixed(0.93, 0.95)];
  if (!line.openOutlet) return [turnDown, coarseFeed, turnDown, nearMiss, turnDown];
  if (traits.bed === 'slow') return [sandOut, turnDown, nearMiss, sandOut, turnDown];
  return [turnDown, coarseFeed, turnDown, nearMiss, sandOut];
}

/** Days of routine running with upsets in between, and an operator who flushes a line that is sanding out. */
export class Life {
  /** Schedules the next seconds of the site's plant. */
  constructor(site, seconds) {
    this.site = site;
    const random = new Random(100 * site.options.seed);
    const upsets = upsetsOf(site);
    const ramp = site.rampOf(0.4);
    const recovery = ramp + 30 * MINUTE;
    const spacing = Math.max(SPACING, 1.5 * site.transit);
    const schedule = (events, at) => site.simulation.schedule(delayed(events, at));
    for (let [index, from] = [0, 0]; from < seconds; index++) {
      const start = Math.max(from + recovery, UNEVENTFUL * seconds + index * spacing) + random.between(0, HOUR);
      const routine = start - from - QUIET - 2 * site.rampOf(1);
      schedule(
        routineRunning(site, random, routine, () => true),
        from,
      );
      schedule(usual(recovery), start - recovery);
      const { events, lasts } = upsets[index % upsets.length](ramp, random);
      schedule(events, start);
      schedule(usual(ramp + 10 * MINUTE), start + lasts);
      from = start + lasts + recovery + HOUR;
    }
  }

  /** Call it with each look at the truth. */
  attend({ inletFlow }) {
    const { simulation, transit } = this.site;
    const { plant, normal } = simulation;
    const share = inletFlow / normal.flow;
    const isFlushing = plant.controls.state.flow.to <= SANDING_OUT;
    if (plant.setting('holdSpeed') === 0 || share > SANDING_OUT || isFlushing) return;
    // The set point first comes down to the flow, so that the drive takes over without a surge.
    simulation.schedule([
      { at: 0, set: 'flow', to: HANDOVER * share, over: 2 * MINUTE },
      ...delayed(usual(30 * MINUTE + transit), 2 * MINUTE),
      { at: 2 * MINUTE, set: 'solids', to: 0, over: MINUTE },
      { at: 30 * MINUTE + 2 * transit, set: 'solids', to: 1, over: 5 * MINUTE },
    ]);
  }
}
