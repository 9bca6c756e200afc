import { inYear } from '../by-year.js';
import type { Elapsed } from '../calendar.js';
import { type Assumptions, type Decrements, overMonths } from './assumptions.js';
import type { Cover } from './cover.js';
import { Stretch } from './stretch.js';

// One for all policies, so that projecting allocates nothing.
const stretch = new Stretch();

/**
 * The sum of `projectMonths`, made fast; a property test holds the two equal.
 * It goes by stretches in which no rate changes: the rest of the current month, then each policy year.
 */
export function presentValue(cover: Cover, assumptions: Assumptions, decrements: Decrements, elapsed: Elapsed): number {
  const { whole: j, share: s } = elapsed;
  const { months, premiumMonths, lapseMonths, sumAssured, product } = cover;
  const { monthlyDeath, monthlyLapse } = decrements;
  const { perPolicy, perClaim, ofPremium } = assumptions.expenses;
  const discounting = assumptions.discountings.reaching(s, months - j);
  const isLoan = product.kind === 'credit_life';
  const isAnnuity = product.kind === 'annuity';

  const deaths = overMonths(decrements.yearlyDeath[(j / 12) | 0]!, 1 - s);
  const lapses = j < lapseMonths ? (1 - deaths) * overMonths(decrements.yearlyLapse[(j / 12) | 0]!, 1 - s) : 0;
  const benefits =
    deaths * (cover.deathBenefit(j) + perClaim) +
    (1 - deaths) * cover.survivalBenefit(j) +
    lapses * cover.surrenderValue(j);
  let value = discounting.plain[0]! * benefits + (discounting.inflated[0]! * (1 - s) * perPolicy) / 12;

  stretch.begin(discounting, j + 1, 1 - deaths - lapses, cover.premiumInterval);
  for (let year = ((j + 1) / 12) | 0; stretch.to < months && stretch.alive > 0; year++) {
    const dying = monthlyDeath[year]!;
    const lapsing = stretch.to < lapseMonths ? (1 - dying) * monthlyLapse[year]! : 0;
    stretch.advance(year, Math.min(months, 12 * year + 12), 1 - dying - lapsing);

    const insured = isLoan ? loanCover(cover) : stretch.exposed * sumAssured * inYear(product.benefits.death, year);
    value += dying * (insured + stretch.exposed * perClaim) + (stretch.serviced * perPolicy) / 12;
    if (isAnnuity) {
      value += (1 - dying) * annuityPayments(cover, year);
    } else if (stretch.to === months || year + 1 < product.benefits.survival.length) {
      value += (1 - dying) * stretch.last * cover.survivalBenefit(stretch.to - 1);
    }
    if (product.surrender && lapsing > 0) value += lapsing * surrenders(cover, year);
    if (stretch.from < premiumMonths) {
      value -= stretch.payers * cover.grossPremium * (1 - inYear(assumptions.commission, year) - ofPremium);
    }
  }
  return value;
}

/** The loan is taken exactly once a stretch, and run off by its instalments within it. */
function loanCover(cover: Cover): number {
  const growth = 1 + cover.loanRate;
  const instalment = cover.deathBenefit(cover.months - 1) * growth;
  return stretch.valueOfRunning(cover.deathBenefit(stretch.from), growth, -instalment);
}

/** Deferral is in whole years, so the payments of one policy year are equal. */
function annuityPayments(cover: Cover, year: number): number {
  return stretch.valueAtPeriodEnds(cover.product.monthsBetweenPayments) * cover.survivalBenefit(12 * year + 11);
}

/** Through a policy year the surrender value follows a straight line, cut off at 0. */
function surrenders(cover: Cover, year: number): number {
  const { of, share } = cover.product.surrender!;
  let atYearStart = cover.sumAssured;
  let rise = 0;
  // The survival benefit leaves the value on the anniversary, when it is paid.
  let paidAtYearEnd = 0;
  if (of === 'net_level') {
    const reserves = cover.reserves!;
    atYearStart = cover.sumAssured * reserves.netLevelReserve(year);
    paidAtYearEnd = cover.sumAssured * reserves.survivalBenefit(year + 1);
    rise = (cover.sumAssured * reserves.netLevelReserve(year + 1) + paidAtYearEnd - atYearStart) / 12;
  } else if (of === 'unexpired_premium') {
    rise = -cover.grossPremium / cover.months;
    atYearStart = cover.grossPremium + rise * 12 * year;
  }
  const first = atYearStart + rise * (stretch.from + 1 - 12 * year);
  const last = atYearStart + rise * (stretch.to - 12 * year);
  const alongLine = first >= 0 && last >= 0 ? stretch.valueOfLine(last, rise) : stretch.valueOfRunning(first, 1, rise);
  const paidInLastMonth = stretch.to > cover.lapseMonths ? 0 : Math.max(0, last - paidAtYearEnd);
  return inYear(share, year) * (alongLine + stretch.last * (paidInLastMonth - Math.max(0, last)));
}
