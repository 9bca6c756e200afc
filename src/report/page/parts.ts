import { wholeRupiah } from '../rupiah.js';
import type { Table, TableCell, TableRow } from '../tables/table.js';
import { type Locale, plusIf } from '../wording/locale.js';
import { type Content, html, Markup } from './html.js';
import { STYLE } from './style.js';

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly body: Content;
}

/** On the page a cell may also be a figure that is already set. */
export interface PageRow extends Omit<TableRow, 'cells'> {
  readonly cells: readonly (TableCell | Markup)[];
}

export interface PageTable extends Partial<Omit<Table, 'rows'>> {
  readonly rows: readonly PageRow[];
}

/** A whole page. Its policy lets it run no script and fetch nothing. */
export function documentOf(l: Locale, title: string, body: Content): string {
  return html`<!doctype html>
<html lang="${l.language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
${body}
</body>
</html>
`.text;
}

export const note = (text: Content): Markup => html`<p class="note">${text}</p>\n`;

/** Text that is aligned as a figure. */
export const figure = (text: string): Markup => html`${text}`;

export const change = (l: Locale, sen: bigint): Markup => figure(plusIf(wholeRupiah(sen)) + l.whole(sen));

/** `svg` comes from the chart library, which has escaped its text. */
export function chart(caption: string, svg: string): Markup {
  return html`<figure><figcaption>${caption}</figcaption><div role="img" aria-label="${caption}">${new Markup(svg)}</div></figure>\n`;
}

export function table(l: Locale, { title, header, rows }: PageTable): Markup {
  const isFigure = (cell: TableCell | Markup) => cell !== undefined && typeof cell !== 'string';
  const classOf = (column: number) => rows.some(({ cells }) => isFigure(cells[column])) && html` class="figure"`;
  const classes = (header ?? rows[0]?.cells ?? []).map((_, column) => classOf(column));
  const show = (cell: TableCell | Markup) =>
    typeof cell === 'bigint' ? l.whole(cell) : typeof cell === 'number' ? l.number(cell) : cell;
  const head = header?.map((label, column) => html`<th scope="col"${classes[column]}>${label}</th>`);
  const body = rows.map(({ cells, role }) => {
    const rest = classes.slice(1).map((own, column) => html`<td${own}>${show(cells[column + 1])}</td>`);
    return html`<tr${role && html` class="${role}"`}><th scope="row">${show(cells[0])}</th>${rest}</tr>\n`;
  });
  return html`<div class="table"><table${!header && html` class="facts"`}>${title && html`<caption>${title}</caption>`}
${head && html`<thead><tr>${head}</tr></thead>`}<tbody>
${body}</tbody></table></div>\n`;
}
