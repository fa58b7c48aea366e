import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { InputError, messageOf } from '../../src/input-error.ts';
import type { Line } from '../../src/physics/line.ts';
import { Simulation } from '../simulation.ts';
import { DEMO_SCAN, DEPOSIT_VELOCITY, HEAD_START, OUTLET_PRESSURE, STORY } from './story.ts';

const FILE = 'demo-plant.bin';
/** Raise it when the demo's line or the plant's state changes shape. */
const VERSION = 2;

/**
 * The plant as the last demo in this folder left it, or a new one. After a kill it repeats its last few scans exactly,
 * and the monitor drops them as duplicates.
 */
export function openPlant(line: Line, folder: string): Simulation {
  const start = 60_000 * Math.floor((Date.now() - HEAD_START * 1000) / 60_000);
  const plant = plantFrom(line, start);
  const file = join(folder, FILE);
  if (existsSync(file)) {
    const { version, state } = readSaved(file);
    if (version !== VERSION) return retraced(line, state[0] as Progress);
    plant.restore(state);
    return plant;
  }
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`Cannot keep the demo's data in ${folder}: ${messageOf(error)}`, { cause: error });
  }
  if (readdirSync(folder).length > 0) {
    throw new InputError(`${folder} holds files that are not the demo's. Give --data-dir a new or empty folder.`);
  }
  plant.schedule(STORY);
  savePlant(plant, folder);
  return plant;
}

/** The first part of a saved state, in every version. */
interface Progress {
  readonly start: number;
  readonly scans: number;
}

function plantFrom(line: Line, start: number): Simulation {
  return new Simulation(line, {
    laws: { bed: 'knee', depositVelocity: DEPOSIT_VELOCITY },
    waves: true,
    every: DEMO_SCAN,
    start,
    outletPressure: OUTLET_PRESSURE,
  });
}

/** An earlier release's plant has another shape, so a new one runs the story as far as that one had come. */
function retraced(line: Line, { start, scans }: Progress): Simulation {
  const plant = plantFrom(line, start);
  plant.schedule(STORY);
  for (let scan = 0; scan < scans; scan++) plant.scan();
  return plant;
}

export function savePlant(plant: Simulation, folder: string): void {
  const file = join(folder, FILE);
  writeFileSync(`${file}.new`, serialize({ version: VERSION, state: plant.save() }));
  renameSync(`${file}.new`, file);
}

function readSaved(file: string): { version: number; state: unknown[] } {
  let saved: { version: number; state: unknown[] } | undefined;
  try {
    saved = deserialize(readFileSync(file)) as typeof saved;
  } catch {
    // A damaged file gets the same answer as a foreign one.
  }
  if (saved && saved.version <= VERSION) return saved;
  throw new InputError(`${file} is damaged, or from another version of slurrywatch. Give --data-dir a new folder.`);
}
