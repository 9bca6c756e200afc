import type * as z from 'zod';
import { METHODS } from '../../actuarial/methods.js';
import { KINDS, type Kind } from '../../actuarial/product.js';
import { LINES, type Line, type ProductSpec } from '../job.js';
import { date, interestRate, MAX_YEARS, multiple, share, text } from './scalars.js';
import { byForm, keys, listOf, named, oneOf, oneOrList, scalar } from './shapes.js';

const LINE_OF_KIND: Record<Kind, Line> = {
  term: 'term',
  whole_life: 'whole_life',
  endowment: 'endowment',
  pure_endowment: 'endowment',
  credit_life: 'term',
  annuity: 'annuity',
  short_term: 'term',
  unit_linked: 'whole_life',
};

export const currency: z.ZodType<string> = scalar('a currency code in three capitals, such as USD', (typed) =>
  /^[A-Z]{3}$/.test(typed) ? typed : undefined,
);

const basisByIssueDate = byForm<ProductSpec['basis']>((input) =>
  Array.isArray(input)
    ? listOf('bases by issue date', keys({ issued_before: date.optional(), use: text }))
    : scalar('the name of a basis', (use) => [{ use }]),
);

const policyYear = scalar(`a policy year from 1 to ${MAX_YEARS}`, (typed) =>
  /^[1-9]\d*$/.test(typed) && Number(typed) <= MAX_YEARS ? typed : undefined,
);

export const product: z.ZodType<ProductSpec> = keys({
  kind: oneOf(KINDS),
  basis: basisByIssueDate,
  currency: currency.default('IDR'),
  age_basis: oneOf(['last_birthday', 'nearest_birthday', 'next_birthday']).default('last_birthday'),
  booked: oneOf(METHODS).optional(),
  line: oneOf(LINES).optional(),
  death_benefit: oneOrList('benefits by policy year', multiple)
    .refine((years) => years.length <= MAX_YEARS, `has more than ${MAX_YEARS} years. The last entry repeats by itself.`)
    .optional(),
  maturity_benefit: multiple.optional(),
  survival_benefits: named('benefits by policy year, such as { 6: 10% }', share, policyYear).optional(),
  surrender_value: keys({
    of: oneOf(['sum_assured', 'net_level', 'unexpired_premium']),
    share: oneOrList('shares by policy year', share),
  }).optional(),
  loan_rate: interestRate.optional(),
  payment_frequency: oneOf(['annual', 'semiannual', 'quarterly', 'monthly']).optional(),
  escalation: interestRate.optional(),
}).transform((spec) => ({ ...spec, line: spec.line ?? LINE_OF_KIND[spec.kind] }));
