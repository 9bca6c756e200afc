import { CadanganError } from '../common/errors.js';
import {
  BLANK,
  blankColumns,
  DECIMAL_FIELDS,
  INTEGER_FIELDS,
  type PolicyBatch,
  packIds,
  unpackIds,
} from '../input/portfolio/batch.js';
import type { Connection } from './connection.js';
import { type ColumnValues, insertColumns } from './insert-columns.js';
import { keyIn, positionOf, rowKey, type Shard } from './keys.js';
import { POLICY_COLUMNS } from './schema.js';

const FIELDS = [...INTEGER_FIELDS, ...DECIMAL_FIELDS];

/** Stores a batch as the portfolio's next shard. */
export function insertPolicies(db: Connection, portfolioId: number, shard: Shard, batch: PolicyBatch): void {
  db.transaction(() => {
    const { number, file, firstPosition, size } = shard;
    db.run(
      db.query
        .insertInto('shard')
        .values({ portfolio_id: portfolioId, number, file, first_position: firstPosition, size }),
    );

    const codes = batch.productNames.map((name) => productCode(db, name));
    const stored = { ...batch, product: batch.product.map((index) => (index === BLANK ? BLANK : codes[index]!)) };
    const columns: ColumnValues[] = [{ name: 'policy_id', values: unpackIds(batch.ids) }];
    for (const field of FIELDS) {
      // Binding values is most of the cost, so a column that holds only its default is left out.
      const values = stored[field];
      if (differsFrom(values, field === 'faultBits' ? 0 : BLANK))
        columns.push({ name: POLICY_COLUMNS[field], values, blank: BLANK });
    }
    insertColumns(db, 'policy', portfolioId, shard, columns);

    for (const { row, column, value, reason } of batch.faults) {
      db.run(
        db.query
          .insertInto('policy_fault')
          .values({ key: rowKey(portfolioId, firstPosition + row), column_name: column, value, reason }),
      );
    }
  });
}

function differsFrom(values: Int32Array | Float64Array, usual: number): boolean {
  for (let row = 0; row < values.length; row++) {
    if (values[row] !== usual && !Number.isNaN(values[row])) return true;
  }
  return false;
}

function productCode(db: Connection, name: string): number {
  const known = db.get(db.query.selectFrom('product_code').select('id').where('name', '=', name));
  return (known ?? db.get(db.query.insertInto('product_code').values({ name }).returning('id'))!).id;
}

/** The rows of a shard, or of any part of one, as they were read. */
export function loadPolicies(db: Connection, portfolioId: number, shard: Omit<Shard, 'number'>): PolicyBatch {
  const rows = db.arrays<[string, ...(number | null)[]]>(
    db.query
      .selectFrom('policy')
      .select(['policy_id', ...FIELDS.map((field) => POLICY_COLUMNS[field])])
      .where(keyIn(portfolioId, shard))
      .orderBy('key'),
  );
  requireAllRows(rows.length, shard.size, 'policies');
  const columns = blankColumns(rows.length);
  FIELDS.forEach((field, index) => {
    const values = columns[field];
    for (let row = 0; row < rows.length; row++) {
      const value = rows[row]![index + 1] as number | null;
      if (value !== null) values[row] = value;
    }
  });

  const codes = [...new Set(columns.product)].filter((code) => code !== BLANK);
  const places = new Map(codes.map((code, place) => [code, place]));
  const nameOf = (code: number) =>
    db.get(db.query.selectFrom('product_code').select('name').where('id', '=', code))!.name;
  const faults = db.all(
    db.query.selectFrom('policy_fault').selectAll().where(keyIn(portfolioId, shard)).orderBy('key'),
  );
  return {
    ...columns,
    size: rows.length,
    file: shard.file,
    ids: packIds(rows.map((row) => row[0])),
    product: columns.product.map((code) => places.get(code) ?? BLANK),
    productNames: codes.map(nameOf),
    faults: faults.map(({ key, column_name, value, reason }) => ({
      row: positionOf(key) - shard.firstPosition,
      column: column_name,
      value,
      reason,
    })),
  };
}

function requireAllRows(found: number, stored: number, what: string): void {
  if (found === stored) return;
  throw new CadanganError(
    'mismatch',
    `The database holds ${found} ${what} where ${stored} were stored: it was changed by hand. Restore it from a backup.`,
  );
}

/** The positions of the rows that have this id. */
export function findPolicy(db: Connection, portfolioId: number, policyId: string): number[] {
  const found = db.all(
    db.query.selectFrom('policy').select('key').where(keyIn(portfolioId)).where('policy_id', '=', policyId).limit(100),
  );
  return found.map(({ key }) => positionOf(key));
}
