import { isoDate, yearOf } from '../actuarial/calendar.js';
import { METHODS } from '../actuarial/methods.js';
import type { Policy } from '../actuarial/policy.js';
import { Unvaluable } from '../actuarial/unvaluable.js';
import { roundToSen } from '../common/money.js';
import { suggest } from '../common/nearest.js';
import { RecentlyUsed } from '../common/recently-used.js';
import { BLANK, type Column, type Fault, WHOLE_ROW_BIT } from '../input/portfolio/batch.js';
import { BookValuer, type ProductValuer } from './book-valuer.js';
import type { FactorCache } from './factor-cache.js';
import { OUTCOMES, type Outcome, REJECTED, VALUED } from './outcome.js';
import type { Valuation } from './policy-valuer.js';
import { ProductTally } from './product-tally.js';
import { exclusionAt, policyAt, policyCountAt, statusExclusion } from './row.js';
import { checkSumAssured, termColumn } from './row-checker.js';
import type { ShardResult, ShardTask } from './shard-task.js';

/** SQLite's integers end a little above this. */
const MAX_ROW_SEN = 9e18;

const ROWS_PER_BLOCK = 32;

const valuers = new RecentlyUsed<BookValuer>();

/** Values, excludes or rejects every row of a shard. */
export function valueShard(task: ShardTask): ShardResult {
  // A run is done with one model before the next, but a comparison takes each shard through several.
  const modelsKept = task.detail === 'amounts' ? 6 : 2;
  const book = valuers.get(task.model.key, modelsKept, () => new BookValuer(JSON.parse(task.model.json)));
  return new ShardValuation(book, task).run();
}

class ShardValuation {
  private readonly book: BookValuer;
  private readonly task: ShardTask;
  /** By the shard's own product numbers. */
  private readonly products: ({ valuer: ProductValuer; tally: ProductTally } | undefined)[];
  private readonly amounts: Float64Array;
  private readonly faults: Omit<Fault, 'value'>[] = [];
  private readonly hints = new Map<string, string>();
  private readonly valuation: Valuation = { amounts: new Float64Array(METHODS.length), margin: 0, shortfall: 0 };
  private readonly sen = new Float64Array(METHODS.length);
  private readonly raised = new Float64Array(METHODS.length);
  private row = 0;

  constructor(book: BookValuer, task: ShardTask) {
    this.book = book;
    this.task = task;
    this.amounts = new Float64Array(task.detail === 'totals' ? 0 : task.policies.size * book.model.methods.length).fill(
      Number.NaN,
    );
    this.products = task.policies.productNames.map((name) => {
      const valuer = book.product(name);
      return valuer && { valuer, tally: new ProductTally(valuer.product, task.date) };
    });
  }

  run(): ShardResult {
    const outcomes = new Uint8Array(this.task.policies.size);
    const counts = OUTCOMES.map(() => 0);
    for (let first = 0; first < outcomes.length; first += ROWS_PER_BLOCK) this.valueBlock(first, outcomes, counts);
    const rows: Partial<Record<Outcome, number>> = Object.fromEntries(
      OUTCOMES.map((outcome, code) => [outcome, counts[code]]),
    );
    const cells = this.products.flatMap((product) => product?.tally.cells() ?? []);
    return { outcomes, amounts: this.amounts, faults: this.faults, tally: { rows, cells } };
  }

  /** Fetching a contract's factors from memory takes longer than valuing it, unless several are fetched at once. */
  private valueBlock(first: number, outcomes: Uint8Array, counts: number[]): void {
    const { policies, date } = this.task;
    const end = Math.min(first + ROWS_PER_BLOCK, outcomes.length);
    const block: (Policy | undefined)[] = [];
    const caches: (FactorCache | undefined)[] = [];
    for (let row = first; row < end; row++) {
      const isRead = (policies.faultBits[row]! & WHOLE_ROW_BIT) === 0 && policies.product[row] !== BLANK;
      const valuer = isRead ? this.products[policies.product[row]!]?.valuer : undefined;
      block.push(valuer && policyAt(policies, row, valuer.product));
      caches.push(valuer?.valuerFor(policies.issueDate[row]!)?.factors);
    }
    for (let at = 0; at < block.length; at++)
      caches[at]?.prefetch(block[at]!, yearOf(date) - yearOf(block[at]!.issueDate));
    for (let row = first; row < end; row++) {
      this.row = row;
      outcomes[row] = this.valueRow(row, block[row - first]);
      counts[outcomes[row]!]!++;
    }
  }

  private readonly fault = (column: Column, reason: string): void => {
    this.faults.push({ row: this.row, column, reason });
  };

  private valueRow(row: number, policy: Policy | undefined): number {
    const { policies, date, detail } = this.task;
    const unreadable = policies.faultBits[row]!;
    if (unreadable & WHOLE_ROW_BIT) return REJECTED;
    if (!policy) {
      if (policies.product[row] !== BLANK) this.faultProduct(policies.productNames[policies.product[row]!]!);
      if (!statusExclusion(policies, row)) checkSumAssured(policies, row, this.fault);
      return REJECTED;
    }

    const { valuer, tally } = this.products[policies.product[row]!]!;
    const exclusion = exclusionAt(policies, row, policy, date);
    if (exclusion) return unreadable ? REJECTED : OUTCOMES.indexOf(exclusion);

    const faultsBefore = this.faults.length;
    const isSound = valuer.checker.checkContract(policies, row, policy, this.fault);
    valuer.checker.checkAmounts(policies, row, policy, date, this.fault);
    // A row with other faults is still tried, so that one run names all that is wrong with it.
    if (isSound) this.valuePolicy(valuer, policy);
    if (unreadable || this.faults.length > faultsBefore) return REJECTED;

    const count = policyCountAt(policies, row);
    if (!this.roundAndFloor(valuer, count)) return REJECTED;
    tally.addReserves(count, policies.sumAssured[row]!, this.sen, this.raised);
    if (detail === 'full') tally.addDetail(count, policy, this.valuation, this.sen);
    if (detail !== 'totals') {
      const first = row * this.book.model.methods.length;
      for (let place = 0; place < valuer.columns.length; place++)
        this.amounts[first + valuer.columns[place]!] = this.sen[place]!;
    }
    return VALUED;
  }

  private valuePolicy(product: ProductValuer, policy: Policy): void {
    const valuer = product.valuerFor(policy.issueDate);
    if (!valuer) {
      const end = isoDate(product.product.bands.at(-1)!.issuedBefore!);
      this.fault(
        'issue_date',
        `has no basis, as those of the product end before ${end}; add an entry without issued_before`,
      );
      return;
    }
    try {
      valuer.value(policy, this.task.date, this.task.detail === 'full', this.valuation);
    } catch (error) {
      if (!(error instanceof Unvaluable)) throw error;
      const ageColumn = this.task.policies.issueAge[this.row] === BLANK ? 'birth_date' : 'issue_age';
      this.fault(
        error.about === 'age' ? ageColumn : error.about === 'term' ? termColumn(policy) : 'sex',
        error.message,
      );
    }
  }

  /** False, with a fault, where an amount is too large to keep. */
  private roundAndFloor({ floored, product }: ProductValuer, count: number): boolean {
    for (let place = 0; place < floored.length; place++) {
      const sen = roundToSen(this.valuation.amounts[place]! * count);
      if (!(Math.abs(sen) <= MAX_ROW_SEN)) {
        const method = product.methods[place];
        this.fault(
          'sum_assured',
          `gives a ${method} reserve above the limit of 9e16 for one row; check it, or split the group`,
        );
        return false;
      }
      const raised = sen < 0 && floored[place] ? -sen : 0;
      this.raised[place] = raised;
      this.sen[place] = sen + raised;
    }
    return true;
  }

  private faultProduct(name: string): void {
    const hint =
      this.hints.get(name) ??
      suggest(
        name,
        this.book.model.products.map((product) => product.name),
      );
    this.hints.set(name, hint);
    this.fault('product', `is not a product of the job. ${hint}`);
  }
}
