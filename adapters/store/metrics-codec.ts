import type { Metrics } from '../../src/pipeline/output/results.ts';
import { TABLE_NAMES, TABLES } from '../../src/pipeline/output/tables.ts';
import type { Names } from './names.ts';
import { viewOf } from './sample-codec.ts';

const CELL_BYTES = 8;

type Cell = number | string | boolean | undefined;
type AnyRow = Readonly<Record<string, Cell>>;
type Column = readonly [name: string, type: string];
type Layout = readonly (readonly [table: string, columns: readonly Column[]])[];

const LAYOUT: Layout = TABLE_NAMES.map((table) => [
  table,
  Object.entries({ ...TABLES[table].keys, ...TABLES[table].fields }),
]);

export function packedBytes(rows: Metrics['rows']): number {
  const tables = rows as Readonly<Record<string, readonly AnyRow[]>>;
  return CELL_BYTES * LAYOUT.reduce((sum, [table, columns]) => sum + 1 + tables[table].length * columns.length, 1);
}

/**
 * Packs one line's rows at one instant into little-endian float64 cells: the name of the layout, and then for each
 * table its number of rows and their cells. Unknown is NaN, a boolean is 0 or 1, and a text is its name.
 */
export class MetricsCodec {
  private layoutId?: number;
  private readonly wordIds = new Map<string, number>();

  constructor(private readonly names: Names) {}

  pack({ rows }: Metrics): Buffer {
    const tables = rows as Readonly<Record<string, readonly AnyRow[]>>;
    const bytes = Buffer.allocUnsafe(packedBytes(rows));
    const view = viewOf(bytes);
    let at = 0;
    const put = (cell: number): void => view.setFloat64(CELL_BYTES * at++, cell, true);
    put((this.layoutId ??= this.names.idOf(LAYOUT)));
    for (const [table, columns] of LAYOUT) {
      put(tables[table].length);
      for (const row of tables[table]) for (const column of columns) put(this.numberFor(row[column[0]]));
    }
    return bytes;
  }

  /** With `only`, the other tables come back empty, which saves most of the work. */
  unpack(bytes: Uint8Array, only?: string): Metrics['rows'] {
    const view = viewOf(bytes);
    let at = 0;
    const take = (): number => view.getFloat64(CELL_BYTES * at++, true);
    const tables: Record<string, AnyRow[]> = {};
    for (const table of TABLE_NAMES) tables[table] = [];
    for (const [table, columns] of this.names.named(take()) as Layout) {
      const count = take();
      if (Object.hasOwn(tables, table) && (only ?? table) === table) {
        for (let row = 0; row < count; row++) tables[table].push(this.rowOf(columns, take));
      } else {
        at += count * columns.length;
      }
    }
    return tables as unknown as Metrics['rows'];
  }

  private numberFor(cell: Cell): number {
    if (typeof cell !== 'string') return Number(cell);
    let id = this.wordIds.get(cell);
    if (id === undefined) this.wordIds.set(cell, (id = this.names.idOf(cell)));
    return id;
  }

  private rowOf(columns: readonly Column[], take: () => number): AnyRow {
    const row: Record<string, Cell> = {};
    for (const [name, type] of columns) {
      const cell = take();
      if (Number.isNaN(cell)) continue;
      row[name] = type === 'number' ? cell : type === 'boolean' ? cell === 1 : (this.names.named(cell) as string);
    }
    return row;
  }
}
