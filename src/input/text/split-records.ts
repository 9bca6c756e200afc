import { codeOf } from '../../common/errors.js';
import { type Grid, gridOf, type Row } from '../grid.js';
import { LIMITS, megabytes } from '../limits.js';
import { Refusal } from '../refusal.js';
import { csvParse } from './lazy.js';

export const DELIMITERS: readonly string[] = [',', ';', '\t', '|'];

export interface Records extends Grid {
  /** The line after the last record. */
  readonly nextLine: number;
}

export const rowTooLong = (line: number): Refusal =>
  new Refusal(
    `this row runs on for more than ${megabytes(LIMITS.rowBytes)}, which is the limit. Look for a quote (") that is never closed, or export the file again.`,
    line,
  );

/** The delimiter that Excel's "sep=;" line at the start of `text` names, and that line's length. */
export function declaredDelimiter(text: string): { delimiter: string; length: number } | undefined {
  const found = /^"?sep=([^\w\r\n"])"?[,;\t| ]*(?:\r\n|\r|\n)/i.exec(text);
  return found ? { delimiter: found[1]!, length: found[0].length } : undefined;
}

function grown(cells: Int32Array): Int32Array {
  const larger = new Int32Array(cells.length * 2);
  larger.set(cells);
  return larger;
}

/** For text without quotes. A property test holds it equal to `splitQuoted`, which is many times slower. */
export function splitPlain(text: string, delimiter: string, firstLine: number): Records {
  const separator = delimiter.charCodeAt(0);
  let starts: Int32Array = new Int32Array(16 + (text.length >> 2));
  let ends: Int32Array = new Int32Array(starts.length);
  const firstCells = [0];
  const lines: number[] = [];
  const { length } = text;
  let cell = 0;
  for (let at = 0; at < length; at++) {
    const rowStart = at;
    let code: number;
    do {
      if (cell === starts.length) [starts, ends] = [grown(starts), grown(ends)];
      starts[cell] = at;
      for (code = -1; at < length; at++) {
        const next = text.charCodeAt(at);
        if (next !== separator && (next > 13 || (next !== 10 && next !== 13))) continue;
        code = next;
        break;
      }
      ends[cell++] = at;
      if (code === separator) at++;
    } while (code === separator);
    if (at - rowStart > LIMITS.rowBytes) throw rowTooLong(firstLine + lines.length);
    if (code === 13 && at + 1 < length && text.charCodeAt(at + 1) === 10) at++;
    lines.push(firstLine + lines.length);
    firstCells.push(cell);
  }
  return { text, starts, ends, firstCells, lines, nextLine: firstLine + lines.length };
}

function parseQuoted(text: string, delimiter: string, to?: number): string[][] {
  const record_delimiter = ['\r\n', '\n', '\r'];
  return csvParse().parse(text, {
    delimiter,
    record_delimiter,
    relax_quotes: true,
    relax_column_count: true,
    ltrim: true,
    to,
  });
}

function numbered(records: string[][], firstLine: number): { rows: Row[]; nextLine: number } {
  let nextLine = firstLine;
  const rows = records.map((cells) => {
    const line = nextLine++;
    let length = 0;
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column]!;
      length += cell.length;
      if (cell.includes('\n') || cell.includes('\r')) nextLine += cell.match(/\r\n|\r|\n/g)!.length;
      // csv-parse leaves the quotes on a cell that has padding after them.
      if (cell.startsWith('"')) cells[column] = cell.replace(/^"(.*)"\s+$/s, '$1');
    }
    if (length > LIMITS.rowBytes) throw rowTooLong(line);
    return { line, cells };
  });
  return { rows, nextLine };
}

export function splitQuoted(text: string, delimiter: string, firstLine: number): Records {
  try {
    const { rows, nextLine } = numbered(parseQuoted(text, delimiter), firstLine);
    return { ...gridOf(rows), nextLine };
  } catch (error) {
    if (codeOf(error) !== 'CSV_QUOTE_NOT_CLOSED') throw error;
    const sound = (error as { records: number }).records;
    const { nextLine } = numbered(sound > 0 ? parseQuoted(text, delimiter, sound) : [], firstLine);
    throw new Refusal('a quote (") opens a cell in this row and is never closed. Remove it, or close it.', nextLine);
  }
}

/** Every record of `text`, empty ones too. A quote inside a cell is an ordinary character. */
export function splitRecords(text: string, delimiter: string, firstLine: number): Records {
  return (text.includes('"') ? splitQuoted : splitPlain)(text, delimiter, firstLine);
}
