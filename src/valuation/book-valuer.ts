import type { CalendarDate } from '../actuarial/calendar.js';
import { isFormulaMethod } from '../actuarial/methods.js';
import { isFormulaKind } from '../actuarial/product.js';
import { Assumptions } from '../actuarial/projection/assumptions.js';
import { bandOf, floorLevel, type Model, type ProductModel } from '../job/model.js';
import { FactorCache } from './factor-cache.js';
import { type AssumptionsByMethod, PolicyValuer } from './policy-valuer.js';
import { RowChecker } from './row-checker.js';

/** One product of a model, ready to value rows. */
export interface ProductValuer {
  readonly product: ProductModel;
  readonly checker: RowChecker;
  /** For each of the product's methods: its place among the model's, and whether each policy is raised to 0. */
  readonly columns: readonly number[];
  readonly floored: readonly boolean[];
  valuerFor(issueDate: CalendarDate): PolicyValuer | undefined;
}

/** A model, with the caches that its policies share. */
export class BookValuer {
  readonly model: Model;
  private readonly products = new Map<string, ProductValuer>();
  private readonly assumptions = new Map<string, AssumptionsByMethod>();
  private readonly factorCaches = new Map<string, FactorCache>();

  constructor(model: Model) {
    this.model = model;
    for (const product of model.products) {
      const valuers = product.bands.map(({ basis }) => this.policyValuer(product, basis));
      this.products.set(product.name, {
        product,
        checker: new RowChecker(product),
        columns: product.methods.map((method) => model.methods.indexOf(method)),
        floored: product.methods.map((method) => floorLevel(model, method) === 'policy'),
        valuerFor: (issueDate) => valuers[bandOf(product.bands, issueDate)],
      });
    }
  }

  product(name: string): ProductValuer | undefined {
    return this.products.get(name);
  }

  private policyValuer(product: ProductModel, basisName: string): PolicyValuer {
    const basis = this.model.bases[basisName]!;
    const { gpv, formula } = basis;
    if (gpv && !this.assumptions.has(basisName)) {
      this.assumptions.set(basisName, {
        gpv: new Assumptions(gpv, 'gpv'),
        gpv_best_estimate: new Assumptions(gpv, 'gpv_best_estimate'),
      });
    }
    // Products that differ in name only share their factors.
    const { benefits, kind } = product.terms;
    const key = isFormulaKind(kind) ? JSON.stringify([basisName, benefits]) : '';
    if (key && formula && !this.factorCaches.has(key)) {
      this.factorCaches.set(key, new FactorCache(formula, benefits, product.methods.filter(isFormulaMethod)));
    }
    return new PolicyValuer(product, basisName, basis, this.factorCaches.get(key), this.assumptions.get(basisName));
  }
}
