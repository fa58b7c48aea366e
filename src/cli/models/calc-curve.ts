import type { Command } from 'commander';
import type { Block } from '../../../adapters/page/document.ts';
import { usualRunning } from '../../../config/usual-running.ts';
import { Wording } from '../../alarms/wording.ts';
import { boreArea, sectionAt } from '../../physics/line.ts';
import { slurryModelOf } from '../../physics/settling/slurry-friction.ts';
import { kneeVelocity, settledFriction } from '../../physics/steady/j-curve.ts';
import { systemCurve } from '../../physics/steady/operating-point.ts';
import type { MonitoredLine } from '../../pipeline/monitor/monitored-line.ts';
import { jsonFlag, numberFlag, repeated } from '../flags.ts';
import { print } from './print.ts';
import { askedOf, runningFlags, type RunningFlags } from './running-flags.ts';

interface Flags extends RunningFlags {
  readonly config: string;
  readonly line?: string[];
  readonly grainFactor: number;
  readonly json?: boolean;
}

/** The speeds shown, as multiples of the deposit velocity. They lie closest together at the knee. */
const MULTIPLES = [0.7, 0.8, 0.9, 0.95, 0.98, 1, 1.05, 1.1, 1.2, 1.3, 1.4, 1.6, 1.8, 2];

/** In m/s: what those multiples are of, in a line with no solids. */
const SPEED_WITHOUT_KNEE = 1.5;

/** The length of the bar for the greatest friction, in characters. */
const BAR = 30;

export function registerCurve(calc: Command): void {
  const command = calc
    .command('curve')
    .description("A configured line's J-curve: friction against velocity, with the knee where a bed forms.")
    .requiredOption('--config <file>', 'the config file')
    .option('--line <id>', 'only this line; may be repeated', repeated);
  for (const option of runningFlags()) command.addOption(option);
  command
    .addOption(numberFlag('--grain-factor <number>', 'how many times coarser the solids are', [0.1, 10]).default(1))
    .addOption(jsonFlag())
    .addHelpText('after', '\nExample:\n  slurrywatch calc curve --config plant.yaml --concentration 45%wt')
    .action(calculate);
}

async function calculate(flags: Flags): Promise<void> {
  const [{ loadConfig }, { selectLines }] = await Promise.all([
    import('../../../config/load.ts'),
    import('../../../config/config.ts'),
  ]);
  const { lines } = selectLines(loadConfig(flags.config), flags.line ?? []);
  const curves = lines.map((line) => curveOf(line, flags));
  print(
    flags.json,
    { lines: curves },
    curves.flatMap((curve, i) => blocksOf(lines[i], curve)),
  );
}

interface Curve {
  readonly line: string;
  readonly model: string;
  readonly concentration: number;
  readonly diameter: number;
  /** Absent for a line with no solids. */
  readonly knee?: { readonly velocity: number; readonly flow: number };
  readonly points: readonly Record<
    'velocity' | 'flow' | 'gradient' | 'fluid' | 'solids' | 'bedFraction' | 'inletPressure',
    number
  >[];
}

/** Of the section in which solids settle first as the flow falls. */
function curveOf(line: MonitoredLine, flags: Flags): Curve {
  const usual = usualRunning(line, askedOf(line, flags));
  const contents = usual.contents.map((batch) => ({ ...batch, grainFactor: flags.grainFactor }));
  const section = sectionAt(line, usual.least?.at_m ?? 0);
  const area = boreArea(section.diameter);
  const knee = kneeVelocity(line, section, contents[0]);
  const speeds = MULTIPLES.map((multiple) => multiple * (knee || SPEED_WITHOUT_KNEE));
  const pressures = systemCurve(
    line,
    speeds.map((speed) => speed * area),
    { ...usual, contents },
  );
  return {
    line: line.id,
    model: slurryModelOf(line.slurry),
    concentration: usual.concentration,
    diameter: section.diameter,
    knee: knee > 0 ? { velocity: knee, flow: knee * area } : undefined,
    points: speeds.map((velocity, i) => {
      const friction = settledFriction(line, section, contents[0], velocity);
      return {
        velocity,
        flow: velocity * area,
        gradient: friction.fluid + friction.solids,
        ...friction,
        inletPressure: pressures[i],
      };
    }),
  };
}

function blocksOf(line: MonitoredLine, { model, concentration, diameter, knee, points }: Curve): Block[] {
  const say = new Wording(line, line.alarms.units);
  const most = Math.max(...points.map(({ gradient }) => gradient));
  const gradient = (value: number): string => say.amount('gradient', value);
  const settles = knee
    ? `The knee is at ${say.speed(knee.velocity)}, or ${say.flow(knee.flow)}. Under it a bed forms, whose friction is known only within a factor of two.`
    : 'With no solids there is no knee.';
  return [
    {
      type: 'table',
      title: `Line ${line.id}: ${say.percent(concentration)} solids by volume in level pipe of ${say.amount('bore', diameter, 4)}, by ${model}`,
      columns: ['Velocity', 'Flow', 'Friction', 'Of it, solids', 'Bed', 'Inlet pressure', ''],
      rows: points.map((point) => [
        say.speed(point.velocity),
        say.flow(point.flow),
        gradient(point.gradient),
        point.solids > 0 ? gradient(point.solids) : '',
        point.bedFraction > 0 ? say.percent(point.bedFraction) : '',
        say.pressure(point.inletPressure),
        '#'.repeat(Math.round((BAR * point.gradient) / most)) + (point.velocity === knee?.velocity ? ' knee' : ''),
      ]),
    },
    { type: 'paragraph', text: settles },
  ];
}
