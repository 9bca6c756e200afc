import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bookFolder } from '../support/book.js';
import { cadangan, cadanganJson } from '../support/cli.js';
import { hashes, outIn, policies, run, runsIn, sql } from './support/site.js';

const breach = (message: string) => ({ exitCode: 3, message: expect.stringContaining(message) });

describe('control totals', () => {
  // Three rows: 100,000,000 + 3 × 2,000.25 + a lapsed 5,000 = 100,011,000.75.
  const rows = [{}, { sum_assured: '2000.25', policy_count: 3 }, { sum_assured: 5000, status: 'lapsed' }];

  test('count every row, excluded ones too, and weight the sums by policy_count', async () => {
    const folder = bookFolder({ guards: { expected_rows: 3, expected_sum_assured: '100011000.75' } }, rows);
    expect((await run(folder)).rows).toMatchObject({ read: 3, valued: 2 });
  });

  test('one row or one sen off exits 3 with both figures, and the flags override the job', async () => {
    const folder = bookFolder({ guards: { expected_rows: 4, expected_sum_assured: '100011000.76' } }, rows);
    const { code, stderr } = await cadangan(folder, 'run', 'job.yaml');
    expect(code).toBe(3);
    expect(stderr).toContain('has 3 rows, but guards.expected_rows is 4');
    expect(stderr).toContain('is 100,011,000.75, but guards.expected_sum_assured is 100,011,000.76');
    expect(existsSync(outIn(folder))).toBe(false);
    await cadanganJson(folder, 'run', 'job.yaml', '--expect-rows', '3', '--expect-sum-assured', '100011000.75');
    expect((await cadangan(folder, 'runs')).stdout).toMatch(/failed .* guards.expected_rows is 4.*\n.*complete/);
  });
});

describe('the change from the previous period', () => {
  test('in policies may reach the limit, either way, but not pass it', async () => {
    const folder = bookFolder({ guards: { max_policy_change: '10%' } }, []);
    const october = hashes((await run(folder, policies(10), { date: '2026-10-31' })).out);
    await expect(run(folder, policies(8))).rejects.toMatchObject(
      breach('went from 10 at 2026-10-31 (run 1) to 8 (20.00%), but guards.max_policy_change is 10%'),
    );
    await expect(run(folder, [{ policy_count: 12 }])).rejects.toMatchObject(breach('to 12 (20.00%)'));
    expect(hashes(outIn(folder))).toEqual(october);
    expect(sql(folder, 'SELECT count(*) AS rows FROM reserve')).toEqual([{ rows: 10 }]);
    await run(folder, policies(9));
    // Against October's 10 still, not against the 9 of this date's earlier run.
    await run(folder, policies(11));
    expect((await runsIn(folder)).map(({ status }) => status)).toEqual([
      'complete',
      'failed',
      'failed',
      'complete',
      'complete',
    ]);
  });

  test('in the booked total catches sums that lost their zeros', async () => {
    const folder = bookFolder({ guards: { max_booked_change: '15%' } }, [{}]);
    await run(folder, undefined, { date: '2026-10-31' });
    await expect(run(folder, [{ sum_assured: 100_000 }])).rejects.toMatchObject(
      breach('guards.max_booked_change is 15%'),
    );
    expect(await run(folder, [{}])).toMatchObject({ previous: { run: 1 } });
  });
});
