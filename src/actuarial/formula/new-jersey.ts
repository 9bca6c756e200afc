import type { Contract } from './contract.js';
import { allowanceLoweringFirstPremium } from './modified.js';
import type { Allowance } from './schedule.js';

/** The first premium falls to the cost of the first year, and the reserve is net level again within 20 years. */
export function newJersey(contract: Contract): Allowance {
  const years = Math.min(contract.premiumYears, 20);
  const cost = contract.yearCost(0);
  return {
    amount: allowanceLoweringFirstPremium(contract, contract.premiumWeight(0) * contract.netPremium - cost, years),
    years,
    rule: 'the first premium is lowered to the cost of the first year',
    evidence: { net_premium: contract.netPremium, first_year_cost: cost },
  };
}
