import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import Libsql from 'libsql';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/input-error.ts';
import { channelsOf } from '../../../src/pipeline/monitor/monitored-line.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { alarmAt, metricsAt, openStore, range, storedLine, T0 } from '../../support/stores.ts';

const DAY = 86_400_000;
const channels = channelsOf(storedLine());
const samplesAt = (time, count = 1) => ({
  type: 'samples',
  samples: range(count).map((value) => ({ channel: channels[0], time, value })),
});
const folderBytes = (folder) => readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
const withSpans = (count, second) =>
  metricsAt(second, { span: range(count).map((from_m) => ({ from_m, reynolds: second })) });
/** Just under 2 kB, so that two fit in a page. */
const bulky = (second) => withSpans(10, second);

function reopen(store, options) {
  store.close();
  return openStore({ dataDir: store.dataDir, ...options });
}

function tamper(dataDir, sql) {
  const database = new Libsql(join(dataDir, 'slurrywatch.db'));
  database.exec(sql);
  database.close();
}

describe('the journal', () => {
  it('gives back samples bit for bit, and commands, in order', () => {
    const { journal } = openStore();
    const sample = fc.record({
      channel: fc.constantFrom(...channels),
      time: fc.double({ min: -1e12, max: 4e12, noNaN: true }),
      value: fc.double(),
    });
    const input = fc.oneof(
      fc.record({ type: fc.constant('samples'), samples: fc.array(sample, { minLength: 1 }) }),
      fc.record({ type: fc.constant('release'), line: fc.string({ unit: 'binary' }), until: fc.nat() }),
    );
    fc.assert(
      fc.property(fc.array(input), (inputs) => {
        const before = journal.end;
        const entries = journal.append(inputs);
        journal.commit();
        expect([...journal.read(before, journal.end)]).toEqual(entries);
        expect(entries.map(({ input }) => input)).toEqual(inputs);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it('is read as far as it is whole', () => {
    const store = openStore();
    store.journal.append(range(3).map((time) => samplesAt(time)));
    store.journal.commit();
    store.database.exec("UPDATE journal SET body = x'ffffffff' WHERE id = 3");
    expect([...store.journal.read(0, 3)]).toHaveLength(2);
    expect(store.health().detail).toContain('journal cannot be read');
  });

  it('follows a sensor that moved in the list or changed its unit, and leaves out one that is gone', () => {
    const store = openStore();
    store.journal.append([
      { type: 'samples', samples: channels.map((channel) => ({ channel, time: T0, value: 250 })) },
    ]);
    const { journal } = reopen(store, { lines: [storedLine('main', ['PT-0', 'PT-9', ['PT-2', 1e5]])] });
    const [{ input }] = journal.read(0, journal.end);
    expect(input.samples).toMatchObject([{ channel: { index: 2, sensor: { tag: 'PT-2' } }, time: T0, value: 2.5 }]);
  });
});

describe('checkpoints', () => {
  it('copy the state when they are taken', () => {
    const store = openStore();
    const saved = { pressure: Float64Array.of(1, NaN) };
    store.keep([], [{ line: 'main', position: 7, saved }]);
    saved.pressure[0] = 2;
    const [resumption] = reopen(store).resumptions();
    expect(resumption).toEqual({ line: 'main', after: 7, through: 7, saved: { pressure: Float64Array.of(1, NaN) } });
  });

  it('wait, with their part of the journal, for a line that is left out', () => {
    const lines = [storedLine('main'), storedLine('spur')];
    let store = openStore({ lines });
    store.keep([], [{ line: 'spur', position: 0, saved: { learned: 1 } }]);
    store.journal.append(range(3).map((time) => samplesAt(time)));
    store = reopen(store, { lines: [lines[0]] });
    store.journal.append(range(5).map((time) => samplesAt(time)));
    expect(reopen(store, { lines }).resumptions()).toEqual([
      { line: 'spur', after: 0, through: 3, saved: { learned: 1 } },
    ]);
  });

  it('keep the eldest line, which names the instance, when a line is put before it', () => {
    const store = openStore();
    store.keep([], [{ line: 'main', position: 0, saved: {} }]);
    expect(reopen(store, { lines: [storedLine('added'), storedLine('main')] }).eldestLine).toBe('main');
  });

  it('report one that is damaged, and lose no history', () => {
    let store = openStore();
    store.keep([alarmAt(1)], [{ line: 'main', position: 0, saved: { learned: 1 } }]);
    store.close();
    tamper(store.dataDir, 'UPDATE checkpoints SET body = randomblob(length(body))');
    store = reopen(store);
    expect(store.resumptions()).toEqual([{ line: 'main', after: 0, through: 0 }]);
    expect(store.health()).toMatchObject({ state: 'degraded', detail: expect.stringMatching(/line main.*checksum/) });
    expect(store.history.alarmEvents({ limit: 9 })).toEqual([alarmAt(1).event]);
  });
});

describe('the data folder', () => {
  it('is refused to a second store until the first closes', () => {
    const store = openStore();
    expect(() => openStore({ dataDir: store.dataDir })).toThrow(/in use by another slurrywatch/);
    expect(reopen(store).health().state).toBe('ok');
  });

  it('names dataDir when it cannot be made', () => {
    const file = join(scratchFolder(), 'file');
    writeFileSync(file, '');
    expect(() => openStore({ dataDir: join(file, 'data') })).toThrow(/Cannot write to the data folder.*Set dataDir/);
  });

  it('refuses a newer format, and leaves it as it is', () => {
    const store = openStore();
    store.close();
    tamper(store.dataDir, 'PRAGMA user_version = 3');
    const before = readFileSync(join(store.dataDir, 'slurrywatch.db'));
    expect(() => reopen(store)).toThrow(InputError);
    expect(() => reopen(store)).toThrow(/format version 3.*up to version 2/);
    expect(readFileSync(join(store.dataDir, 'slurrywatch.db')).equals(before)).toBe(true);
  });

  it('sets a damaged file aside and goes on', () => {
    const dataDir = scratchFolder();
    const rubbish = 'not a database '.repeat(999);
    writeFileSync(join(dataDir, 'slurrywatch.db'), rubbish);
    const store = openStore({ dataDir });
    const aside = readdirSync(dataDir).find((name) => /damaged-\d+$/.test(name));
    expect(readFileSync(join(dataDir, aside), 'utf8')).toBe(rubbish);
    expect(store.health()).toMatchObject({ state: 'degraded', detail: expect.stringContaining(aside) });
    store.keep([alarmAt(1)], []);
    expect(reopen(store).history.alarmEvents({ limit: 9 })).toHaveLength(1);
  });
});

describe('a backlog', () => {
  it('gives what was kept, from disk or memory, and resumes after a restart', () => {
    const rows = {
      line: [{ velocity_m_s: 1 / 3, state: 'running', degraded: false, deposition_in_range: true }],
      sensor: [{ tag: 'a "b"\0', measured: -0.5 }, { tag: 'PT-2' }],
    };
    const results = range(5).map((second) => metricsAt(second + 0.0005, rows));
    let store = openStore();
    const backlog = store.metricsBacklog('reader');
    store.keep(results, []);
    backlog.next(4);
    const next = backlog.next(2);
    expect(next.items).toEqual(results.slice(0, 2).map(({ metrics }) => metrics));
    next.done();
    store = reopen(store);
    expect(store.metricsBacklog('reader').next(9).items).toEqual(results.slice(2).map(({ metrics }) => metrics));
    expect(store.metricsBacklog('newcomer').waiting).toBe(5);
  });
});

describe('the cap', () => {
  it('holds, takes the oldest metrics and no alarm, and counts the loss', () => {
    const store = openStore({ storage: { maxSize: '16 MB' } });
    const backlog = store.metricsBacklog('away');
    store.keep([alarmAt(0)], []);
    let most = 0;
    for (const second of range(20_000)) {
      store.keep([bulky(second)], []);
      if (second % 100 === 0) most = Math.max(most, folderBytes(store.dataDir));
    }
    expect(most).toBeLessThanOrEqual(16e6);
    expect(backlog.waiting).toBeGreaterThan(3000);
    expect(backlog.waiting + backlog.lost).toBe(20_000);
    expect(backlog.next(1).items[0].time).toBe(T0 + 1000 * backlog.lost);
    expect(store.health().counters).toMatchObject({ metrics_dropped: backlog.lost, alarms_dropped: 0 });
    expect(store.history.alarmEvents({ limit: 9 })).toHaveLength(1);
    expect(store.log.text).toContain('size limit');
    expect(store.health()).toMatchObject({ state: 'degraded', detail: expect.stringContaining('not yet sent') });
  });

  it.each([12, 60])('holds with the larger rows of %d spans', (spans) => {
    const store = openStore({ storage: { maxSize: '16 MB' } });
    let most = 0;
    for (const second of range(5000)) {
      store.keep([withSpans(spans, second)], []);
      if (second % 50 === 0) most = Math.max(most, folderBytes(store.dataDir));
    }
    expect(most).toBeLessThanOrEqual(16e6);
  });

  it('takes old samples before metrics that InfluxDB has not had', () => {
    const store = openStore({ storage: { maxSize: '16 MB' } });
    const backlog = store.metricsBacklog('away');
    store.keep(range(1000).map(bulky), []);
    for (const time of range(30)) {
      store.journal.append(range(100).map(() => samplesAt(time, 150)));
      store.keep([], [{ line: 'main', position: store.journal.end, saved: {} }]);
      store.upkeep(Date.now());
    }
    expect(store.health().counters.journal_entries_dropped).toBeGreaterThan(0);
    expect(backlog).toMatchObject({ waiting: 1000, lost: 0 });
    expect(store.health().state).toBe('ok');
  });

  it('gives space back when it is lowered', () => {
    let store = openStore();
    for (const second of range(15_000)) store.keep([bulky(second)], []);
    store = reopen(store, { storage: { maxSize: '16 MB' } });
    expect(folderBytes(store.dataDir)).toBeGreaterThan(20e6);
    for (let turn = 0; turn < 200; turn++) store.upkeep(Date.now());
    expect(folderBytes(store.dataDir)).toBeLessThanOrEqual(16e6);
  });
});

describe('retention', () => {
  it('goes by when a row was stored, and spares what a recovery or a receiver still needs', () => {
    const store = openStore({ storage: { retention: '7 d', alarmRetention: '30 d' } });
    const backlog = store.metricsBacklog('slow');
    store.journal.append(range(3).map((time) => samplesAt(time)));
    store.keep([metricsAt(1), metricsAt(2), alarmAt(1)], [{ line: 'main', position: 2, saved: {} }]);
    backlog.next(1).done();
    const left = () => ({
      journal: [...store.journal.read(0, 3)].map(({ position }) => position),
      metrics: [1, 2].filter((second) => store.holds(metricsAt(second).metrics)),
      alarms: store.history.alarmEvents({ limit: 9 }).length,
    });
    store.upkeep(Date.now() + 6 * DAY);
    expect(left()).toEqual({ journal: [1, 2, 3], metrics: [1, 2], alarms: 1 });
    store.upkeep(Date.now() + 8 * DAY);
    expect(left()).toEqual({ journal: [3], metrics: [2], alarms: 1 });
    store.upkeep(Date.now() + 31 * DAY);
    expect(left().alarms).toBe(0);
  });
});
