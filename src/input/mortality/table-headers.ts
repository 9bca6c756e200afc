import type { Sex } from '../../actuarial/policy.js';
import { anyOf, squash } from '../cells/words.js';
import type { Row } from '../grid.js';
import { quoted, Refusal } from '../refusal.js';

export interface RateColumn {
  readonly index: number;
  readonly header: string;
  readonly sex: Sex | 'both';
  /** Death rates, or the numbers living. */
  readonly quantity: 'q' | 'l';
  readonly power: number;
}

export interface TableHeader {
  readonly row: Row;
  readonly below: readonly Row[];
  readonly age: number;
  /** -1 in an ultimate table. */
  readonly duration: number;
  /** -1 unless each row names its sex. */
  readonly sex: number;
  readonly columns: readonly RateColumn[];
}

const AGE = anyOf('(issue|entry|attained)?(age|usia|umur)(masuk)?x?(years?|tahun|thn)?', 'x(age|usia|umur)?');
const DURATION = anyOf('(duration|durasi|dur|policyyear|tahunpolis|tahunke)t?(years?|tahun)?');
const SEX = anyOf('sex|gender|jeniskelamin|jk');
const PER_MILLE = /per(mille|mill?|seribu|thousand|1000)|x?1000x?/;
const PER_CENT = /percent|persen/;
const MALE = /males?|men|pria|lakilaki|laki2?/;
const FEMALE = /females?|women|wanita|perempuan/;
const DEATH_RATE = anyOf(
  'qx?|(mortality|death)(rates?)?(qx)?|rates?|(tingkat|peluang|angka)?(mortalitas?|kematian|meninggal)(qx)?|unisex',
);
const LIVING = anyOf('lx?|survivors|(jumlah)?hidup');
const SEX_LETTERS: Readonly<Record<string, Sex>> = { m: 'M', l: 'M', lk: 'M', f: 'F', w: 'F' };

function powerIn(key: string): number {
  if (PER_MILLE.test(key)) return -3;
  return PER_CENT.test(key) ? -2 : 0;
}

/** What a header names. `letters` are the sex letters of its row, since L and P each mean two things. */
function rateColumn(header: string, index: number, letters: ReadonlySet<string>): RateColumn | undefined {
  const whole = squash(header);
  const key = whole
    .replace(PER_MILLE, '')
    .replace(PER_CENT, '')
    .replace(/dalam$/, '');
  let sex: RateColumn['sex'] = FEMALE.test(key) ? 'F' : MALE.test(key) ? 'M' : 'both';
  let rest = key.replace(FEMALE, '').replace(MALE, '');
  const letter = sex === 'both' ? sexLetter(key) : undefined;
  if (letter) {
    const meaningOfP = letters.has('w') ? 'M' : letters.has('l') || letters.has('lk') ? 'F' : undefined;
    const isLiving = key === 'l' && !letters.has('p') && !letters.has('w');
    const named = letter === 'p' ? meaningOfP : SEX_LETTERS[letter];
    if (named && !isLiving) [sex, rest] = [named, key.slice(0, -letter.length)];
  }
  const isRate = DEATH_RATE.test(rest) || (rest === '' && sex !== 'both');
  if (!isRate && !LIVING.test(rest)) return undefined;
  return { index, header, sex, quantity: isRate ? 'q' : 'l', power: powerIn(whole) };
}

const sexLetter = (key: string): string | undefined =>
  /^(?:qx?|lx)?(lk|[mflwp])$/.exec(key.replace(PER_MILLE, ''))?.[1];

function rateColumns(cells: readonly string[]): RateColumn[] {
  let letters = new Set(cells.flatMap((cell) => sexLetter(squash(cell)) ?? []));
  // In a life table of x, l, d, p and q, the letters are quantities and not sexes.
  if (cells.some((cell) => /^[dq]x?$/.test(squash(cell)))) letters = new Set();
  return cells.flatMap((cell, index) => rateColumn(cell, index, letters) ?? []);
}

/** A two-row header as one: a sex above stands for each column up to the next heading. */
function joined(upper: Row, lower: Row): Row {
  let heading = '';
  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, index) => {
    const [above = '', below = ''] = [upper.cells[index], lower.cells[index]];
    heading = above || heading;
    if (AGE.test(squash(below)) || SEX.test(squash(heading))) return below;
    return below === '' ? above : `${heading} ${below}`;
  });
  return { ...lower, cells };
}

/** For each sex its death rates, or else its numbers living. */
function chosen(columns: readonly RateColumn[], line: number): RateColumn[] {
  const hasSexes = columns.some((column) => column.sex !== 'both');
  const sexes = hasSexes ? (['M', 'F'] as const) : (['both'] as const);
  return sexes.flatMap((sex) => {
    const own = columns.filter((column) => column.sex === sex);
    const rates = own.filter((column) => column.quantity === 'q');
    const [first, second] = rates.length > 0 ? rates : own;
    if (!first || !second) return first ?? [];
    throw new Refusal(
      `${quoted(first.header)} and ${quoted(second.header)} stand for the same rates. Keep one, or head them male and female.`,
      line,
    );
  });
}

function headerAt(row: Row, rows: readonly Row[], position: number): TableHeader | undefined {
  const keys = row.cells.map(squash);
  const age = keys.findIndex((key) => AGE.test(key));
  const found = age < 0 ? [] : rateColumns(row.cells);
  if (found.length === 0) return undefined;
  const select = row.cells.find((cell) => /^[ql]_?\s*(\[|x?\s*[+_]?\s*\d\d?$)/i.test(cell));
  if (select) {
    throw new Refusal(
      `${quoted(select)} looks like a select rate. Give select rates a file of their own, with the columns age, duration and qx.`,
      row.line,
    );
  }
  // A title such as "Rates per 1,000" speaks for the headers that name no unit.
  const isPerMille = rows
    .slice(0, position)
    .some(({ cells }) => /per(mille|mil$|seribu|thousand|1000(?!0))|1000qx/.test(squash(cells.join(''))));
  const columns = chosen(found, row.line).map((column) => ({
    ...column,
    power: column.power || (isPerMille ? -3 : 0),
  }));
  const [duration, sex] = [DURATION, SEX].map((pattern) => keys.findIndex((key) => pattern.test(key))) as [
    number,
    number,
  ];
  return { row, below: rows.slice(position + 1), age, duration, sex, columns };
}

export function findTableHeader(rows: readonly Row[]): TableHeader | undefined {
  const hasFigures = (row: Row | undefined) => !row || row.cells.some((cell) => /^[\d.,]+$/.test(cell));
  for (const [position, row] of rows.entries()) {
    const next = rows[position + 1];
    const namesParts = !hasFigures(row) && !hasFigures(next) && rateColumns(next!.cells).length > 0;
    const header =
      (namesParts ? headerAt(joined(row, next!), rows, position + 1) : undefined) ?? headerAt(row, rows, position);
    if (header) return header;
  }
  return undefined;
}
