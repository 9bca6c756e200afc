import type { Expenses, GpvBasis, Shifts } from '../basis.js';
import { type ByYear, inYear } from '../by-year.js';
import type { Elapsed } from '../calendar.js';
import type { SpotCurve } from '../interest.js';
import type { ProjectedMethod } from '../methods.js';
import { Life, scaleDeathRate } from '../mortality.js';
import type { Sex } from '../policy.js';
import type { Cover } from './cover.js';
import { Discountings } from './discounting.js';

/** The rates at which one life leaves the book, by policy year. */
export interface Decrements {
  readonly life: Life;
  readonly yearlyDeath: readonly number[];
  readonly yearlyLapse: readonly number[];
  /** The same, over a whole month. */
  readonly monthlyDeath: Float64Array;
  readonly monthlyLapse: Float64Array;
}

/** The chance of leaving within `months`, at a constant force that gives `yearly` over a year. */
export function overMonths(yearly: number, months: number): number {
  return -Math.expm1((Math.log1p(-yearly) * months) / 12);
}

const NO_MARGINS: Shifts = { mortality: 0, lapse: 0, expenses: 0, interest: 0 };

/** What a projected method assumes: the best estimate, with margins for `gpv`. It keeps what its policies share. */
export class Assumptions {
  readonly discount: SpotCurve;
  readonly discountings: Discountings;
  readonly commission: ByYear;
  readonly expenses: Expenses;
  private readonly surrenderFloor: boolean;
  private readonly basis: GpvBasis;
  private readonly margins: Shifts;
  private readonly yearlyLapse: ByYear;
  private readonly monthlyLapse: ByYear;
  private readonly lives = new Map<number, Decrements>();

  constructor(
    basis: GpvBasis,
    method: ProjectedMethod,
    discountingsFor: (curve: SpotCurve, inflation: number) => Discountings = (...both) => new Discountings(...both),
  ) {
    const margins = method === 'gpv' ? basis.margins : NO_MARGINS;
    const { perPolicy, perClaim, ofPremium, inflation } = basis.expenses;
    const load = 1 + margins.expenses;
    this.basis = basis;
    this.margins = margins;
    this.discount = basis.discount.map(({ term, rate }) => ({ term, rate: rate + margins.interest }));
    this.discountings = discountingsFor(this.discount, inflation);
    this.yearlyLapse = basis.lapse.map((rate) => Math.min(1, rate * (1 + margins.lapse)));
    this.monthlyLapse = this.yearlyLapse.map((rate) => overMonths(rate, 1));
    this.commission = basis.commission;
    this.expenses = { perPolicy: perPolicy * load, perClaim: perClaim * load, ofPremium: ofPremium * load, inflation };
    this.surrenderFloor = method === 'gpv' && basis.surrenderFloor;
  }

  decrements(sex: Sex, issueAge: number): Decrements {
    const key = 2 * issueAge + (sex === 'F' ? 1 : 0);
    let decrements = this.lives.get(key);
    if (!decrements) {
      decrements = this.decrementsOf(new Life(this.basis.mortality, sex, issueAge));
      this.lives.set(key, decrements);
    }
    return decrements;
  }

  /** The least that a policy's reserve may be: its surrender value at the end of the current month, where that is a floor. */
  floorOf(cover: Cover, age: Elapsed): number {
    return this.surrenderFloor && cover.product.surrender ? cover.surrenderValue(age.whole) : Number.NEGATIVE_INFINITY;
  }

  private decrementsOf(life: Life): Decrements {
    const years = life.deathRates.length;
    const [yearlyDeath, yearlyLapse] = [new Array<number>(years), new Array<number>(years)];
    const [monthlyDeath, monthlyLapse] = [new Float64Array(years), new Float64Array(years)];
    for (let year = 0; year < years; year++) {
      yearlyDeath[year] = scaleDeathRate(life.deathRates[year]!, 1 + this.margins.mortality);
      monthlyDeath[year] = overMonths(yearlyDeath[year]!, 1);
      yearlyLapse[year] = inYear(this.yearlyLapse, year);
      monthlyLapse[year] = inYear(this.monthlyLapse, year);
    }
    return { life, yearlyDeath, yearlyLapse, monthlyDeath, monthlyLapse };
  }
}
