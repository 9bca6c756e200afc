import type { CalendarDate } from '../actuarial/calendar.js';
import { scheduleOf } from '../actuarial/formula/schedules.js';
import { type FormulaMethod, isFormulaMethod } from '../actuarial/methods.js';
import type { Sex } from '../actuarial/policy.js';
import { FORMULA_KINDS, isFormulaKind } from '../actuarial/product.js';
import { Unvaluable } from '../actuarial/unvaluable.js';
import { CadanganError } from '../common/errors.js';
import { formatSen, roundToSen } from '../common/money.js';
import { suggest } from '../common/nearest.js';
import { bandOf, type Model } from '../job/model.js';
import { FactorCache } from './factor-cache.js';

/** Cover for life under a law with no last age is shown to here. */
const LAST_AGE_SHOWN = 130;

export interface Proposal {
  readonly product: string;
  readonly sex: Sex;
  readonly age: number;
  readonly term?: number;
  readonly pay?: number;
  readonly single?: boolean;
  readonly sum: number;
  /** Picks among bases by issue date. By default the last one. */
  readonly issued?: CalendarDate;
}

/** One contract's premiums, and its unfloored terminal reserves V_t + e_t year by year. */
export interface Illustration {
  readonly product: string;
  readonly basis: string;
  readonly currency: string;
  readonly net_premium: string;
  readonly single_premium: string;
  /** Where the job has premium_sufficiency. */
  readonly gross_premium?: string;
  /** The premium annuity at issue, a(0, m). */
  readonly annuity: number;
  /** Z, for the methods that have one. */
  readonly allowances: Readonly<Partial<Record<FormulaMethod, string>>>;
  readonly years: readonly {
    readonly year: number;
    readonly reserves: Readonly<Partial<Record<FormulaMethod, string>>>;
  }[];
}

function refuse(message: string): never {
  throw new CadanganError('job', message);
}

export function illustrate(model: Model, proposal: Proposal): Illustration {
  const names = model.products.map(({ name }) => name);
  const product =
    model.products.find(({ name }) => name === proposal.product) ??
    refuse(`--product is "${proposal.product}", which the job does not have. ${suggest(proposal.product, names)}`);
  const { kind, benefits } = product.terms;
  const methods = product.methods.filter(isFormulaMethod);
  if (!isFormulaKind(kind))
    refuse(`${product.name} is ${kind}. Only ${FORMULA_KINDS.join(', ')} have formula reserves to illustrate.`);
  if (methods.length === 0)
    refuse('The job has no formula method to illustrate. Add one, such as net_level, to its methods.');
  const term =
    kind === 'whole_life'
      ? undefined
      : (proposal.term ?? refuse(`${product.name} is ${kind}: give its years with --term.`));
  if (proposal.pay !== undefined && proposal.single) refuse('--pay and --single contradict each other. Give one.');
  if (proposal.pay !== undefined && term !== undefined && proposal.pay > term)
    refuse(`--pay is ${proposal.pay}, longer than the term of ${term}. Shorten it.`);
  const band =
    proposal.issued === undefined ? product.bands.at(-1) : product.bands[bandOf(product.bands, proposal.issued)];
  if (!band) refuse(`${product.name} has no basis for that issue date. Give an earlier one with --issued.`);

  try {
    const contract = new FactorCache(model.bases[band.basis]!.formula!, benefits, methods).contractOf({
      sex: proposal.sex,
      issueAge: proposal.age,
      termMonths: term === undefined ? undefined : 12 * term,
      premiumYears: proposal.pay,
      frequency: proposal.single ? 'single' : 'annual',
      paidUp: false,
    });
    const schedules = methods.map((method) => ({ method, ...scheduleOf(method, contract) }));
    const money = (perUnit: number) => formatSen(roundToSen(perUnit * proposal.sum));
    const grossPremium = schedules.find((schedule) => schedule.grossPremium !== undefined)?.grossPremium;
    const lastYear = Number.isFinite(contract.coverYears)
      ? contract.coverYears
      : Math.max(1, LAST_AGE_SHOWN - proposal.age);
    return {
      product: product.name,
      basis: band.basis,
      currency: product.currency,
      net_premium: money(contract.netPremium),
      single_premium: money(contract.benefitValues[0]!),
      gross_premium: grossPremium === undefined ? undefined : money(grossPremium),
      annuity: contract.premiumAnnuity(contract.premiumYears)[0]!,
      allowances: Object.fromEntries(
        schedules.flatMap(({ method, allowance }) => (allowance ? [[method, money(allowance.amount)]] : [])),
      ),
      years: Array.from({ length: lastYear + 1 }, (_, year) => ({
        year,
        reserves: Object.fromEntries(
          schedules.map(({ method, reserves }) => [method, money(reserves[year]! + contract.survivalBenefit(year))]),
        ),
      })),
    };
  } catch (error) {
    if (!(error instanceof Unvaluable)) throw error;
    return refuse(`This contract cannot be valued: ${error.message}.`);
  }
}
