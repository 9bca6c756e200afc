import type { CalendarDate } from './calendar.js';

// Databases store a word's position in these lists: add at the end, never reorder.
export const SEXES = ['M', 'F'] as const;
export const FREQUENCIES = ['single', 'annual', 'semiannual', 'quarterly', 'monthly'] as const;
export const STATUSES = ['in_force', 'paid_up', 'lapsed', 'surrendered', 'claimed', 'matured', 'cancelled'] as const;

export type Sex = (typeof SEXES)[number];
export type Frequency = (typeof FREQUENCIES)[number];
export type Status = (typeof STATUSES)[number];

/** Months from one payment to the next. A single premium counts as one payment in its year. */
export function monthsBetweenPayments(frequency: Frequency): number {
  if (frequency === 'monthly') return 1;
  if (frequency === 'quarterly') return 3;
  return frequency === 'semiannual' ? 6 : 12;
}

/** One checked policy in force. Amounts are in units of its product's currency; those it lacks are NaN. */
export interface Policy {
  readonly sex: Sex;
  readonly issueAge: number;
  readonly issueDate: CalendarDate;
  /** Undefined for cover for life. */
  readonly termMonths: number | undefined;
  /** Undefined where premiums run for the whole term. */
  readonly premiumYears: number | undefined;
  readonly frequency: Frequency;
  readonly paidUp: boolean;
  readonly sumAssured: number;
  readonly grossPremium: number;
  readonly loanRate: number;
  readonly deferredYears: number;
  readonly fundValue: number;
  readonly riskCharge: number;
}
