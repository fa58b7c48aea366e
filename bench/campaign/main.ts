import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, Option, program } from 'commander';
import { writeBetweenMarks } from '../../scripts/marked-page.ts';
import { dumpTrial } from './dump.ts';
import { FAULTS } from './faults.ts';
import { FIRST_PASTE_LINE } from './paste-line.ts';
import { lineReport, summary } from './report.ts';
import { runLine, TRIAL_NAMES } from './trial.ts';

const PAGE = fileURLToPath(new URL('../../docs/validation.md', import.meta.url));

const options = program
  .name('npm run campaign --')
  .description('Measures detection and false alarms on random simulated lines, and prints each miss and false alarm.')
  .option('--lines <count>', 'how many lines; each 18 hold every kind', parseCount, 9)
  .option('--paste-lines <count>', 'how many paste lines come after those', parseCount, 2)
  .option(
    '--line <list>',
    `only these lines, such as 7 or 1-10,23; paste lines begin at ${FIRST_PASTE_LINE}`,
    parseLines,
  )
  .addOption(new Option('--trial <name...>', 'these trials (default: life)').choices([...TRIAL_NAMES, 'all']))
  .option(
    '--fault-lines <count>',
    'plant leaks, friction and sensor faults on only the first so many lines',
    parseCount,
  )
  .option('--hours <count>', "hours of each line's life, after its learning period", parseCount, 72)
  .option('--seed <number>', 'another set of lines', parseCount, 1)
  .option('--jobs <number>', 'lines run at once', parseCount, 1)
  .option('--dump <folder>', "write the first line's first trial as a config, a recording and the truth")
  .addOption(
    new Option('--write', 'run every trial, and put the tables into docs/validation.md').conflicts([
      'line',
      'trial',
      'dump',
    ]),
  )
  .parse()
  .opts();

const { seed, hours, jobs, trial = options.write ? ['all'] : ['life'] } = options;
const trials = trial.includes('all') ? TRIAL_NAMES : trial;
const numbers = options.line ?? [...counted(1, options.lines), ...counted(FIRST_PASTE_LINE, options.pasteLines)];
const dumpCommand = (number, name) =>
  `npm run campaign -- --seed ${seed} --line ${number} --trial ${name}${name === 'life' ? ` --hours ${hours}` : ''} --dump out`;

if (options.dump) {
  const result = dumpTrial(options.dump, { number: numbers[0], seed, trials: trials.slice(0, 1), hours });
  console.log(lineReport(result, () => `written to ${options.dump}`));
} else {
  const tables = summary(await runAll(), seed);
  console.log(`\n${tables}`);
  if (options.write) await writeBetweenMarks(PAGE, { campaign: tables });
}

async function runAll() {
  const queue = numbers.map((number, index) => {
    const withoutFaults = trials.filter((name) => !(name in FAULTS));
    return { number, seed, trials: index >= options.faultLines ? withoutFaults : trials, hours };
  });
  const done = [];
  const take = (result) => {
    console.log(lineReport(result, dumpCommand));
    done.push(result);
  };
  if (jobs === 1 || queue.length === 1) queue.forEach((job) => take(runLine(job)));
  else await Promise.all(Array.from({ length: jobs }, () => work(queue, take)));
  return done;
}

/** One more process that takes lines from the queue until it is empty. */
function work(queue, take) {
  return new Promise((resolve, reject) => {
    const worker = fork(fileURLToPath(new URL('worker.ts', import.meta.url)), { serialization: 'advanced' });
    const next = () => (queue.length > 0 ? worker.send(queue.shift()) : worker.disconnect());
    worker.on('message', take).on('message', next);
    worker.on('exit', (status) => (status === 0 ? resolve() : reject(new Error('A line failed'))));
    next();
  });
}

function counted(first, length) {
  return Array.from({ length }, (_, index) => first + index);
}

function parseCount(text) {
  if (!/^[1-9]\d{0,5}$/.test(text)) throw new InvalidArgumentError('Give whole numbers from 1 to 999999.');
  return Number(text);
}

function parseLines(text) {
  return text.split(',').flatMap((part) => {
    const [first, last] = [part.split('-')[0], part.split('-').at(-1)].map(parseCount).sort((a, b) => a - b);
    return counted(first, last - first + 1);
  });
}
