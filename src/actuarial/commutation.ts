import type { UltimateRates } from './rate-table.js';

export interface CommutationRow {
  readonly age: number;
  readonly l: number;
  readonly d: number;
  readonly D: number;
  readonly N: number;
  readonly C: number;
  readonly M: number;
}

const RADIX = 100_000;

/** The classical columns from a radix of 100,000 at the table's first age. They stop at the first missing rate. */
export function commutationColumns({ firstAge, rates }: UltimateRates, interest: number): CommutationRow[] {
  const v = 1 / (1 + interest);
  const years: Omit<CommutationRow, 'N' | 'M'>[] = [];
  let l = RADIX;
  for (const q of rates) {
    if (q === null) break;
    const age = firstAge + years.length;
    years.push({ age, l, d: l * q, D: l * v ** age, C: l * q * v ** (age + 1) });
    l *= 1 - q;
  }
  let [N, M] = [0, 0];
  const fromTheEnd = years.toReversed().map((year) => {
    N += year.D;
    M += year.C;
    return { ...year, N, M };
  });
  return fromTheEnd.reverse();
}
