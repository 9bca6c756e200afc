import { appliesTo, isFormulaMethod, isProjectedMethod, METHODS, type Method } from '../actuarial/methods.js';
import { FORMULA_KINDS, isFormulaKind, isLongTermKind, type Kind, LONG_TERM_KINDS } from '../actuarial/product.js';
import { suggest } from '../common/nearest.js';
import type { BasisSpec, JobProblem, ProductSpec, ValuationSpec } from './job.js';

/** Keys that would silently do nothing on another kind. */
const KINDS_BY_KEY: Partial<Record<keyof ProductSpec, readonly Kind[]>> = {
  death_benefit: FORMULA_KINDS,
  maturity_benefit: FORMULA_KINDS,
  survival_benefits: FORMULA_KINDS,
  surrender_value: LONG_TERM_KINDS,
  booked: LONG_TERM_KINDS,
  loan_rate: ['credit_life'],
  payment_frequency: ['annuity'],
  escalation: ['annuity'],
};

/** Finds products that the job's methods, bases or exchange rates cannot serve. */
export function* productProblems(job: ValuationSpec): Generator<JobProblem> {
  if (job.exchange_rates.IDR !== undefined && job.exchange_rates.IDR !== '1') {
    yield { path: ['exchange_rates', 'IDR'], message: 'is not 1. Rates are rupiah per unit: remove it.' };
  }
  for (const [name, product] of Object.entries(job.products)) {
    const methods = job.methods.filter((method) => appliesTo(method, product.kind));
    for (const [key, message] of [...settingProblems(product, methods, job), ...bandProblems(product, job)]) {
      yield { path: ['products', name, key], message };
    }
    for (const { use } of product.basis) {
      if (!Object.hasOwn(job.bases, use)) continue;
      for (const method of methods) {
        for (const key of missingKeys(job.bases[use]!, method, product)) {
          yield {
            path: ['bases', use, ...key.split('.')],
            message: `is missing. Product ${name} needs it for ${method}: add it.`,
          };
        }
      }
    }
  }
}

type KeyProblem = [key: string, message: string];

function* settingProblems(product: ProductSpec, methods: Method[], job: ValuationSpec): Generator<KeyProblem> {
  const { kind, currency, booked, line } = product;
  if (methods.length === 0) {
    const usable = METHODS.filter((method) => appliesTo(method, kind));
    yield ['kind', `is ${kind}, which none of the job's methods values. Add one to methods: ${usable.join(', ')}.`];
  }
  for (const [key, kinds] of Object.entries(KINDS_BY_KEY)) {
    if (product[key as keyof ProductSpec] !== undefined && !kinds.includes(kind)) {
      yield [key, `does not apply to ${kind}, only to ${kinds.join(', ')}. Remove it.`];
    }
  }
  if (booked && isLongTermKind(kind) && methods.length > 0 && !methods.includes(booked)) {
    yield ['booked', `is ${booked}, which the job does not run for it. Use one of: ${methods.join(', ')}.`];
  }
  if (product.surrender_value?.of === 'net_level' && !isFormulaKind(kind)) {
    yield ['surrender_value', `is of net_level, which ${kind} does not have. Use sum_assured or unexpired_premium.`];
  }
  if (kind === 'short_term' && line !== 'term' && line !== 'accident' && line !== 'health') {
    yield ['line', `is ${line}, which form 112 has no row for. Use term, accident or health.`];
  }
  if (currency !== 'IDR' && job.exchange_rates[currency] === undefined) {
    yield ['currency', `is ${currency}, which has no rate. Add exchange_rates: { ${currency}: rupiah per unit }.`];
  }
}

function* bandProblems(product: ProductSpec, job: ValuationSpec): Generator<KeyProblem> {
  for (const [index, { use, issued_before: end }] of product.basis.entries()) {
    if (!Object.hasOwn(job.bases, use)) {
      yield ['basis', `names "${use}", which is not one of the bases. ${suggest(use, Object.keys(job.bases))}`];
    }
    const earlierEnd = index === 0 ? '' : product.basis[index - 1]!.issued_before;
    if (earlierEnd === undefined || (end !== undefined && end <= earlierEnd)) {
      yield [
        'basis',
        `never reaches "${use}". List the entries from the earliest issued_before, and the one without it last.`,
      ];
    }
  }
}

function* missingKeys(basis: BasisSpec, method: Method, product: ProductSpec): Generator<string> {
  const projected = isProjectedMethod(method);
  const needsFormula = isFormulaMethod(method) || (projected && product.surrender_value?.of === 'net_level');
  if (projected && !basis.gpv) yield 'gpv';
  if (basis.interest === undefined && (needsFormula || (projected && basis.gpv?.discount === undefined)))
    yield 'interest';
  if (!basis.mortality && (needsFormula || (projected && !basis.gpv?.mortality))) yield 'mortality';
  if (method === 'zillmer' && !basis.zillmer) yield 'zillmer.quota';
  if (method === 'unexpired_risk' && basis.short_term.loss_ratio === undefined) yield 'short_term.loss_ratio';
}
