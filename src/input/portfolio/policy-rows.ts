import { cellsOf, type Grid, isEmptyRow } from '../grid.js';
import { Refusal } from '../refusal.js';
import { BROKEN } from './batch-draft.js';
import type { ColumnPlans } from './column-plans.js';
import { PLAIN_ID } from './read-names.js';
import { asTotalRow, type TotalRow } from './total-rows.js';

export interface PolicyRows {
  /** Each policy row's first cell in the grid, or `BROKEN`. */
  readonly firstCells: number[];
  readonly lines: number[];
  readonly broken: { readonly row: number; readonly cells: number; readonly id: string }[];
  readonly totals: TotalRow[];
}

/**
 * Two stray quotes make a valid cell of all the rows between them, and those policies would vanish.
 * Such a cell ends one row and starts another, each with its full share of delimiters.
 */
function refuseSwallowedRows(grid: Grid, row: number, width: number, delimiter: string): void {
  const first = grid.firstCells[row]!;
  const count = grid.firstCells[row + 1]! - first;
  for (let column = 0; column < count; column++) {
    const lines = grid.text.slice(grid.starts[first + column], grid.ends[first + column]).split(/\r\n|\r|\n/);
    if (lines.length === 1) continue;
    const delimiters = lines.map((line) => line.split(delimiter).length - 1);
    const endsOwnRow = delimiters[0]! >= width - 1 - column;
    const holdsRow = delimiters.slice(1).some((each) => each >= width - 1);
    if (endsOwnRow && (count !== width || holdsRow || delimiters.at(-1)! >= column) && /\d/.test(lines.join(''))) {
      throw new Refusal(
        `a quote (") opens column ${column + 1} here and is closed only ${lines.length - 1} line(s) further on, so that other rows are read as part of this cell. Remove the stray quote.`,
        grid.lines[row],
      );
    }
  }
}

/** Sorts a grid's rows into policies, totals and empty rows. `delimiter` and `nextLine` are a text file's. */
export function policyRows(
  grid: Grid,
  width: number,
  plans: ColumnPlans,
  delimiter: string,
  nextLine: number,
): PolicyRows {
  const rows: PolicyRows = { firstCells: [], lines: [], broken: [], totals: [] };
  const { text, starts, ends, lines } = grid;
  const dateIndex = plans.issue_date.index;
  for (let row = 0; row < lines.length; row++) {
    const first = grid.firstCells[row]!;
    const count = grid.firstCells[row + 1]! - first;
    const line = lines[row]!;
    if (delimiter !== '' && (row + 1 < lines.length ? lines[row + 1]! : nextLine) > line + 1)
      refuseSwallowedRows(grid, row, width, delimiter);
    // A row whose issue date starts with a digit is neither empty nor a total, and nearly all do.
    const dateCell = first + dateIndex;
    const lead =
      count === width && dateIndex >= 0 && ends[dateCell]! > starts[dateCell]! ? text.charCodeAt(starts[dateCell]!) : 0;
    if (lead < 48 || lead > 57) {
      const cells = cellsOf(grid, row);
      if (isEmptyRow(cells)) continue;
      const total = asTotalRow(cells, line, plans);
      if (total) {
        // Cells out of place may be those of an ignored column.
        rows.totals.push(count <= width || isEmptyRow(cells.slice(width)) ? total : { line, stated: {} });
        continue;
      }
      // Only the first cell of such a row is sure to be in its place.
      const id = plans.policy_id.index === 0 && count > 1 && PLAIN_ID.test(cells[0]!) ? cells[0]! : '';
      if (count !== width) rows.broken.push({ row: rows.lines.length, cells: count, id });
    }
    rows.firstCells.push(count === width ? first : BROKEN);
    rows.lines.push(line);
  }
  return rows;
}
