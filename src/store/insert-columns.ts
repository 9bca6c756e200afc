import type { Connection } from './connection.js';
import { type Positions, rowKey } from './keys.js';

/** The values of one table column: `values[offset + row * stride]`, where NaN, or else `blank`, is NULL. */
export interface ColumnValues {
  readonly name: string;
  readonly values: ArrayLike<number | string>;
  readonly blank?: number;
  readonly offset?: number;
  readonly stride?: number;
}

/** Many rows a statement is several times faster than one. */
const ROWS_PER_STATEMENT = 64;

/** Inserts `size` rows under consecutive keys. */
export function insertColumns(
  db: Connection,
  table: 'policy' | 'reserve',
  ownerId: number,
  { firstPosition, size }: Positions,
  columns: readonly ColumnValues[],
): void {
  const firstKey = rowKey(ownerId, firstPosition);
  const keys = (count: number) => ({ name: 'key', values: new Float64Array(count).map((_, row) => firstKey + row) });
  const lastKey = db.get(db.query.selectFrom(table).select('key').orderBy('key', 'desc').limit(1))?.key ?? 0;
  // At the table's end SQLite numbers the rows after the first by itself, which is a third faster. Only an older run
  // that is being resumed lies elsewhere.
  const keyed = firstKey > lastKey ? 1 : size;
  insertRows(db, table, [keys(keyed), ...columns], 0, keyed);
  insertRows(db, table, columns, keyed, size);
}

function insertRows(
  db: Connection,
  table: 'policy' | 'reserve',
  columns: readonly ColumnValues[],
  from: number,
  to: number,
): void {
  const names = columns.map((column) => column.name);
  const width = names.length;
  for (let first = from, rows = ROWS_PER_STATEMENT; rows >= 1; rows /= 8) {
    if (to - first < rows) continue;
    const statement = db.prepared(`${table} ${rows} ${names}`, () => {
      const row = Object.fromEntries(names.map((name) => [name, 0]));
      return db.query.insertInto(table).orFail().values(new Array(rows).fill(row)).compile().sql;
    });
    const parameters = new Array<number | string | null>(rows * width).fill(null);
    for (; to - first >= rows; first += rows) {
      for (let column = 0; column < width; column++) {
        const { values, blank, offset = 0, stride = 1 } = columns[column]!;
        for (let row = 0; row < rows; row++) {
          const value = values[offset + (first + row) * stride]!;
          parameters[row * width + column] = value === blank ? null : value;
        }
      }
      // SQLite itself turns a NaN into NULL.
      statement.run(...parameters);
    }
  }
}
