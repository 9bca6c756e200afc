import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bookFolder, portfolioCsv } from '../support/book.js';
import { cadangan, cadanganJson } from '../support/cli.js';
import { hashes, manifestOf, outIn, policies, run, VISIBLE } from './support/site.js';

const BAD_ROW = { sex: 'X' };
const namesIn = (folder: string) => readdirSync(outIn(folder)).sort();

test("a failed run's rejects replace the earlier totals, and the user's own files outlive both", async () => {
  const own = { 'out/notes.txt': 'mine', 'out/signed/totals.csv': 'mine' };
  const folder = bookFolder({ scenarios: { down: { interest: '-1%' } } }, policies(2), own);
  await run(folder);
  await expect(run(folder, [{}, BAD_ROW])).rejects.toMatchObject({ exitCode: 3 });
  expect(namesIn(folder)).toEqual(['manifest.json', 'notes.txt', 'rejects.csv', 'signed']);
  expect(manifestOf(folder)).toMatchObject({ run: 2, status: 'failed' });

  expect(await run(folder, policies(2))).toMatchObject({ run: 1, reused: true });
  const { outputs } = manifestOf(folder);
  expect(hashes(outIn(folder), /\.(csv|html|xlsx)$/)).toEqual(outputs);
  for (const name of Object.keys(own)) expect(readFileSync(join(folder, name), 'utf8')).toBe('mine');
});

describe('a file of our name that we did not write is refused, and kept', () => {
  const totals = 'method,product,currency,policies,sum_assured,floor_adjustment,reserve,reserve_idr\n';
  test.each([
    ['manifest.json', '{ "name": "a web app" }'],
    ['policies.csv', portfolioCsv(policies(1))],
    ['report.html', '<p>My own report</p>'],
  ])('%s, even beside a copy of our totals', async (name, content) => {
    const folder = bookFolder({}, policies(2), { [`out/${name}`]: content, 'out/totals.csv': totals });
    await expect(run(folder)).rejects.toMatchObject({
      exitCode: 2,
      message: expect.stringContaining(`holds a ${name}`),
    });
    expect(readFileSync(join(outIn(folder), name), 'utf8')).toBe(content);
  });
});

test('a stage that a killed process with our own id left is removed', async () => {
  const folder = bookFolder({}, policies(2));
  mkdirSync(join(outIn(folder), `.cadangan-stage-${process.pid}-abcdef`), { recursive: true });
  await run(folder);
  expect(namesIn(folder).filter((name) => !VISIBLE.test(name))).toEqual([]);
});

describe('export', () => {
  test('writes the same files from the database alone', async () => {
    const folder = bookFolder({ max_rejects: 1 }, [{}, { status: 'lapsed' }, BAD_ROW]);
    const before = hashes((await run(folder)).out, VISIBLE);
    for (const name of ['out', 'job.yaml', 'portfolio.csv']) rmSync(join(folder, name), { recursive: true });
    await cadanganJson(folder, 'export', 'latest');
    expect(hashes(outIn(folder), VISIBLE)).toEqual(before);
  });

  test("gives a failed run's rejects, and displaces another run's files only when told to", async () => {
    const folder = bookFolder({}, [BAD_ROW]);
    await expect(run(folder)).rejects.toThrow('1 of 1 rows were rejected');
    const rejects = hashes(outIn(folder), VISIBLE);
    await run(folder, policies(1));
    const { code, stderr } = await cadangan(folder, 'export', '1');
    expect([code, manifestOf(folder).run]).toEqual([2, 2]);
    expect(stderr).toContain('now holds the outputs of run 2. Pass --out');
    await cadanganJson(folder, 'export', '1', '--out', 'out');
    expect(hashes(outIn(folder), VISIBLE)).toEqual(rejects);
  });
});
