import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { GpvBasis } from '../../src/actuarial/basis.js';
import type { Elapsed } from '../../src/actuarial/calendar.js';
import { scheduleOf } from '../../src/actuarial/formula/schedules.js';
import { spotRate } from '../../src/actuarial/interest.js';
import { FREQUENCIES, type Policy } from '../../src/actuarial/policy.js';
import type { ProductTerms } from '../../src/actuarial/product.js';
import { Assumptions } from '../../src/actuarial/projection/assumptions.js';
import { projectMonths } from '../../src/actuarial/projection/cash-flows.js';
import { Cover } from '../../src/actuarial/projection/cover.js';
import { presentValue } from '../../src/actuarial/projection/present-value.js';
import { ContractFactors } from '../../src/valuation/contract-factors.js';
import { BENEFITS, contractOn, gpvBasis, policy, productTerms, SEED, TMI4 } from '../support/mathematics.js';

function projection(basis: Partial<GpvBasis>, product: Partial<ProductTerms>, changes: Partial<Policy>, age: Elapsed) {
  const [terms, held] = [productTerms(product), policy(changes)];
  const assumptions = new Assumptions(gpvBasis(basis), 'gpv');
  const decrements = assumptions.decrements(held.sex, held.issueAge);
  const months = held.termMonths ?? 12 * decrements.life.coverYears(undefined);
  const contract = contractOn({}, { age: held.issueAge, termYears: Math.ceil(months / 12), benefits: terms.benefits });
  const table = new Float64Array(ContractFactors.lengthOf(contract, 1));
  const cover = new Cover(
    terms,
    held,
    months,
    ContractFactors.write(table, 0, contract, [scheduleOf('net_level', contract)]),
  );
  const plain = projectMonths(cover, assumptions, decrements, age);
  return {
    cover,
    fast: presentValue(cover, assumptions, decrements, age),
    plain: plain.flatMap((month) => Object.values(month.presentValues)).reduce((sum, value) => sum + value),
  };
}

const NO_BENEFITS = { death: [0], maturity: 0, survival: [] };
const annuity = (changes: Partial<ProductTerms> = {}) =>
  ({ kind: 'annuity', benefits: NO_BENEFITS, ...changes }) as const;
const rate = (most: number) => fc.integer({ min: 0, max: 1000 }).map((step) => (most * step) / 1000);
const share = fc.integer({ min: 0, max: 30 }).map((days) => days / 31);

const bases = fc.record({
  mortality: fc.constantFrom(TMI4, { ...TMI4, scale: 30 }),
  discount: fc.tuple(rate(0.1), rate(0.1)).map(([short, long]) => [
    { term: 1, rate: short },
    { term: 15, rate: long },
  ]),
  lapse: fc.array(fc.oneof({ arbitrary: rate(0.3), weight: 20 }, { arbitrary: fc.constant(1), weight: 1 }), {
    minLength: 1,
    maxLength: 5,
  }),
  commission: fc.array(rate(0.5), { minLength: 1, maxLength: 4 }),
  expenses: fc.record({ perPolicy: rate(2e5), perClaim: rate(5e5), ofPremium: rate(0.05), inflation: rate(0.05) }),
  margins: fc.record({ mortality: rate(0.2), lapse: rate(-0.2), expenses: rate(0.1), interest: rate(-0.005) }),
});

const products = fc
  .record({
    kind: fc.constantFrom('endowment', 'endowment', 'credit_life', 'annuity'),
    benefits: fc.constantFrom(...Object.values(BENEFITS)),
    surrender: fc.option(
      fc.record({
        of: fc.constantFrom('sum_assured', 'net_level', 'unexpired_premium'),
        share: fc.constantFrom([0.8], [0, 0, 0.7, 0.9]),
      }),
      { nil: undefined },
    ),
    loanRate: fc.constantFrom(0, 1e-10, 0.11, 0.9),
    monthsBetweenPayments: fc.constantFrom(1, 3, 6, 12),
    escalation: rate(0.05),
  })
  .map((product) => (product.kind === 'endowment' ? product : { ...product, benefits: NO_BENEFITS }));

const policies = fc.record({
  issueAge: fc.integer({ min: 0, max: 70 }),
  termMonths: fc.integer({ min: 1, max: 480 }),
  premiumYears: fc.option(fc.integer({ min: 1, max: 40 }), { nil: undefined }),
  frequency: fc.constantFrom(...FREQUENCIES),
  deferredYears: fc.integer({ min: 0, max: 12 }),
});

test('the fast projection equals the plain one', () => {
  const agree = (
    basis: Partial<GpvBasis>,
    product: ProductTerms,
    held: { termMonths: number },
    gone: number,
    part: number,
  ) => {
    const termMonths = product.kind === 'endowment' ? 12 * Math.ceil(held.termMonths / 12) : held.termMonths;
    const { fast, plain } = projection(
      basis,
      product,
      { ...held, termMonths },
      { whole: gone % termMonths, share: part },
    );
    // A tenth of the stated accuracy, on a sum assured of 1e8.
    expect(Math.abs(fast - plain)).toBeLessThan(1e-4);
  };
  fc.assert(fc.property(bases, products, policies, fc.nat(10_000), share, agree), { ...SEED, numRuns: 2000 });
});

test('an annuity deferred by 0 years is the immediate one: a sum of survival probabilities', () => {
  const immediate = (issueAge: number, interest: number) => {
    const held = { issueAge, termMonths: undefined, frequency: 'single', sumAssured: 1, deferredYears: 0 } as const;
    // Lapses do not touch an annuity in payment.
    const basis = { discount: [{ term: 0, rate: interest }], lapse: [0.2] };
    const { fast } = projection(basis, annuity({ monthsBetweenPayments: 12 }), held, { whole: 0, share: 0 });
    const contract = contractOn({ interest }, { age: issueAge });
    expect(fast).toBeCloseTo(contract.premiumAnnuity(contract.coverYears)[0] - 1, 10);
  };
  fc.assert(fc.property(fc.integer({ min: 0, max: 100 }), rate(0.1), immediate), SEED);
});

test('a deferred annuity is never negative, and never worth more than the immediate one', () => {
  const ordered = (basis: Partial<GpvBasis>, issueAge: number, deferredYears: number, whole: number) => {
    const value = (years: number) =>
      projection(
        basis,
        annuity(),
        { issueAge, termMonths: undefined, frequency: 'single', deferredYears: years },
        { whole, share: 0.5 },
      ).fast;
    expect(value(deferredYears)).toBeGreaterThanOrEqual(0);
    expect(value(deferredYears)).toBeLessThanOrEqual(value(0));
  };
  fc.assert(
    fc.property(bases, fc.integer({ min: 20, max: 70 }), fc.integer({ min: 1, max: 100 }), fc.nat(300), ordered),
    SEED,
  );
});

test('a flat curve equals its single rate', () => {
  const same = (basis: Partial<GpvBasis>, flat: number, whole: number, part: number) => {
    const value = (terms: number[]) =>
      projection({ ...basis, discount: terms.map((term) => ({ term, rate: flat })) }, {}, {}, { whole, share: part })
        .fast;
    expect(value([1, 5, 30])).toBe(value([0]));
  };
  fc.assert(fc.property(bases, rate(0.1), fc.nat(239), share, same), SEED);
});

test('a curve is linear between its terms and flat outside them', () => {
  const curve = [
    { term: 1, rate: 0.04 },
    { term: 5, rate: 0.08 },
  ];
  expect([0.5, 1, 2, 5, 40].map((term) => spotRate(curve, term))).toEqual([0.04, 0.04, 0.05, 0.08, 0.08]);
});

test('a loan at rate 0, or next to it, runs off in a straight line', () => {
  const straight = (termMonths: number, loanRate: number) => {
    const { cover } = projection(
      {},
      { kind: 'credit_life' },
      { termMonths, loanRate, sumAssured: termMonths },
      { whole: 0, share: 0 },
    );
    for (let month = 0; month < termMonths; month++)
      expect(cover.deathBenefit(month)).toBeCloseTo(termMonths - month, 8);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 240 }), fc.constantFrom(0, 1e-14), straight), SEED);
});
