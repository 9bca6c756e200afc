import type { Decrements } from './assumptions.js';
import type { Cover } from './cover.js';
import type { Discounting } from './discounting.js';

/** More than any table has. */
const MAX_YEARS = 256;

/**
 * A policy's months after the current one, summed by policy year. A month's exposure is those alive at its start,
 * discounted from its end. Within a year the same share stays from each month to the next, so each sum is a polynomial
 * in that share. The arrays are by policy year, from `firstYear` up to `endYear`, and serve one policy after another.
 */
export class Exposure {
  firstYear = 0;
  endYear = 0;
  /** The sum of the year's exposures. */
  readonly sum: Float64Array = new Float64Array(MAX_YEARS);
  /** The same, each times the number of months before it in the year's sum. */
  readonly ramp: Float64Array = new Float64Array(MAX_YEARS);
  /** That of the year's last month. */
  readonly last: Float64Array = new Float64Array(MAX_YEARS);
  /** Of those alive at a month's start, the share that lapses in it. */
  readonly lapsing: Float64Array = new Float64Array(MAX_YEARS);
  private readonly staying = new Float64Array(MAX_YEARS);
  private readonly alive = new Float64Array(MAX_YEARS);
  private currentMonth = 0;
  private months = 0;
  /** Entry i discounts from the end of month `currentMonth` + i. */
  private discounts: Float64Array = new Float64Array(0);

  /** Starts from `survivors` at the end of the current month. Returns all the exposures, grown by expense inflation. */
  project(
    cover: Cover,
    decrements: Decrements,
    discounting: Discounting,
    currentMonth: number,
    survivors: number,
  ): number {
    const { months, lapseMonths } = cover;
    const { monthlyDeath, monthlyLapse } = decrements;
    const { plain, inflated } = discounting;
    const firstYear = ((currentMonth + 1) / 12) | 0;
    let alive = survivors;
    let serviced = 0;
    let year = firstYear;
    for (let from = currentMonth + 1; from < months; year++, from = 12 * year) {
      const lapsing = from < lapseMonths ? (1 - monthlyDeath[year]!) * monthlyLapse[year]! : 0;
      const p = 1 - monthlyDeath[year]! - lapsing;
      const p2 = p * p;
      const p3 = p2 * p;
      const first = from - currentMonth;
      const last = Math.min(months, 12 * year + 12) - currentMonth - 1;

      // Horner's rule from the last month back, three months at a time where there are so many.
      let sum = 0;
      let ramp = 0;
      let grown = 0;
      let aliveInLast = 1;
      let i = last;
      for (; i >= first + 2; i -= 3) {
        const second = plain[i - 1]! * p;
        const third = plain[i]! * p2;
        ramp = (ramp + 3 * sum) * p3 + second + 2 * third;
        sum = sum * p3 + (plain[i - 2]! + second + third);
        grown = grown * p3 + (inflated[i - 2]! + inflated[i - 1]! * p + inflated[i]! * p2);
        aliveInLast *= i === last ? p2 : p3;
      }
      for (; i >= first; i--) {
        ramp = (ramp + sum) * p;
        sum = sum * p + plain[i]!;
        grown = grown * p + inflated[i]!;
        aliveInLast *= i === last ? 1 : p;
      }

      this.sum[year] = alive * sum;
      this.ramp[year] = alive * ramp;
      this.last[year] = alive * aliveInLast * plain[last]!;
      this.lapsing[year] = lapsing;
      this.staying[year] = p;
      this.alive[year] = alive;
      serviced += alive * grown;
      alive *= aliveInLast * p;
    }
    this.firstYear = firstYear;
    this.endYear = year;
    this.currentMonth = currentMonth;
    this.months = months;
    this.discounts = plain;
    return serviced;
  }

  /** The year's sums run from the start of month `from` to the start of month `to`. */
  from(year: number): number {
    return Math.max(this.currentMonth + 1, 12 * year);
  }

  to(year: number): number {
    return Math.min(this.months, 12 * year + 12);
  }

  /** Those alive at the start of each month that starts a period of `interval` months, discounted from then. */
  atPeriodStarts(year: number, interval: number): number {
    const from = this.from(year);
    const opening = this.alive[year]! * this.discounts[from - this.currentMonth - 1]!;
    if (interval === 1) return opening + this.staying[year]! * (this.sum[year]! - this.last[year]!);
    if (interval === 12) return from === 12 * year ? opening : 0;
    return this.everyInterval(year, interval, 0, -1);
  }

  /** The exposures of the months that end a period of `interval` months. */
  atPeriodEnds(year: number, interval: number): number {
    return interval === 1 ? this.sum[year]! : this.everyInterval(year, interval, interval - 1, 0);
  }

  /** The exposures times an amount, not below 0, that each month is multiplied by `growth` and gains `step`. */
  timesRunning(year: number, start: number, growth: number, step: number): number {
    let sum = 0;
    for (let k = this.from(year), to = this.to(year), alive = this.alive[year]!, amount = start; k < to; k++) {
      if (amount > 0) sum += alive * this.discounts[k - this.currentMonth]! * amount;
      amount = amount * growth + step;
      alive *= this.staying[year]!;
    }
    return sum;
  }

  /** Over the months that are `place` months into a period, discounted from the end of the month `shift` later. */
  private everyInterval(year: number, interval: number, place: number, shift: number): number {
    const from = this.from(year);
    const to = this.to(year);
    const p = this.staying[year]!;
    let due = 12 * year + place;
    while (due < from) due += interval;
    let sum = 0;
    for (let k = from, alive = this.alive[year]!; due < to; due += interval) {
      for (; k < due; k++) alive *= p;
      sum += alive * this.discounts[due - this.currentMonth + shift]!;
    }
    return sum;
  }
}
