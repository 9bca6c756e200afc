// Writes jobs/portfolio.csv: a seeded synthetic book, priced so that its reserves look like a real one's.
// Usage, after `npm run build`: node scripts/make-example-portfolio.js
import { writeFileSync } from 'node:fs';
import { addMonths, isoDate } from '../dist/actuarial/calendar.js';
import { buildModel } from '../dist/job/build-model.js';
import { readJob } from '../dist/job/read-job.js';
import { csvTable } from '../dist/report/csv.js';
import { illustrate } from '../dist/valuation/illustration.js';
import { seeded } from '../test/bench/seeded.js';

const { between, pick } = seeded(2026);
const model = buildModel(await readJob('jobs/month-end.yaml'));
const MILLION = 1_000_000;
const INSTALMENTS = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12 };

const monthsAgo = (atMost) => addMonths(20261100 + between(1, 28), -between(0, atMost));

function traditional(life, product, terms, sum, loading) {
  const term = pick(terms);
  const issued = monthsAgo(12 * Math.min(term ?? 20, 20) - 1);
  const pay = Math.min(term ?? 20, pick([5, 10, 15, 20]));
  const frequency = pick(['annual', 'annual', 'monthly', 'monthly', 'quarterly', 'semiannual', 'single']);
  const single = frequency === 'single';
  const { net_premium } = illustrate(model, {
    ...life,
    product,
    term,
    pay: single ? undefined : pay,
    single,
    sum,
    issued,
  });
  const premium = Math.round((net_premium * loading) / (INSTALMENTS[frequency] ?? 1));
  return {
    issued,
    term_years: term,
    premium_years: single ? '' : pay,
    premium_frequency: frequency,
    sum_assured: sum,
    gross_premium: premium,
  };
}

function oneYear(sum, rate) {
  const frequency = pick(['annual', 'annual', 'quarterly', 'monthly']);
  const premium = Math.round((sum * rate) / INSTALMENTS[frequency]);
  return {
    issued: monthsAgo(12),
    term_months: 12,
    premium_frequency: frequency,
    sum_assured: sum,
    gross_premium: premium,
  };
}

const PRODUCTS = {
  BERJANGKA: [16, (life) => traditional(life, 'BERJANGKA', [10, 15, 20], between(4, 40) * 50 * MILLION, 1.4)],
  DWIGUNA: [18, (life) => traditional(life, 'DWIGUNA', [10, 15, 20, 25], between(2, 20) * 25 * MILLION, 1.15)],
  DWIGUNA_USD: [3, (life) => traditional(life, 'DWIGUNA_USD', [10, 15], between(2, 10) * 5000, 1.1)],
  SEUMUR_HIDUP: [14, (life) => traditional(life, 'SEUMUR_HIDUP', [undefined], between(2, 20) * 50 * MILLION, 1.3)],
  BEASISWA: [8, (life) => traditional(life, 'BEASISWA', [18], between(4, 12) * 25 * MILLION, 1.15)],
  JIWA_KREDIT: [
    16,
    () => {
      const [months, sum] = [pick([36, 60, 120, 180]), between(5, 90) * 10 * MILLION];
      return {
        issued: monthsAgo(months),
        term_months: months,
        premium_frequency: 'single',
        sum_assured: sum,
        gross_premium: (sum / 5000) * months,
      };
    },
  ],
  ANUITAS: [
    3,
    () => ({
      age: between(50, 60),
      issued: monthsAgo(150),
      premium_frequency: 'single',
      sum_assured: between(12, 60) * MILLION,
      deferred_years: pick([0, 0, 5]),
    }),
  ],
  KESEHATAN: [8, () => oneYear(between(2, 10) * 50 * MILLION, 0.03)],
  KECELAKAAN: [4, () => oneYear(between(2, 10) * 50 * MILLION, 0.002)],
  PAYDI: [
    10,
    () => {
      const sum = between(2, 20) * 50 * MILLION;
      return {
        issued: monthsAgo(140),
        premium_frequency: 'monthly',
        sum_assured: sum,
        fund_value: between(3 * MILLION, sum / 4),
        risk_charge: sum / 4000,
      };
    },
  ],
};

const byWeight = Object.entries(PRODUCTS).flatMap(([product, [weight]]) => new Array(weight).fill(product));
const rows = Array.from({ length: 1000 }, (_, index) => {
  const product = pick(byWeight);
  const life = { sex: pick(['M', 'F']), age: between(22, 52) };
  const { issued, age, sex, ...cells } = { ...life, ...PRODUCTS[product][1](life) };
  return {
    policy_id: `CDG${String(index + 1).padStart(6, '0')}`,
    product,
    sex,
    birth_date: isoDate(addMonths(issued - (issued % 100) + between(1, 28), -12 * age - between(1, 5))),
    issue_date: isoDate(issued),
    status: between(1, 100) > 3 ? 'in_force' : pick(['lapsed', 'lapsed', 'surrendered', 'claimed']),
    ...cells,
  };
});

const columns = [
  ...['policy_id', 'product', 'sex', 'birth_date', 'issue_date', 'term_years', 'term_months', 'premium_years'],
  ...['premium_frequency', 'sum_assured', 'gross_premium', 'status', 'deferred_years', 'fund_value', 'risk_charge'],
];
writeFileSync('jobs/portfolio.csv', csvTable(columns, rows));
