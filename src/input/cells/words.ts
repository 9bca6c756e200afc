/** Drops padding of every kind, invisible marks, and the ="007" wrapping that keeps leading zeros in Excel. */
export function cleanCell(raw: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: old systems end a file with Ctrl-Z
  const text = raw.replace(/[\u001a\u200b\u200e\u200f\u2060\ufeff]/g, '').trim();
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1).trim() : text;
}

/** A header or a word without its case, accents, spacing and punctuation. */
export function squash(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll('%', 'percent')
    .replaceAll('‰', 'permille')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** A pattern that matches any one of `patterns` from end to end. */
export const anyOf = (...patterns: string[]): RegExp => new RegExp(`^(?:${patterns.join('|')})$`);
