import type { Method } from '../actuarial/methods.js';
import type { Frequency } from '../actuarial/policy.js';
import type { AgeBasis, Kind, SurrenderRule } from '../actuarial/product.js';
import type { RateTable } from '../actuarial/rate-table.js';
import type { Column } from '../input/portfolio/batch.js';

// A job as it is stored with a run and shown in the manifest: the job file's own keys, with defaults filled in and
// rates as numbers. Old databases hold this shape, so a new key must be optional here.

export const LINES = ['term', 'endowment', 'whole_life', 'accident', 'health', 'annuity', 'other'] as const;
export type Line = (typeof LINES)[number];

export type FloorLevel = 'policy' | 'product' | 'allow';

export type MortalitySpec = { scale: number; age_shift: number; close: boolean } & (
  | { table: string; select?: string }
  | { male: string; female: string; select?: string }
  | { law: 'makeham'; a: number; b: number; c: number }
  | { law: 'constant_force'; force: number }
);

export interface ShiftsSpec {
  mortality: number;
  lapse: number;
  expenses: number;
  interest: number;
}

export interface GpvSpec {
  mortality?: MortalitySpec;
  /** One rate, spot rates by term, or the name of a curve file. */
  discount?: number | Record<string, number> | string;
  lapse: number[];
  commission: number[];
  expenses: { per_policy: number; per_claim: number; of_premium: number; inflation: number };
  margins: ShiftsSpec;
  surrender_floor: boolean;
}

export interface BasisSpec {
  interest?: number;
  mortality?: MortalitySpec;
  timing: 'discrete' | 'semi_continuous' | 'continuous';
  within_year: 'udd' | 'constant_force';
  interpolation: 'mean' | 'terminal';
  zillmer?: { quota: number | 'fpt'; of: 'sum_assured' | 'single_premium'; years?: number };
  illinois: { benchmark: 'twenty_pay' | 'period' };
  loadings: { acquisition: number; collection: number; maintenance: number; paid_up_maintenance: number };
  gpv?: GpvSpec;
  short_term: { commission: number; loss_ratio?: number; expense_ratio: number };
}

export interface ProductSpec {
  kind: Kind;
  basis: { issued_before?: string; use: string }[];
  currency: string;
  age_basis: AgeBasis;
  booked?: Method;
  line: Line;
  death_benefit?: number[];
  maturity_benefit?: number;
  survival_benefits?: Record<string, number>;
  surrender_value?: { of: SurrenderRule['of']; share: number[] };
  loan_rate?: number;
  payment_frequency?: Exclude<Frequency, 'single'>;
  escalation?: number;
}

export interface PortfolioSpec {
  /** In a stored job, the file's name without its folder. */
  path: string;
  sheet?: string;
  columns?: Partial<Record<Column, string>>;
  defaults?: Partial<Record<Column, string>>;
  values?: Partial<Record<Column, Record<string, string>>>;
  date_order?: 'dmy' | 'mdy';
  decimal_mark?: '.' | ',';
  encoding?: string;
  delimiter?: string;
}

export interface GuardsSpec {
  expected_rows?: number;
  expected_sum_assured?: string;
  max_policy_change?: number;
  max_booked_change?: number;
}

/** The keys that decide what a contract is worth. They need no portfolio or date. */
export interface ValuationSpec {
  methods: Method[];
  negative_reserves: { formula: FloorLevel; gpv: FloorLevel };
  /** Rupiah per unit, as typed. */
  exchange_rates: Record<string, string>;
  scenarios: Record<string, ShiftsSpec>;
  bases: Record<string, BasisSpec>;
  products: Record<string, ProductSpec>;
}

export interface JobSpec extends ValuationSpec {
  name: string;
  valuation_date: string;
  portfolio: PortfolioSpec[];
  /** A count, or a share such as "0.1%". */
  max_rejects: number | string;
  guards: GuardsSpec;
  language: 'en' | 'id';
  report: { movement: boolean };
}

export interface StoredTable {
  readonly male?: RateTable;
  readonly female?: RateTable;
  readonly sha256: string;
  /** Where a bundled table comes from; null for a user's own file. */
  readonly source: string | null;
  readonly unverified: string | null;
}

export interface StoredCurve {
  readonly points: readonly { readonly term: number; readonly rate: number }[];
  readonly sha256: string;
}

/** The contents of the files that a job names, under the names it gives them. */
export interface JobInputs {
  readonly tables: Readonly<Record<string, StoredTable>>;
  readonly curves: Readonly<Record<string, StoredCurve>>;
}

/** All that a run needs besides its policies. */
export interface ResolvedJob<Spec extends ValuationSpec = JobSpec> extends JobInputs {
  readonly spec: Spec;
}

/** A fault in the job, at the keys that lead to it. */
export interface JobProblem {
  readonly path: readonly PropertyKey[];
  readonly message: string;
  /** A key under `path` whose line is the one to show. */
  readonly lineKey?: string;
}
