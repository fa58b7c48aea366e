import type { Logger } from 'pino';
import type { StorageConfig } from '../../config/schema/storage.ts';
import { messageOf } from '../../src/input-error.ts';
import type { Health } from '../../src/pipeline/service/health.ts';
import { channelsOf, type MonitoredLine } from '../../src/pipeline/monitor/monitored-line.ts';
import type { Metrics, Result } from '../../src/pipeline/output/results.ts';
import type { Backlog, Checkpoint, EventResult, Resumption, Store } from '../../src/pipeline/journal/store.ts';
import { Checkpoints } from './checkpoints.ts';
import { lockFolder, openDatabase } from './data-folder.ts';
import { failedWith, type Database } from './database.ts';
import { StoredHistory } from './history.ts';
import { SqliteJournal } from './journal.ts';
import { ResultLog } from './result-log.ts';
import { EVENTS_FORMAT, metricsFormat } from './result-formats.ts';
import { MetricsCodec, packedBytes } from './metrics-codec.ts';
import { Names } from './names.ts';
import { checkDisk, releaseReserve } from './reserve.ts';
import { SampleCodec } from './sample-codec.ts';
import { StoreCondition } from './store-condition.ts';
import { noneDropped, SPARE_BYTES, Trimmer } from './trimmer.ts';

/** Metrics are written at each upkeep, or sooner when this much has gathered. A row may take twice its size in pages. */
const BATCH_BYTES = SPARE_BYTES / 2;

interface StoreOptions {
  readonly dataDir: string;
  readonly lines: readonly MonitoredLine[];
  readonly storage: StorageConfig;
  readonly log: Logger;
}

/** The embedded store: the journal, the checkpoints and the results, in one SQLite file. */
export class SqliteStore implements Store {
  readonly journal: SqliteJournal;
  readonly history: StoredHistory;
  private readonly metrics: ResultLog<Metrics>;
  private readonly events: ResultLog<EventResult>;
  private readonly checkpoints: Checkpoints;
  private readonly trimmer: Trimmer;
  private batchBytes = 0;
  private flushFailed = false;
  /** The disk has refused a write since the last upkeep. */
  private refused = false;
  private closed = false;
  private fileBytes = 0;

  private constructor(
    private readonly options: StoreOptions,
    private readonly database: Database,
    private readonly names: Names,
    private readonly condition: StoreCondition,
    private readonly unlock: () => void,
  ) {
    const { lines, storage } = options;
    const codec = new MetricsCodec(names);
    const ids = lines.map(({ id }) => id);
    const samples = new SampleCodec(names, lines.flatMap(channelsOf));
    this.journal = new SqliteJournal(database, samples, (work) => this.write(work), condition.report);
    this.metrics = new ResultLog(database, metricsFormat(codec));
    this.events = new ResultLog(database, EVENTS_FORMAT);
    this.checkpoints = new Checkpoints(database, ids);
    this.trimmer = new Trimmer(database, storage);
    this.history = new StoredHistory(database, codec, lines, () => (this.closed ? undefined : this.metrics.unsaved));
  }

  /** Takes the data folder for this process. */
  static open(options: StoreOptions): SqliteStore {
    const unlock = lockFolder(options.dataDir);
    try {
      const condition = new StoreCondition(options.log);

      return openDatabase(options.dataDir, condition.report, (database) =>
        new SqliteStore(options, database, Names.load(database), condition, unlock).load(),
      );
    } catch (error) {
      unlock();
      throw error;
    }
  }

  get eldestLine(): string {
    return this.checkpoints.eldest;
  }

  resumptions(): Resumption[] {
    return this.checkpoints.resumptions(this.journal.end, this.condition.report);
  }

  holds({ line, time }: Metrics): boolean {
    try {
      return this.database.number('SELECT id FROM metrics WHERE line = ? AND time = ?', [line, time]) !== undefined;
    } catch (error) {
      this.condition.failed(messageOf(error));
      return false;
    }
  }

  keep(results: readonly Result[], checkpoints: readonly Checkpoint[]): void {
    for (const result of results) {
      if (result.type === 'metrics') {
        this.metrics.add(result.metrics);
        this.batchBytes += packedBytes(result.metrics.rows);
      } else this.events.add(result);
    }
    for (const checkpoint of checkpoints) this.checkpoints.add(checkpoint);
    // A disk that refuses is tried again at the next upkeep, not with every sample.
    if (this.flushFailed) this.metrics.limitMemory();
    else if (this.batchBytes >= BATCH_BYTES) this.upkeep(Date.now());
    else if (checkpoints.length > 0) this.flush();
  }

  upkeep(now: number): void {
    this.condition.setDiskFull(this.refused || !checkDisk(this.options.dataDir));
    this.refused = false;
    const bytesBefore = this.fileBytes;
    let dropped = noneDropped();
    const trimmed = this.write(() => {
      const spent = {
        journal: this.checkpoints.covered,
        metrics: this.metrics.delivered,
        events: this.events.delivered,
      };
      dropped = this.trimmer.trim(now, spent, this.condition.diskFull);
      this.metrics.noteDeletions();
      this.events.noteDeletions();
      this.fileBytes = this.trimmer.fileBytes;
    });
    if (trimmed) this.condition.countDropped(dropped);
    this.flush(now);
    // The file itself shrinks only when the log is folded into it.
    if (this.fileBytes < bytesBefore) this.foldLog('PASSIVE');
  }

  /** For a receiver that wants all that is stored. It may get the last second's rows again after a crash. */
  metricsBacklog(reader: string): Backlog<Metrics> {
    return this.metrics.backlog(reader, 'oldest');
  }

  /** Each step is saved at once, so that a crash repeats no event but the one under way. */
  eventsBacklog(reader: string, start: 'oldest' | 'newest'): Backlog<EventResult> {
    return this.events.backlog(reader, start, () => this.flush());
  }

  health(): Health {
    const { journal, metrics, events } = this.condition.dropped;
    return {
      id: 'store',
      role: 'store',
      type: 'sqlite',
      ...this.condition.verdict(!this.flushFailed),
      counters: {
        ...this.journal.counters,
        journal_entries_dropped: journal,
        metrics_dropped: metrics + this.metrics.dropped,
        alarms_dropped: events + this.events.dropped,
      },
      gauges: { disk_bytes: this.fileBytes, cap_bytes: this.options.storage.maxSize },
    };
  }

  close(): void {
    if (this.closed) return;
    this.flush();
    this.closed = true;
    this.foldLog('TRUNCATE');
    this.database.close();
    this.unlock();
  }

  private load(): this {
    this.journal.load();
    this.metrics.load();
    this.events.load();
    this.fileBytes = this.trimmer.fileBytes;
    this.write(() => this.checkpoints.leaveOthers(this.journal.end));

    return this;
  }

  private flush(now = Date.now()): void {
    const parts = [this.journal, this.metrics, this.events, this.checkpoints].filter((part) => part.dirty);
    if (parts.length === 0) return;
    this.batchBytes = 0;
    this.flushFailed = !this.write(() => parts.forEach((part) => part.write(now)));
    if (this.flushFailed) for (const log of [this.metrics, this.events]) log.limitMemory();
    else for (const part of parts) part.markSaved();
    // The journal alone may still fit. If not, its entries are not kept in memory.
    this.journal.commit();
  }

  /** Runs work in a transaction, and says whether it reached the disk. */
  private write(work: () => void): boolean {
    if (this.closed) return false;
    try {
      this.database.transaction(() => {
        work();
        this.names.write(this.database);
      });
      this.names.markSaved();
      return true;
    } catch (error) {
      if (failedWith(error, 'FULL', 'IOERR') && !this.refused) {
        this.refused = true;
        releaseReserve(this.options.dataDir);
        this.foldLog('PASSIVE');
        return this.write(work);
      }
      this.condition.failed(messageOf(error));
      return false;
    }
  }

  private foldLog(mode: 'PASSIVE' | 'TRUNCATE'): void {
    try {
      this.database.exec(`PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(${mode})`);
    } catch (error) {
      // The log is still whole, and is folded later.
      this.condition.failed(messageOf(error));
    }
  }
}
