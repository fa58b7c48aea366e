import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const FOLDERS = [
  'physics',
  'units',
  'calibration',
  'forecast',
  'observer',
  'alarms',
  'pipeline',
  'commissioning',
  'cli',
  'console',
  'adapters',
  'config',
  'simulators',
];

/** What each folder may import. `types` may be imported only as types. docs/architecture.md gives the reasons. */
const DIRECTIONS = {
  'src/physics': { code: [] },
  'src/units': { code: ['physics'] },
  'src/calibration': { code: ['physics'] },
  'src/forecast': { code: ['physics'] },
  'src/observer': { code: ['physics', 'calibration', 'forecast'] },
  'src/alarms': { code: ['physics', 'units', 'forecast', 'observer'] },
  'src/pipeline': { code: ['physics', 'units', 'calibration', 'forecast', 'observer', 'alarms'] },
  'src/commissioning': { code: ['physics', 'config'], types: ['alarms', 'pipeline'] },
  'src/console': { code: ['units', 'alarms'], types: ['physics', 'forecast', 'pipeline', 'adapters'] },
  adapters: { code: ['units', 'alarms', 'pipeline', 'config'], types: ['physics', 'forecast'] },
  'adapters/{measurements,report}': {
    code: ['units', 'physics', 'calibration', 'forecast', 'alarms', 'pipeline', 'commissioning', 'config'],
  },
  config: { code: ['physics', 'units', 'forecast', 'alarms'], types: ['pipeline'] },
  simulators: { code: ['physics', 'units', 'config'], types: ['pipeline'] },
};

const importDirections = Object.entries(DIRECTIONS).map(([folder, { code, types = [] }]) => {
  const closed = FOLDERS.filter((name) => !folder.split('/').includes(name) && !code.includes(name));
  const patterns = closed.map((name) => ({
    regex: `^(\\.\\./)+(src/)?${name}/`,
    allowTypeImports: types.includes(name),
    message: `${folder} may not depend on ${name}.`,
  }));
  if (folder === 'simulators') {
    patterns.push({ regex: '/waterhammer/', message: 'The plant shares no solver code with the observer.' });
  }
  if (['src/alarms', 'src/pipeline'].includes(folder)) {
    // The monitor runs the observer and stores its state. Detectors, rows and views only read its estimate.
    const running = folder === 'src/pipeline' ? '|(frame|observer)\\.ts|state/|ahead/planned-stop' : '';
    patterns.push({
      regex: `/observer/(?!estimate/(estimate|knowledge)\\.ts${running})`,
      message: 'Only the Estimate may be read from the observer.',
    });
  }
  if (folder === 'src/console') {
    patterns.push({
      regex: '/alarms/(?!alarm\\.ts|wording\\.ts|messages/)',
      allowTypeImports: true,
      message: 'The console puts alarms into words, and does not detect them.',
    });
  }
  return { files: [`${folder}/**`], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'data', 'out', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{src,adapters,config,simulators}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.strictTypeChecked, tseslint.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'max-lines': ['error', { max: 300, skipComments: true, skipBlankLines: true }],
    },
  },
  // A number that can be tuned has a name at the top of its file, with its unit and reason.
  {
    files: ['src/observer/**/*.ts', 'src/alarms/{*,kinds/*}.ts'],
    ignores: ['src/alarms/{settings,wording}.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':function Literal[raw=/^\\d/]:not([raw=/^(0|0\\.5|1|2|3|4|60|1000)$/], TSLiteralType > *, Property > *)',
          message: 'Name this number at the top of the file, with its unit and reason.',
        },
      ],
    },
  },
  // Tests and benchmarks carry no type annotations, so they get the rules that need none.
  { files: ['{test,bench,scripts}/**/*.ts'], extends: [tseslint.configs.recommended] },
  importDirections,
);
