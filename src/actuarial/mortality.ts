import { levelFlow } from './interest.js';
import type { Sex } from './policy.js';
import type { RateTable, UltimateRates } from './rate-table.js';
import { Unvaluable } from './unvaluable.js';

export interface MakehamLaw {
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

export type MortalitySource =
  | { readonly kind: 'table'; readonly M?: RateTable; readonly F?: RateTable }
  | { readonly kind: 'constant_force'; readonly force: number };

export interface Mortality {
  /** How messages call it. */
  readonly name: string;
  readonly source: MortalitySource;
  readonly scale: number;
  readonly ageShift: number;
  /** Gives a table that does not end in a rate of 1 one more year that does. */
  readonly close: boolean;
}

/** The Standard Ultimate Life Table of Dickson, Hardy and Waters. */
export const SULT: MakehamLaw = { a: 0.00022, b: 2.7e-6, c: 1.124 };

const MAKEHAM_LAST_AGE = 130;

/** Years that are laid out for a life with no last age. The rest is summed in closed form. */
const ENDLESS_HORIZON = 200;

/** The rates under a force of a + b·c^age. */
export function makehamTable({ a, b, c }: MakehamLaw): RateTable {
  const yearlyForce = (age: number) => a + b * c ** age * levelFlow(-Math.log(c));
  const rates = Array.from({ length: MAKEHAM_LAST_AGE }, (_, age) => -Math.expm1(-yearlyForce(age)));
  return { ultimate: { firstAge: 0, rates: [...rates, 1] } };
}

/** A rate of 1 stays 1: no factor lets anyone outlive the table. */
export function scaleDeathRate(q: number, factor: number): number {
  return q === 1 ? 1 : Math.min(1, q * factor);
}

function closed(ultimate: UltimateRates): UltimateRates {
  return ultimate.rates.at(-1) === 1 ? ultimate : { ...ultimate, rates: [...ultimate.rates, 1] };
}

/** The death rates of one life, by policy year. */
export class Life {
  /** q_k, for as many years from issue as the table has rates without a gap. */
  readonly deathRates: number[] = [];
  private readonly mortality: Mortality;
  private readonly ratedAge: number;
  private readonly lastAge: number;

  constructor(mortality: Mortality, sex: Sex, issueAge: number) {
    const { source, scale } = mortality;
    this.mortality = mortality;
    this.ratedAge = issueAge + mortality.ageShift;
    if (source.kind === 'constant_force') {
      this.lastAge = Number.POSITIVE_INFINITY;
      this.deathRates = new Array(ENDLESS_HORIZON).fill(scaleDeathRate(-Math.expm1(-source.force), scale));
      return;
    }
    const table = source[sex];
    if (!table?.ultimate) {
      throw new Unvaluable('sex', `${mortality.name} has no ${sex === 'M' ? 'male' : 'female'} rates; add them to it`);
    }
    const ultimate = mortality.close ? closed(table.ultimate) : table.ultimate;
    const select = table.select?.rates[this.ratedAge - table.select.firstAge];
    this.lastAge = ultimate.firstAge + ultimate.rates.length - 1;
    for (let k = 0; ; k++) {
      const q = select?.[k] ?? ultimate.rates[this.ratedAge + k - ultimate.firstAge];
      if (q === undefined || q === null) break;
      this.deathRates.push(scaleDeathRate(q, scale));
    }
  }

  /** The years of a cover: `term` if the table has rates for them, or without a term, those to the table's end. */
  coverYears(term: number | undefined): number {
    if (term === undefined && this.lastAge === Number.POSITIVE_INFINITY) return this.lastAge;
    const years = term ?? Math.max(1, this.lastAge + 1 - this.ratedAge);
    const known = this.deathRates.length;
    if (years > known) {
      const cure = known > 0 && term !== undefined ? 'check the age and the term' : 'check the age';
      throw new Unvaluable(
        known > 0 && term !== undefined ? 'term' : 'age',
        `${this.mortality.name} has no rate for age ${this.ratedAge + known}; ${cure}, or use a table that has`,
      );
    }
    if (term === undefined && this.deathRates[years - 1] !== 1) {
      throw new Unvaluable(
        'term',
        `cover for life needs a table that ends in a rate of 1, and ${this.mortality.name} does not; set close: true on it`,
      );
    }
    return years;
  }

  /** The reject for a life that has outlived its table. */
  outlived(policyYear: number): Unvaluable {
    const age = this.ratedAge + policyYear;
    return new Unvaluable(
      'age',
      `the life is now ${age}, past the end of ${this.mortality.name}; check the age and status, or use a longer table`,
    );
  }
}
