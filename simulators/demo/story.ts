import { delayed, type PlantEvent } from '../events.ts';
import { SCENARIOS } from '../scenarios.ts';
import type { Simulation } from '../simulation.ts';

const MINUTE = 60;
const HOUR = 3600;

/** Times real time: a bed shows in a quarter of a minute, and a batch can be seen to move. */
export const DEMO_SPEED = 20;
/** Seconds between scans. */
export const DEMO_SCAN = 2;
/** Seconds of history that the monitor is given first. It is nearly two line volumes, which is enough to learn from. */
export const WARM_UP = 3 * HOUR;
/** How far in the past the plant starts. It catches up with the clock in two hours, and then runs in real time. */
export const HEAD_START = WARM_UP + 40 * HOUR;
/** Pa. It keeps the ridge full through a water batch, and leaves the pumps some speed in hand. */
export const OUTLET_PRESSURE = 1.2e6;
/** m/s. The true deposit velocity of the usual slurry in level pipe, 2 % under the figure of the config's model. */
export const DEPOSIT_VELOCITY = 1.4033;

const WATER_BATCH: readonly PlantEvent[] = [
  { at: 0, set: 'solids', to: 0, over: 30 },
  { at: 10 * MINUTE, set: 'solids', to: 1, over: 30 },
];

/** The console's buttons. Each fault but the surge stands until the last one is pressed. */
export const BUTTONS = {
  slowdown: { label: 'Slowdown', events: [{ at: 0, set: 'flow', to: 1.09, of: 'deposit-flow', over: MINUTE }] },
  bed: { label: 'Bed', events: [{ at: 0, set: 'flow', to: 0.88, of: 'deposit-flow', over: 6 * MINUTE }] },
  leak: { label: 'Leak', events: SCENARIOS.leak.events },
  surge: { label: 'Surge', events: SCENARIOS.surge.events },
  'pump-wear': { label: 'Pump wear', events: [{ at: 0, set: 'pumpHead', to: 0.88, over: 3 * MINUTE }] },
  'sensor-fault': { label: 'Sensor fault', events: [{ at: 0, sensor: 'PT-102', fault: 'frozen' }] },
  normal: {
    label: 'Back to normal',
    events: [
      { at: 0, set: 'flow', to: 1, over: 90 },
      { at: 0, set: 'leak', to: 0, over: 10 },
      { at: 0, set: 'pumpHead', to: 1, over: MINUTE },
      { at: 0, fault: 'none' },
    ],
  },
} satisfies Record<string, { label: string; events: readonly PlantEvent[] }>;

/** A button that sets the flow takes it over from the story, whose slowdown would otherwise end and undo it. */
export function press(plant: Simulation, button: keyof typeof BUTTONS): void {
  const events: readonly PlantEvent[] = BUTTONS[button].events;
  if (events.some((event) => 'set' in event && event.set === 'flow')) plant.cancel('flow');
  plant.schedule(events);
}

/** What happens by itself: a water batch every 90 minutes, so that one is always in the line, and one slowdown. */
export const STORY: readonly PlantEvent[] = [
  ...Array.from({ length: HEAD_START / HOUR }, (_, batch) => delayed(WATER_BATCH, (1.5 * batch + 0.9) * HOUR)).flat(),
  ...delayed(BUTTONS.slowdown.events, WARM_UP - 30),
  // Long enough for a first visitor to open the console and find the alarm standing.
  { at: WARM_UP + 15 * MINUTE, set: 'flow', to: 1, over: 90 },
];
