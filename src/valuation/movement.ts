import type { Method } from '../actuarial/methods.js';

// The analysis of a movement, as `compare` prints it and as a run stores it for its report. Amounts are in rupiah.

export const STEPS = [
  'opening',
  'exits',
  'policy_changes',
  'ageing',
  'basis_change',
  'new_business',
  'floor',
  'exchange_rate',
  'closing',
] as const;

export type Step = (typeof STEPS)[number];

export interface StepAmount {
  readonly step: Step;
  /** In force, for `opening` and `closing`; otherwise those that left, came or whose reserve the step changed. */
  readonly policies: number;
  readonly amount: string;
  /** The split of `exits`, `basis_change` and `new_business`. It adds up to `amount`. */
  readonly detail?: Readonly<Record<string, { readonly policies: number; readonly amount: string }>>;
}

export interface MovementStep extends StepAmount {
  readonly method: Method;
  readonly product: string;
  /** Set where only one of the two runs has this method or this product. */
  readonly only_in?: 'opening' | 'closing';
}

export interface Mover {
  readonly policy_id: string;
  readonly product: string;
  readonly event: 'survivor' | 'exit' | 'new';
  /** For an exit, a new policy or a renewal: the key of the step's `detail` that it is counted under. */
  readonly reason?: string;
  /** Its booked reserve. */
  readonly opening: string;
  readonly closing: string;
  readonly change: string;
}

export interface ChangedIdentity {
  readonly policy_id: string;
  readonly column: 'birth_date' | 'sex' | 'issue_date' | 'issue_age';
  readonly opening: string;
  readonly closing: string;
}

export interface Movement {
  readonly opening: { readonly run: number; readonly valuation_date: string };
  readonly closing: { readonly run: number; readonly valuation_date: string };
  /** Every step, once for each method and product. */
  readonly steps: readonly MovementStep[];
  /** Every step, for the booked total. */
  readonly booked: readonly StepAmount[];
  readonly movers: readonly Mover[];
  /** Survivors whose birth date, sex, issue date or issue age changed: how many, and the first of the changes. */
  readonly changed_identity: { readonly policies: number; readonly changes: readonly ChangedIdentity[] };
}
