import type { Command } from 'commander';
import { parseConcentration, type Concentration } from '../../config/concentration.ts';
import type { Config } from '../../config/config.ts';
import type { Measure } from '../../config/measures.ts';
import { byVolume } from '../../config/slurry-checks.ts';
import { parseQuantity } from '../../config/units.ts';
import { rangeFault } from '../alarms/messages/changes.ts';
import { Wording } from '../alarms/wording.ts';
import type { Changes } from '../forecast/outlook.ts';
import { InputError } from '../input-error.ts';
import type { Line } from '../physics/line.ts';
import { mixtureDensity } from '../physics/mixture.ts';
import type { MonitoredLine } from '../pipeline/monitor/monitored-line.ts';
import type { WhatIf } from '../pipeline/what-if/cases.ts';
import { flag, jsonFlag, quantityFlag } from './flags.ts';
import type { RecordedFlags } from './forecast-sources.ts';
import { print } from './models/print.ts';
import { addRecordingFlags } from './replay.ts';

interface Flags extends RecordedFlags {
  readonly config: string;
  readonly line?: string;
  readonly url?: string;
  readonly json?: boolean;
  readonly flow?: number;
  readonly feed?: number | Concentration;
  readonly yieldStress?: number;
  readonly outletPressure?: number;
  readonly water?: number;
  readonly stop?: number;
  readonly close?: string;
  readonly over?: number;
  readonly trip?: true | string;
  readonly duration?: number;
}

const FLOW: Measure = { kind: 'flow', possible: ['0 m3/s', '1000 m3/s'] };
const PRESSURE: Measure = { kind: 'pressure', possible: ['-101 kPa', '1 GPa'] };
const LONG: Measure = { kind: 'duration', possible: ['0 s', '30 d'] };
const SHORT: Measure = { kind: 'duration', possible: ['0 s', '1 d'] };

const EXAMPLES = `
With no recording it asks the running service. Where that has users, put a token in SLURRYWATCH_TOKEN.

Examples:
  slurrywatch forecast --config plant.yaml
  slurrywatch forecast --config plant.yaml --water 20min --flow 300m3/h
  slurrywatch forecast march.csv --config plant.yaml --at 2026-03-17T12:00 --stop 6h
  slurrywatch forecast march.csv --config plant.yaml --at 90min --close outlet --over 20s`;

export function register(program: Command): void {
  const command = program
    .command('forecast')
    .description('Say what will happen as the batches move, whether it is safe to stop, and what a change would do.')
    .argument('[recording...]', 'start from an instant of these files, and not from the running service')
    .requiredOption('--config <file>', 'the config file')
    .option('--line <id>', 'which line, if the config has several')
    .option('--at <time>', 'the instant of the recording, or a time from its start; its end by default')
    .option('--url <url>', "the running service's address; by default the config's")
    .addOption(jsonFlag())
    .optionsGroup('What if, over the next hours:')
    .addOption(quantityFlag('--flow <flow>', 'the flow were this', FLOW))
    .addOption(
      flag('--feed <density>', 'the feed were this, such as 1450kg/m3, 27% or 65%wt', (text) =>
        text.includes('%') ? parseConcentration(text) : parseQuantity(text, 'density'),
      ),
    )
    .addOption(quantityFlag('--yield-stress <stress>', "a paste's feed had this yield stress", PRESSURE))
    .addOption(quantityFlag('--outlet-pressure <pressure>', 'the outlet pressure were this', PRESSURE))
    .addOption(quantityFlag('--water <duration>', 'water went in for this long', LONG))
    .addOption(quantityFlag('--stop <duration>', 'the line stood for this long', LONG))
    .optionsGroup('What if, over the next minutes:')
    .option('--close <valve>', "a valve shut: inlet, outlet, a station's id, or a place such as 12km")
    .addOption(quantityFlag('--over <duration>', 'the time in which its flow falls to zero', SHORT))
    .option('--trip [id]', 'all pumps lost power, or this pump or station did')
    .addOption(
      quantityFlag('--duration <duration>', 'the time to simulate; ten round trips of a wave by default', SHORT),
    )
    .optionsGroup('Reading a recording:')
    .addHelpText('after', EXAMPLES)
    .action(run);
  addRecordingFlags(command);
}

async function run(recordings: string[], flags: Flags): Promise<void> {
  const live = recordings.length === 0;
  if (live && flags.at !== undefined)
    throw new InputError('--at needs a recording. Name one, or leave it out to ask the running service.');
  if (!live && flags.url !== undefined) throw new InputError('Give either a recording or --url.');
  const [{ loadConfig }, { onlyLine }, { fromRecording, fromService }, { outlookBlocks, surgeBlocks }] =
    await Promise.all([
      import('../../config/load.ts'),
      import('../../config/config.ts'),
      import('./forecast-sources.ts'),
      import('../../adapters/report/outlook.ts'),
    ]);
  const whole = loadConfig(flags.config);
  const line = onlyLine(whole, flags.line);
  const config: Config = { ...whole, lines: [line] };
  const asked = whatIfOf(line, flags);
  if (asked.type === 'slow') await checkRanges(line, asked.changes);
  const answer = await (live ? fromService(config, flags.url, asked) : fromRecording(config, recordings, flags, asked));
  print(flags.json, answer, 'stop' in answer ? outlookBlocks(line, answer) : surgeBlocks(line, answer));
}

async function checkRanges(line: MonitoredLine, changes: Changes): Promise<void> {
  const { changeRanges } = await import('../forecast/what-if.ts');
  const names = {
    flow_m3_s: '--flow',
    outlet_pressure_pa: '--outlet-pressure',
    ...(line.slurry.solids && { feed_density_kg_m3: '--feed' }),
    ...(line.slurry.paste && { feed_yield_stress_pa: '--yield-stress' }),
  };
  const fault = rangeFault(changes, changeRanges(line), names, new Wording(line, line.alarms.units));
  if (fault) throw new InputError(fault);
}

function whatIfOf(line: Line, flags: Flags): WhatIf {
  const { flow, feed, outletPressure, water, stop, close, over, trip, duration } = flags;
  if ((close ?? over ?? trip ?? duration) === undefined) {
    const feed_density_kg_m3 = typeof feed === 'object' ? densityOf(line, feed) : feed;
    const changes = {
      flow_m3_s: flow,
      feed_density_kg_m3,
      feed_yield_stress_pa: flags.yieldStress,
      outlet_pressure_pa: outletPressure,
    };
    return { type: 'slow', changes: { ...changes, water_batch_s: water, stop_s: stop } };
  }
  if ((flow ?? feed ?? flags.yieldStress ?? outletPressure ?? water ?? stop) !== undefined)
    throw new InputError('A closure or a trip starts from the line as it is. To start from another duty, use surge.');
  const isPlace = close !== undefined && /^[\d.]/.test(close) && !line.stations.some(({ id }) => id === close);
  const event = { close: isPlace ? parseQuantity(close, 'length') : close, over_s: over, duration_s: duration };
  return { type: 'surge', event: { ...event, trip: trip === true ? 'all' : trip } };
}

function densityOf({ slurry }: Line, given: Concentration): number {
  return mixtureDensity(slurry, slurry.solids ? byVolume(given, slurry.solids.density, slurry.carrierDensity) : 0);
}
