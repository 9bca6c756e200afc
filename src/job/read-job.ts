import { dirname, resolve } from 'node:path';
import { assumptionProblems } from './check-assumptions.js';
import { productProblems } from './check-products.js';
import type { ResolvedJob } from './job.js';
import { JobDocument } from './job-document.js';
import { loadJobInputs } from './job-inputs.js';
import { type JobFileSpec, jobFile } from './schema/job-file.js';
import { problemsOf } from './schema/shapes.js';

export interface JobFile extends ResolvedJob<JobFileSpec> {
  readonly document: JobDocument;
  /** What its paths are relative to. */
  readonly folder: string;
}

/** Reads a job file with its tables and curves, and checks that every product can be valued. */
export async function readJob(path: string): Promise<JobFile> {
  const document: JobDocument = new JobDocument(path);
  const parsed = jobFile.safeParse(document.data);
  if (!parsed.success) document.refuse(problemsOf(parsed.error));

  const folder = dirname(resolve(path));
  const problems = [...productProblems(parsed.data)];
  const job = { spec: parsed.data, ...(await loadJobInputs(parsed.data, folder, problems)) };
  if (problems.length === 0) problems.push(...assumptionProblems(job));
  if (problems.length > 0) document.refuse(problems);
  return { ...job, document, folder };
}
