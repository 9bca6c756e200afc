import type { Contract } from './contract.js';
import { withAllowance } from './modified.js';
import { netLevel } from './net-level.js';
import type { Allowance, Schedule } from './schedule.js';

export function zillmer(contract: Contract): Schedule {
  return contract.payment === 'paid_up' ? netLevel(contract) : withAllowance(contract, zillmerAllowance(contract));
}

function zillmerAllowance(contract: Contract): Allowance {
  const { quota, of, years: atMost = contract.premiumYears } = contract.life.basis.zillmer!;
  const years = Math.min(atMost, contract.premiumYears);
  if (quota === 'fpt') {
    return { amount: contract.preliminaryTermAllowance(), years, rule: 'the full preliminary term allowance' };
  }
  return of === 'single_premium'
    ? { amount: quota * contract.benefitValues[0]!, years, rule: 'the quota of the net single premium' }
    : { amount: quota, years, rule: 'the quota of the sum assured' };
}
