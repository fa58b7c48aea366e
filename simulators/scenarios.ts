import type { Line, StatusRole } from '../src/physics/line.ts';
import type { PlantEvent } from './events.ts';
import type { OperatingPoint } from './plant/operating-point.ts';
import { routineOf } from './routine.ts';

export interface Scenario {
  readonly about: string;
  /** A monitor can find this fault only after it has learned the healthy line. */
  readonly needsBaseline?: true;
  /** It needs solids that settle. */
  readonly settles?: true;
  /** Though its solids settle, it is quick enough to make waves. */
  readonly sudden?: true;
  /** Says why a line cannot show it as meant, if so. */
  readonly caution?: (line: Line) => string | undefined;
  /** Seconds that it runs on after its last event. */
  readonly tail: number;
  /** Timed from the scenario's onset. */
  readonly events: readonly PlantEvent[];
  /** Events that depend on the line, in place of those. */
  readonly plan?: (line: Line, normal: OperatingPoint) => readonly PlantEvent[];
}

const MINUTE = 60;
const HOUR = 3600;
const DAY = 24 * HOUR;

const INNER_PRESSURE = { kind: 'pressure', place: 0.5 } as const;

const FIRST_DENSITY = { kind: 'density', place: 0 } as const;

const onPistons: Scenario['caution'] = ({ pumps }) =>
  pumps.some(({ type }) => type === 'piston') ? 'Its piston pumps hold their flow whatever the friction.' : undefined;

const misMixed = (solids: number, about: string): Scenario => ({
  about,
  caution: ({ slurry }) => (slurry.paste ? undefined : 'It carries no paste, so only its density will change.'),
  needsBaseline: true,
  tail: HOUR,
  events: [solids, 1].map((to, i) => ({ at: i * HOUR, set: 'solids', to, over: 2 * MINUTE })),
});

const withoutDensity: Scenario['caution'] = ({ sensors }) =>
  sensors.some(({ kind }) => kind === 'density') ? undefined : 'It has no densitometer, so another sensor fails.';

const withoutStatus =
  (role: StatusRole): Scenario['caution'] =>
  ({ sensors }) =>
    sensors.some((sensor) => sensor.role === role)
      ? undefined
      : `It has no status sensor with the role ${role}, so the monitor will take this for a fault.`;

export const SCENARIOS = {
  steady: { about: 'Normal running. Nothing is wrong.', tail: HOUR, events: [] },
  batches: {
    about: 'A water batch and two rate changes. Nothing is wrong.',
    tail: 3 * HOUR,
    events: [
      { at: 0, set: 'solids', to: 0, over: 30 },
      { at: 20 * MINUTE, set: 'solids', to: 1, over: 30 },
      { at: 40 * MINUTE, set: 'flow', to: 1.08, over: 3 * MINUTE },
      { at: 80 * MINUTE, set: 'flow', to: 1, over: 3 * MINUTE },
    ],
  },
  routine: {
    about: 'Whichever the line has of a changeover, a choke switch, a spigot change, a flush and a declared stop.',
    settles: true,
    needsBaseline: true,
    tail: HOUR,
    events: [],
    plan: routineOf,
  },
  slowdown: {
    about: 'The flow falls to 10 % under the deposit velocity for 10 minutes, and recovers.',
    tail: 10 * MINUTE,
    events: [
      { at: 0, set: 'flow', to: 0.9, of: 'deposit-flow', over: 2 * MINUTE },
      { at: 12 * MINUTE, set: 'flow', to: 1, over: 2 * MINUTE },
    ],
  },
  settling: {
    about: 'The flow stays 20 % under the deposit velocity for an hour. A bed grows, and then erodes.',
    needsBaseline: true,
    tail: 30 * MINUTE,
    events: [
      { at: 0, set: 'flow', to: 0.8, of: 'deposit-flow', over: 3 * MINUTE },
      { at: HOUR, set: 'flow', to: 1, over: 3 * MINUTE },
    ],
  },
  'turn-down': {
    about: 'The flow is eased to 12 % under the true deposit velocity for an hour. A bed forms, and is swept out.',
    settles: true,
    needsBaseline: true,
    tail: 2 * HOUR,
    events: [
      { at: 0, set: 'flow', to: 0.88, of: 'deposit-flow', over: 25 * MINUTE },
      { at: 85 * MINUTE, set: 'flow', to: 1, over: 10 * MINUTE },
    ],
  },
  'coarse-feed': {
    about: 'With the flow 12 % over the deposit velocity, grains are three times as large for 50 minutes.',
    settles: true,
    needsBaseline: true,
    tail: 2 * HOUR,
    events: [
      { at: 0, set: 'flow', to: 1.12, of: 'deposit-flow', over: 10 * MINUTE },
      { at: 30 * MINUTE, set: 'grind', to: 3, over: 5 * MINUTE },
      { at: 80 * MINUTE, set: 'grind', to: 1, over: 5 * MINUTE },
      { at: 2 * HOUR, set: 'flow', to: 1, over: 10 * MINUTE },
    ],
  },
  runaway: {
    about: 'At a fixed pump speed the feed coarsens over three hours. Flow sags, a bed forms, and the line sands out.',
    caution: onPistons,
    settles: true,
    needsBaseline: true,
    tail: 4 * HOUR,
    events: [
      { at: 0, set: 'flow', to: 1.2, of: 'deposit-flow', over: 10 * MINUTE },
      { at: 20 * MINUTE, set: 'holdSpeed', to: 1 },
      { at: 30 * MINUTE, set: 'grind', to: 2.5, over: 3 * HOUR },
    ],
  },
  scale: {
    about: "Scale raises one span's friction by 30 % in five days.",
    settles: true,
    needsBaseline: true,
    tail: 5 * DAY,
    events: [{ at: 0, set: 'friction', to: 0.3, over: 5 * DAY, place: 0.6 }],
  },
  choke: {
    about: 'At a fixed pump speed, something lodges three times for 20 s, and then chokes the line.',
    sudden: true,
    caution: onPistons,
    settles: true,
    needsBaseline: true,
    tail: 20 * MINUTE,
    events: [
      { at: 0, set: 'holdSpeed', to: 1 },
      ...[1, 2.5, 4].flatMap((minutes): PlantEvent[] => [
        { at: minutes * MINUTE, set: 'blockage', to: 1, over: 10, place: 0.6 },
        { at: minutes * MINUTE + 20, set: 'blockage', to: 0, over: 10 },
      ]),
      { at: 6 * MINUTE, set: 'blockage', to: 8, over: 40 },
    ],
  },
  bed: {
    about: "At normal flow, one span's friction rises by 40 % in 30 minutes.",
    needsBaseline: true,
    tail: HOUR,
    events: [{ at: 0, set: 'friction', to: 0.4, over: 30 * MINUTE, place: 0.6 }],
  },
  blockage: {
    about: "A plug doubles one span's friction in a minute.",
    needsBaseline: true,
    tail: 20 * MINUTE,
    events: [{ at: 0, set: 'blockage', to: 1, over: MINUTE, place: 0.6 }],
  },
  leak: {
    about: 'A leak of 3 % of the flow opens in 5 s.',
    needsBaseline: true,
    tail: 30 * MINUTE,
    events: [{ at: 0, set: 'leak', to: 0.03, over: 5, place: 0.35 }],
  },
  dump: {
    about: 'A planned dump takes 10 % of the flow for 10 minutes, with its status tag on.',
    caution: withoutStatus('dump-valve-open'),
    needsBaseline: true,
    tail: 20 * MINUTE,
    events: [
      { at: 0, set: 'dump', to: 0.1, over: 30, place: 0.35 },
      { at: 10 * MINUTE, set: 'dump', to: 0, over: 30 },
    ],
  },
  pigging: {
    about: 'A pig adds 15 % to the friction of one span for 20 minutes, with its status tag on.',
    caution: withoutStatus('pig-in-line'),
    needsBaseline: true,
    tail: 20 * MINUTE,
    events: [
      { at: 0, set: 'pig', to: 1 },
      { at: 0, set: 'blockage', to: 0.15, over: 10, place: 0.1 },
      { at: 20 * MINUTE, set: 'blockage', to: 0, over: 10 },
      { at: 21 * MINUTE, set: 'pig', to: 0 },
    ],
  },
  surge: {
    about: 'The outlet valve closes to 20 % in 3 s, and reopens.',
    tail: 10 * MINUTE,
    events: [
      { at: 0, set: 'valve', to: 0.2, over: 3 },
      { at: 10, set: 'valve', to: 1, over: 20 },
    ],
  },
  cavitation: {
    about:
      'The pump trips and the outlet valve slams. A vapour cavity opens, if the line is fast enough, and collapses.',
    tail: 10 * MINUTE,
    events: [
      { at: 0, set: 'trip', to: 1 },
      { at: 0, set: 'valve', to: 0, over: 5 },
    ],
  },
  slack: {
    about: 'The outlet choke opens too far for 10 minutes, and the highest point loses its pressure.',
    tail: 20 * MINUTE,
    events: [
      { at: 0, set: 'backPressure', to: 0.8, of: 'slack-pressure', over: 5 * MINUTE },
      { at: 15 * MINUTE, set: 'backPressure', to: 1, over: 10 * MINUTE },
    ],
  },
  shutdown: {
    about: 'A stop of 40 minutes with the line packed, and a restart.',
    tail: 20 * MINUTE,
    events: [
      { at: 0, set: 'flow', to: 0, over: 3 * MINUTE },
      { at: 43 * MINUTE, set: 'flow', to: 1, over: 3 * MINUTE },
    ],
  },
  reverse: {
    about: 'The line stops, runs backwards for 10 minutes, and then forwards again.',
    tail: 20 * MINUTE,
    events: [
      { at: 0, set: 'flow', to: -1, over: 6 * MINUTE },
      { at: 16 * MINUTE, set: 'flow', to: 1, over: 6 * MINUTE },
    ],
  },
  'stiff-batch': misMixed(1.04, 'A paste is mixed dry for an hour, and its yield stress rises by three quarters.'),
  'thin-batch': misMixed(0.94, 'A paste is mixed wet for an hour, and loses over half of its yield stress.'),
  'pump-wear': {
    about: 'Each centrifugal pump loses 12 % of its head in 20 minutes.',
    caution: ({ pumps }) =>
      pumps.some(({ type }) => type === 'centrifugal')
        ? undefined
        : 'It has no centrifugal pump, so nothing will wear.',
    tail: 40 * MINUTE,
    events: [{ at: 0, set: 'pumpHead', to: 0.88, over: 20 * MINUTE }],
  },
  'pump-starved': {
    about: 'The sump runs down for 20 minutes, so that the pump draws air and loses a fifth of its head.',
    caution: ({ pumps }) =>
      pumps.some(({ sump }) => sump) ? undefined : 'No pump has a sump level, so none will starve.',
    tail: 20 * MINUTE,
    events: [
      { at: 0, set: 'sump', to: 0.27, over: 5 * MINUTE },
      { at: 25 * MINUTE, set: 'sump', to: 1, over: 5 * MINUTE },
    ],
  },
  'sensor-frozen': {
    about: 'A pressure sensor repeats its last reading.',
    tail: 30 * MINUTE,
    events: [{ at: 0, sensor: INNER_PRESSURE, fault: 'frozen' }],
  },
  'sensor-spiking': {
    about: "A tenth of the last flow meter's readings are spikes.",
    tail: 30 * MINUTE,
    events: [{ at: 0, sensor: { kind: 'flow', place: 1 }, fault: 'spiking' }],
  },
  'sensor-drifting': {
    about: "A pressure sensor drifts by 5 % of the line's pressure in an hour.",
    needsBaseline: true,
    tail: HOUR,
    events: [{ at: 0, sensor: INNER_PRESSURE, fault: 'drifting' }],
  },
  'density-step': {
    about: 'The first densitometer steps to read 7 % low.',
    caution: withoutDensity,
    settles: true,
    needsBaseline: true,
    tail: 3 * HOUR,
    events: [{ at: 0, sensor: FIRST_DENSITY, fault: 'stepped', rate: -0.07 }],
  },
  'density-stuck': {
    about: 'The first densitometer repeats its last reading, while the feed thins by a fifth.',
    caution: withoutDensity,
    settles: true,
    needsBaseline: true,
    tail: 2 * HOUR,
    events: [
      { at: 0, sensor: FIRST_DENSITY, fault: 'frozen' },
      { at: 10 * MINUTE, set: 'solids', to: 0.8, over: 20 * MINUTE },
    ],
  },
  'flow-drifting': {
    about: 'The first flow meter drifts high by 3 % of the flow in an hour.',
    settles: true,
    needsBaseline: true,
    tail: 5 * HOUR,
    events: [{ at: 0, sensor: { kind: 'flow', place: 0 }, fault: 'drifting', rate: 0.03 }],
  },
  'sensor-out-of-range': {
    about: "A pressure sensor's loop breaks, and it reads under its range.",
    tail: 10 * MINUTE,
    events: [{ at: 0, sensor: INNER_PRESSURE, fault: 'out-of-range' }],
  },
  'sensor-silent': {
    about: 'A pressure sensor stops sending.',
    tail: 10 * MINUTE,
    events: [{ at: 0, sensor: INNER_PRESSURE, fault: 'silent' }],
  },
} satisfies Record<string, Scenario>;

export type ScenarioName = keyof typeof SCENARIOS;

export const SCENARIO_NAMES = Object.keys(SCENARIOS) as ScenarioName[];
