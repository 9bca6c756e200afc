import type * as z from 'zod';
import type { BasisSpec, GpvSpec, MortalitySpec, ShiftsSpec } from '../job.js';
import {
  amount,
  flag,
  interestRate,
  interestShift,
  MAX_YEARS,
  multiple,
  number,
  probability,
  properShare,
  share,
  shift,
  smallShare,
  text,
  wholeNumber,
} from './scalars.js';
import { byForm, hasKey, keys, named, oneOf, oneOrList, scalar } from './shapes.js';

const adjustments = {
  scale: multiple.default(1),
  age_shift: wholeNumber(-100, 100).default(0),
  close: flag.default(false),
};
const notNegative = number('a number of 0 or more', (value) => value >= 0);
const fromTable = keys({ table: text, select: text.optional(), ...adjustments });
const bySex = keys({ male: text, female: text, select: text.optional(), ...adjustments });
const constantForce = keys({ law: oneOf(['constant_force']), force: share, ...adjustments });
const makeham = keys({
  law: oneOf(['makeham', 'constant_force']).transform(() => 'makeham' as const),
  a: notNegative,
  b: notNegative,
  c: number('a number above 0 and up to 10', (value) => value > 0 && value <= 10),
  ...adjustments,
});

const mortality = byForm<MortalitySpec>((input) => {
  if (typeof input === 'string') return text.transform((table) => fromTable.parse({ table }));
  if (hasKey(input, 'law')) return input.law === 'constant_force' ? constantForce : makeham;
  return hasKey(input, 'male') || hasKey(input, 'female') ? bySex : fromTable;
});

const term = scalar('a term in years, such as 10', (typed) => (/^\d+(\.\d+)?$/.test(typed) ? typed : undefined));
const spotRates = named('spot rates by term', interestRate, term)
  .refine(
    (rates) => Object.keys(rates).length > 0,
    'has no rates. Give spot rates by term, such as { 1: 5.9%, 10: 6.7% }.',
  )
  .refine((rates) => new Set(Object.keys(rates).map(Number)).size === Object.keys(rates).length, 'gives a term twice.');

const discount = byForm<NonNullable<GpvSpec['discount']>>((input) => {
  if (typeof input !== 'string') return spotRates;
  return /^[\d\s.,%+e-]*$/i.test(input) ? interestRate : text;
});

export const shifts: z.ZodType<ShiftsSpec> = keys({
  mortality: shift.default(0),
  lapse: shift.default(0),
  expenses: shift.default(0),
  interest: interestShift.default(0),
});

const gpv = keys({
  mortality: mortality.optional(),
  discount: discount.optional(),
  lapse: oneOrList('rates by policy year', probability).default([0]),
  commission: oneOrList('rates by policy year', share).default([0]),
  expenses: keys({
    per_policy: amount.default(0),
    per_claim: amount.default(0),
    of_premium: probability.default(0),
    inflation: interestRate.default(0),
  }).prefault({}),
  margins: shifts.prefault({}),
  surrender_floor: flag.default(false),
});

const zillmer = keys({
  quota: byForm<number | 'fpt'>((input) => (/^[a-z]/i.test(String(input ?? '')) ? oneOf(['fpt']) : share)),
  of: oneOf(['sum_assured', 'single_premium']).default('sum_assured'),
  years: wholeNumber(1, MAX_YEARS).optional(),
});

export const basis: z.ZodType<BasisSpec> = keys({
  interest: interestRate.optional(),
  mortality: mortality.optional(),
  timing: oneOf(['discrete', 'semi_continuous', 'continuous']).default('discrete'),
  within_year: oneOf(['udd', 'constant_force']).default('udd'),
  interpolation: oneOf(['mean', 'terminal']).default('mean'),
  zillmer: zillmer.optional(),
  illinois: keys({ benchmark: oneOf(['twenty_pay', 'period']).default('twenty_pay') }).prefault({}),
  loadings: keys({
    acquisition: share.default(0),
    collection: properShare.default(0),
    maintenance: smallShare.default(0),
    paid_up_maintenance: smallShare.default(0),
  }).prefault({}),
  gpv: gpv.optional(),
  short_term: keys({
    commission: probability.default(0),
    loss_ratio: multiple.optional(),
    expense_ratio: share.default(0),
  }).prefault({}),
});
