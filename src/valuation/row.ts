import { addMonths, type CalendarDate, wholeMonthsBetween } from '../actuarial/calendar.js';
import { isProjectedMethod } from '../actuarial/methods.js';
import { FREQUENCIES, type Policy, SEXES, STATUSES } from '../actuarial/policy.js';
import { isFormulaKind, isLongTermKind, issueAgeFrom } from '../actuarial/product.js';
import { instalmentMonths } from '../actuarial/projection/cover.js';
import { BLANK, type Column, columnBit } from '../input/portfolio/batch.js';
import type { ProductModel } from '../job/model.js';
import type { Exclusion } from './outcome.js';
import type { PolicyColumns } from './policy-columns.js';

const orElse = (value: number, blank: number) => (value === BLANK ? blank : value);

export const policyCountAt = (columns: Pick<PolicyColumns, 'policyCount'>, row: number): number =>
  orElse(columns.policyCount[row]!, 1);

/** The row as a policy, with the defaults for its blank cells. Use it only once `RowChecker` has found no fault. */
export function policyAt(columns: PolicyColumns, row: number, product: ProductModel): Policy {
  const term = columns.termMonths[row]!;
  const premiumYears = columns.premiumYears[row]!;
  const halfYears = columns.halfYearsOld[row]!;
  return {
    sex: SEXES[orElse(columns.sex[row]!, 0)]!,
    issueAge: orElse(columns.issueAge[row]!, halfYears === BLANK ? BLANK : issueAgeFrom(halfYears, product.ageBasis)),
    issueDate: columns.issueDate[row]!,
    termMonths: term === BLANK || product.terms.kind === 'whole_life' ? undefined : term,
    premiumYears: premiumYears === BLANK ? undefined : premiumYears,
    frequency: columns.frequency[row] === BLANK ? 'annual' : FREQUENCIES[columns.frequency[row]!]!,
    paidUp: STATUSES[orElse(columns.status[row]!, 0)] === 'paid_up',
    sumAssured: columns.sumAssured[row]! / 100,
    grossPremium: columns.grossPremium[row]! / 100,
    loanRate: columns.loanRate[row]!,
    deferredYears: orElse(columns.deferredYears[row]!, 0),
    fundValue: columns.fundValue[row]! / 100,
    riskCharge: columns.riskCharge[row]! / 100,
  };
}

/** Why the row carries no liability at the date, if so. */
export function exclusionAt(
  columns: PolicyColumns,
  row: number,
  policy: Policy,
  date: CalendarDate,
): Exclusion | undefined {
  const status = STATUSES[orElse(columns.status[row]!, 0)]!;
  if (status !== 'in_force' && status !== 'paid_up') return status;
  if (policy.issueDate > date) return 'not_yet_issued';
  if (policy.issueDate !== BLANK && policy.termMonths && addMonths(policy.issueDate, policy.termMonths) <= date)
    return 'expired';
  return columns.policyCount[row] === 0 ? 'zero_count' : undefined;
}

/** Whether the policy is still in the years in which it pays instalments. */
export function isPaying(policy: Policy, date: CalendarDate): boolean {
  return wholeMonthsBetween(policy.issueDate, date) < instalmentMonths(policy);
}

export type ReportFault = (column: Column, reason: string) => void;

export function termColumn({ termMonths = 0 }: Policy): Column {
  return termMonths % 12 === 0 ? 'term_years' : 'term_months';
}

const AGE_BITS = columnBit('birth_date') | columnBit('issue_age');
const TERM_BITS = columnBit('term_years') | columnBit('term_months');
const PAYMENT_BITS =
  columnBit('premium_frequency') | columnBit('premium_years') | columnBit('status') | columnBit('issue_date');

/** Finds what a row in force lacks for its product's methods. A cell that was unreadable is not blamed again. */
export class RowChecker {
  private readonly product: ProductModel;
  private readonly usesMortality: boolean;
  private readonly needsTerm: boolean;
  private readonly needsWholeYears: boolean;
  private readonly isProjected: boolean;

  constructor(product: ProductModel) {
    const { kind } = product.terms;
    this.product = product;
    this.usesMortality = isLongTermKind(kind);
    this.needsTerm = kind !== 'whole_life' && kind !== 'annuity' && kind !== 'unit_linked';
    this.needsWholeYears = isFormulaKind(kind);
    this.isProjected = product.methods.some(isProjectedMethod);
  }

  /** Checks what defines the contract. True if that is sound, so that the tables can be asked for its rates. */
  checkContract(columns: PolicyColumns, row: number, policy: Policy, fault: ReportFault): boolean {
    const unreadable = columns.faultBits[row]!;
    const { kind } = this.product.terms;
    const { termMonths, premiumYears } = policy;
    let sound = (unreadable & (AGE_BITS | TERM_BITS | PAYMENT_BITS)) === 0 && policy.issueDate !== BLANK;
    const refuse = (column: Column, reason: string, alreadyBlamed = 0) => {
      sound = false;
      if ((unreadable & alreadyBlamed) === 0) fault(column, reason);
    };

    if (this.usesMortality && columns.sex[row] === BLANK) refuse('sex', 'is empty; give M or F', columnBit('sex'));
    if (this.usesMortality && policy.issueAge === BLANK) {
      refuse('birth_date', 'is empty; give birth_date or issue_age', AGE_BITS | columnBit('issue_date'));
    }
    if (termMonths === undefined) {
      if (this.needsTerm) refuse('term_years', `is empty; ${kind} needs term_years or term_months`, TERM_BITS);
    } else if (termMonths === 0) {
      refuse('term_years', `must be above 0${this.needsTerm ? '' : ', or empty for cover for life'}`);
    } else if (this.needsWholeYears && termMonths % 12 !== 0) {
      refuse('term_months', `is not a whole number of years, which ${kind} needs`);
    } else if (premiumYears !== undefined && 12 * premiumYears > termMonths) {
      refuse(
        'premium_years',
        `is longer than the term of ${termMonths} months; shorten it, or leave it empty for the whole term`,
      );
    }
    if (premiumYears === 0 && policy.frequency !== 'single' && !policy.paidUp) {
      refuse('premium_years', 'is 0, which needs a single premium or the status paid_up', PAYMENT_BITS);
    }
    return sound;
  }

  checkAmounts(columns: PolicyColumns, row: number, policy: Policy, date: CalendarDate, fault: ReportFault): void {
    const unreadable = columns.faultBits[row]!;
    const { terms, methods } = this.product;
    const lacks = (column: Column, reason: string) => (unreadable & columnBit(column)) === 0 && fault(column, reason);

    if (!(policy.sumAssured > 0))
      lacks('sum_assured', policy.sumAssured === 0 ? 'must be above 0' : 'is empty; give the sum assured');
    if (Number.isNaN(policy.grossPremium) && this.needsPremium(policy, date, unreadable)) {
      const method = methods.find(isProjectedMethod) ?? methods[0];
      lacks('gross_premium', `is empty, and ${method} needs it; give one instalment`);
    }
    if (terms.kind === 'unit_linked') {
      if (Number.isNaN(policy.fundValue) && methods.includes('fund_value'))
        lacks('fund_value', 'is empty; give the fund at the valuation date');
      if (Number.isNaN(policy.riskCharge) && methods.includes('unearned_premium')) {
        lacks('risk_charge', 'is empty, and unearned_premium needs it; give one month’s charge');
      }
    }
    const isShortTermInstalments = terms.kind === 'short_term' && policy.frequency !== 'single' && policy.termMonths;
    if (
      isShortTermInstalments &&
      policy.premiumYears !== 0 &&
      (unreadable & PAYMENT_BITS) === 0 &&
      !isPaying(policy, date)
    ) {
      const reason =
        'says that premiums have ended, so no instalment pays for the cover that is left; give the premium as single';
      fault(policy.paidUp ? 'status' : 'premium_years', reason);
    }
  }

  private needsPremium(policy: Policy, date: CalendarDate, unreadable: number): boolean {
    const { kind, surrender } = this.product.terms;
    if (!this.isProjected) return kind === 'short_term';
    return surrender?.of === 'unexpired_premium' || ((unreadable & PAYMENT_BITS) === 0 && isPaying(policy, date));
  }
}
