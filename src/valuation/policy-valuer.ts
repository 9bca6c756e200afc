import type { Basis } from '../actuarial/basis.js';
import { type CalendarDate, type Elapsed, elapsed } from '../actuarial/calendar.js';
import { positionAt } from '../actuarial/formula/interpolation.js';
import {
  isFormulaMethod,
  isProjectedMethod,
  isShortTermMethod,
  type Method,
  type ProjectedMethod,
  type ShortTermMethod,
} from '../actuarial/methods.js';
import { monthsBetweenPayments, type Policy } from '../actuarial/policy.js';
import type { Assumptions } from '../actuarial/projection/assumptions.js';
import { Cover } from '../actuarial/projection/cover.js';
import { presentValue } from '../actuarial/projection/present-value.js';
import { SHORT_TERM_FORMULAS } from '../actuarial/short-term.js';
import { Unvaluable } from '../actuarial/unvaluable.js';
import { needsFormulaBasis, type ProductModel } from '../job/model.js';
import type { ContractFactors } from './contract-factors.js';
import type { FactorCache } from './factor-cache.js';

/** One policy's figures, before `policy_count`, rounding and any floor at 0. It is reused from policy to policy. */
export interface Valuation {
  /** By the place of each method among the product's. */
  readonly amounts: Float64Array;
  /** What the margins add to the best estimate; 0 unless `measureMargins`. */
  margin: number;
  /** By how much a year's office premiums fall short of the net premium; 0 where they do not, or either is unknown. */
  shortfall: number;
}

export type AssumptionsByMethod = Readonly<Record<ProjectedMethod, Assumptions>>;

/** Values the policies of one product on one basis. */
export class PolicyValuer {
  readonly product: ProductModel;
  readonly basisName: string;
  readonly basis: Basis;
  readonly factors: FactorCache | undefined;
  readonly assumptions: AssumptionsByMethod | undefined;
  private readonly needsFactors: boolean;
  private readonly formulaPlaces: { place: number; schedule: number }[] = [];
  private readonly shortTermPlaces: { place: number; method: ShortTermMethod }[] = [];
  private readonly gpvPlace: number;
  private readonly bestEstimatePlace: number;

  constructor(
    product: ProductModel,
    basisName: string,
    basis: Basis,
    factors?: FactorCache,
    assumptions?: AssumptionsByMethod,
  ) {
    this.product = product;
    this.basisName = basisName;
    this.basis = basis;
    this.factors = factors;
    this.assumptions = product.methods.some(isProjectedMethod) ? assumptions : undefined;
    this.needsFactors = needsFormulaBasis(product.terms, product.methods);
    this.gpvPlace = product.methods.indexOf('gpv');
    this.bestEstimatePlace = product.methods.indexOf('gpv_best_estimate');
    product.methods.forEach((method: Method, place) => {
      if (isFormulaMethod(method)) this.formulaPlaces.push({ place, schedule: factors!.methods.indexOf(method) });
      if (isShortTermMethod(method)) this.shortTermPlaces.push({ place, method });
    });
  }

  /** Fills `into`, or throws Unvaluable. */
  value(policy: Policy, date: CalendarDate, measureMargins: boolean, into: Valuation): void {
    into.margin = 0;
    into.shortfall = 0;
    const factors = this.factors && this.valueByFormulas(this.factors, policy, date, into);
    if (this.assumptions) this.valueByProjection(this.assumptions, policy, date, factors, measureMargins, into);
    for (const { place, method } of this.shortTermPlaces) {
      into.amounts[place] = SHORT_TERM_FORMULAS[method](policy, date, this.basis.shortTerm, this.product.terms.kind);
    }
  }

  /** The cover that the projected methods run over. */
  coverOf(policy: Policy, age: Elapsed, factors: ContractFactors | undefined): Cover {
    const { life } = this.assumptions!.gpv.decrements(policy.sex, policy.issueAge);
    const years = life.coverYears(policy.termMonths === undefined ? undefined : Math.ceil(policy.termMonths / 12));
    const months = policy.termMonths ?? 12 * years;
    if (months === Number.POSITIVE_INFINITY) {
      throw new Unvaluable(
        'term',
        'cover for life cannot be projected under a constant force; give a term, or give gpv.mortality a table',
      );
    }
    if (age.whole >= months) throw life.outlived(Math.floor(age.whole / 12));
    return new Cover(this.product.terms, policy, months, factors);
  }

  private valueByFormulas(
    cache: FactorCache,
    policy: Policy,
    date: CalendarDate,
    into: Valuation,
  ): ContractFactors | undefined {
    const position = positionAt(date, policy, cache.basis);
    const factors = cache.factorsOf(policy, position.year + 1);
    if (factors instanceof Unvaluable) {
      // Without formula methods the factors only serve a warning, which must not cost the policy its value.
      if (this.needsFactors) throw factors;
      return undefined;
    }
    if (this.needsFactors && position.year >= factors.years)
      throw cache.contractOf(policy).life.life.outlived(position.year);
    for (const { place, schedule } of this.formulaPlaces) {
      into.amounts[place] = policy.sumAssured * factors.reserveAt(position, schedule);
    }
    const shortfall =
      policy.sumAssured * factors.netPremium - (policy.grossPremium * 12) / monthsBetweenPayments(policy.frequency);
    // An office premium that is the net premium, rounded to the whole unit in each instalment, is not short.
    if (shortfall > 6 / monthsBetweenPayments(policy.frequency)) into.shortfall = shortfall;
    return factors;
  }

  private valueByProjection(
    { gpv, gpv_best_estimate: best }: AssumptionsByMethod,
    policy: Policy,
    date: CalendarDate,
    factors: ContractFactors | undefined,
    measureMargins: boolean,
    into: Valuation,
  ): void {
    const age = elapsed(policy.issueDate, date, 1);
    const cover = this.coverOf(policy, age, factors);
    let bestEstimate = Number.NaN;
    if (this.bestEstimatePlace >= 0 || measureMargins) {
      bestEstimate = presentValue(cover, best, best.decrements(policy.sex, policy.issueAge), age);
      if (this.bestEstimatePlace >= 0) into.amounts[this.bestEstimatePlace] = bestEstimate;
    }
    if (this.gpvPlace < 0) return;
    const withMargins = presentValue(cover, gpv, gpv.decrements(policy.sex, policy.issueAge), age);
    if (measureMargins) into.margin = withMargins - bestEstimate;
    into.amounts[this.gpvPlace] = Math.max(withMargins, gpv.floorOf(cover, age));
  }
}
