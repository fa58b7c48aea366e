import { Option, type Command } from 'commander';
import type { Block } from '../../../adapters/page/document.ts';
import { outsideWords } from '../../../adapters/report/range-words.ts';
import { readDepositionCalibration } from '../../../config/calibration-file.ts';
import { conditionsIn, ranged, type DepositionConditions } from '../../physics/deposition/conditions.ts';
import type { GuessBasis } from '../../physics/deposition/first-guess.ts';
import {
  DEPOSITION_MODEL_NAMES,
  SETTLING_SLURRIES,
  DEPOSITION_MODELS,
  type DepositionModelName,
} from '../../physics/deposition/models.ts';
import { depositVelocity, type DepositionRule } from '../../physics/deposition/rule.ts';
import { jsonFlag } from '../flags.ts';
import { print } from './print.ts';
import { addSettlingFlags, slurryOf, type SettlingFlags } from './settling-flags.ts';

interface Flags extends SettlingFlags {
  readonly model?: DepositionModelName;
  readonly calibration?: string;
  readonly json?: boolean;
}

const BASIS_WORDS: Record<GuessBasis, string> = {
  'coarse-part': 'the median of wilson, durand and oroskar-turian for the grains over 75 um, with the fines as carrier',
  'iron-concentrate': 'from what Yang, Wang and Wu measured on iron concentrate',
  'fine-grains': "Thomas's floor for fine grains",
  'laminar-transition': 'the speed under which the flow turns laminar',
  paste: 'a yield stress that keeps the solids moving at any speed',
};

export function registerDeposition(calc: Command): void {
  addSettlingFlags(
    calc.command('deposition').description('The velocity under which solids settle, by one model or by all.'),
  )
    .addOption(new Option('--model <name>', 'only this model').choices(DEPOSITION_MODEL_NAMES))
    .addOption(new Option('--calibration <file>', 'only the upper bound of this calibration').conflicts('model'))
    .addOption(jsonFlag())
    .addHelpText(
      'after',
      '\nExample:\n  slurrywatch calc deposition --diameter 253mm --d50 147um --solids-density 4769kg/m3 --concentration 27.8%',
    )
    .action(calculate);
}

function calculate({ model, calibration, json, ...given }: Flags): void {
  const slurry = slurryOf(given);
  const conditions = conditionsIn(given.diameter, slurry, slurry.solids, slurry.concentration);
  const rule: DepositionRule | undefined =
    calibration === undefined ? model && { kind: 'model', model } : readDepositionCalibration(calibration);
  if (rule) byOneRule(rule, conditions, json);
  else sideBySide(conditions, json);
}

function byOneRule(rule: DepositionRule, conditions: DepositionConditions, json: boolean | undefined): void {
  const result = depositVelocity(rule, conditions);
  const outside = outsideOf(rule, conditions);
  const source = result.calibrated ? "the calibration's upper bound" : `${result.model}, uncalibrated`;
  const text = `Deposit velocity ${result.velocity.toFixed(3)} m/s (${source})${outside && `\nIt is ${outside}.`}`;
  print(json, result, [{ type: 'paragraph', text }]);
}

function outsideOf(rule: DepositionRule, conditions: DepositionConditions): string {
  if (rule.kind === 'model') return outsideWords(DEPOSITION_MODELS[rule.model].range, ranged(conditions));
  return rule.kind === 'calibration' ? outsideWords(rule.calibration.range, ranged(conditions)) : '';
}

function sideBySide(conditions: DepositionConditions, json: boolean | undefined): void {
  const rules = DEPOSITION_MODEL_NAMES.map((model): DepositionRule => ({ kind: 'model', model }));
  const models = rules.map((rule) => depositVelocity(rule, conditions));
  const guess = depositVelocity({ kind: 'first-guess' }, conditions);
  const { spread } = depositVelocity({ kind: 'ensemble' }, conditions);
  const blocks: Block[] = [
    {
      type: 'table',
      columns: ['Model', 'Deposit velocity', 'Range'],
      rows: models.map(({ model, velocity }, i) => [
        model,
        `${velocity.toFixed(3)} m/s`,
        outsideOf(rules[i], conditions) || rangeKnown(DEPOSITION_MODEL_NAMES[i]),
      ]),
    },
    {
      type: 'paragraph',
      text:
        `With no deposition in the config, a line starts from ${guess.velocity.toFixed(3)} m/s: ${BASIS_WORDS[guess.basis ?? 'coarse-part']}` +
        `${guess.inRange ? '' : ', outside its range'}.\n` +
        'The table takes all of the solids as d50 in the bare carrier. All are uncalibrated, and can be wrong by a factor of two. See "slurrywatch calibrate deposition".',
    },
  ];
  print(json, { ...guess, spread, models }, blocks);
}

function rangeKnown(model: DepositionModelName): string {
  return DEPOSITION_MODELS[model].range === SETTLING_SLURRIES ? 'no published range' : 'in range';
}
