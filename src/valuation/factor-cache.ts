import type { FormulaBasis } from '../actuarial/basis.js';
import { Contract } from '../actuarial/formula/contract.js';
import { PricedLife } from '../actuarial/formula/priced-life.js';
import { scheduleOf } from '../actuarial/formula/schedules.js';
import type { FormulaMethod } from '../actuarial/methods.js';
import type { Policy } from '../actuarial/policy.js';
import type { Benefits } from '../actuarial/product.js';
import { Unvaluable } from '../actuarial/unvaluable.js';
import { ContractFactors } from './contract-factors.js';

/** For all the caches of one thread together. When it is spent, they start afresh. */
const BUDGET_BYTES = 96 * 1024 * 1024;
const BYTES_PER_LIFE = 16 * 1024;

/** What tells one contract of a product from another. */
export type ContractKey = Pick<Policy, 'sex' | 'issueAge' | 'termMonths' | 'premiumYears' | 'frequency' | 'paidUp'>;

/** The factors of one set of benefits on one basis. Reserves are linear in the sum assured, so policies share them. */
export class FactorCache {
  private static readonly filled = new Set<FactorCache>();
  private static bytes = 0;

  /** Net level comes first, whether the job has it or not: surrender values rest on it. */
  readonly methods: readonly FormulaMethod[];
  readonly basis: FormulaBasis;
  private readonly benefits: Benefits;
  private readonly lives = new Map<number, PricedLife>();
  private readonly factors = new Map<number, ContractFactors | Unvaluable>();

  constructor(basis: FormulaBasis, benefits: Benefits, methods: readonly FormulaMethod[]) {
    this.basis = basis;
    this.benefits = benefits;
    this.methods = [...new Set<FormulaMethod>(['net_level', ...methods])];
  }

  contractOf(policy: ContractKey): Contract {
    const key = lifeKey(policy);
    let life = this.lives.get(key);
    if (!life) {
      life = new PricedLife(this.basis, policy.sex, policy.issueAge);
      this.spend(BYTES_PER_LIFE);
      this.lives.set(key, life);
    }
    return new Contract(life, this.benefits, {
      termYears: policy.termMonths === undefined ? undefined : policy.termMonths / 12,
      premiumYears: policy.premiumYears,
      payment: policy.paidUp ? 'paid_up' : policy.frequency === 'single' ? 'single' : 'instalments',
    });
  }

  /** The factors, with reserves to anniversary `through` if the cover lasts that long. */
  factorsOf(policy: ContractKey, through: number): ContractFactors | Unvaluable {
    const key = contractKey(policy);
    const known = this.factors.get(key);
    if (known instanceof Unvaluable || (known && known.reach >= Math.min(through, known.years))) return known;
    let found: ContractFactors | Unvaluable;
    try {
      const contract = this.contractOf(policy);
      found = new ContractFactors(
        contract,
        this.methods.map((method) => scheduleOf(method, contract, through)),
      );
    } catch (error) {
      if (!(error instanceof Unvaluable)) throw error;
      found = error;
    }
    this.spend(found instanceof Unvaluable ? 1024 : found.bytes);
    this.factors.set(key, found);
    return found;
  }

  private spend(bytes: number): void {
    if (FactorCache.bytes > BUDGET_BYTES) {
      for (const cache of FactorCache.filled) {
        cache.lives.clear();
        cache.factors.clear();
      }
      FactorCache.filled.clear();
      FactorCache.bytes = 0;
    }
    FactorCache.filled.add(this);
    FactorCache.bytes += bytes;
  }
}

/** No age or term reaches this: no table has rates for one that does, and longer premium terms are cut at it. */
const SPAN = 512;

function lifeKey({ sex, issueAge }: ContractKey): number {
  return 2 * issueAge + (sex === 'F' ? 1 : 0);
}

function contractKey(policy: ContractKey): number {
  const term = policy.termMonths === undefined ? 0 : Math.min(policy.termMonths / 12, SPAN - 1);
  const payment = policy.paidUp
    ? 0
    : policy.frequency === 'single'
      ? 1
      : 2 + Math.min(policy.premiumYears ?? term, SPAN - 3);
  return (lifeKey(policy) * SPAN + term) * SPAN + payment;
}
