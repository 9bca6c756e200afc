import type { Contract } from './contract.js';
import { levelPremiums, prospectiveReserves, type Schedule } from './schedule.js';

/** V_t = A(t) − P·a(t, m) */
export function netLevel(contract: Contract): Schedule {
  return {
    reserves: prospectiveReserves(contract, contract.benefitValues, contract.netPremium),
    premiums: levelPremiums(contract.netPremium),
  };
}
