import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectAsync } from 'mqtt';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runCli } from '../support/cli.ts';
import { ALARMED, CYCLE, feedLine, publish, readings, tagsOf, writeConfig, writeRecording } from '../support/feed.ts';
import { startInfluxdb } from '../support/influxdb.ts';
import { startMosquitto } from '../support/mosquitto.ts';
import { until } from '../support/network.ts';
import { startPlc } from '../support/opcua-server.ts';
import { describeWith } from '../support/programs.ts';
import { startReceiver } from '../support/receiver.ts';
import { countAlarms, differences, influxRows, replayedRows } from '../support/replay-comparison.ts';
import { startService } from '../support/running-service.ts';
import { scratchFolder } from '../support/scratch.ts';

function run(config, ...args) {
  const service = startService(config, ...args);
  onTestFinished(() => service.stop('SIGKILL'));
  return service.ready();
}

describeWith(['mosquitto', 'influxd'], 'run, on real servers', () => {
  let broker, influx, gateway;
  beforeAll(async () => {
    [broker, influx] = await Promise.all([startMosquitto(), startInfluxdb()]);
    gateway = await connectAsync(broker.url);
  });
  afterAll(() => Promise.all([gateway.endAsync(true), broker.stop(), influx.stop()]));

  const replayed = (folder, config, samples) =>
    replayedRows(config, [writeRecording(join(folder, 'recording.csv'), samples)], join(folder, 'out'));

  async function expectInInflux(database, expected) {
    expect(countAlarms(expected)).toBeGreaterThan(0);
    await expect
      .poll(async () => differences(await influxRows(influx, database), expected).slice(0, 5), {
        timeout: 40_000,
        interval: 500,
      })
      .toEqual([]);
  }

  it('gives the same metrics and alarms through MQTT, through OPC UA and in a replay', async () => {
    const folder = scratchFolder();
    const plc = await startPlc({ tags: tagsOf('main') });
    onTestFinished(() => plc.stop());
    const viaMqtt = writeConfig(folder, 'mqtt', { broker, influx, lines: [feedLine('main')] });
    const viaOpcua = writeConfig(folder, 'opcua', { plc, influx, lines: [feedLine('main', 'plc')] });
    await Promise.all([run(viaMqtt), run(viaOpcua)]);
    await publish(gateway, readings('main', 0, CYCLE));
    for (let second = 0; second < CYCLE; second++) {
      for (const { tag, value, time } of readings('main', second, second + 1)) plc.set(tag, value, time);
      await sleep(5);
    }
    const expected = await replayed(folder, viaMqtt, readings('main', 0, CYCLE));
    await expectInInflux('mqtt', expected);
    await expectInInflux('opcua', expected);
  });

  it('gives from a fleet split over two instances what one instance gives', async () => {
    const folder = scratchFolder();
    const ids = ['a', 'b', 'c'];
    const fleet = { broker, influx, lines: ids.map((id) => feedLine(id)) };
    const whole = writeConfig(folder, 'whole', fleet);
    const [first, second] = ['first', 'second'].map((name) =>
      writeConfig(folder, name, { ...fleet, influx: { url: influx.url, database: 'split' } }),
    );
    const [, one, two] = await Promise.all([
      run(whole),
      run(first, '--line', 'a', '--line', 'c'),
      run(second, '--line', 'b'),
    ]);
    const samples = ids.flatMap((id) => readings(id, 0, CYCLE));
    await publish(gateway, samples);
    const expected = await replayed(folder, whole, samples);
    await expectInInflux('whole', expected);
    await expectInInflux('split', expected);
    const received = await Promise.all([one, two].map(async (it) => (await it.part('gateway')).counters.received));
    expect(received).toEqual([(2 * samples.length) / 3, samples.length / 3]);
  });

  it('keeps who acknowledged an alarm through kill -9, and tells InfluxDB and a webhook once', async () => {
    const receiver = await startReceiver();
    const config = writeConfig(scratchFolder(), 'acted', {
      broker,
      influx,
      lines: [feedLine('acted')],
      webhooks: [{ url: receiver.url }],
    });
    let service = await run(config);
    await publish(gateway, readings('acted', 0, ALARMED));
    const { id } = await until('the alarm', async () =>
      (await service.get('/api/alarms')).find(({ kind }) => kind === 'deposition-risk'),
    );
    expect((await fetch(`${service.url()}/api/alarms/${id}/acknowledge`, { method: 'POST' })).ok).toBe(true);
    await service.stop('SIGKILL');

    service = await run(config);
    expect(await service.get('/api/alarms')).toMatchObject([{ id, status: 'acknowledged' }]);
    for (const sink of ['influx', 'webhook-1'])
      await until(`${sink} to catch up`, async () => (await service.part(sink)).gauges.pending === 0);
    const stored = await influx.query('SELECT * FROM slurry_alarm', 'acted');
    expect(stored).toMatchObject([{ state: 'raised' }, { state: 'acknowledged', user: expect.any(String) }]);
    const posted = new Map(
      receiver.requests.map(({ headers, body }) => [headers['idempotency-key'], JSON.parse(body).state]),
    );
    expect([...posted.values()]).toEqual(['raised', 'acknowledged']);
  });

  it('resumes after SIGTERM under load, and exports meanwhile what replays to the same results', async () => {
    const folder = scratchFolder();
    const config = writeConfig(folder, 'resumed', { broker, influx, lines: [feedLine('resumed')] });
    const samples = readings('resumed', 0, 4 * CYCLE);
    const service = await run(config);
    await publish(gateway, samples.slice(0, 1000));
    const repeated = samples.slice(990, 1000).map((sample) => ({ ...sample, value: 1 }));
    const late = { ...samples[0], time: samples[0].time + 500, value: 1 };
    const rest = publish(gateway, [...repeated, late, ...samples.slice(1000)]);
    expect(await service.stop()).toBe(0);
    await rest;
    await run(config);
    const expected = await replayed(folder, config, samples);
    await expectInInflux('resumed', expected);

    const exported = join(folder, 'exported.csv');
    expect(await runCli(['export', '--config', config, '--out', exported])).toMatchObject({ status: 0 });
    expect(differences(await replayedRows(config, [exported], join(folder, 'again')), expected)).toEqual([]);
  });
});

describe('run', () => {
  const refusal = async (settings, ...args) => {
    const config = writeConfig(scratchFolder(), 'plant', { lines: [feedLine('main')], ...settings });
    const { status, stderr } = await runCli(['run', '--config', config, ...args]);
    expect(status).toBe(2);
    return stderr;
  };

  it('names a sensor that has no address', async () => {
    const line = feedLine('main');
    Object.assign(line.sensors[1], { source: undefined, address: undefined });
    expect(await refusal({ lines: [line] })).toMatch(/sensors\[1\]\.address: is missing/);
  });

  it('names a line that the config lacks', async () => {
    expect(await refusal({}, '--line', 'mian')).toMatch(/no line "mian".*main/);
  });

  it('names a log level that does not exist', async () => {
    const config = writeConfig(scratchFolder(), 'plant', { lines: [feedLine('main')] });
    const { status, stderr } = await runCli(['run', '--config', config], { env: { SLURRYWATCH_LOG: 'loud' } });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/SLURRYWATCH_LOG is "loud".*debug/)]);
  });

  it('names a port that is in use', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close());
    expect(await refusal({ http: { port: server.address().port } })).toMatch(/in use.*http\.port/);
  });

  it('refuses a second instance, and ends on SIGTERM although InfluxDB never answers', async () => {
    const influx = await startReceiver(() => undefined);
    const config = writeConfig(scratchFolder(), 'plant', { influx, lines: [feedLine('main')] });
    const service = startService(config);
    onTestFinished(() => service.stop('SIGKILL'));
    await until('the service', () => service.url());
    const second = await runCli(['run', '--config', config]);
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('in use by another slurrywatch') });
    expect(await service.stop()).toBe(0);
  });
});
