import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { stringify } from 'yaml';
import { selectLines } from '../../config/config.ts';
import { loadConfig, parseConfig } from '../../config/load.ts';
import { DEFAULT_ALARM_SETTINGS } from '../../src/alarms/settings.ts';
import { InputError } from '../../src/input-error.ts';
import { scratchFolder } from '../support/scratch.ts';

const PIPE = { innerDiameter: '200 mm', wallThickness: '10 mm', roughness: '0.05 mm', maxPressure: '10 MPa' };
const LINE = {
  id: 'a',
  pipe: PIPE,
  profile: [
    ['0 km', '0 m'],
    ['10 km', '50 m'],
  ],
  slurry: { solidsDensity: '3000 kg/m3', d50: '100 um', concentration: '20 %', carrierDensity: '1000 kg/m3' },
};
const BROKER = { id: 'gw', type: 'mqtt', url: 'mqtt://127.0.0.1' };
const CURVE = {
  ratedSpeed: '600 rpm',
  impellerDiameter: '1 m',
  waterCurve: [
    ['0 m3/h', '50 m'],
    ['900 m3/h', '40 m'],
  ],
};
const pressure = (tag, at, more) => ({ tag, kind: 'pressure', at, unit: 'kPa', ...more });
const FLOW = { tag: 'F', kind: 'flow', at: '0 m', unit: 'm3/h' };

const textOf = (line, root) => stringify({ lines: [{ ...LINE, ...line }], ...root }, { aliasDuplicateObjects: false });
const load = (line, root, options) => parseConfig(textOf(line, root), '/plant/site.yaml', options);
const lineOf = (line, root) => load(line, root).lines[0];

function faultsOf(read) {
  try {
    read();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return 'no fault';
}

afterEach(() => vi.unstubAllEnvs());

describe('a line', () => {
  it('gets its defaults', () => {
    const config = load({ slurry: { concentration: '0 %' } });
    expect(config).toMatchObject({ timezone: 'UTC', dataDir: '/plant/data', units: 'metric' });
    const [line] = config.lines;
    expect(line).toMatchObject({
      length: 10_000,
      minPressure: 20_000,
      metricsEvery: 10,
      lateness: 2,
      friction: 'colebrook',
    });
    expect(line.deposition).toEqual({ kind: 'first-guess' });
    expect(line.alarms).toEqual(DEFAULT_ALARM_SETTINGS);
    expect(line.slurry.carrierDensity).toBeCloseTo(998.2, 1);
  });

  it('is covered by its sections, with the pipe between them', () => {
    const sections = [
      { from: '6 km', to: '8 km', material: 'hdpe', wallThickness: '20 mm' },
      { from: '0 m', to: '1 km', innerDiameter: '150 mm' },
    ];
    const built = lineOf({ sections }).sections;
    expect(built.map(({ from, to, diameter }) => [from, to, diameter])).toEqual([
      [0, 1000, 0.15],
      [1000, 6000, 0.2],
      [6000, 8000, 0.2],
      [8000, 10_000, 0.2],
    ]);
    expect(built[1].wallCompliance * 207e9).toBeCloseTo(20);
    expect(built[2].wallCompliance * 1.1e9).toBeCloseTo(10);
  });

  it('turns a concentration by weight into one by volume', () => {
    // 750 kg of solids fill 0.25 m³, and so do 250 kg of water.
    expect(lineOf({ slurry: { ...LINE.slurry, concentration: '75 %wt' } }).slurry.concentration).toBeCloseTo(0.5);
  });

  it('takes alarm settings from the line, then the top level, then the defaults', () => {
    const { alarms } = lineOf(
      { alarms: { leak: { delay: '1 min' } } },
      { units: 'us', alarms: { leak: { fraction: '2 %', delay: '5 s' } } },
    );
    expect(alarms).toEqual({ ...DEFAULT_ALARM_SETTINGS, units: 'us', leak: { fraction: 0.02, delay: 60 } });
  });

  it('lets every alarm setting be set', () => {
    const kinds = Object.entries(DEFAULT_ALARM_SETTINGS).filter(([, keys]) => typeof keys === 'object');
    const each = (valueOf) =>
      Object.fromEntries(
        kinds.map(([kind, keys]) => [kind, Object.fromEntries(Object.keys(keys).map((key) => [key, valueOf(key)]))]),
      );
    const isTime = (key) => ['delay', 'silence', 'planned', 'within'].includes(key);
    const { alarms } = lineOf({ alarms: each((key) => (isTime(key) ? '0.25 s' : '25 %')) });
    expect(alarms).toEqual({ units: 'metric', timezone: 'UTC', ...each(() => 0.25) });
  });

  it('finds a booster where a pump has both pressures at one place', () => {
    const sensors = [
      FLOW,
      pressure('S1', '0 m'),
      pressure('D1', '0 m'),
      pressure('S2', '4 km'),
      pressure('D2', '4000 m'),
    ];
    const pumps = [1, 2].map((n) => ({ id: `P${n}`, suction: `S${n}`, discharge: `D${n}`, flow: 'F', ...CURVE }));
    const line = lineOf({ sensors, pumps });
    expect(line.stations).toEqual([{ id: 'P2', kind: 'booster', at: 4000, losses: [] }]);
    expect(line.sensors.slice(1).map(({ at, side }) => [at, side])).toEqual([
      [undefined, undefined],
      [0, undefined],
      [4000, 'upstream'],
      [4000, 'downstream'],
    ]);
  });
});

describe('a sensor', () => {
  const si = ({ toSi }, reading) => toSi.gain * reading + toSi.offset;

  it.each([
    ['pressure', 'bara', 2, 98_675],
    ['density', 'SG', 1.5, 1500],
    ['density', '%', 25, 1500],
    ['flow', 'm/s', 1, Math.PI * 0.01],
  ])('of %s reads in %s', (kind, unit, reading, value) => {
    expect(si(lineOf({ sensors: [{ tag: 'X', kind, unit, at: '0 m' }] }).sensors[0], reading)).toBeCloseTo(value, 9);
  });

  it("that counts a piston pump's strokes is a flow meter", () => {
    const pumps = [{ id: 'P', type: 'piston', strokes: 'N', displacement: '50 L', volumetricEfficiency: '90 %' }];
    const [sensor] = lineOf({ sensors: [{ tag: 'N', kind: 'speed', unit: 'spm' }], pumps }).sensors;
    expect(sensor).toMatchObject({ kind: 'flow', at: 0 });
    expect(si(sensor, 60)).toBeCloseTo(0.045, 12);
  });

  it('is scaled from a current loop, within the limits of NAMUR NE 43', () => {
    const sensors = [pressure('P', '0 m', { address: 'p', range: ['0 bar', '160 bar'], scale: { raw: '4-20 mA' } })];
    const [{ scale, channel, source }] = load({ sensors }, { sources: [BROKER] }).bindings;
    expect([source, channel.sensor.range]).toEqual(['gw', { min: 0, max: 16e6 }]);
    expect(scale).toEqual({ gain: 1000, offset: -4000, min: 3.8, max: 20.5 });
  });

  it('keeps a tag that looks like a number as it was typed', () => {
    const text = textOf({ sensors: [pressure('TAG', '0 m')] }).replace('TAG', '007');
    expect(parseConfig(text, 'c.yaml').lines[0].sensors[0].tag).toBe('007');
  });

  it('names the Markdown fence of a config that was copied from a page', () => {
    const text = '```yaml\n' + textOf({}) + '```\n';
    expect(() => parseConfig(text, 'c.yaml')).toThrow(/^c.yaml:1: .*Delete the lines of backticks.$/);
  });
});

describe('faults', () => {
  it('are all told at once, each with its file, line, key and fix', () => {
    const text = `lines:
  - id: a
    pipe:
      innerDiamter: 200 mm
      wallThickness: 10
      roughness: 0.05 kPa
    profile: [[0 km, 0 m], [10 km, 50 m]]
    slurry: { concentration: 0 % }
    sensors:
      - { tag: P, kind: pressure, at: 12 km, unit: m3/h, colour: red }
      - { tag: P, kind: presure, at: 1 km, unit: kPa }
timezone: Mars/Olympus
`;
    const expected = [
      /^c.yaml:3: lines\[0\].pipe.maxPressure: is missing/,
      /^c.yaml:4: lines\[0\].pipe.innerDiamter: .*Did you mean "innerDiameter"/,
      /^c.yaml:5: lines\[0\].pipe.wallThickness: 10 has no unit/,
      /^c.yaml:6: lines\[0\].pipe.roughness: "kPa" is a unit of pressure, not of length.*mm/,
      /^c.yaml:10: lines\[0\].sensors\[0\].colour: is not a known key. Use one of: tag/,
      /^c.yaml:10: lines\[0\].sensors\[0\].at: 12 km is beyond the line's end at 10 km/,
      /^c.yaml:10: lines\[0\].sensors\[0\].unit: .*kPa/,
      /^c.yaml:11: lines\[0\].sensors\[1\].kind: .*Did you mean "pressure"/,
      /^c.yaml:11: lines\[0\].sensors\[1\].tag: "P" is used twice/,
      /^c.yaml:12: timezone: .*America\/Santiago/,
      /^10 faults/,
    ];
    expect(faultsOf(() => parseConfig(text, 'c.yaml')).split('\n')).toEqual(
      expected.map((line) => expect.stringMatching(line)),
    );
  });

  it.each([
    [
      {
        profile: [
          ['0 m', '0 m'],
          ['2 km', '0 m'],
          ['1 km', '0 m'],
        ],
      },
      /profile\[2\]: 1 km is not past/,
    ],
    [
      {
        profile: [
          ['0 m', '0 m'],
          ['2 m', '40 m'],
        ],
      },
      /more than the length of pipe/,
    ],
    [{ profile: [['0 m', '0 m'], ['2 km']] }, /profile\[1\]\[1\]: must be a length/],
    [{ pipe: { ...PIPE, wallThickness: undefined } }, /wallThickness: is missing.*waveSpeed/],
    [{ pipe: { ...PIPE, innerDiameter: '200 m' } }, /between 1 mm and 10 m/],
    [
      {
        sections: [
          { from: '1 km', to: '3 km' },
          { from: '2 km', to: '4 km' },
        ],
      },
      /sections\[1\]: overlaps/,
    ],
    [{ slurry: { concentration: '20 %' } }, /solidsDensity: is missing/],
    [{ slurry: { ...LINE.slurry, concentration: undefined } }, /concentration: is missing.*density sensor/],
    [{ slurry: { ...LINE.slurry, concentration: '70 %' } }, /write %wt/],
    [{ slurry: { ...LINE.slurry, yieldStress: '3 Pa' } }, /plasticViscosity: is missing/],
    [{ deposition: { model: 'wasp', velocity: '1 m/s' } }, /model and velocity. Keep one/],
    [{ deposition: { model: 'durant' } }, /Did you mean "durand"/],
    [{ deposition: { calibration: 'none.json' } }, /calibration: .*\/plant\/none.json/],
    [{ sensors: [pressure('P')] }, /at: is missing/],
    [{ sensors: [{ tag: 'S', kind: 'status' }] }, /role: is missing/],
    [{ sensors: [pressure('P', '0 m', { range: ['5 bar', '1 bar'] })] }, /low to high/],
    [{ sensors: [pressure('P', '0 m', { scale: { raw: [0, 4095] } })] }, /scale.to: is missing/],
    [{ sensors: [pressure('P', '0 m', { source: 'x', address: 'a' })] }, /"x" is not the id of a source/],
    [{ sensors: [pressure('P', '5 km')], stations: [{ id: 'c', kind: 'choke', at: '5 km' }] }, /side: is missing/],
    [
      { sensors: [FLOW, pressure('PT-1', '0 m')], pumps: [{ id: 'P', discharge: 'PT1', flow: 'F', ...CURVE }] },
      /Did you mean "PT-1"/,
    ],
    [{ pumps: [{ id: 'P', type: 'pistn' }] }, /type: "pistn" is not known. Did you mean "piston"/],
    [{ probes: [{ id: 'p', at: '-1 m' }] }, /before the inlet/],
  ])('include %j', (line, message) => {
    const faults = faultsOf(() => load(line));
    expect(faults).toMatch(message);
    expect(faults).toMatch(/\n1 fault in/);
  });

  it.each([
    ['lines:\n\t- id: a', /c.yaml:2: .*tab/],
    ['units: us\nunits: us', /c.yaml:2: .*"units" is given twice/],
    ['', /not a config/],
    ['version: 2', /newer slurrywatch/],
    ['lines: &a [*a]', /anchor/],
  ])('in the file %j are told', (text, message) => {
    expect(faultsOf(() => parseConfig(text, 'c.yaml'))).toMatch(message);
  });

  it.each(['*hunter2', '!hunter2 x', 'a,hunter2', '"hunter2', '[hunter2]', '@hunter2'])(
    'never quote the password %s',
    (password) => {
      const text = `${textOf()}sources:\n  - { id: gw, type: mqtt, url: "ftp://u:hunter2@h", username: u, password: ${password} }`;
      const faults = faultsOf(() => parseConfig(text, 'c.yaml'));
      expect(faults).toMatch(/^c.yaml/);
      expect(faults).not.toContain('hunter2');
    },
  );

  it('are all that comes of any value in any place', () => {
    const pumps = [{ id: 'P', discharge: 'D', flow: 'F', ...CURVE }];
    const sensors = [FLOW, pressure('D', '0 m', { address: 'd', range: ['0 bar', '9 bar'], scale: { raw: [0, 9] } })];
    const whole = JSON.stringify({
      lines: [{ ...LINE, sensors, pumps, sections: [{ from: '0 m', to: '1 m' }] }],
      sources: [BROKER],
    });
    const places = (value) =>
      value instanceof Object ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])]) : [];
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 1 }),
      fc.constantFrom(undefined, null, [], [null], {}, '0 m', 'piston'),
    );
    fc.assert(
      fc.property(fc.nat(), junk, (place, value) => {
        const root = JSON.parse(whole);
        const [holder, key] = places(root)[place % places(root).length];
        holder[key] = value;
        expect(faultsOf(() => parseConfig(JSON.stringify(root), 'c.yaml'))).toMatch(/^no fault$|^c.yaml:1: /);
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

describe('the environment', () => {
  const LIVE = `sources: [{ id: gw, type: mqtt, url: \${BROKER}, username: u, password: \${SECRET} }]\nhttp: { port: \${PORT:-81} }`;
  const text = textOf({ sensors: [{ ...FLOW, source: 'gw', address: 'f' }] }) + LIVE;

  it('fills in values, which stay values whatever they hold', () => {
    vi.stubEnv('BROKER', 'mqtt://127.0.0.1');
    vi.stubEnv('SECRET', 'a, b: "c" # ${PORT}');
    const config = parseConfig(text, 'c.yaml', { live: true });
    expect([config.sources[0].password, config.http.port]).toEqual(['a, b: "c" # ${PORT}', 81]);
  });

  it('must be set for live running, and need not be for a replay', () => {
    expect(faultsOf(() => parseConfig(text, 'c.yaml', { live: true }))).toMatch(
      /url: .*BROKER is not set.*\n.*SECRET is not set.*\n2 faults/,
    );
    expect(parseConfig(text, 'c.yaml').lines[0].sensors).toHaveLength(1);
  });
});

it('asks for sources and addresses only for live running', () => {
  expect(faultsOf(() => load({ sensors: [FLOW] }, {}, { live: true }))).toMatch(/sources: is missing/);
  expect(faultsOf(() => load({ sensors: [FLOW] }, { sources: [BROKER] }, { live: true }))).toMatch(
    /address: is missing/,
  );
  expect(load({ sensors: [FLOW] }, {}, { live: 'as-written' }).bindings).toEqual([]);
});

it('reads a file that Notepad saved as UTF-16', () => {
  const path = join(scratchFolder(), 'c.yaml');
  writeFileSync(path, `\ufeff${textOf({ id: 'línea' }).replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(loadConfig(path).lines[0].id).toBe('línea');
});

it('selects lines with the sources that they use', () => {
  const lines = ['a', 'b'].map((id) => ({ ...LINE, id, sensors: [{ ...FLOW, source: id, address: 'f' }] }));
  const config = load({}, { lines, sources: ['a', 'b'].map((id) => ({ ...BROKER, id })) });
  expect(selectLines(config, ['b'])).toMatchObject({
    lines: [{ id: 'b' }],
    sources: [{ id: 'b' }],
    bindings: [{ source: 'b' }],
  });
  expect(() => selectLines(config, ['bb'])).toThrow(/no line "bb". Did you mean "b"/);
});
