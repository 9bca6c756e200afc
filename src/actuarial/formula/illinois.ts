import { benchmark } from './benchmark.js';
import type { Contract } from './contract.js';
import { fullPreliminaryTerm } from './full-preliminary-term.js';
import { exceeds } from './modified.js';
import type { Allowance } from './schedule.js';

/** A policy dearer than 20-pay whole life gets that policy's allowance, and repays it within 20 years. */
export function illinois(contract: Contract): Allowance {
  const twentyPay = benchmark(contract, 20);
  const evidence = { net_premium: contract.netPremium, twenty_pay_life_premium: twentyPay.netPremium };
  if (!exceeds(contract.netPremium, twentyPay.netPremium)) {
    const rule = 'full preliminary term, because the net premium is not above that of 20-pay whole life';
    return { ...fullPreliminaryTerm(contract), rule, evidence };
  }
  const years = Math.min(contract.premiumYears, 20);
  const benchmarkYears = contract.life.basis.illinoisBenchmark === 'period' ? years : 20;
  return {
    amount: benchmark(contract, benchmarkYears).preliminaryTermAllowance,
    years,
    rule: `the allowance of ${benchmarkYears}-pay whole life, because the net premium is above that of 20-pay whole life`,
    evidence,
  };
}
