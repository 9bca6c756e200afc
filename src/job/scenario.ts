import { Decimal } from 'decimal.js';
import type { Basis, Shifts } from '../actuarial/basis.js';
import type { Mortality } from '../actuarial/mortality.js';
import type { Model } from './model.js';

/** The model with a scenario's shocks. They are applied in decimals, so it equals the job with those figures typed in. */
export function shocked(model: Model, shocks: Shifts): Model {
  const bases = Object.entries(model.bases).map(([name, basis]) => [name, shockedBasis(basis, shocks)]);
  return { ...model, bases: Object.fromEntries(bases) };
}

function shockedBasis({ formula, gpv, shortTerm }: Basis, shocks: Shifts): Basis {
  const scaled = (value: number, shock: number) => new Decimal(shock).plus(1).times(value).toNumber();
  const expense = (value: number) => scaled(value, shocks.expenses);
  const interest = (rate: number) => new Decimal(rate).plus(shocks.interest).toNumber();
  const mortality = (table: Mortality) => ({ ...table, scale: scaled(table.scale, shocks.mortality) });
  return {
    formula: formula && { ...formula, interest: interest(formula.interest), mortality: mortality(formula.mortality) },
    gpv: gpv && {
      ...gpv,
      mortality: mortality(gpv.mortality),
      discount: gpv.discount.map(({ term, rate }) => ({ term, rate: interest(rate) })),
      lapse: gpv.lapse.map((rate) => Math.min(1, scaled(rate, shocks.lapse))),
      expenses: {
        perPolicy: expense(gpv.expenses.perPolicy),
        perClaim: expense(gpv.expenses.perClaim),
        ofPremium: expense(gpv.expenses.ofPremium),
        inflation: gpv.expenses.inflation,
      },
    },
    shortTerm: { ...shortTerm, expenseRatio: expense(shortTerm.expenseRatio) },
  };
}
