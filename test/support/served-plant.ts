import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { hashPassword, hashToken } from '../../adapters/http/access/secrets.ts';
import { parseConfig } from '../../config/load.ts';
import { History } from '../../simulators/demo/history.ts';
import { Simulation } from '../../simulators/simulation.ts';
import { startLive } from '../../src/cli/live.ts';
import { scratchFolder } from './scratch.ts';

/** Names that must stay text wherever they go. */
export const MARKUP = '<img src=x onerror=alert(1)>';
export const FORMULA = '=1+1';

export const PASSWORD = 'correct horse';

const pressure = (tag, at) => ({ tag, kind: 'pressure', at, unit: 'kPa' });

const lineOf = (id, prefix, middleTag) => ({
  id,
  pipe: { innerDiameter: '250 mm', wallThickness: '10 mm', roughness: '0.05 mm', maxPressure: '4 MPa' },
  profile: [
    ['0 km', '100 m'],
    ['1.2 km', '106 m'],
    ['2.4 km', '102 m'],
  ],
  slurry: { solidsDensity: '2650 kg/m3', d50: '150 um', concentration: '20 %' },
  deposition: { velocity: '1.5 m/s' },
  sensors: [
    pressure(`${prefix}PT-1`, '0 km'),
    pressure(middleTag, '1.2 km'),
    pressure(`${prefix}PT-3`, '2.4 km'),
    { tag: `${prefix}FT-1`, kind: 'flow', at: '0 km', unit: 'm3/h' },
    { tag: `${prefix}FT-2`, kind: 'flow', at: '2.4 km', unit: 'm3/h' },
    { tag: `${prefix}DT-1`, kind: 'density', at: '0 km', unit: 'kg/m3' },
    { tag: `${prefix}ST-1`, kind: 'speed', unit: 'rpm' },
  ],
  probes: [{ id: 'bend', at: '1.8 km' }],
  pumps: [
    {
      id: 'P-1',
      discharge: `${prefix}PT-1`,
      flow: `${prefix}FT-1`,
      speed: `${prefix}ST-1`,
      ratedSpeed: '900 rpm',
      impellerDiameter: '800 mm',
      waterCurve: [
        ['0 m3/h', '90 m'],
        ['200 m3/h', '86 m'],
        ['400 m3/h', '76 m'],
        ['600 m3/h', '58 m'],
      ],
    },
  ],
});

/** An operator `ana`, a viewer `vic`, and the tokens `operator-token` and `viewer-token`. */
export async function withUsers() {
  const passwordHash = await hashPassword(PASSWORD);
  return {
    users: [
      { name: 'ana', role: 'operator', passwordHash },
      { name: 'vic', passwordHash },
    ],
    tokens: ['operator', 'viewer'].map((role) => ({
      name: `${role}-program`,
      role,
      tokenHash: hashToken(`${role}-token`),
    })),
  };
}

/**
 * The whole live service for one test, fed by two simulated lines, of which `run` plays the first. `runIntoAlarms`
 * leaves it with a deposition-risk, and a sensor-fault on its tag FORMULA.
 */
export async function servePlant({ http, recording, simulation, slurry, ...settings } = {}) {
  const lines = [lineOf(MARKUP, '', FORMULA), lineOf('return/2', 'R', 'RPT-2')];
  Object.assign(lines[0], { slurry: { ...lines[0].slurry, ...slurry } });
  const file = { lines, dataDir: scratchFolder(), http: { port: 0, ...http }, metrics: { every: '5 s' }, ...settings };
  const config = parseConfig(JSON.stringify(file), 'config/examples/plant.yaml');
  const source = new History();
  const live = await startLive(config, { log: pino({ level: 'silent' }), sources: [source], recording });
  onTestFinished(() => live.stop());
  const plants = config.lines.map((line) => new Simulation(line, simulation));
  const run = (seconds, plant = plants[0]) => source.deliver(plant, plant.elapsed + seconds);
  return {
    ...live,
    plants,
    run,
    async runIntoAlarms() {
      plants[0].schedule([
        { at: 30, set: 'flow', to: 1.04, of: 'deposit-flow', over: 60 },
        { at: 30, sensor: FORMULA, fault: 'out-of-range' },
      ]);
      await run(240);
      const find = (kind) => live.service.alarms().find((alarm) => alarm.kind === kind);
      return { risk: find('deposition-risk'), fault: find('sensor-fault') };
    },
    get: (path, headers) => call(live.url + path, { headers }),
    post: (path, body, headers) =>
      call(live.url + path, { method: 'POST', headers }, typeof body === 'object' ? JSON.stringify(body) : body),
  };
}

/** Unlike `fetch`, it sends any Host header, and adds none of its own. */
function call(url, options, body) {
  return new Promise((resolve, reject) => {
    const answered = async (response) => {
      const content = await text(response);
      const json = response.headers['content-type']?.includes('json') ? JSON.parse(content) : undefined;
      resolve({ status: response.statusCode, headers: response.headers, text: content, json });
    };
    request(url, { ...options, agent: false }, answered)
      .on('error', reject)
      .end(body);
  });
}
