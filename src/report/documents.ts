import { TOTAL_COLUMNS } from '../valuation/totals.js';
import { csvTable } from './csv.js';
import { type RunReport, SENSITIVITY_COLUMNS } from './run-report.js';

/** The outputs that are made whole in memory, by file name. */
export async function documentsOf(report: RunReport): Promise<Record<string, string | Uint8Array>> {
  return {
    'totals.csv': csvTable(TOTAL_COLUMNS, report.totals),
    ...(report.scenarios.length > 0 && { 'sensitivities.csv': csvTable(SENSITIVITY_COLUMNS, report.sensitivities) }),
  };
}
