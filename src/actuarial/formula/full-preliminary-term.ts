import type { Contract } from './contract.js';
import type { Allowance } from './schedule.js';

/** The first premium buys one year's cover and no more, so V_1 = 0. */
export function fullPreliminaryTerm(contract: Contract): Allowance {
  return {
    amount: contract.preliminaryTermAllowance(),
    years: contract.premiumYears,
    rule: 'full preliminary term: the renewal premium less the cost of the first year',
    evidence: { renewal_premium: contract.renewalPremium(), first_year_cost: contract.yearCost(0) },
  };
}
