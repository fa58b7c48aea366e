import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { WATCHDOG_MS } from '../../src/pipeline/clock/watchdog.ts';
import { configOf, drive } from '../support/driven-service.ts';
import { ALARMED, CYCLE, feedLine, readings, START } from '../support/feed.ts';
import { scratchFolder } from '../support/scratch.ts';
import { range } from '../support/stores.ts';

// The clock stands still, so that the watchdog and the upkeep act only when a test says so.
beforeEach(() => void vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] }));
afterEach(() => void vi.useRealTimers());

async function start(config, dataDir = scratchFolder()) {
  const run = await drive(config, dataDir);
  onTestFinished(() => run.stop());
  return run;
}

const statesOf = (run, line) =>
  run
    .stored()
    .events.filter(({ event }) => event?.line === line && event.kind === 'deposition-risk')
    .map(({ event }) => event.state);

describe('after kill -9', () => {
  const config = configOf([feedLine('a'), feedLine('b')]);
  const both = (from, to) => [...readings('a', from, to), ...readings('b', from, to)].sort((x, y) => x.time - y.time);

  it('stores what an uninterrupted run stores, whenever it came', async () => {
    const samples = both(0, CYCLE);
    const whole = await start(config);
    const crashes = [];
    // 175 samples end part-way through an instant.
    for (let at = 0; at < samples.length; at += 175) {
      const crash = (resendFrom) => crashes.push({ folder: whole.crashTo(scratchFolder()), resendFrom });
      // Journalled, but neither applied nor acknowledged: the broker sends it again.
      await whole.send(samples.slice(at, at + 175), () => crash(at));
      if (at % 3 === 0) whole.service.upkeep();
      crash(at + 175);
    }
    const expected = whole.stored();
    expect(statesOf(whole, 'b')).toEqual(['raised', 'cleared']);
    for (const { folder, resendFrom } of crashes) {
      const resumed = await start(config, folder);
      await resumed.send(samples.slice(resendFrom));
      const { metrics, events } = resumed.stored();
      for (const line of ['a', 'b']) {
        expect(metrics.filter((it) => it.line === line)).toEqual(expected.metrics.filter((it) => it.line === line));
        expect(events.filter((it) => it.event.line === line)).toEqual(
          expected.events.filter((it) => it.event.line === line),
        );
      }
      await resumed.stop();
    }
  });

  it('raises no alarm again under a changed config, and keeps what an operator did', async () => {
    const first = await start(config);
    await first.send(both(0, ALARMED));
    const { id } = first.service.alarms().find(({ line }) => line === 'a');
    const action = { id, verb: 'acknowledge', user: 'ana', time: Date.now() };
    const outcomes = await Promise.all([first.service.act(action), first.service.act({ ...action, id: 'none' })]);
    expect(outcomes).toMatchObject([{ done: true }, { done: false, cause: 'unknown' }]);
    await first.send(both(ALARMED, ALARMED + 10));

    const changed = feedLine('a');
    changed.sensors.reverse();
    const settings = { alarms: { depositionRisk: { margin: '12 %' } } };
    const second = await start(configOf([feedLine('new'), changed], settings), first.crashTo(scratchFolder()));
    expect(second.service.alarms()).toMatchObject([{ id, status: 'acknowledged', lastAction: { user: 'ana' } }]);
    await second.send(readings('a', ALARMED + 10, 4 * CYCLE + 30));
    expect(statesOf(second, 'a').slice(0, 3)).toEqual(['raised', 'acknowledged', 'cleared']);
  });

  it.each([
    ['a pressure sensor less', (line) => line.sensors.splice(1, 1)],
    ['a flow meter less', (line) => line.sensors.splice(4, 1)],
    ['a sensor moved', (line) => (line.sensors[3].at = '100 m')],
    ['another pipe wall', (line) => (line.pipe.wallThickness = '12 mm')],
    ['no probe, and another lateness', (line) => Object.assign(line, { probes: [], lateness: '0 s' })],
  ])('goes on with %s, with no row missing or doubled and no alarm raised again', async (_, change) => {
    const first = await start(config);
    await first.send(readings('a', 0, ALARMED));
    await first.send(readings('a', ALARMED, ALARMED + 10));
    const changed = feedLine('a');
    change(changed);
    const second = await start(configOf([changed]), first.crashTo(scratchFolder()));
    await second.send(readings('a', ALARMED, 200).filter(({ tag }) => changed.sensors.some((it) => it.tag === tag)));
    const { metrics, events } = second.stored();
    expect(metrics.map(({ time }) => (time - START) / 5000)).toEqual(range(40));
    expect(events.filter(({ event }) => event.state === 'raised')).toHaveLength(1);
    expect(second.log.text).not.toMatch(/"level":[45]0/);
  });

  it('lets a line that was left out for a run go on from where it was', async () => {
    const whole = await start(config);
    await whole.send(both(0, 100));
    await whole.send(both(100, 120));
    const without = await start(configOf([feedLine('a')]), whole.crashTo(scratchFolder()));
    await without.send(readings('a', 120, CYCLE));
    const back = await start(config, without.crashTo(scratchFolder()));
    for (const run of [whole, back]) await run.send(readings('b', 120, CYCLE));
    const ofB = (run) => run.stored().metrics.filter(({ line }) => line === 'b');
    expect(ofB(back)).toEqual(ofB(whole));
    expect(statesOf(back, 'b')).toEqual(['raised', 'cleared']);
  });

  it('goes on monitoring, with its history, when a checkpoint cannot be read', async () => {
    const first = await start(config);
    await first.send(both(0, CYCLE));
    first.store.database.exec("UPDATE checkpoints SET body = x'00' WHERE line = 'a'");
    const second = await start(config, first.crashTo(scratchFolder()));
    await second.send(both(CYCLE, 2 * CYCLE));
    expect(statesOf(second, 'a')).toEqual(['raised', 'cleared', 'raised', 'cleared']);
    expect(second.log.text).toContain('checkpoint of line a cannot be read');
  });
});

describe('the live service', () => {
  const config = configOf([feedLine('a')]);

  it('acknowledges deliveries in order, after one commit for them all', async () => {
    const run = await start(config);
    const samples = readings('a', 0, 5);
    const seen = [];
    await Promise.all(
      samples.map((sample, at) =>
        run.send([sample], () => seen.push([at, run.store.health().counters.samples_journalled])),
      ),
    );
    expect(seen).toEqual(samples.map((_, at) => [at, samples.length]));
    expect(run.store.journal.end).toBe(1);
  });

  it('raises an alarm without waiting for its group, and has the samples on disk before anyone hears of it', async () => {
    const run = await start(config);
    const samples = readings('a', 0, ALARMED);
    let acknowledged = false;
    let crash;
    run.service.results.subscribe((results) => {
      if (results.some(({ type }) => type === 'alarm')) crash ??= run.crashTo(scratchFolder());
    });
    const sent = run.send(samples, () => (acknowledged = true));
    vi.advanceTimersByTime(WATCHDOG_MS);
    expect([crash !== undefined, acknowledged]).toEqual([true, false]);
    await sent;
    const resumed = await start(config, crash);
    expect([...resumed.store.journal.read(0, 1)][0].input.samples).toHaveLength(samples.length);
    expect(statesOf(resumed, 'a')).toEqual(['raised']);
  });

  it('journals what the clock notices, so that a silence alarm is not raised again', async () => {
    const run = await start(config);
    await run.send(readings('a', 0, 20));
    await vi.advanceTimersByTimeAsync(90_000);
    await vi.waitFor(() => expect(run.service.alarms()).not.toEqual([]));
    const resumed = await start(config, run.crashTo(scratchFolder()));
    expect(resumed.service.alarms()).toEqual(run.service.alarms());
    expect(resumed.stored()).toEqual(run.stored());
  });

  it.each([
    ['writes the instants that every sensor has reached', (samples) => samples, 20],
    ['keeps the lateness window open for sensors that send out of order', (samples) => samples.toReversed(), 15],
  ])('when it stops, %s', async (_, order, lastRow) => {
    const run = await start(config);
    await run.send(readings('a', 0, 19));
    await run.send(order(readings('a', 19, 21)));
    await run.service.stop();
    expect(run.stored().metrics.at(-1).time).toBe(START + 1000 * lastRow);
  });

  it('journals a lab result, so that a crash does not lose it', async () => {
    const run = await start(config);
    await run.send(readings('a', 0, 20));
    const sample = { time: START, results: { yieldStress: 2, plasticViscosity: 0.01 }, user: 'ana' };
    expect(await run.service.noteSample('a', sample)).toEqual({ done: true });
    const [resumed] = (await start(config, run.crashTo(scratchFolder()))).service.lines();
    expect(resumed.lab_results).toMatchObject([{ sampled_at: START, source: 'ana', yield_stress_pa: 2 }]);
  });

  it('keeps a reset on record', async () => {
    const run = await start(config);
    const reset = { line: 'a', what: 'friction', user: 'ana', reason: 'pigged', time: Date.now() };
    await run.send(readings('a', 0, 20));
    expect(await run.service.reset(reset)).toEqual({ done: true });
    expect((await start(config, run.crashTo(scratchFolder()))).service.history.resets('a')).toEqual([reset]);
  });
});
