// A seeded synthetic portfolio for the jobs beside this file, all in force on 2026-11-30.
// Usage: node make-portfolio.js ROWS OUT.csv [SEED]
import { closeSync, openSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { seeded } from './seeded.js';

const HEADER =
  'policy_id,product,sex,birth_date,issue_date,term_years,premium_years,premium_frequency,sum_assured,gross_premium\n';
const FREQUENCIES = [
  ['annual', 1],
  ['annual', 1],
  ['monthly', 12],
  ['quarterly', 4],
  ['semiannual', 2],
];

export function makePortfolio(rows, path, seed = 1) {
  const { between, pick } = seeded(seed);
  const dayIn = (year) => new Date(Date.UTC(year, 0, between(1, 365))).toISOString().slice(0, 10);
  const out = openSync(path, 'w');
  let text = HEADER;
  for (let row = 1; row <= rows; row++) {
    const product = pick(['TERM', 'TERM', 'ENDOW', 'ENDOW', 'WHOLE', 'PURE']);
    const term = between(5, 35);
    const issued = 2025 - between(0, Math.min(term - 2, 25));
    const [frequency, instalments] = pick(FREQUENCIES);
    const paying = Math.min(term, pick([5, 10, 15, 20, 99]));
    const sum = between(100, 20_000) * 100_000;
    const premium = Math.round((sum * (product === 'TERM' ? 0.1 : 0.6)) / paying / instalments);
    // Unique and unordered, as in a real extract.
    const id = `P${String(Math.imul(row, 2654435761) >>> 0).padStart(10, '0')}`;
    const life = [pick(['M', 'F']), dayIn(issued - between(18, 58)), dayIn(issued)];
    text += `${[id, product, life, product === 'WHOLE' ? '' : term, paying, frequency, sum, premium]}\n`;
    if (text.length < 2 ** 20) continue;
    writeSync(out, text);
    text = '';
  }
  writeSync(out, text);
  closeSync(out);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [rows, path, seed = '1'] = process.argv.slice(2);
  makePortfolio(Number(rows), path, Number(seed));
}
