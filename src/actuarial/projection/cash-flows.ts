import { inYear } from '../by-year.js';
import type { Elapsed } from '../calendar.js';
import { discountFactor } from '../interest.js';
import { type Assumptions, type Decrements, overMonths } from './assumptions.js';
import type { Cover } from './cover.js';

export const CASH_FLOWS = [
  'premiums',
  'commission',
  'premium_expenses',
  'death_benefits',
  'claim_expenses',
  'survival_benefits',
  'surrenders',
  'policy_expenses',
] as const;

export type CashFlow = (typeof CASH_FLOWS)[number];

export interface ProjectedMonth {
  /** k, counted from 0 at issue. */
  readonly month: number;
  /** Years from the valuation date to the month's end. */
  readonly time: number;
  readonly discountFactor: number;
  /** At the month's start, of 1 alive at the valuation date. */
  readonly alive: number;
  readonly deaths: number;
  readonly lapses: number;
  /** Outgo is positive and premiums are negative, so they add up to the reserve. */
  readonly presentValues: Readonly<Record<CashFlow, number>>;
}

/** The projection written plainly, month by month. `presentValue` is the same sum made fast. */
export function projectMonths(
  cover: Cover,
  assumptions: Assumptions,
  decrements: Decrements,
  { whole: j, share: s }: Elapsed,
): ProjectedMonth[] {
  const { discount, commission, expenses } = assumptions;
  const months: ProjectedMonth[] = [];
  let alive = 1;
  for (let k = j; k < cover.months; k++) {
    const year = Math.floor(k / 12);
    const weight = k === j ? 1 - s : 1;

    // Premiums come at the month's start; one due on the valuation date counts as paid.
    const isDue = k > j && k < cover.premiumMonths && k % cover.premiumInterval === 0;
    const premiums = isDue ? alive * cover.grossPremium * discountFactor(discount, (k - j - s) / 12) : 0;

    // All else is paid at its end.
    const deaths = alive * overMonths(decrements.yearlyDeath[year]!, weight);
    const lapses = k < cover.lapseMonths ? (alive - deaths) * overMonths(decrements.yearlyLapse[year]!, weight) : 0;
    const time = (k + 1 - j - s) / 12;
    const v = discountFactor(discount, time);
    const presentValues = {
      premiums: -premiums,
      commission: premiums * inYear(commission, year),
      premium_expenses: premiums * expenses.ofPremium,
      death_benefits: v * deaths * cover.deathBenefit(k),
      claim_expenses: v * deaths * expenses.perClaim,
      survival_benefits: v * (alive - deaths) * cover.survivalBenefit(k),
      surrenders: v * lapses * cover.surrenderValue(k),
      policy_expenses: v * alive * (weight / 12) * expenses.perPolicy * (1 + expenses.inflation) ** time,
    };
    months.push({ month: k, time, discountFactor: v, alive, deaths, lapses, presentValues });
    alive -= deaths + lapses;
  }
  return months;
}
