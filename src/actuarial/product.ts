import type { ByYear } from './by-year.js';

export const FORMULA_KINDS = ['term', 'whole_life', 'endowment', 'pure_endowment'] as const;
export const LONG_TERM_KINDS: readonly [...typeof FORMULA_KINDS, 'credit_life', 'annuity'] = [
  ...FORMULA_KINDS,
  'credit_life',
  'annuity',
];
export const KINDS: readonly [...typeof LONG_TERM_KINDS, 'short_term', 'unit_linked'] = [
  ...LONG_TERM_KINDS,
  'short_term',
  'unit_linked',
];

export type Kind = (typeof KINDS)[number];

export const isFormulaKind = (kind: Kind): boolean => (FORMULA_KINDS as readonly Kind[]).includes(kind);
export const isLongTermKind = (kind: Kind): boolean => (LONG_TERM_KINDS as readonly Kind[]).includes(kind);

/** Per unit of sum assured. */
export interface Benefits {
  readonly death: ByYear;
  readonly maturity: number;
  /** Staged payments by anniversary, up to the last that has one. */
  readonly survival: readonly number[];
}

export interface SurrenderRule {
  readonly of: 'sum_assured' | 'net_level' | 'unexpired_premium';
  readonly share: ByYear;
}

/** What a product promises. */
export interface ProductTerms {
  readonly kind: Kind;
  readonly benefits: Benefits;
  readonly surrender?: SurrenderRule;
  /** Credit life, unless the policy has its own. */
  readonly loanRate: number;
  /** Annuities. */
  readonly monthsBetweenPayments: number;
  readonly escalation: number;
}

/** e_t, paid on survival to the end of year t of a cover of `coverYears`. */
export function survivalBenefit(benefits: Benefits, t: number, coverYears: number): number {
  if (t < coverYears) return t < benefits.survival.length ? benefits.survival[t]! : 0;
  return t === coverYears ? benefits.maturity : 0;
}

export type AgeBasis = 'last_birthday' | 'nearest_birthday' | 'next_birthday';

/** Whole half-years from birth to issue are all that the three age bases need. */
export function issueAgeFrom(halfYearsOld: number, ageBasis: AgeBasis): number {
  const added = ageBasis === 'last_birthday' ? 0 : ageBasis === 'nearest_birthday' ? 1 : 2;
  return (halfYearsOld + added) >> 1;
}
