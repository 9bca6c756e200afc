import type { Basis, FormulaBasis, GpvBasis } from '../actuarial/basis.js';
import { parseIsoDate } from '../actuarial/calendar.js';
import type { SpotCurve } from '../actuarial/interest.js';
import { appliesTo } from '../actuarial/methods.js';
import { type Mortality, type MortalitySource, makehamTable } from '../actuarial/mortality.js';
import { monthsBetweenPayments } from '../actuarial/policy.js';
import { isLongTermKind, type ProductTerms } from '../actuarial/product.js';
import type { RateTable } from '../actuarial/rate-table.js';
import type { BasisSpec, GpvSpec, JobInputs, MortalitySpec, ProductSpec, ResolvedJob, ValuationSpec } from './job.js';
import type { Model, ProductModel } from './model.js';

export function buildModel(job: ResolvedJob<ValuationSpec>): Model {
  const { methods, negative_reserves, products, bases } = job.spec;
  return {
    methods,
    floors: negative_reserves,
    products: Object.keys(products)
      .sort()
      .map((name) => productOf(name, products[name]!, job.spec)),
    bases: Object.fromEntries(Object.entries(bases).map(([name, basis]) => [name, basisOf(basis, job)])),
  };
}

function productOf(name: string, product: ProductSpec, job: ValuationSpec): ProductModel {
  const methods = job.methods.filter((method) => appliesTo(method, product.kind));
  const booked = product.booked ?? (methods.includes('gpv') ? 'gpv' : methods[0]!);
  return {
    name,
    terms: termsOf(product),
    ageBasis: product.age_basis,
    bands: product.basis.map(({ issued_before, use }) => ({
      issuedBefore: parseIsoDate(issued_before ?? ''),
      basis: use,
    })),
    methods,
    bookable: isLongTermKind(product.kind) ? [booked] : methods,
    currency: product.currency,
    exchangeRate: product.currency === 'IDR' ? '1' : job.exchange_rates[product.currency]!,
    line: product.line,
  };
}

function termsOf(product: ProductSpec): ProductTerms {
  const { kind, survival_benefits: staged = {} } = product;
  const paysOnDeath = kind === 'term' || kind === 'whole_life' || kind === 'endowment';
  const paysAtMaturity = kind === 'whole_life' || kind === 'endowment' || kind === 'pure_endowment';
  return {
    kind,
    benefits: {
      death: product.death_benefit ?? [paysOnDeath ? 1 : 0],
      maturity: product.maturity_benefit ?? (paysAtMaturity ? 1 : 0),
      survival: Array.from({ length: Math.max(-1, ...Object.keys(staged).map(Number)) + 1 }, (_, t) => staged[t] ?? 0),
    },
    surrender: product.surrender_value,
    loanRate: product.loan_rate ?? 0,
    monthsBetweenPayments: monthsBetweenPayments(product.payment_frequency ?? 'monthly'),
    escalation: product.escalation ?? 0,
  };
}

function basisOf(basis: BasisSpec, inputs: JobInputs): Basis {
  const { commission, loss_ratio: lossRatio, expense_ratio: expenseRatio } = basis.short_term;
  return {
    formula: formulaBasisOf(basis, inputs),
    gpv: gpvBasisOf(basis, inputs),
    shortTerm: { commission, lossRatio, expenseRatio },
  };
}

function formulaBasisOf(basis: BasisSpec, inputs: JobInputs): FormulaBasis | undefined {
  if (basis.interest === undefined || !basis.mortality) return undefined;
  const { paid_up_maintenance: paidUpMaintenance, ...loadings } = basis.loadings;
  return {
    interest: basis.interest,
    mortality: mortalityOf(basis.mortality, inputs),
    timing: basis.timing,
    withinYear: basis.within_year,
    interpolation: basis.interpolation,
    zillmer: basis.zillmer,
    illinoisBenchmark: basis.illinois.benchmark,
    loadings: { ...loadings, paidUpMaintenance },
  };
}

function gpvBasisOf({ gpv, ...basis }: BasisSpec, inputs: JobInputs): GpvBasis | undefined {
  const mortality = gpv?.mortality ?? basis.mortality;
  const discount = gpv?.discount ?? basis.interest;
  if (!gpv || !mortality || discount === undefined) return undefined;
  const { per_policy: perPolicy, per_claim: perClaim, of_premium: ofPremium, inflation } = gpv.expenses;
  return {
    mortality: mortalityOf(mortality, inputs),
    discount: curveOf(discount, inputs),
    lapse: gpv.lapse,
    commission: gpv.commission,
    expenses: { perPolicy, perClaim, ofPremium, inflation },
    margins: gpv.margins,
    surrenderFloor: gpv.surrender_floor,
  };
}

function curveOf(discount: NonNullable<GpvSpec['discount']>, inputs: JobInputs): SpotCurve {
  if (typeof discount === 'number') return [{ term: 0, rate: discount }];
  if (typeof discount === 'string') return inputs.curves[discount]!.points;
  return Object.entries(discount)
    .map(([term, rate]) => ({ term: Number(term), rate }))
    .sort((a, b) => a.term - b.term);
}

function mortalityOf(spec: MortalitySpec, inputs: JobInputs): Mortality {
  const name =
    'law' in spec
      ? `the ${spec.law} law`
      : `the table ${'table' in spec ? spec.table : `${spec.male} or ${spec.female}`}`;
  return { name, source: sourceOf(spec, inputs), scale: spec.scale, ageShift: spec.age_shift, close: spec.close };
}

function sourceOf(spec: MortalitySpec, { tables }: JobInputs): MortalitySource {
  if ('law' in spec) {
    if (spec.law === 'constant_force') return { kind: 'constant_force', force: spec.force };
    const rates = makehamTable(spec);
    return { kind: 'table', M: rates, F: rates };
  }
  const ratesOf = (sex: 'male' | 'female'): RateTable | undefined => {
    const own = tables['table' in spec ? spec.table : spec[sex]]![sex];
    return own && spec.select !== undefined
      ? { ultimate: own.ultimate, select: tables[spec.select]![sex]?.select }
      : own;
  };
  return { kind: 'table', M: ratesOf('male'), F: ratesOf('female') };
}
