/** The portfolio's columns. Databases store sets of them as bits by position: add at the end, never reorder. */
export const COLUMNS = [
  'policy_id',
  'product',
  'sex',
  'birth_date',
  'issue_age',
  'issue_date',
  'term_years',
  'term_months',
  'premium_years',
  'premium_frequency',
  'sum_assured',
  'gross_premium',
  'status',
  'policy_count',
  'loan_rate',
  'deferred_years',
  'fund_value',
  'risk_charge',
] as const;

export type Column = (typeof COLUMNS)[number];

export const columnBit = (column: Column): number => 1 << COLUMNS.indexOf(column);

/** The bit for a row whose cells cannot be told apart, such as one with too many of them. */
export const WHOLE_ROW_BIT: number = 1 << 30;

/** An empty or unreadable cell of a whole-number column. In the other columns it is NaN. */
export const BLANK = -1;

/**
 * - `line`: where the row starts in its file, from 1.
 * - `faultBits`: the `columnBit` of each unreadable cell, or `WHOLE_ROW_BIT`; 0 for a sound row.
 * - `product`: a position in the batch's `productNames`.
 * - `sex`, `frequency`, `status`: positions in `SEXES`, `FREQUENCIES` and `STATUSES`.
 * - `birthDate`, `issueDate`: yyyymmdd.
 */
export const INTEGER_FIELDS = [
  'line',
  'faultBits',
  'product',
  'sex',
  'birthDate',
  'issueAge',
  'issueDate',
  'termMonths',
  'premiumYears',
  'frequency',
  'status',
  'policyCount',
  'deferredYears',
] as const;

/** Amounts are whole sen (hundredths), up to 2^53. `loanRate` is a yearly rate such as 0.11. */
export const DECIMAL_FIELDS = ['sumAssured', 'grossPremium', 'fundValue', 'riskCharge', 'loanRate'] as const;

export type IntegerField = (typeof INTEGER_FIELDS)[number];
export type DecimalField = (typeof DECIMAL_FIELDS)[number];

/** Why a row cannot be valued. `column` is empty where the fault is the whole row's. */
export interface Fault {
  /** The row's position in its batch. */
  readonly row: number;
  readonly column: Column | '';
  readonly value: string;
  readonly reason: string;
}

/** Policy ids as UTF-8, end to end: many strings are slow to move between threads. */
export interface PackedIds {
  readonly bytes: Uint8Array;
  /** Where each id ends in `bytes`. */
  readonly ends: Int32Array;
}

/** Consecutive rows of one file, column by column, as they were read. No default of the program is filled in. */
export type PolicyBatch = {
  readonly size: number;
  /** The file's position in the portfolio's list of files. */
  readonly file: number;
  readonly ids: PackedIds;
  readonly productNames: readonly string[];
  readonly faults: readonly Fault[];
} & { readonly [field in IntegerField]: Int32Array } & { readonly [field in DecimalField]: Float64Array };

export type BatchColumns = Pick<PolicyBatch, IntegerField | DecimalField>;

/** Columns of `size` blank, faultless rows. */
export function blankColumns(size: number): BatchColumns {
  const columns: Record<string, Int32Array | Float64Array> = {};
  for (const field of INTEGER_FIELDS) columns[field] = new Int32Array(size).fill(field === 'faultBits' ? 0 : BLANK);
  for (const field of DECIMAL_FIELDS) columns[field] = new Float64Array(size).fill(Number.NaN);
  return columns as BatchColumns;
}

export function packIds(ids: readonly string[]): PackedIds {
  const text = ids.join('');
  const bytes = new TextEncoder().encode(text);
  const isAscii = bytes.length === text.length;
  const ends = new Int32Array(ids.length);
  let end = 0;
  for (let row = 0; row < ids.length; row++) {
    end += isAscii ? ids[row]!.length : Buffer.byteLength(ids[row]!);
    ends[row] = end;
  }
  return { bytes, ends };
}

export function unpackIds({ bytes, ends }: PackedIds): string[] {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = buffer.toString();
  const isAscii = bytes.length === text.length;
  const ids = new Array<string>(ends.length);
  for (let row = 0, start = 0; row < ends.length; start = ends[row++]!) {
    ids[row] = isAscii ? text.slice(start, ends[row]) : buffer.toString('utf8', start, ends[row]);
  }
  return ids;
}

export function idAt({ bytes, ends }: PackedIds, row: number): string {
  return Buffer.from(bytes.subarray(ends[row - 1] ?? 0, ends[row])).toString();
}
