import { type Expression, type SqlBool, sql } from 'kysely';

/** Consecutive rows of a portfolio, which one task values. */
export interface Shard {
  readonly number: number;
  readonly file: number;
  readonly firstPosition: number;
  readonly size: number;
}

const ROWS_PER_OWNER = 2 ** 32;

/** The key of a portfolio's row in `policy`, or of a run's in `reserve`. */
export function rowKey(ownerId: number, position: number): number {
  return ownerId * ROWS_PER_OWNER + position;
}

export function positionOf(key: number): number {
  return key % ROWS_PER_OWNER;
}

export type Positions = Pick<Shard, 'firstPosition' | 'size'>;

const ALL: Positions = { firstPosition: 0, size: ROWS_PER_OWNER };

/** The condition that picks an owner's rows, or some of them. */
export function keyIn(ownerId: number, { firstPosition, size }: Positions = ALL, column = 'key'): Expression<SqlBool> {
  const first = rowKey(ownerId, firstPosition);
  return sql<SqlBool>`${sql.ref(column)} between ${first} and ${first + size - 1}`;
}
