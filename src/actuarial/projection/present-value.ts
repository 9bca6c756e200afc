import { inYear } from '../by-year.js';
import type { Elapsed } from '../calendar.js';
import { type Assumptions, type Decrements, overMonths } from './assumptions.js';
import type { Cover } from './cover.js';

/** For each month of the stretch in hand: those alive at its start, discounted from its end. */
const exposure = new Float64Array(12);

/**
 * The sum of `projectMonths`, made fast; a property test holds the two equal.
 * It goes by stretches of months in which no rate changes: the rest of the current month, then policy years.
 */
export function presentValue(cover: Cover, assumptions: Assumptions, decrements: Decrements, elapsed: Elapsed): number {
  const { whole: j, share: s } = elapsed;
  const { months, premiumMonths, premiumInterval, lapseMonths, product } = cover;
  const { plain, inflated } = assumptions.discounting(s).reach(months - j);
  const { perPolicy, perClaim, ofPremium } = assumptions.expenses;
  const isLoan = product.kind === 'credit_life';
  const isAnnuity = product.kind === 'annuity';
  let value = 0;
  let alive = 1;

  for (let from = j, to = j + 1; from < months && alive > 0; from = to) {
    const year = (from / 12) | 0;
    const isCurrentMonth = from === j;
    if (!isCurrentMonth) to = Math.min(months, 12 * year + 12);
    const weight = isCurrentMonth ? 1 - s : 1;
    const dying = weight < 1 ? overMonths(decrements.yearlyDeath[year]!, weight) : decrements.monthlyDeath[year]!;
    let lapsing = 0;
    if (from < lapseMonths) {
      lapsing = weight < 1 ? overMonths(decrements.yearlyLapse[year]!, weight) : decrements.monthlyLapse[year]!;
    }
    const staying = (1 - dying) * (1 - lapsing);

    const aliveAtStart = alive;
    let exposed = 0;
    let serviced = 0;
    for (let i = 0, count = to - from, ahead = from - j; i < count; i++, ahead++) {
      const discounted = alive * plain[ahead]!;
      exposure[i] = discounted;
      exposed += discounted;
      serviced += alive * inflated[ahead]!;
      alive *= staying;
    }

    const deathBenefits = isLoan ? loanCover(cover, from, to) : exposed * cover.deathBenefit(from);
    value += dying * (deathBenefits + exposed * perClaim) + (serviced * weight * perPolicy) / 12;
    if (isAnnuity) value += (1 - dying) * annuityPayments(cover, from, to);
    else if (to === 12 * year + 12) value += (1 - dying) * exposure[to - from - 1]! * cover.survivalBenefit(to - 1);
    if (product.surrender && lapsing > 0)
      value += (1 - dying) * lapsing * surrenders(cover, from, Math.min(to, lapseMonths));

    if (from < premiumMonths && !isCurrentMonth) {
      // A premium at the start of month k is paid by those who stayed through month k − 1.
      let due = 0;
      const lastDue = Math.min(to, premiumMonths);
      let k = from + premiumInterval - ((from - 12 * year) % premiumInterval);
      const firstIsDue = k - from === premiumInterval;
      for (; k < lastDue; k += premiumInterval) due += exposure[k - 1 - from]!;
      const payers = staying * due + (firstIsDue ? aliveAtStart * plain[from - j - 1]! : 0);
      value -= payers * cover.grossPremium * (1 - inYear(assumptions.commission, year) - ofPremium);
    }
  }
  return value;
}

/** The loan is taken exactly once a stretch and run off by its instalments within it. */
function loanCover(cover: Cover, from: number, to: number): number {
  const growth = 1 + cover.loanRate;
  let outstanding = cover.deathBenefit(from);
  const instalment = cover.deathBenefit(cover.months - 1) * growth;
  let sum = 0;
  for (let i = 0; i < to - from; i++) {
    sum += exposure[i]! * outstanding;
    outstanding = outstanding * growth - instalment;
  }
  return sum;
}

/** Deferral is in whole years, so the payments of one policy year are equal. */
function annuityPayments(cover: Cover, from: number, to: number): number {
  const interval = cover.product.monthsBetweenPayments;
  const first = from + interval - 1 - (from % interval);
  let sum = 0;
  for (let k = first; k < to; k += interval) sum += exposure[k - from]!;
  return sum * cover.survivalBenefit(first);
}

function surrenders(cover: Cover, from: number, to: number): number {
  const { of, share } = cover.product.surrender!;
  const year = (from / 12) | 0;
  const paidShare = inYear(share, year);
  if (paidShare === 0) return 0;

  // Through a policy year the value follows a straight line, cut off at 0.
  let atYearStart = cover.sumAssured;
  let monthlyRise = 0;
  let lineEnds = to;
  let sum = 0;
  if (of === 'unexpired_premium') {
    monthlyRise = -cover.grossPremium / cover.months;
    atYearStart = cover.grossPremium + monthlyRise * 12 * year;
  } else if (of === 'net_level') {
    const reserves = cover.reserves!;
    const nextReserve = cover.sumAssured * reserves.netLevelReserve(year + 1);
    atYearStart = cover.sumAssured * reserves.netLevelReserve(year);
    monthlyRise = (nextReserve + cover.sumAssured * reserves.survivalBenefit(year + 1) - atYearStart) / 12;
    if (to === 12 * year + 12) {
      // On the anniversary the survival benefit has been paid, and is no longer in the value.
      lineEnds = to - 1;
      sum = exposure[lineEnds - from]! * Math.max(0, nextReserve);
    }
  }
  let surrenderValue = atYearStart + monthlyRise * (from - 12 * year);
  for (let i = 0; i < lineEnds - from; i++) {
    surrenderValue += monthlyRise;
    if (surrenderValue > 0) sum += exposure[i]! * surrenderValue;
  }
  return paidShare * sum;
}
