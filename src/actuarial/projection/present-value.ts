import { inYear } from '../by-year.js';
import type { Elapsed } from '../calendar.js';
import { type Assumptions, type Decrements, overMonths } from './assumptions.js';
import type { Cover } from './cover.js';
import { Exposure } from './exposure.js';

// One for all policies, so that projecting allocates nothing.
const exposure = new Exposure();

/** The sum of `projectMonths`, made fast: the current month, then whole policy years. A property test holds the two equal. */
export function presentValue(cover: Cover, assumptions: Assumptions, decrements: Decrements, elapsed: Elapsed): number {
  const { whole: j, share: s } = elapsed;
  const { perPolicy, perClaim } = assumptions.expenses;
  const discounting = assumptions.discountings.reaching(s, cover.months - j);

  const year = (j / 12) | 0;
  const deaths = overMonths(decrements.yearlyDeath[year]!, 1 - s);
  const lapses = j < cover.lapseMonths ? (1 - deaths) * overMonths(decrements.yearlyLapse[year]!, 1 - s) : 0;
  const paidThisMonth =
    deaths * (cover.deathBenefit(j) + perClaim) +
    (1 - deaths) * cover.survivalBenefit(j) +
    lapses * cover.surrenderValue(j);

  const serviced =
    discounting.inflated[0]! * (1 - s) + exposure.project(cover, decrements, discounting, j, 1 - deaths - lapses);
  return (
    discounting.plain[0]! * paidThisMonth +
    (serviced * perPolicy) / 12 +
    claims(cover, decrements, perClaim) +
    survivalBenefits(cover, decrements) +
    (cover.product.surrender ? surrenders(cover) : 0) -
    (j + 1 < cover.premiumMonths ? premiumsKept(cover, assumptions) : 0)
  );
}

function claims(cover: Cover, { monthlyDeath }: Decrements, perClaim: number): number {
  const { sum, firstYear, endYear } = exposure;
  const { sumAssured, product } = cover;
  const isLoan = product.kind === 'credit_life';
  const benefits = product.benefits.death;
  let value = 0;
  for (let year = firstYear; year < endYear; year++) {
    const insured = isLoan ? loanCover(cover, year) : sum[year]! * sumAssured * inYear(benefits, year);
    value += monthlyDeath[year]! * (insured + sum[year]! * perClaim);
  }
  return value;
}

/** The loan is taken exactly once a year, and run off by its instalments within it. */
function loanCover(cover: Cover, year: number): number {
  const growth = 1 + cover.loanRate;
  const instalment = cover.deathBenefit(cover.months - 1) * growth;
  return exposure.timesRunning(year, cover.deathBenefit(exposure.from(year)), growth, -instalment);
}

function survivalBenefits(cover: Cover, { monthlyDeath }: Decrements): number {
  const { last, firstYear, endYear } = exposure;
  const { kind, benefits, monthsBetweenPayments } = cover.product;
  const isAnnuity = kind === 'annuity';
  let value = 0;
  for (let year = firstYear; year < endYear; year++) {
    // After the staged payments only maturity is left.
    if (!isAnnuity && year + 1 >= benefits.survival.length) year = endYear - 1;
    // An annuity's deferral is in whole years, so its payments of one year are equal.
    const paid = isAnnuity ? exposure.atPeriodEnds(year, monthsBetweenPayments) : last[year]!;
    value += (1 - monthlyDeath[year]!) * paid * cover.survivalBenefit(12 * year + 11);
  }
  return value;
}

/** Through a policy year the surrender value follows a straight line, cut off at 0. */
function surrenders(cover: Cover): number {
  const { sum, ramp, last, lapsing, firstYear, endYear } = exposure;
  const { sumAssured, grossPremium, months, lapseMonths } = cover;
  const { of, share } = cover.product.surrender!;
  const reserves = of === 'net_level' ? cover.reserves : undefined;
  const isRefund = of === 'unexpired_premium';
  let rise = isRefund ? -grossPremium / months : 0;
  let next = reserves ? sumAssured * reserves.netLevelReserve(firstYear) : 0;
  let value = 0;
  for (let year = firstYear; year < endYear; year++) {
    let atYearStart = isRefund ? grossPremium + rise * 12 * year : sumAssured;
    let survivalBenefit = 0;
    if (reserves) {
      atYearStart = next;
      next = sumAssured * reserves.netLevelReserve(year + 1);
      survivalBenefit = sumAssured * reserves.survivalBenefit(year + 1);
      rise = (next + survivalBenefit - atYearStart) * (1 / 12);
    }
    const to = exposure.to(year);
    const inFirst = atYearStart + rise * (exposure.from(year) + 1 - 12 * year);
    const inLast = atYearStart + rise * (to - 12 * year);
    let surrendered = inFirst * sum[year]! + rise * ramp[year]!;
    if (inFirst < 0 || inLast < 0) surrendered = exposure.timesRunning(year, inFirst, 1, rise);
    // Nobody lapses in the cover's last month, and on an anniversary the survival benefit has left the value.
    if (to > lapseMonths || survivalBenefit > 0) {
      const paid = to > lapseMonths ? 0 : Math.max(0, inLast - survivalBenefit);
      surrendered += last[year]! * (paid - Math.max(0, inLast));
    }
    value += lapsing[year]! * inYear(share, year) * surrendered;
  }
  return value;
}

/** Office premiums less commission and the expenses on them. */
function premiumsKept(cover: Cover, { commission, expenses }: Assumptions): number {
  const { premiumMonths, premiumInterval } = cover;
  let payers = 0;
  for (let year = exposure.firstYear; 12 * year < premiumMonths; year++) {
    payers += exposure.atPeriodStarts(year, premiumInterval) * (1 - inYear(commission, year) - expenses.ofPremium);
  }
  return payers * cover.grossPremium;
}
