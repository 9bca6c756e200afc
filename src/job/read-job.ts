import { dirname, resolve } from 'node:path';
import type { CalendarDate } from '../actuarial/calendar.js';
import { assumptionProblems } from './check-assumptions.js';
import { productProblems } from './check-products.js';
import { fillPlaceholders, settleDate } from './dates.js';
import type { ResolvedJob } from './job.js';
import { JobDocument } from './job-document.js';
import { loadJobInputs } from './job-inputs.js';
import { type JobFileSpec, jobFile } from './schema/job-file.js';
import { problemsOf } from './schema/shapes.js';

export interface JobFile extends ResolvedJob<JobFileSpec> {
  readonly document: JobDocument;
  /** What its paths are relative to. */
  readonly folder: string;
  readonly date: CalendarDate | undefined;
}

/** Reads a job file with its tables and curves, and checks that every product can be valued. `dateSetting` replaces its date. */
export async function readJob(path: string, dateSetting?: string, now: Date = new Date()): Promise<JobFile> {
  const document: JobDocument = new JobDocument(path);
  const parsed = jobFile.safeParse(document.data);
  if (!parsed.success) document.refuse(problemsOf(parsed.error));

  const folder = dirname(resolve(path));
  const setting = dateSetting ?? parsed.data.valuation_date;
  const date = setting === undefined ? undefined : settleDate(setting, parsed.data.timezone, now);
  const fill = (name: string) => (date === undefined ? name : fillPlaceholders(name, date));
  const problems = [...productProblems(parsed.data)];
  const job = { spec: parsed.data, ...(await loadJobInputs(parsed.data, folder, fill, problems)) };
  if (problems.length === 0) problems.push(...assumptionProblems(job));
  if (problems.length > 0) document.refuse(problems);
  return { ...job, document, folder, date };
}
