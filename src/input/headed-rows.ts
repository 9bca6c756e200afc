import { rateNumeral, smallNumeral, toNumber } from './cells/numeral.js';
import { isEmptyRow, type Row } from './grid.js';
import { quoted, Refusal } from './refusal.js';

/**
 * The rows of figures under a header whose column `keyIndex` holds an age or a term.
 * Notes may follow them, but no more figures: those would be a second table, or rows cut off from the first.
 */
export function bodyRows(header: Row, below: readonly Row[], keyIndex: number): Row[] {
  const filled = below.filter((row) => !isEmptyRow(row.cells));
  const isNote = ({ cells }: Row) =>
    !/^[-+]?[.,]?\d/.test(cells[keyIndex] ?? '') && !cells.some((cell) => rateNumeral(cell));
  const end = filled.findLastIndex((row) => !isNote(row)) + 1;
  const rows = filled.slice(0, end);
  const stray = rows.find(isNote);
  if (stray) {
    throw new Refusal(
      `${quoted(stray.cells.find(Boolean)!)} stands among the figures. Keep one table in the file, under one header, with any notes above or below it.`,
      stray.line,
    );
  }
  if (rows.length === 0) throw new Refusal('there is a header but no figures under it. Check the file.', header.line);
  // In a workbook a cell cannot slip sideways, as it does in a CSV after an unquoted decimal comma.
  const long = rows.find((row) => !row.typed && !isEmptyRow(row.cells.slice(header.cells.length)));
  if (long) {
    throw new Refusal(
      `the row has ${long.cells.length} cells and the header ${header.cells.length}. Put quotes around figures with a decimal comma, or separate the cells with semicolons.`,
      long.line,
    );
  }
  return rows;
}

export function smallNumber(text: string): number | undefined {
  const numeral = smallNumeral(text);
  return numeral && toNumber(numeral);
}
