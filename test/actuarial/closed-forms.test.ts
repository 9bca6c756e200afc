import { describe, expect, test } from 'vitest';
import { scheduleOf } from '../../src/actuarial/formula/schedules.js';
import { BENEFITS, constantForce, contractOn, rates } from '../support/mathematics.js';

// The setting of Safitri (2017): Ā = μ/(μ + δ), and ā over h years = (1 − e^−(μ+δ)h)/(μ + δ).
describe.each([0.03, 0.06, 0.09])('continuous whole life under a constant force of 0.04, at %f', (interest) => {
  const force = 0.04 + Math.log(1 + interest);
  const insurance = 0.04 / force;
  const annuity = (years: number) => (1 - Math.exp(-force * Math.max(0, years))) / force;
  const basis = { interest, mortality: constantForce(0.04), timing: 'continuous' } as const;

  test.each([0.03, 0.05, 0.08])('ten-pay, with a Zillmer quota of %f of the single premium', (quota) => {
    const contract = contractOn({ ...basis, zillmer: { quota, of: 'single_premium' } }, { age: 30, premiumYears: 10 });
    const [fackler, zillmer] = (['fackler', 'zillmer'] as const).map((method) => scheduleOf(method, contract).reserves);
    expect(contract.netPremium).toBeCloseTo(insurance / annuity(10), 13);
    for (const t of [0, 1, 5, 9, 10, 11, 70, 150]) {
      const unpaid = annuity(10 - t) / annuity(10);
      expect(fackler[t]).toBeCloseTo(insurance * (1 - unpaid), 12);
      expect(zillmer[t]).toBeCloseTo(insurance * (1 - (1 + quota) * unpaid), 12);
      expect(zillmer[t] < fackler[t] - 1e-9).toBe(t < 10);
    }
  });

  test('with premiums for life the premium is μ and there is no reserve', () => {
    const contract = contractOn(basis, { age: 30 });
    expect(contract.netPremium).toBeCloseTo(0.04, 14);
    expect(Math.max(...scheduleOf('net_level', contract).reserves.map(Math.abs))).toBeLessThan(1e-13);
  });
});

describe('a two-year endowment with q = 0.1 and 0.2', () => {
  const on = (basis: object, spec: object = {}) =>
    contractOn({ mortality: rates([0.1, 0.2, 1]), ...basis }, { age: 0, termYears: 2, ...spec });

  test('at 25%, by hand', () => {
    // v = 0.8: A = 0.08 + 0.72·0.8 = 0.656 and ä = 1.72.
    const contract = on({ interest: 0.25 });
    const premium = 0.656 / 1.72;
    expect(contract.netPremium).toBeCloseTo(premium, 14);
    expect(scheduleOf('net_level', contract).reserves[1]).toBeCloseTo(0.8 - premium, 14);
    expect(scheduleOf('zillmer', contract).reserves[0]).toBeCloseTo(-0.03, 14);
    expect(scheduleOf('zillmer', contract).reserves[1]).toBeCloseTo(0.8 - premium - 0.03 / 1.72, 14);
    expect(scheduleOf('fpt', contract).premiums.first).toBeCloseTo(0.08, 14);
    expect(scheduleOf('fpt', contract).premiums.recovering).toBeCloseTo(0.8, 14);
    expect(scheduleOf('premium_sufficiency', contract).grossPremium).toBeCloseTo(
      ((0.656 + 0.03) / 1.72 + 0.002) / 0.95,
      14,
    );
  });

  test.each([0, 1e-13, -1e-13, 1e-300])('at an interest of %f, continuous timing takes its limit', (interest) => {
    // Under uniform deaths a year's premiums are paid for 1 − q/2 of it: ā = 0.95 + 0.9·0.9.
    expect(on({ interest, timing: 'continuous' }).netPremium).toBeCloseTo(1 / 1.76, 12);
    expect(on({ interest, timing: 'semi_continuous', withinYear: 'constant_force' }).netPremium).toBeCloseTo(
      1 / 1.9,
      12,
    );
  });

  test('payment at death is worth i/δ times payment at the year’s end, under uniform deaths', () => {
    const value = (timing: string) => on({ interest: 0.25, timing }, { benefits: BENEFITS.term }).benefitValues[0];
    expect(value('semi_continuous')).toBeCloseTo((value('discrete') * 0.25) / Math.log(1.25), 14);
  });

  test('a single premium is paid at issue under continuous timing, and one year of instalments is not', () => {
    const basis = { interest: 0, timing: 'continuous' };
    expect(on(basis, { payment: 'single' }).netPremium).toBeCloseTo(1, 14);
    expect(on(basis, { premiumYears: 1 }).netPremium).toBeCloseTo(1 / 0.95, 14);
  });
});

test('a method that divides by zero refuses the contract', () => {
  const contract = contractOn({ mortality: rates([1, 0.5, 1]) }, { age: 0, termYears: 3 });
  expect(() => scheduleOf('new_jersey', contract)).toThrow(/divides by zero/);
});

test('a benchmark needs a table that ends in 1', () => {
  const contract = contractOn({ mortality: rates([0.1, 0.2, 0.3]) }, { age: 0, termYears: 2 });
  expect(() => scheduleOf('illinois', contract)).toThrow(/whole life.*close: true/);
});
