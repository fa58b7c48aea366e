import { sigmaOfBend } from './signal.ts';

/**
 * A piston pump's pulsation, read at nearly a whole number of strokes, shows as a slow beat that successive readings
 * hardly differ by. It is measured as Allan's variance is: by the second differences of means over a longer time.
 */
export interface Beat {
  /** Of the block that is open. */
  seconds: number;
  integral: number;
  /** The means of the last two blocks, and how many second differences there have been. */
  last: number;
  before: number;
  count: number;
  /** Their usual size. */
  bend: number;
}

const T = {
  /** s in a block. Each finds beats of two to five times its length. Anything slower cannot be told from the process. */
  blocks: [60, 3 * 60],
  /** Blocks that the size is averaged over, and that it takes to know it. */
  memory: 30,
  leastBlocks: 5,
  /** A second difference this many times the usual one is the process moving, and counts for no more. */
  clip: 2.5,
};

/** One for each length of block. */
export function newBeats(): Beat[] {
  return T.blocks.map(() => ({ seconds: 0, integral: 0, last: NaN, before: NaN, count: 0, bend: 0 }));
}

/** Takes the mean reading over some seconds. */
export function followBeats(beats: readonly Beat[], reading: number, seconds: number): void {
  beats.forEach((beat, i) => {
    beat.seconds += seconds;
    beat.integral += reading * seconds;
    if (beat.seconds < T.blocks[i]) return;
    const mean = beat.integral / beat.seconds;
    const bend = Math.abs(mean - 2 * beat.last + beat.before);
    [beat.before, beat.last, beat.seconds, beat.integral] = [beat.last, mean, 0, 0];
    if (Number.isNaN(bend)) return;
    const most = (beat.count >= T.leastBlocks && T.clip * beat.bend) || Infinity;
    beat.bend += (Math.min(bend, most) - beat.bend) / Math.min(++beat.count, T.memory);
  });
}

/** The variance of the beat. `whiteVariance` gives what white noise alone leaves in a mean over some seconds. */
export function beatVariance(beats: readonly Readonly<Beat>[], whiteVariance: (seconds: number) => number): number {
  const excess = ({ count, bend }: Beat, i: number): number =>
    count < T.leastBlocks ? 0 : sigmaOfBend(bend) ** 2 - whiteVariance(T.blocks[i]);
  return Math.max(0, ...beats.map(excess));
}
