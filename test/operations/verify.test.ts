import { expect, test } from 'vitest';
import { bookFolder } from '../support/book.js';
import { cadangan } from '../support/cli.js';
import { run, sql } from './support/site.js';

/** Verifies a run of P1 to P3, and a lapsed P4, after `change`. */
async function verifyAfter(change: string) {
  const folder = bookFolder({ scenarios: { down: { interest: '-1%' } } }, [{}, {}, {}, { status: 'lapsed' }]);
  await run(folder);
  sql(folder, change);
  const { code, stdout, stderr } = await cadangan(folder, 'verify', '1', '--format', 'json');
  return { code, stderr, result: stdout && JSON.parse(stdout) };
}

const rowOf = (policy: number) => `key = (1 << 32) + ${policy - 1}`;

test.each([
  ['a reserve one sen out', `UPDATE reserve SET net_level = net_level + 1 WHERE ${rowOf(2)}`, ['P2']],
  ['two that cancel', 'UPDATE reserve SET net_level = net_level + (key & 3) - 1', ['P1', 'P3']],
  ['a deleted reserve', `DELETE FROM reserve WHERE ${rowOf(3)}`, ['P3']],
  ['a reserve on a lapsed policy', `UPDATE reserve SET net_level = 0 WHERE ${rowOf(4)}`, ['P4']],
  ['an altered policy', `UPDATE policy SET issue_age = 55 WHERE ${rowOf(1)}`, ['P1']],
  ['an altered basis', "UPDATE run SET job = json_set(job, '$.spec.bases.main.interest', 0.05)", ['P1', 'P2', 'P3']],
])('verify exits 5 and names the policies for %s', async (_, change, ids) => {
  const { code, stderr, result } = await verifyAfter(change);
  expect(code).toBe(5);
  expect(stderr).toContain(`Policies that differ: ${ids.length} (${ids.join(', ')})`);
  expect(result.ok).toBe(false);
});

test.each([
  ['a total', "UPDATE total SET reserve_idr = '1.00' WHERE scenario = ''", 'net_level ENDOW reserve_idr'],
  ["a scenario's total", "UPDATE total SET reserve = '1.00' WHERE scenario = 'down'", 'down: net_level ENDOW reserve'],
  ['the booked total', "UPDATE run SET findings = json_set(findings, '$.booked.total', '1.00')", 'booked'],
  ['a dropped scenario', "UPDATE run SET findings = json_set(findings, '$.scenarios', json('[]'))", 'down: booked'],
  [
    'a total that stands twice',
    `INSERT INTO total SELECT run_id, scenario, 9, method, product, currency, policies, sum_assured, floor_adjustment,
       reserve, reserve_idr FROM total WHERE scenario = ''`,
    'lines of totals',
  ],
])('verify exits 5 and names the figure for %s', async (_, change, figure) => {
  expect(await verifyAfter(change)).toMatchObject({
    code: 5,
    result: { policies_differing: 0, differences: [{ figure }] },
  });
});

test('verify exits 5 for a deleted policy', async () => {
  const { code, stderr } = await verifyAfter(`DELETE FROM policy WHERE ${rowOf(2)}`);
  expect(code).toBe(5);
  expect(stderr).toContain('holds 3 policies where 4 were stored');
});

test('a negative reserve that rounds to zero is no difference', async () => {
  const bases = { main: { interest: '6%', mortality: 'tmi4-2019', zillmer: { quota: '3%' } } };
  const job = { bases, methods: ['zillmer'], negative_reserves: { formula: 'allow' } };
  const folder = bookFolder(job, [{ product: 'TERM', issue_date: '2026-01-15', sum_assured: '0.01' }]);
  await run(folder);
  expect(sql(folder, 'SELECT zillmer FROM reserve')).toEqual([{ zillmer: 0 }]);
  expect((await cadangan(folder, 'verify', '1')).code).toBe(0);
});
