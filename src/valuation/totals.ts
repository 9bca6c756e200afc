import { Decimal } from 'decimal.js';
import type { Method } from '../actuarial/methods.js';
import { formatSen } from '../common/money.js';
import { floorLevel, type Model } from '../job/model.js';
import { cellKey, type Measure, type Tally } from './tally.js';

/** A row of totals.csv. Amounts have two decimals, and are in `currency` unless their name says rupiah. */
export interface TotalRow {
  readonly method: Method;
  readonly product: string;
  readonly currency: string;
  readonly policies: number;
  readonly sum_assured: string;
  /** What the floor on negative reserves added. It is part of `reserve`. */
  readonly floor_adjustment: string;
  readonly reserve: string;
  readonly reserve_idr: string;
}

export const TOTAL_COLUMNS: readonly (keyof TotalRow)[] = [
  'method',
  'product',
  'currency',
  'policies',
  'sum_assured',
  'floor_adjustment',
  'reserve',
  'reserve_idr',
];

const Exact = Decimal.clone({ precision: 100, rounding: Decimal.ROUND_HALF_UP });

/** Rounded once, half away from zero. */
export function toRupiah(sen: bigint, exchangeRate: string): bigint {
  return exchangeRate === '1' ? sen : BigInt(new Exact(String(sen)).times(exchangeRate).toFixed(0));
}

/** Methods in the job's order, then the products that have valued policies, by name. */
export function totalsOf(model: Model, tally: Tally): TotalRow[] {
  const cells = new Map(tally.cells.map((cell) => [cellKey(cell), cell]));
  const cellOf = (product: string, measure: Measure, method: Method | '') =>
    cells.get(cellKey({ product, measure, method, bucket: 0 }));
  return model.methods.flatMap((method) =>
    model.products.flatMap(({ name, currency, exchangeRate }) => {
      const cell = cellOf(name, 'reserve', method);
      if (!cell) return [];
      const sum = BigInt(cell.sen);
      const productFloor = sum < 0n && floorLevel(model, method) === 'product' ? -sum : 0n;
      return {
        method,
        product: name,
        currency,
        policies: cell.policies,
        sum_assured: formatSen(BigInt(cellOf(name, 'sum_assured', '')!.sen)),
        floor_adjustment: formatSen(productFloor + BigInt(cellOf(name, 'policy_floor', method)?.sen ?? 0)),
        reserve: formatSen(sum + productFloor),
        reserve_idr: formatSen(toRupiah(sum + productFloor, exchangeRate)),
      };
    }),
  );
}
