import { cleanCell } from '../cells/words.js';
import type { Row } from '../grid.js';
import { LIMITS } from '../limits.js';
import { rowTooLong } from '../text/split-records.js';
import { type Attributes, XmlReader } from '../xml.js';
import { damaged, type Part, readPart } from './archive.js';
import { type NumberFormat, numberText } from './number-formats.js';

/** What a workbook's sheets share. */
export interface Shared {
  readonly strings: readonly string[];
  readonly formats: readonly NumberFormat[];
  readonly is1904: boolean;
}

const EXCEL_COLUMNS = 16_384;
/** Stands for a formula saved without its result, which must not pass for an empty cell. */
const UNCALCULATED = '#UNCALCULATED!';

/** Gathers the runs of one string, without its phonetic guide. */
class RichText {
  #text = '';
  #isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    else if (name === 't' && !this.#isPhonetic) this.#text += text;
    if (this.#text.length > LIMITS.rowBytes) throw damaged('a cell holds more text than Excel allows');
  }

  take(): string {
    const text = unescaped(this.#text);
    this.#text = '';
    return text;
  }
}

const unescaped = (text: string): string =>
  cleanCell(text.replace(/_x([0-9a-f]{4})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))));

export async function readSharedStrings(part: Part | undefined): Promise<string[]> {
  const strings: string[] = [];
  const rich = new RichText();
  await readPart(part, {
    open: (name) => rich.open(name),
    // The copy lets go of the block of XML that a sliced string would keep alive.
    close: (name, text) => (name === 'si' ? strings.push(Buffer.from(rich.take()).toString()) : rich.close(name, text)),
  });
  return strings;
}

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function storedText(type: string | undefined, value: string, shared: Shared): string {
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type !== 's' || value === '') return unescaped(value);
  const text = shared.strings[Number(value)];
  if (text === undefined) throw damaged('a cell points to a text that is not there');
  return text;
}

export interface SheetListener {
  /** Gets the share of the sheet read so far. */
  onProgress?(share: number): void;
  /** Gets each cell that is merged with those below it, which are then empty. They come after the last row. */
  onMergeDown?(column: number, line: number): void;
}

/** A sheet's rows that hold anything, in order. */
export async function* sheetRows(part: Part, shared: Shared, listener: SheetListener = {}): AsyncGenerator<Row> {
  const ready: Row[] = [];
  const rich = new RichText();
  let row = { line: 0, cells: [] as string[], typed: [] as boolean[] };
  let length = 0;
  let column = -1;
  let cell: Attributes = {};
  let value: string | undefined;
  let hasFormula = false;

  function endCell(): void {
    const isNumber = (cell.t ?? 'n') === 'n' && !!value && Number.isFinite(Number(value));
    let text: string;
    if (isNumber) text = numberText(Number(value), shared.formats[Number(cell.s ?? 0)] ?? 'plain', shared.is1904);
    else if (cell.t === 'inlineStr') text = rich.take();
    else if (hasFormula && (cell.t === 'str' ? value === undefined : !value)) text = UNCALCULATED;
    else text = storedText(cell.t, value ?? '', shared);
    if (text === '') return;
    if (column < row.cells.length || column >= EXCEL_COLUMNS)
      throw damaged(`the cells of row ${row.line} are out of order`);
    length += text.length;
    if (length > LIMITS.rowBytes) throw rowTooLong(row.line);
    while (row.cells.length < column) row.cells.push('');
    row.cells.push(text);
    row.typed[column] = isNumber;
  }

  const reader = new XmlReader(
    {
      open(name, attributes) {
        if (name === 'c') {
          cell = attributes;
          value = undefined;
          hasFormula = false;
          column = attributes.r ? columnOf(attributes.r) : column + 1;
        } else if (name === 'row') {
          const line = Number(attributes.r ?? row.line + 1);
          if (!(line > row.line && line < 2 ** 31)) throw damaged(`the rows after row ${row.line} are out of order`);
          row = { line, cells: [], typed: [] };
          column = -1;
          length = 0;
        } else if (name === 'mergeCell') {
          const range = /^([A-Z]+)(\d+):\1\d+$/.exec(attributes.ref ?? '');
          if (range) listener.onMergeDown?.(columnOf(range[1]!), Number(range[2]));
        } else if (name === 'f') hasFormula = true;
        else rich.open(name);
      },
      close(name, text) {
        if (name === 'v') value = text;
        else if (name === 'c') endCell();
        else if (name !== 'row') rich.close(name, text);
        else if (row.cells.length > 0) ready.push(row);
      },
    },
    damaged,
  );
  let bytesRead = 0;
  for await (const block of part.blocks()) {
    reader.write(block);
    bytesRead += block.length;
    listener.onProgress?.(bytesRead / part.size);
    yield* ready.splice(0);
  }
  reader.end();
}
