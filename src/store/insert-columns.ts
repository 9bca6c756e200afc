import type { Connection } from './connection.js';
import { rowKey } from './keys.js';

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
  { firstPosition, size }: { firstPosition: number; size: number },
  columns: readonly ColumnValues[],
): void {
  const names = ['key', ...columns.map((column) => column.name)];
  const statementFor = (rows: number) =>
    db.prepared(`${table} ${rows} ${names}`, () => {
      const row = Object.fromEntries(names.map((name) => [name, 0]));
      return db.query.insertInto(table).orFail().values(new Array(rows).fill(row)).compile().sql;
    });

  const width = names.length;
  const firstKey = rowKey(ownerId, firstPosition);
  for (let done = 0, rows = ROWS_PER_STATEMENT; rows >= 1; rows /= 8) {
    if (size - done < rows) continue;
    const statement = statementFor(rows);
    const parameters = new Array<number | string | null>(rows * width).fill(null);
    for (; size - done >= rows; done += rows) {
      for (let row = 0; row < rows; row++) parameters[row * width] = firstKey + done + row;
      for (let column = 1; column < width; column++) {
        const { values, blank, offset = 0, stride = 1 } = columns[column - 1]!;
        for (let row = 0; row < rows; row++) {
          const value = values[offset + (done + row) * stride]!;
          parameters[row * width + column] = value === blank ? null : value;
        }
      }
      // SQLite itself turns a NaN into NULL.
      statement.run(...parameters);
    }
  }
}
