import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvRow } from '../../adapters/recording/csv-writer.ts';
import { readingsOf, TRUTH_HEADER, truthRow } from '../../simulators/recording.ts';
import { runLine, setUp } from './trial.ts';

/** Runs one trial, and writes it for `slurrywatch replay` with the very readings that its monitor was given. */
export function dumpTrial(folder, job) {
  const { line, yaml, traits, options, simulation } = setUp(job.number, job.seed);
  const recording = [['time', ...line.sensors.map(({ tag }) => tag)]];
  const truths = [TRUTH_HEADER];
  const result = runLine(job, (scans, truth) => {
    for (const scan of scans) recording.push([new Date(scan.time).toISOString(), ...readingsOf(line, scan)]);
    truths.push(truthRow(line, scans.at(-1).time, truth));
  });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'config.yaml'), yaml);
  writeFileSync(join(folder, 'recording.csv'), recording.map((row) => csvRow(row)).join(''));
  writeFileSync(join(folder, 'truth.csv'), truths.map((row) => csvRow(row)).join(''));
  writeFileSync(
    join(folder, 'plant.json'),
    JSON.stringify({ ...traits, ...options, normal: simulation.normal }, undefined, 2),
  );
  return result;
}
