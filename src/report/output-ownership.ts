import { closeSync, existsSync, lstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { MANIFEST, PROGRAM } from './manifest.js';

/** Every file that a run may write, with how it starts where that is fixed. */
const OUTPUTS = new Map<string, string | undefined>([
  [MANIFEST, `{\n  "program": "${PROGRAM}"`],
  ['totals.csv', 'method,product,currency,policies,'],
  ['policies.csv', undefined],
  ['excluded.csv', 'file,line,policy_id,reason'],
  ['rejects.csv', 'file,line,policy_id,column,value,reason'],
  ['sensitivities.csv', 'scenario,method,product,reserve_idr,change_idr'],
  ['ojk.csv', 'form,row_code,row,column,amount'],
  ['ojk.xlsx', undefined],
  ['report.html', undefined],
]);

export const OUTPUT_NAMES: readonly string[] = [...OUTPUTS.keys()];

export interface FolderManifest {
  readonly outputs: Readonly<Record<string, string>>;
}

/** The manifest in a folder, if it has a readable one of ours. */
export function manifestIn(folder: string): FolderManifest | undefined {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'));
    return manifest.program === PROGRAM && manifest.outputs instanceof Object ? manifest : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The files in a folder that an earlier run wrote: those that its manifest lists.
 * Where the manifest is gone, one file that is plainly ours vouches for the others of their names.
 */
export function earlierOutputs(folder: string): string[] {
  const present = OUTPUT_NAMES.filter(
    (name) => existsSync(join(folder, name)) && !lstatSync(join(folder, name)).isDirectory(),
  );
  const manifest = manifestIn(folder);
  if (manifest) return present.filter((name) => name === MANIFEST || Object.hasOwn(manifest.outputs, name));
  return present.some((name) => startsWith(join(folder, name), OUTPUTS.get(name))) ? present : [];
}

function startsWith(path: string, text: string | undefined): boolean {
  if (text === undefined) return false;
  const start = Buffer.alloc(text.length);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return start.toString() === text;
}
