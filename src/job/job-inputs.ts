import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { makehamTable, SULT } from '../actuarial/mortality.js';
import { CadanganError } from '../common/errors.js';
import { suggest } from '../common/nearest.js';
import { packagePath } from '../common/package.js';
import { loadCurve } from '../input/curve.js';
import { BUNDLED_TABLES } from '../input/mortality/bundled.js';
import { loadTable } from '../input/mortality/load-table.js';
import type { JobInputs, JobProblem, MortalitySpec, StoredCurve, StoredTable, ValuationSpec } from './job.js';

/** Every table that a job can name without a file of its own. */
export const NAMED_TABLES: typeof BUNDLED_TABLES = [
  ...BUNDLED_TABLES,
  {
    name: 'sult',
    title: 'Standard Ultimate Life Table (a teaching table)',
    publisher: 'Dickson, Hardy and Waters',
    ages: '0–130',
    source: `Computed from Makeham's law with a = ${SULT.a}, b = ${SULT.b} and c = ${SULT.c}.`,
    unverified: null,
  },
];

/** A bundled table by its name, or else a file relative to `folder`. */
export async function findTable(name: string, folder: string): Promise<StoredTable> {
  const known = NAMED_TABLES.find((table) => table.name === name);
  const notes = {
    source: known ? `${known.title}, ${known.publisher}. ${known.source}` : null,
    unverified: known?.unverified ?? null,
  };
  if (name === 'sult') {
    const rates = makehamTable(SULT);
    return {
      male: rates,
      female: rates,
      sha256: createHash('sha256').update(JSON.stringify(SULT)).digest('hex'),
      ...notes,
    };
  }
  const path = known ? packagePath(`tables/${name}.csv`) : resolve(folder, name);
  if (!existsSync(path)) {
    const hint = suggest(
      name,
      NAMED_TABLES.map((table) => table.name),
    );
    throw new CadanganError('job', `"${name}" is not a bundled table, and there is no file ${path}. ${hint}`);
  }
  const { male, female, sha256 } = await loadTable(path);
  return { male, female, sha256, ...notes };
}

/** The tables that a mortality setting names, each with the key that names it. */
export function tablesNamedBy(spec: MortalitySpec): [key: string, name: string][] {
  const keys = ['table', 'male', 'female', 'select'];
  return Object.entries(spec).filter(
    (entry): entry is [string, string] => keys.includes(entry[0]) && entry[1] !== undefined,
  );
}

/** Reads every table and curve that the bases name; `fill` puts the date into a name. What cannot be read is added to `problems`. */
export async function loadJobInputs(
  spec: ValuationSpec,
  folder: string,
  fill: (name: string) => string,
  problems: JobProblem[],
): Promise<JobInputs> {
  const tables = new Map<string, StoredTable>();
  const curves = new Map<string, StoredCurve>();

  async function load<T>(into: Map<string, T>, name: string, path: string[], read: () => Promise<T>): Promise<void> {
    try {
      if (!into.has(name)) into.set(name, await read());
    } catch (error) {
      if (!(error instanceof CadanganError)) throw error;
      problems.push({ path: ['bases', ...path], message: `cannot be used: ${error.message}` });
    }
  }

  for (const [basis, { mortality, gpv }] of Object.entries(spec.bases)) {
    for (const [path, setting] of [
      [[basis, 'mortality'], mortality],
      [[basis, 'gpv', 'mortality'], gpv?.mortality],
    ] as const) {
      for (const [, name] of setting ? tablesNamedBy(setting) : []) {
        await load(tables, name, [...path], () => findTable(fill(name), folder));
      }
    }
    const curve = gpv?.discount;
    if (typeof curve === 'string')
      await load(curves, curve, [basis, 'gpv', 'discount'], () => loadCurve(resolve(folder, fill(curve))));
  }
  return { tables: Object.fromEntries(tables), curves: Object.fromEntries(curves) };
}
