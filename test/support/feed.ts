import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';

export const START = Date.UTC(2026, 2, 17, 12);
const LENGTH = 2000;
const BORE = 0.25;
const DENSITY = 1400;
const FRICTION = 0.015;

/** The flow sinks towards the deposit velocity and recovers once in this many seconds. */
export const CYCLE = 240;
/** By this second of a cycle the flow has stopped falling, so deposition-risk stands. */
export const ALARMED = 140;

/** Tag, kind, place in metres, unit, and the size of its noise. */
const SENSORS = [
  ['PT-1', 'pressure', 0, 'kPa', 1],
  ['PT-2', 'pressure', LENGTH / 2, 'kPa', 1],
  ['PT-3', 'pressure', LENGTH, 'kPa', 1],
  ['FT-1', 'flow', 0, 'm3/h', 0.5],
  ['FT-2', 'flow', LENGTH, 'm3/h', 0.5],
  ['DT-1', 'density', 0, 'kg/m3', 1],
];

export const tagsOf = (line) => SENSORS.map(([name]) => `${line}-${name}`);

/** A short level line whose sensors come from the source `gateway` (MQTT) or `plc` (OPC UA). */
export function feedLine(id, source = 'gateway') {
  const sensors = SENSORS.map(([name, kind, at, unit]) => {
    const tag = `${id}-${name}`;
    return {
      tag,
      kind,
      at: `${at} m`,
      unit,
      source,
      address: source === 'plc' ? `nsu=urn:plant;s=${tag}` : `plant/${tag}`,
    };
  });
  return {
    id,
    pipe: { innerDiameter: `${BORE} m`, wallThickness: '10 mm', roughness: '0.045 mm', maxPressure: '10 MPa' },
    profile: [
      ['0 m', '0 m'],
      [`${LENGTH} m`, '0 m'],
    ],
    slurry: { solidsDensity: '2650 kg/m3', d50: '150 um', temperature: '20 degC' },
    deposition: { velocity: '1.5 m/s' },
    sensors,
    probes: [{ id: 'quarter', at: `${LENGTH / 4} m` }],
  };
}

/**
 * A line's readings, one a second from each sensor: a rigid column of slurry, with noise that depends on nothing but
 * the tag and the second. Each cycle raises deposition-risk and clears it, and any stretch can be made on its own.
 */
export function readings(line, from, to) {
  const all = [];
  for (let second = from; second < to; second++) {
    const angle = (2 * Math.PI * second) / CYCLE;
    const velocity = 1.8 + 0.25 * Math.cos(angle);
    const acceleration = ((-0.25 * 2 * Math.PI) / CYCLE) * Math.sin(angle);
    const gradient = DENSITY * ((FRICTION * velocity ** 2) / (2 * BORE) + acceleration);
    for (const [name, kind, at, , noise] of SENSORS) {
      const tag = `${line}-${name}`;
      const exact = {
        pressure: 300 + (gradient * (LENGTH - at)) / 1000,
        flow: 900 * Math.PI * BORE ** 2 * velocity,
        density: DENSITY,
      }[kind];
      const value = Number((exact + noise * scatter(`${tag} ${second}`)).toFixed(2));
      all.push({ tag, time: START + 1000 * second, value });
    }
  }
  return all;
}

/** From -1 to 1. */
function scatter(text) {
  let hash = 0;
  for (const character of text) {
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash / 2 ** 31;
}

/** Writes a config with a data folder of its own, for those of the servers that are given, and returns its path. */
export function writeConfig(folder, name, { broker, plc, influx, ...settings }) {
  const sources = [
    { id: 'gateway', type: 'mqtt', url: broker?.url ?? 'mqtt://127.0.0.1:1' },
    ...(plc ? [{ id: 'plc', type: 'opcua', url: plc.url, security: 'none' }] : []),
  ];
  const config = {
    dataDir: `./${name}-data`,
    http: { port: 0 },
    influx: influx && { url: influx.url, database: influx.database ?? name },
    metrics: { every: '5 s' },
    sources,
    ...settings,
  };
  writeFileSync(join(folder, `${name}.yaml`), stringify(config));
  return join(folder, `${name}.yaml`);
}

export function writeRecording(path, samples) {
  const rows = samples.map(({ tag, time, value }) => `${new Date(time).toISOString()},${tag},${value}\n`);
  writeFileSync(path, `time,tag,value\n${rows.join('')}`);
  return path;
}

/** Resolves when the broker has acknowledged every reading. */
export function publish(client, samples) {
  return Promise.all(
    samples.map(({ tag, time, value }) =>
      client.publishAsync(`plant/${tag}`, JSON.stringify({ value, timestamp: time }), { qos: 1 }),
    ),
  );
}
