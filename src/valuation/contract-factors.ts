import type { Contract } from '../actuarial/formula/contract.js';
import { interpolate, type Position } from '../actuarial/formula/interpolation.js';
import { premiumInYear, type Schedule } from '../actuarial/formula/schedule.js';
import type { NetLevelReserves } from '../actuarial/projection/cover.js';

const PREMIUM_SLOTS = 4;

/**
 * A contract's schedules by several methods, net level first, packed for look-up: a book has tens of thousands.
 * The table holds each method's premiums, then one row per anniversary: e_t and each method's V_t.
 */
export class ContractFactors implements NetLevelReserves {
  readonly netPremium: number;
  readonly coverYears: number;
  /** The last anniversary that is laid out. */
  readonly years: number;
  /** The last anniversary for which every method has a reserve. */
  readonly reach: number;
  private readonly premiumYears: number;
  private readonly firstRow: number;
  private readonly rowLength: number;
  private readonly table: number[];

  constructor(contract: Contract, schedules: readonly Schedule[]) {
    this.netPremium = contract.netPremium;
    this.coverYears = contract.coverYears;
    this.premiumYears = contract.premiumYears;
    this.years = contract.benefitValues.length - 1;
    this.reach = schedules.reduce((least, { reserves }) => Math.min(least, reserves.length - 1), this.years);
    this.firstRow = PREMIUM_SLOTS * schedules.length;
    this.rowLength = 1 + schedules.length;
    const table = new Array<number>(this.firstRow + (this.years + 1) * this.rowLength).fill(Number.NaN);
    for (let t = 0; t <= this.years; t++) table[this.firstRow + t * this.rowLength] = contract.survivalBenefit(t);
    for (let method = 0; method < schedules.length; method++) {
      const { reserves, premiums } = schedules[method]!;
      table[PREMIUM_SLOTS * method] = premiums.first;
      table[PREMIUM_SLOTS * method + 1] = premiums.recovering;
      table[PREMIUM_SLOTS * method + 2] = premiums.recoveryYears;
      table[PREMIUM_SLOTS * method + 3] = premiums.later;
      for (let t = 0; t < reserves.length; t++) table[this.firstRow + t * this.rowLength + 1 + method] = reserves[t]!;
    }
    this.table = table;
  }

  get bytes(): number {
    return 8 * this.table.length + 160;
  }

  /** The reserve at the valuation date, per unit of sum assured, by the method at that place among the schedules. */
  reserveAt(position: Position, method: number): number {
    const { table } = this;
    const slot = PREMIUM_SLOTS * method;
    const premiums = {
      first: table[slot]!,
      recovering: table[slot + 1]!,
      recoveryYears: table[slot + 2]!,
      later: table[slot + 3]!,
    };
    const row = this.firstRow + position.year * this.rowLength;
    const next = row + this.rowLength;
    const closing = table[next + 1 + method]! + table[next]!;
    return interpolate(
      position,
      table[row + 1 + method]!,
      closing,
      premiumInYear(premiums, position.year, this.premiumYears),
    );
  }

  netLevelReserve(t: number): number {
    return t > this.years ? 0 : this.table[this.firstRow + t * this.rowLength + 1]!;
  }

  survivalBenefit(t: number): number {
    return t > this.years ? 0 : this.table[this.firstRow + t * this.rowLength]!;
  }
}
