import type { ShortTermBasis } from './basis.js';
import { addMonths, type CalendarDate, daysBetween, elapsed, wholeMonthsBetween } from './calendar.js';
import type { ShortTermMethod } from './methods.js';
import { monthsBetweenPayments, type Policy } from './policy.js';
import type { Kind } from './product.js';

/** The period that the last instalment paid for: the whole term for a single premium, and never past expiry. */
export function paidPeriod(policy: Policy, date: CalendarDate): { start: CalendarDate; end: CalendarDate } {
  const term = policy.termMonths!;
  const months = policy.frequency === 'single' ? term : monthsBetweenPayments(policy.frequency);
  const first = Math.floor(wholeMonthsBetween(policy.issueDate, date) / months) * months;
  return {
    start: addMonths(policy.issueDate, first),
    end: addMonths(policy.issueDate, Math.min(first + months, term)),
  };
}

/** U: the part of the last instalment that pays for days still to come. */
export function unexpiredPremium(policy: Policy, date: CalendarDate): number {
  const { start, end } = paidPeriod(policy, date);
  return (policy.grossPremium * daysBetween(date, end)) / daysBetween(start, end);
}

type ShortTermFormula = (policy: Policy, date: CalendarDate, basis: ShortTermBasis, kind: Kind) => number;

export const SHORT_TERM_FORMULAS: Record<ShortTermMethod, ShortTermFormula> = {
  unearned_premium: (policy, date, basis, kind) =>
    kind === 'unit_linked'
      ? policy.riskCharge * (1 - elapsed(policy.issueDate, date, 1).share)
      : unexpiredPremium(policy, date) * (1 - basis.commission),
  unexpired_risk: (policy, date, basis) => unexpiredPremium(policy, date) * (basis.lossRatio! + basis.expenseRatio),
  fund_value: (policy) => policy.fundValue,
};
