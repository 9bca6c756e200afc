import type * as z from 'zod';
import { CadanganError } from '../../common/errors.js';

/** Reads a flag as the job file would read the same value. */
export function flagValue<T>(flag: string, value: string | number | undefined, schema: z.ZodType<T>): T | undefined {
  if (value === undefined) return undefined;
  const parsed = schema.safeParse(String(value));
  if (!parsed.success) throw new CadanganError('job', `${flag} ${parsed.error.issues[0]!.message}`);
  return parsed.data;
}
