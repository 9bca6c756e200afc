import { addMonths, type CalendarDate, wholeMonthsBetween, yearOf } from '../actuarial/calendar.js';
import type { Method } from '../actuarial/methods.js';
import type { Policy } from '../actuarial/policy.js';
import { isPaying } from '../actuarial/projection/cover.js';
import { ExactSum, roundToSen } from '../common/money.js';
import { BLANK } from '../input/portfolio/batch.js';
import type { ProductModel } from '../job/model.js';
import type { Valuation } from './policy-valuer.js';
import type { Measure, TallyCell } from './tally.js';

class Counted extends ExactSum {
  policies = 0;

  count(policies: number, sen: number): void {
    this.policies += policies;
    this.add(sen);
  }
}

class Buckets {
  readonly sums = new Map<number, Counted>();

  count(bucket: number, policies: number, sen: number): void {
    let sum = this.sums.get(bucket);
    if (!sum) {
      sum = new Counted();
      this.sums.set(bucket, sum);
    }
    sum.count(policies, sen);
  }
}

const SPLITS = ['premium_status', 'issue_year', 'attained_age', 'maturing'] as const;

/** Adds up the valued rows of one product in one shard. */
export class ProductTally {
  private readonly product: ProductModel;
  private readonly date: CalendarDate;
  private readonly yearAhead: CalendarDate;
  private readonly sumAssured = new Counted();
  private readonly underpriced = new Counted();
  private readonly margin = new Counted();
  private readonly reserves: Counted[];
  private readonly floors: Counted[];
  private readonly splits: ({ place: number } & Record<(typeof SPLITS)[number], Buckets>)[];

  constructor(product: ProductModel, date: CalendarDate) {
    this.product = product;
    this.date = date;
    this.yearAhead = addMonths(date, 12);
    this.reserves = product.methods.map(() => new Counted());
    this.floors = product.methods.map(() => new Counted());
    this.splits = product.bookable.map((method) => ({
      place: product.methods.indexOf(method),
      premium_status: new Buckets(),
      issue_year: new Buckets(),
      attained_age: new Buckets(),
      maturing: new Buckets(),
    }));
  }

  /** `sen` and `raised` are the row's reserves and what the policy floor added, by the place of each method. */
  addReserves(policies: number, sumAssuredSen: number, sen: Float64Array, raised: Float64Array): void {
    this.sumAssured.policies += policies;
    this.sumAssured.addTimes(sumAssuredSen, policies);
    for (let place = 0; place < this.reserves.length; place++) {
      this.reserves[place]!.count(policies, sen[place]!);
      if (raised[place]! > 0) this.floors[place]!.count(policies, raised[place]!);
    }
  }

  /** What the reports and warnings need besides the totals. */
  addDetail(policies: number, policy: Policy, valuation: Valuation, sen: Float64Array): void {
    const monthsInForce = wholeMonthsBetween(policy.issueDate, this.date);
    const paying = isPaying(policy, this.date);
    const premiumStatus = policy.frequency === 'single' ? 0 : paying ? 2 : 1;
    const age = policy.issueAge === BLANK ? BLANK : policy.issueAge + ((monthsInForce / 12) | 0);
    const isMaturing =
      policy.termMonths !== undefined && addMonths(policy.issueDate, policy.termMonths) <= this.yearAhead;
    for (const split of this.splits) {
      const reserve = sen[split.place]!;
      split.premium_status.count(premiumStatus, policies, reserve);
      split.issue_year.count(yearOf(policy.issueDate), policies, reserve);
      split.attained_age.count(age, policies, reserve);
      if (isMaturing) split.maturing.count(0, policies, reserve);
    }
    if (paying && valuation.shortfall > 0) this.underpriced.count(policies, roundToSen(valuation.shortfall * policies));
    if (valuation.margin !== 0) this.margin.count(policies, roundToSen(valuation.margin * policies));
  }

  cells(): TallyCell[] {
    const { name: product, methods } = this.product;
    const cells: TallyCell[] = [];
    const add = (measure: Measure, method: Method | '', bucket: number, { policies, total }: Counted) => {
      if (policies > 0) cells.push({ product, method, measure, bucket, policies, sen: String(total) });
    };
    add('sum_assured', '', 0, this.sumAssured);
    add('underpriced', '', 0, this.underpriced);
    add('margin', '', 0, this.margin);
    methods.forEach((method, place) => {
      add('reserve', method, 0, this.reserves[place]!);
      add('policy_floor', method, 0, this.floors[place]!);
    });
    for (const split of this.splits) {
      for (const measure of SPLITS) {
        for (const [bucket, sum] of split[measure].sums) add(measure, methods[split.place]!, bucket, sum);
      }
    }
    return cells;
  }
}
