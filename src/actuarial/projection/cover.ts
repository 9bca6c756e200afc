import { inYear } from '../by-year.js';
import { type CalendarDate, wholeMonthsBetween } from '../calendar.js';
import { monthsBetweenPayments, type Policy } from '../policy.js';
import { type ProductTerms, survivalBenefit } from '../product.js';

/** The net level reserves, per unit of sum assured, on which a surrender value may rest. */
export interface NetLevelReserves {
  /** V_t; 0 past the end of the cover. */
  netLevelReserve(t: number): number;
  /** e_t */
  survivalBenefit(t: number): number;
}

/** What one policy pays and is paid. Month k runs from k to k + 1 months after issue. */
export class Cover {
  readonly product: ProductTerms;
  readonly sumAssured: number;
  readonly grossPremium: number;
  /** N */
  readonly months: number;
  /** Instalments fall due at the start of every `premiumInterval`th month before this one. */
  readonly premiumMonths: number;
  readonly premiumInterval: number;
  /** Nobody lapses from this month on: the last one, or an annuity's first of payment. */
  readonly lapseMonths: number;
  readonly deferredMonths: number;
  /** ρ, a month. */
  readonly loanRate: number;
  readonly reserves: NetLevelReserves | undefined;

  constructor(product: ProductTerms, policy: Policy, months: number, reserves: NetLevelReserves | undefined) {
    this.product = product;
    this.sumAssured = policy.sumAssured;
    this.grossPremium = policy.grossPremium;
    this.months = months;
    this.premiumMonths = Math.min(months, instalmentMonths(policy));
    this.premiumInterval = monthsBetweenPayments(policy.frequency);
    this.deferredMonths = 12 * policy.deferredYears;
    this.lapseMonths = product.kind === 'annuity' ? Math.min(this.deferredMonths, months - 1) : months - 1;
    this.loanRate = (Number.isNaN(policy.loanRate) ? product.loanRate : policy.loanRate) / 12;
    this.reserves = reserves;
  }

  /** Paid on death in month k. */
  deathBenefit(k: number): number {
    if (this.product.kind !== 'credit_life') return this.sumAssured * inYear(this.product.benefits.death, (k / 12) | 0);
    if (this.loanRate === 0) return this.sumAssured * (1 - k / this.months);
    const force = Math.log1p(this.loanRate);
    return (this.sumAssured * Math.expm1((k - this.months) * force)) / Math.expm1(-this.months * force);
  }

  /** Paid on survival to the end of month k. */
  survivalBenefit(k: number): number {
    const { kind, benefits, monthsBetweenPayments: interval, escalation } = this.product;
    if (kind !== 'annuity') {
      return (k + 1) % 12 === 0 ? this.sumAssured * survivalBenefit(benefits, (k + 1) / 12, this.months / 12) : 0;
    }
    const monthsPaid = k - this.deferredMonths;
    if (monthsPaid < 0 || (monthsPaid + 1) % interval !== 0) return 0;
    return ((this.sumAssured * interval) / 12) * (1 + escalation) ** Math.floor(monthsPaid / 12);
  }

  /** Paid on lapse at the end of month k. */
  surrenderValue(k: number): number {
    const rule = this.product.surrender;
    if (!rule) return 0;
    const share = inYear(rule.share, (k / 12) | 0);
    if (rule.of === 'sum_assured') return share * this.sumAssured;
    if (rule.of === 'unexpired_premium') return share * this.grossPremium * (1 - (k + 1) / this.months);
    const reserves = this.reserves!;
    const year = ((k + 1) / 12) | 0;
    const phi = (k + 1 - 12 * year) / 12;
    const closing = reserves.netLevelReserve(year + 1) + reserves.survivalBenefit(year + 1);
    return share * this.sumAssured * Math.max(0, (1 - phi) * reserves.netLevelReserve(year) + phi * closing);
  }
}

/** The months from issue in which instalments fall due: 0 for a single premium or a paid-up policy. */
function instalmentMonths(policy: Policy): number {
  if (policy.paidUp || policy.frequency === 'single') return 0;
  return policy.premiumYears === undefined ? (policy.termMonths ?? Number.POSITIVE_INFINITY) : 12 * policy.premiumYears;
}

/** Whether the policy is still in the years in which it pays instalments. */
export function isPaying(policy: Policy, date: CalendarDate): boolean {
  return wholeMonthsBetween(policy.issueDate, date) < instalmentMonths(policy);
}
