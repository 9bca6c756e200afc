import type { CalendarDate } from '../actuarial/calendar.js';
import { isFormulaMethod } from '../actuarial/methods.js';
import { isFormulaKind } from '../actuarial/product.js';
import { bandOf, floorLevel, type Model, type ProductModel } from '../job/model.js';
import { PolicyValuer } from './policy-valuer.js';
import { RowChecker } from './row-checker.js';
import { sharedAssumptions, sharedFactors } from './shared-work.js';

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
    const { benefits, kind } = product.terms;
    const methods = product.methods.filter(isFormulaMethod);
    const factors = formula && isFormulaKind(kind) ? sharedFactors(formula, benefits, methods) : undefined;
    return new PolicyValuer(product, basisName, basis, factors, gpv && sharedAssumptions(gpv));
  }
}
