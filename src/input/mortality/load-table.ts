import { withFile } from '../input-file.js';
import { Refusal } from '../refusal.js';
import { findInPages, type Page, readSmallFile } from '../small-file.js';
import { readColumnTable } from './column-table.js';
import type { TableRates } from './rate-cells.js';
import { readSoaFile, soaFileOfRows } from './soa-table.js';
import { findTableHeader } from './table-headers.js';

export interface LoadedTable extends TableRates {
  readonly sha256: string;
}

async function ratesOf(content: Page[] | string): Promise<TableRates> {
  if (typeof content === 'string' && content.trimStart().startsWith('<')) {
    const { soaFileOfXml } = await import('./xtbml.js');
    return readSoaFile(soaFileOfXml(content));
  }
  const found = findInPages(content, ({ rows }) => soaFileOfRows(rows) ?? findTableHeader(rows));
  if (found) return 'parts' in found ? readSoaFile(found) : readColumnTable(found);
  throw new Refusal(
    'no header with an age and a death rate was found. Start the file with the line age,male,female or age,qx.',
  );
}

/** A mortality table from a CSV, a workbook or a Society of Actuaries file. */
export function loadTable(path: string): Promise<LoadedTable> {
  return withFile(path, 'job', async (file) => ({
    ...(await ratesOf(await readSmallFile(file))),
    sha256: await file.sha256(),
  }));
}
