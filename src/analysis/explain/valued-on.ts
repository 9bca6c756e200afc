import { type CalendarDate, elapsed } from '../../actuarial/calendar.js';
import type { Mortality } from '../../actuarial/mortality.js';
import type { Policy } from '../../actuarial/policy.js';
import { isLongTermKind } from '../../actuarial/product.js';
import { needsFormulaBasis } from '../../job/model.js';
import type { PolicyValuer } from '../../valuation/policy-valuer.js';
import type { Workings } from './explanation.js';

/** What all of a policy's methods share: its basis, age, duration and fraction. */
export function valuedOn(valuer: PolicyValuer, policy: Policy, date: CalendarDate, count: number): Workings {
  const { product, basis } = valuer;
  const { whole: duration, share: fraction } = elapsed(policy.issueDate, date, 12);
  const formula = needsFormulaBasis(product.terms, product.methods) && basis.formula;
  return {
    kind: product.terms.kind,
    currency: product.currency,
    ...(product.currency !== 'IDR' && { exchange_rate: product.exchangeRate }),
    basis: valuer.basisName,
    ...(formula && {
      interest: formula.interest,
      mortality: describe(formula.mortality, policy),
      timing: formula.timing,
      ...(formula.timing !== 'discrete' && {
        within_year: formula.mortality.source.kind === 'constant_force' ? 'constant_force' : formula.withinYear,
      }),
      interpolation: formula.interpolation,
    }),
    ...(valuer.assumptions && { gpv_mortality: describe(basis.gpv!.mortality, policy) }),
    ...(isLongTermKind(product.terms.kind) && { issue_age: policy.issueAge, attained_age: policy.issueAge + duration }),
    duration,
    fraction,
    policy_count: count,
  };
}

function describe({ name, source, scale, ageShift, close }: Mortality, { sex }: Policy): string {
  const notes = [
    source.kind === 'table' && source[sex]?.select && 'with select rates',
    scale !== 1 && `scale ${scale}`,
    ageShift !== 0 && `age shift ${ageShift}`,
    close && 'closed',
  ];
  return [name, ...notes.filter(Boolean)].join(', ');
}
