import { TUNING } from '../../tuning.ts';

const T = TUNING.signal;

/** White noise of σ has second differences with a mean size of σ √(12/π). */
const BEND_PER_SIGMA = Math.sqrt(12 / Math.PI);

/** What a signal looks like from one reading to the next: its noise, its resolution, and whether it moves at all. */
export interface Signal {
  count: number;
  value: number;
  /** Its latest step, the latest that was not zero, and the size of its recent ones. */
  step: number;
  lastChange: number;
  recentStep: number;
  /** How many times in a row it has repeated itself. */
  run: number;
  /** The share of readings that repeat the one before, now and when it last moved. */
  repeats: number;
  repeatsBefore: number;
  /** The usual size of a step that is not zero, which is NaN until it first changes, and the least. */
  usualStep: number;
  quantum: number;
  /** The share of steps that are about the least. */
  leastSteps: number;
  /** The mean size of its second differences: usually, of late, and at the most. */
  bend: number;
  recentBend: number;
  largestBend: number;
  /** The share of readings that turn back by more than a quantum, over the usual memory and over a long one. */
  turns: number;
  rareTurns: number;
  /** When it last moved: whether its noise was well above its resolution, or at least enough to average that out. */
  noisy: boolean;
  dithered: boolean;
}

export function newSignal(): Signal {
  return {
    count: 0,
    value: 0,
    step: 0,
    lastChange: 0,
    recentStep: 0,
    run: 0,
    repeats: 0,
    repeatsBefore: 1,
    usualStep: NaN,
    quantum: Infinity,
    leastSteps: 0,
    bend: 0,
    recentBend: 0,
    largestBend: 0,
    turns: 0,
    rareTurns: 0,
    noisy: false,
    dithered: false,
  };
}

/** A `clipped` reading is at the top of the range, and says nothing of the noise. */
export function noteReading(signal: Signal, value: number, clipped = false): void {
  const step = signal.count++ === 0 ? 0 : value - signal.value;
  signal.value = value;
  signal.run = step === 0 && signal.count > 1 ? signal.run + 1 : 0;
  signal.recentStep = Math.max(Math.abs(step), T.stepDecay * signal.recentStep);
  // A frozen signal must not teach that freezing is normal.
  if (signal.count > 2 && !clipped && !isStuck(signal)) learnStep(signal, step);
  signal.step = step;
}

/** The standard deviation of its noise. */
export function noiseOf({ bend }: Readonly<Signal>): number {
  return sigmaOfBend(bend);
}

/** That of white noise whose second differences have this mean size. */
export function sigmaOfBend(bend: number): number {
  return bend / BEND_PER_SIGMA;
}

/**
 * The part of its largest noise that has gone quiet. Pulsation that falls in step with the readings looks like this:
 * it is still there, but shows as a slow swell.
 */
export function aliasedNoise({ largestBend, recentBend }: Readonly<Signal>): number {
  return Math.max(0, largestBend - T.quietened * recentBend) / BEND_PER_SIGMA;
}

/** It is normally too noisy to repeat itself as often as it just has. */
export function isStuck({ noisy, dithered, run }: Readonly<Signal>): boolean {
  return noisy ? run >= T.noisyRun : dithered && run >= T.ditheredRun;
}

function learnStep(signal: Signal, step: number): void {
  const size = Math.abs(step);
  const seen = signal.count - 2;
  const share = 1 / Math.min(seen, T.memory);
  const bend = Math.abs(step - signal.step);
  const settled = signal.count > T.noisyRun && signal.bend > 0;
  const turned = Number(step * signal.lastChange < 0 && size > T.oneQuantum * signal.quantum);
  signal.bend += share * ((settled ? Math.min(bend, T.bendClip * signal.bend) : bend) - signal.bend);
  signal.recentBend += (bend - signal.recentBend) / Math.min(seen, T.shortMemory);
  if (seen > 2 * T.shortMemory) signal.largestBend = Math.max(signal.largestBend, signal.bend);
  signal.repeats += share * (Number(step === 0) - signal.repeats);
  signal.turns += share * (turned - signal.turns);
  signal.rareTurns += (turned - signal.rareTurns) / Math.min(seen, T.longMemory);
  if (step === 0) return;
  signal.lastChange = step;
  signal.repeatsBefore = signal.repeats;
  signal.quantum = Math.min(signal.quantum, size);
  const usual = signal.usualStep;
  signal.usualStep = Number.isNaN(usual) ? size : usual + (size - usual) / T.shortMemory;
  signal.leastSteps += share * (Number(size < T.oneQuantum * signal.quantum) - signal.leastSteps);
  signal.noisy = signal.turns > T.noisyTurns && signal.count > 2 * T.noisyRun;
  signal.dithered =
    signal.noisy || (seen > T.memory && signal.rareTurns > T.ditheredTurns && signal.repeats < T.ditheredRepeats);
}
