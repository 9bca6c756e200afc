import { benchmark } from './benchmark.js';
import type { Contract } from './contract.js';
import type { Allowance } from './schedule.js';

/** Z = max(0, min(R, R of 20-pay whole life) − C) */
export function commissioners(contract: Contract): Allowance {
  const own = contract.renewalPremium();
  const cap = benchmark(contract, 20).renewalPremium;
  const cost = contract.yearCost(0);
  const amount = Math.max(0, Math.min(own, cap) - cost);
  const positiveRule =
    own > cap
      ? 'the renewal premium of 20-pay whole life, which is below its own, less the cost of the first year'
      : 'full preliminary term, because the renewal premium is not above that of 20-pay whole life';
  return {
    amount,
    years: contract.premiumYears,
    rule: amount > 0 ? positiveRule : 'no allowance: the first year costs at least the renewal premium',
    evidence: { renewal_premium: own, twenty_pay_life_renewal_premium: cap, first_year_cost: cost },
  };
}
