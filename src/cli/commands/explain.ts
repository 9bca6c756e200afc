import { explainPolicy } from '../../analysis/explain/explain-policy.js';
import type { Explanation, MethodExplanation, Workings } from '../../analysis/explain/explanation.js';
import { groupDigits } from '../../common/money.js';
import { type Cell, csvLine } from '../../report/csv.js';
import { readDatabase } from '../../store/open.js';
import { namedRun } from '../../store/runs.js';
import { type Block, type DatabaseFlags, print, table } from '../print.js';

const MEANINGS: Record<string, string> = {
  n: 'years of cover',
  m: 'years of premiums',
  'A(0)': 'benefits still to come, per unit of sum assured',
  'a(0,m)': 'premium annuity',
  P: 'net premium',
  Z: 'allowance',
  h: 'years in which it is recovered',
  'O(0)': 'benefits and running expenses still to come',
  'V(t)': 'reserve at the last anniversary',
  'V(t+1)': 'reserve at the next',
  'e(t+1)': 'survival benefit due then',
  'pi(t)': "this year's valuation premium",
  opening_reserve: '(1 - fraction) x V(t)',
  closing_reserve: 'fraction x (V(t+1) + e(t+1))',
  floor: 'raises a negative reserve to 0',
  surrender_floor: 'raises the reserve to the surrender value',
  unexplained: 'the stored figure differs from its revaluation: run cadangan verify',
};

export default async function explain(
  run: string,
  policyId: string,
  flags: DatabaseFlags & { monthly?: boolean },
): Promise<void> {
  const result = await readDatabase(flags.db, (db) => explainPolicy(db, namedRun(db, run), policyId, flags.monthly));
  await print(flags, result, { table: () => readable(result), csv: () => longForm(result).map(csvLine).join('') });
}

function shown(value: number | string): string {
  if (typeof value === 'string') return /^-?\d+\.\d\d$/.test(value) ? groupDigits(value) : value;
  return Number.isInteger(value) ? String(value) : value.toFixed(10);
}

function facts(workings: Workings): string {
  return table(
    undefined,
    Object.entries(workings).map(([name, value]) => [name, shown(value), MEANINGS[name]]),
    '  ',
  );
}

function readable({
  run,
  valuation_date,
  policy_id,
  file,
  line,
  policy,
  outcome,
  reason,
  faults,
  valued_on,
  methods,
}: Explanation): Block[] {
  return [
    `Policy ${policy_id} in run ${run}, at ${valuation_date}: ${outcome}${outcome === 'excluded' ? ` (${reason})` : ''}`,
    `As read from ${file}, line ${line}\n${facts(policy)}`,
    faults && table(['file', 'line', 'column', 'value', 'reason'], faults.map(Object.values)),
    valued_on && `Valued on\n${facts(valued_on)}`,
    ...methods.flatMap(methodBlocks),
  ];
}

function methodBlocks({ method, reserve, parts, rule, workings, projection }: MethodExplanation): Block[] {
  const cells = (row: Workings) =>
    Object.entries(row).map(([name, value]) =>
      typeof value === 'number' && name !== 'year' && name !== 'month' ? value.toFixed(6) : shown(value),
    );
  return [
    `== ${method}: ${groupDigits(reserve)}${rule ? `\n  Branch: ${rule}.` : ''}`,
    facts({ ...Object.fromEntries(parts.map(({ part, amount }) => [part, amount])), '= reserve': reserve }),
    facts(workings),
    projection &&
      `  Present values; outgo is positive\n${table(Object.keys(projection[0]!), projection.map(cells), '  ')}`,
  ];
}

/** One figure a line, so that every kind of policy fits the same columns. */
function longForm({ policy, faults = [], valued_on = {}, methods, ...head }: Explanation): Cell[][] {
  const lines = (method: string, section: string, figures: object, period: Cell = '') =>
    Object.entries(figures).map(([item, value]) => [method, section, period, item, value]);
  return [
    ['method', 'section', 'period', 'item', 'value'],
    ...lines('', 'run', head),
    ...lines('', 'policy', policy),
    ...faults.flatMap((fault, index) => lines('', 'fault', fault, index + 1)),
    ...lines('', 'valued_on', valued_on),
    ...methods.flatMap(({ method, reserve, parts, rule, workings, projection = [] }) => [
      ...lines(method, 'result', { reserve, ...(rule && { rule }) }),
      ...lines(method, 'part', Object.fromEntries(parts.map(({ part, amount }) => [part, amount]))),
      ...lines(method, 'working', workings),
      ...projection.flatMap(({ year, month, ...figures }) =>
        lines(method, month ? 'month' : 'year', figures, month ?? year),
      ),
    ]),
  ];
}
