import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { cadangan, cadanganJson } from '../support/cli.js';
import { holdAt, progress } from './support/held-command.js';
import { databaseIn, hashes, outIn, run, runsIn, shardedBook, sql, undisturbedHashes } from './support/site.js';

test('during a run other writers exit 4 and say who holds the database, and readers work', async () => {
  const folder = shardedBook();
  const first = await run(folder, undefined, { date: '2026-10-31' });
  const october = hashes(first.out);
  symlinkSync('cadangan.db', join(folder, 'link.db'));
  const held = await holdAt(progress('valuing', 2), folder, 'run', 'job.yaml');

  for (const writer of [
    ['run', 'job.yaml', '--db', 'link.db'],
    ['close', '1'],
    ['prune', '--yes'],
  ]) {
    const { code, stderr } = await cadangan(folder, ...writer);
    expect(code).toBe(4);
    expect(stderr).toMatch(new RegExp(`process ${held.pid} of .+ on .+ \\(running job at 2026-11-30\\), since `));
  }
  expect((await cadanganJson(folder, 'runs')).runs).toMatchObject([{ status: 'complete' }, { status: 'running' }]);
  expect(await cadanganJson(folder, 'verify', 'latest')).toMatchObject({ run: 1, ok: true });
  await cadanganJson(folder, 'export', '1', '--out', 'copy');
  expect(hashes(join(folder, 'copy'))).toEqual(october);
  expect(sql(folder, 'SELECT DISTINCT run FROM reserves')).toEqual([{ run: 1 }]);

  expect((await held.release()).code).toBe(0);
  // ojk.csv also holds the previous period, which the undisturbed run lacks.
  expect(await undisturbedHashes()).toMatchObject(hashes(outIn(folder), /^(totals|policies)\.csv$/));
  expect(await runsIn(folder)).toMatchObject([{ status: 'complete' }, { status: 'complete' }]);
});

test('a long reader does not hold up a run', async () => {
  const folder = shardedBook();
  await run(folder);
  const reader = await holdAt(progress('verifying', 1), folder, 'verify', '1');
  expect(await run(folder, undefined, { date: '2026-12-31' })).toMatchObject({ run: 2 });
  expect((await reader.release()).code).toBe(0);
});

test('of runs that start together on no database, one values the book and the rest exit 4 or reuse it', async () => {
  const folder = shardedBook();
  const ends = await Promise.all([1, 2, 3].map(() => cadangan(folder, 'run', 'job.yaml', '--format', 'json')));
  const fates = ends.map(({ code, stdout, stderr }) => {
    if (code === 0) return JSON.parse(stdout).reused ? 'stood back' : 'valued';
    return code === 4 ? 'stood back' : stderr;
  });
  expect(fates.sort()).toEqual(['stood back', 'stood back', 'valued']);
  expect(await runsIn(folder)).toMatchObject([{ run: 1, status: 'complete' }]);
  expect(hashes(outIn(folder))).toEqual(await undisturbedHashes());
});

test("another program's open transaction gives exit code 4", async () => {
  const folder = shardedBook();
  await run(folder);
  const other = new Sqlite(databaseIn(folder)).exec('BEGIN IMMEDIATE');
  const { code, stderr } = await cadangan(folder, 'close', '1');
  other.close();
  expect(code).toBe(4);
  expect(stderr).toContain('Another program is writing');
});
