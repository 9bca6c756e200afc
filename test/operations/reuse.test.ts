import { rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { bookFolder, JOB } from '../support/book.js';
import { cadanganJson } from '../support/cli.js';
import { hashes, policies, run, sql, VISIBLE } from './support/site.js';

test('the same inputs reuse the run, and touch neither the database nor the outputs', async () => {
  const folder = bookFolder({}, policies(2));
  const { out, totals } = await run(folder);
  const state = () => [hashes(folder, /\.db$/), statSync(join(out, 'totals.csv')).ino];
  const before = state();
  utimesSync(join(folder, 'portfolio.csv'), 0, 0);
  writeFileSync(join(folder, 'job.yaml'), '# A comment.\n', { flag: 'a' });
  expect(await cadanganJson(folder, 'run', 'job.yaml', '--workers', '2')).toMatchObject({
    run: 1,
    reused: true,
    totals,
  });
  expect(state()).toEqual(before);
});

test.each([
  ['a missing file', (out: string) => rmSync(join(out, 'policies.csv'))],
  ['a missing manifest', (out: string) => rmSync(join(out, 'manifest.json'))],
  ['a missing folder', (out: string) => rmSync(out, { recursive: true })],
  ['an altered file', (out: string) => writeFileSync(join(out, 'totals.csv'), 'altered')],
  ['a manifest cut short', (out: string) => writeFileSync(join(out, 'manifest.json'), '')],
])('reuse restores %s', async (_, damage) => {
  const folder = bookFolder({}, policies(2));
  const { out } = await run(folder);
  const before = hashes(out, VISIBLE);
  damage(out);
  expect(await run(folder)).toMatchObject({ run: 1, reused: true });
  expect(hashes(out, VISIBLE)).toEqual(before);
});

test('any change makes a new run, stores a portfolio only once, and leaves the first run as it was', async () => {
  const table = (rate: number) =>
    `age,qx\n${policies(101)
      .map((_, age) => `${age},${age < 100 ? rate + age / 1e4 : 1}\n`)
      .join('')}`;
  const job = (interest: string) => ({ ...JOB, bases: { main: { interest, mortality: 'table.csv' } } });
  const folder = bookFolder(job('6%'), policies(2), { 'table.csv': table(0.001) });
  const firstRun = () =>
    ['run WHERE id = 1', 'totals WHERE run = 1', 'reserves WHERE run = 1'].map((rows) =>
      sql(folder, `SELECT * FROM ${rows}`),
    );
  const results = [await run(folder)];
  const before = firstRun();

  writeFileSync(join(folder, 'table.csv'), table(0.002));
  results.push(await run(folder));
  writeFileSync(join(folder, 'job.yaml'), stringify(job('5%')));
  results.push(await run(folder), await run(folder, undefined, { date: '2026-12-31' }));
  results.push(await run(folder, [{}, { sum_assured: 200_000_000 }]));

  expect(results.map((result) => [result.run, result.reused])).toEqual([1, 2, 3, 4, 5].map((id) => [id, false]));
  expect(new Set(results.map(({ booked }) => booked)).size).toBe(5);
  expect(sql(folder, 'SELECT count(*) AS stored FROM portfolio')).toEqual([{ stored: 2 }]);
  expect(firstRun()).toEqual(before);
});

test('going back to earlier inputs makes their run the one that is latest, kept and followed', async () => {
  const folder = bookFolder({}, []);
  await run(folder, policies(2));
  await run(folder, policies(3));
  expect(await run(folder, policies(2))).toMatchObject({ run: 1, reused: true });
  expect((await cadanganJson(folder, 'prune')).runs).toMatchObject([{ run: 2, why: 'superseded by run 1' }]);
  expect(await cadanganJson(folder, 'verify', 'latest')).toMatchObject({ run: 1 });
  expect(await run(folder, undefined, { date: '2026-12-31' })).toMatchObject({ previous: { run: 1 } });
});
