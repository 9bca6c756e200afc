import { benchmark } from './benchmark.js';
import type { Contract } from './contract.js';
import { fullPreliminaryTerm } from './full-preliminary-term.js';
import { allowanceLoweringFirstPremium, exceeds } from './modified.js';
import type { Allowance } from './schedule.js';

/** A policy dearer than ordinary whole life lowers its first premium only by what that policy saves in its first year. */
export function canadian(contract: Contract): Allowance {
  const wholeLife = benchmark(contract, Number.POSITIVE_INFINITY);
  const evidence = { net_premium: contract.netPremium, whole_life_premium: wholeLife.netPremium };
  if (!exceeds(contract.netPremium, wholeLife.netPremium)) {
    const rule = 'full preliminary term, because the net premium is not above that of ordinary whole life';
    return { ...fullPreliminaryTerm(contract), rule, evidence };
  }
  return {
    amount: allowanceLoweringFirstPremium(contract, wholeLife.firstYearSaving, contract.premiumYears),
    years: contract.premiumYears,
    rule: 'the first premium is lowered by what ordinary whole life saves in its first year, because the net premium is above that policy’s',
    evidence: { ...evidence, whole_life_first_year_saving: wholeLife.firstYearSaving },
  };
}
