import { groupDigits } from '../../common/money.js';
import { BOOKED_SCOPE } from '../../valuation/booked.js';
import { closeRun } from '../../workflow/close-run.js';
import { type DatabaseFlags, print } from '../print.js';

export default async function close(runName: string, flags: DatabaseFlags & { restate?: string }): Promise<void> {
  const result = await closeRun(flags.db, runName, flags.restate);
  const { run, job, valuation_date, booked, replaces } = result;
  await print(flags, result, {
    table: () => [
      `Run ${run} is the reported figure of ${job} at ${valuation_date}${replaces === null ? '' : `, in place of run ${replaces}`}.\n` +
        `Booked liability: IDR ${groupDigits(booked)}. ${BOOKED_SCOPE}`,
    ],
  });
}
