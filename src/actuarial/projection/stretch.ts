import type { Discounting } from './discounting.js';

/** For each interval between payments: 1 for the months of a policy year, from 0 to 12, that start a period. */
const PERIOD_STARTS: Float64Array[] = Array.from({ length: 13 }, (_, interval) =>
  new Float64Array(13).map((_, month) => (month % interval === 0 ? 1 : 0)),
);

/**
 * Consecutive months of one policy year, over which the same share of policies stays from each month to the next.
 * A month's exposure is those alive at its start, discounted from its end.
 */
export class Stretch {
  /** It runs from the start of month `from` to the start of month `to`. */
  from = 0;
  to = 0;
  /** At its end. */
  alive: number = Number.NaN;
  /** The sum of its exposures, and the last of them. */
  exposed: number = Number.NaN;
  last: number = Number.NaN;
  /** The same sum, grown by expense inflation. */
  serviced: number = Number.NaN;
  /** Those alive on each of its premium dates, discounted from it. */
  payers: number = Number.NaN;
  /** The sum of its exposures, each times the number of months that follow it. */
  private ramp = Number.NaN;
  private aliveAtStart = Number.NaN;
  private staying = Number.NaN;
  private firstMonthOfYear = 0;
  /** The place in the discount factors of month k is k − `currentMonth`. */
  private currentMonth = 0;
  private plain: Float64Array = new Float64Array(0);
  private inflated: Float64Array = this.plain;
  private premiumDates: Float64Array = this.plain;

  /** Starts a policy, with `alive` at the start of month `from`, the one after the current month. */
  begin(discounting: Discounting, from: number, alive: number, premiumInterval: number): void {
    this.plain = discounting.plain;
    this.inflated = discounting.inflated;
    this.premiumDates = PERIOD_STARTS[premiumInterval]!;
    this.currentMonth = from - 1;
    this.to = from;
    this.alive = alive;
  }

  /** Moves on to the months up to `to`. This is the only loop that most policies spend any time in. */
  advance(year: number, to: number, staying: number): void {
    const { plain, inflated, premiumDates, to: from } = this;
    const end = to - this.currentMonth;
    let ahead = from - this.currentMonth;
    let month = from - 12 * year;
    let { alive } = this;
    this.from = from;
    this.to = to;
    this.firstMonthOfYear = month;
    this.aliveAtStart = alive;
    this.staying = staying;

    let exposed = 0;
    let ramp = 0;
    let serviced = 0;
    let payers = 0;
    let last = 0;
    for (let discount = plain[ahead - 1]!; ahead < end; ahead++, month++) {
      payers += alive * discount * premiumDates[month]!;
      discount = plain[ahead]!;
      last = alive * discount;
      ramp += exposed;
      exposed += last;
      serviced += alive * inflated[ahead]!;
      alive *= staying;
    }
    this.alive = alive;
    this.exposed = exposed;
    this.ramp = ramp;
    this.serviced = serviced;
    this.payers = payers;
    this.last = last;
  }

  /** The exposures times an amount that rises by `rise` a month to `last`. */
  valueOfLine(last: number, rise: number): number {
    return this.exposed * last - this.ramp * rise;
  }

  /** The exposures times an amount that starts at `first`, and each month is multiplied by `growth` and gains `step`. Not below 0. */
  valueOfRunning(first: number, growth: number, step: number): number {
    let sum = 0;
    for (let k = this.from, alive = this.aliveAtStart, amount = first; k < this.to; k++) {
      if (amount > 0) sum += alive * this.plain[k - this.currentMonth]! * amount;
      amount = amount * growth + step;
      alive *= this.staying;
    }
    return sum;
  }

  /** The exposures of the months that end a period of `interval` months. */
  valueAtPeriodEnds(interval: number): number {
    const starts = PERIOD_STARTS[interval]!;
    let sum = 0;
    for (let k = this.from, alive = this.aliveAtStart, next = this.firstMonthOfYear + 1; k < this.to; k++, next++) {
      sum += alive * this.plain[k - this.currentMonth]! * starts[next]!;
      alive *= this.staying;
    }
    return sum;
  }
}
