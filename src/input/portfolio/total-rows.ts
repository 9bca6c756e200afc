import { numeralUnder, toWhole } from '../cells/numeral.js';
import { quoted } from '../refusal.js';
import { COLUMNS, type PolicyBatch } from './batch.js';
import { type ColumnPlans, VALUE_COLUMNS } from './column-plans.js';
import { bareAmount } from './number-cells.js';

const SUMMED = ['sum_assured', 'gross_premium', 'fund_value', 'risk_charge', 'policy_count'] as const;
const LABEL = /^(grand\s*|sub[\s-]*)?(total|jumlah|jml)(?![\w-])/i;

type Summed = (typeof SUMMED)[number];

export interface TotalRow {
  readonly line: number;
  readonly stated: Partial<Record<Summed | 'rows', string>>;
}

/** Of each summed column, in hundredths: the plain sum, and the sum weighted by `policy_count`. */
export type Sums = Record<Summed, [plain: number, weighted: number]>;

/** A row that starts with a word such as "Total" and has none of a policy's dates and words. */
export function asTotalRow(cells: readonly string[], line: number, plans: ColumnPlans): TotalRow | undefined {
  const label = cells.findIndex((cell) => LABEL.test(cell));
  if (label < 0) return undefined;
  const at = (index: number) => (index === label ? '' : (cells[index] ?? ''));
  const marks = (['issue_date', 'birth_date', 'sex', 'status'] as const).map((column) => at(plans[column].index));
  const isCount = (text: string) => /^[\d.,]*(\s*(polis|policies))?$/i.test(text);
  if (marks.some(Boolean) || cells.slice(0, label).some(Boolean) || !isCount(at(plans.policy_id.index)))
    return undefined;
  // A policy named "Total" whose dates are missing must still be rejected.
  if (!isCount(at(plans.product.index)) && COLUMNS.filter((column) => at(plans[column].index)).length > 3)
    return undefined;
  const stated = SUMMED.map((column) => [column, at(plans[column].index)]);
  return {
    line,
    stated: { ...Object.fromEntries(stated), rows: at(plans.policy_id.index).replace(/\s*[a-z]+$/i, '') },
  };
}

export function sumsOf(batch: PolicyBatch, plans: ColumnPlans): Sums {
  const sums = SUMMED.map((column) => {
    let plain = 0;
    let weighted = 0;
    const values = batch[VALUE_COLUMNS[column][0]];
    for (let row = 0; plans[column].index >= 0 && row < batch.size; row++) {
      if (!(values[row]! > 0)) continue;
      plain += values[row]!;
      weighted += values[row]! * Math.abs(batch.policyCount[row]!);
    }
    return [column, column === 'policy_count' ? [plain * 100, plain * 100] : [plain, weighted]];
  });
  return Object.fromEntries(sums);
}

/** Holds a file's closing total against its rows. The sums are doubles: they only decide a warning. */
export class TotalCheck {
  readonly #sums = Object.fromEntries(SUMMED.map((column) => [column, [0, 0]])) as Sums;
  #rows = 0;
  #lastPolicyLine = 0;
  #count = 0;
  #first: TotalRow | undefined;
  #last: TotalRow | undefined;

  /** `batch` has the file's own line numbers. */
  add(batch: PolicyBatch, sums: Sums, totals: readonly TotalRow[]): void {
    for (const column of SUMMED) for (const way of [0, 1] as const) this.#sums[column][way] += sums[column][way];
    this.#rows += batch.size;
    this.#lastPolicyLine = batch.line.at(-1) ?? this.#lastPolicyLine;
    this.#count += totals.length;
    this.#first ??= totals[0];
    this.#last = totals.at(-1) ?? this.#last;
  }

  warnings(plans: ColumnPlans): string[] {
    if (!this.#first || !this.#last) return [];
    const { line, stated } = this.#last;
    const isClosing = line > this.#lastPolicyLine;
    const others = this.#count - (isClosing ? 1 : 0);
    const warnings =
      others > 0
        ? [`Rows of subtotals were passed over unchecked: ${others}, the first on line ${this.#first.line}.`]
        : [];
    for (const name of isClosing ? ([...SUMMED, 'rows'] as const) : []) {
      const text = stated[name] ?? '';
      const sums = name === 'rows' ? [this.#rows * 100, this.#sums.policy_count[0]] : this.#sums[name];
      const power = 2 + (name === 'rows' ? 0 : (plans[name].unit.power ?? 0));
      const readings = (['.', ','] as const).flatMap((mark) => numeralUnder(bareAmount(text), mark) ?? []);
      const agrees = readings.some((reading) =>
        sums.some((sum) => Math.abs(toWhole(reading, power) - sum) < 0.5 + sum * 1e-13),
      );
      if (agrees || !/\d/.test(text)) continue;
      const sum = (sums[0]! / 10 ** power).toLocaleString('en', { useGrouping: false, maximumFractionDigits: power });
      warnings.push(
        `The total row on line ${line} gives ${quoted(text)} for ${name}, but the rows read come to ${sum}. Check that no row is missing.`,
      );
    }
    return warnings;
  }
}
