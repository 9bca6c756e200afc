import { TOTAL_COLUMNS } from '../valuation/totals.js';
import { csvTable } from './csv.js';
import type { RunReport, SensitivityRow } from './run-report.js';

// Nothing here may import the store at run time: a report is plain data, so any thread can make its documents.

const SENSITIVITY_COLUMNS: readonly (keyof SensitivityRow)[] = [
  'scenario',
  'method',
  'product',
  'reserve_idr',
  'change_idr',
];

/** Loaded on first use: a run that is reused makes no documents. */
const makers = () =>
  Promise.all([import('./ojk/forms.js'), import('./ojk/workbook.js'), import('./page/report-page.js')]);

/** Loads what `documentsOf` needs, for a thread that has time to spare before the figures are ready. */
export async function prepareDocuments(): Promise<void> {
  await makers();
}

/** The outputs that are made whole in memory, by file name. The same report gives the same bytes. */
export async function documentsOf(report: RunReport): Promise<Record<string, string | Uint8Array>> {
  const [{ formsOf, formsCsv }, { workbookOf }, { reportPage }] = await makers();
  const forms = formsOf(report.run);
  return {
    'totals.csv': csvTable(TOTAL_COLUMNS, report.totals),
    ...(report.scenarios.length > 0 && { 'sensitivities.csv': csvTable(SENSITIVITY_COLUMNS, report.sensitivities) }),
    'ojk.csv': formsCsv(forms),
    'ojk.xlsx': await workbookOf(report, forms),
    'report.html': reportPage(report),
  };
}
