import type { Generated } from 'kysely';
import type { Method } from '../actuarial/methods.js';
import type { Column } from '../input/portfolio/batch.js';
import type { TotalRow } from '../valuation/totals.js';
import type { RunEventName, RunStatus } from './run-record.js';

/** The column of `policy` that holds each field of a batch. */
export const POLICY_COLUMNS = {
  line: 'line',
  faultBits: 'fault_bits',
  product: 'product',
  sex: 'sex',
  birthDate: 'birth_date',
  issueAge: 'issue_age',
  issueDate: 'issue_date',
  termMonths: 'term_months',
  premiumYears: 'premium_years',
  frequency: 'frequency',
  status: 'status',
  policyCount: 'policy_count',
  deferredYears: 'deferred_years',
  sumAssured: 'sum_assured',
  grossPremium: 'gross_premium',
  fundValue: 'fund_value',
  riskCharge: 'risk_charge',
  loanRate: 'loan_rate',
} as const;

type PolicyColumn = (typeof POLICY_COLUMNS)[keyof typeof POLICY_COLUMNS];

interface FaultColumns {
  key: number;
  column_name: Column | '';
  value: string;
  reason: string;
}

/** The tables of migrations/, for Kysely. */
export interface Tables {
  portfolio: {
    id: Generated<number>;
    fingerprint: string;
    read_for_date: string | null;
    readings: string | null;
    sum_assured: string | null;
  };
  shard: { portfolio_id: number; number: number; file: number; first_position: number; size: number };
  product_code: { id: Generated<number>; name: string };
  policy: { key: number; policy_id: string } & Record<PolicyColumn, number | null>;
  policy_fault: FaultColumns;
  run: {
    id: Generated<number>;
    name: string;
    valuation_date: string;
    status: RunStatus;
    error: string | null;
    fingerprint: string | null;
    version: string;
    job: string;
    files: string;
    output: string;
    portfolio_id: number | null;
    tally: string | null;
    findings: string | null;
  };
  run_event: {
    id: Generated<number>;
    run_id: number;
    at: string;
    user: string;
    event: RunEventName;
    detail: string | null;
  };
  run_shard: { run_id: number; scenario: string; shard: number; tally: string };
  reserve: { key: number; outcome: number } & Record<Method, number | null>;
  reject: FaultColumns & { file: number; line: number; policy_id: string };
  total: TotalRow & { run_id: number; scenario: string; position: number };
  movement: { run_id: number; movement: string };
}
