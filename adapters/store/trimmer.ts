import type { StorageConfig } from '../../config/schema/storage.ts';
import { PAGE_BYTES, WAL_BYTES, type Database } from './database.ts';
import { RESERVE_BYTES } from './reserve.ts';

/** Rows deleted in one step: about 100 kB of metrics. */
const STEP_ROWS = 128;

/** The longest that one trim holds up the monitor. What is left waits for the next. */
const TRIM_MS = 25;

/** Free pages given back to the system at a time, after the cap was lowered. */
const SHRINK_PAGES = 256;

/** The room that a trim leaves under the cap. */
export const SPARE_BYTES = SHRINK_PAGES * PAGE_BYTES;

/** On a full disk the store keeps rows in this share of its file, and writes new rows in the rest. */
const FULL_DISK_SHARE = 0.9;

type Table = 'journal' | 'metrics' | 'events';

/** For each table, the last row that nothing waits for: no recovery, and no receiver. */
export type Spent = Readonly<Record<Table, number>>;

/** Rows deleted before their time, for want of space. `needed` counts those of them that were more than history. */
export type Dropped = Record<Table | 'needed', number>;

export const noneDropped = (): Dropped => ({ journal: 0, metrics: 0, events: 0, needed: 0 });

/** Decides what is deleted, by age and at the cap. Call its methods inside a transaction. */
export class Trimmer {
  constructor(
    private readonly database: Database,
    private readonly settings: StorageConfig,
  ) {}

  get fileBytes(): number {
    return (this.database.number('PRAGMA page_count') ?? 0) * PAGE_BYTES;
  }

  trim(now: number, spent: Spent, diskFull: boolean): Dropped {
    const allowed = Math.min(this.budget, diskFull ? FULL_DISK_SHARE * this.fileBytes : Infinity);
    const deadline = performance.now() + TRIM_MS;
    const dropped = noneDropped();
    while (this.usedBytes > allowed) {
      const victim = this.leastNeeded(spent);
      if (!victim) break;
      const rows = this.deleteOldest(victim.table, victim.through, Infinity);
      dropped[victim.table] += rows;
      if (victim.through === Infinity) dropped.needed += rows;
      if (performance.now() > deadline) break;
    }
    for (const table of ['journal', 'metrics', 'events'] as const) {
      const seconds = table === 'events' ? this.settings.alarmRetention : this.settings.retention;
      while (this.deleteOldest(table, spent[table], now - 1000 * seconds) > 0 && performance.now() < deadline);
    }
    const excess = Math.floor((this.fileBytes - this.budget) / PAGE_BYTES);
    if (excess > SHRINK_PAGES) this.database.exec(`PRAGMA incremental_vacuum(${SHRINK_PAGES})`);
    return dropped;
  }

  private get budget(): number {
    return this.settings.maxSize - RESERVE_BYTES - WAL_BYTES - SPARE_BYTES;
  }

  private get usedBytes(): number {
    return this.fileBytes - (this.database.number('PRAGMA freelist_count') ?? 0) * PAGE_BYTES;
  }

  /** First what is only history, oldest first; then metrics that InfluxDB has not had; then the rest; alarms last. */
  private leastNeeded(spent: Spent): { table: Table; through: number } | undefined {
    const journal = this.oldest('journal', spent.journal);
    const metrics = this.oldest('metrics', spent.metrics);
    if (journal < metrics) return { table: 'journal', through: spent.journal };
    if (metrics < Infinity) return { table: 'metrics', through: spent.metrics };
    const table = (['metrics', 'journal'] as const).find((name) => this.oldest(name, Infinity) < Infinity);
    if (table) return { table, through: Infinity };
    // Where checkpoints are what fills the store, deleting alarms would gain nothing.
    const alarmBytes = this.database.number('SELECT sum(length(body)) FROM events') ?? 0;
    return alarmBytes > this.budget / 2 ? { table: 'events', through: Infinity } : undefined;
  }

  /** When the table's first row was stored, or Infinity if it has none up to `through`. */
  private oldest(table: Table, through: number): number {
    return this.database.number(`SELECT stored FROM ${table} WHERE id <= ? ORDER BY id LIMIT 1`, [through]) ?? Infinity;
  }

  private deleteOldest(table: Table, through: number, storedBefore: number): number {
    if (this.oldest(table, through) >= storedBefore) return 0;
    return this.database.run(
      `DELETE FROM ${table} WHERE id <= min(?, (SELECT min(id) FROM ${table}) + ${STEP_ROWS - 1}) AND stored < ?`,
      [through, storedBefore],
    );
  }
}
