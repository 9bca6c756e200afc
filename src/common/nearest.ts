import { distance } from 'fastest-levenshtein';

/** The known word that a mistyped one most resembles. For hints only: nothing is ever matched by likeness. */
export function nearest(typed: string, known: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 2)) + 1;
  for (const word of known) {
    const edits = distance(typed.toLowerCase(), word.toLowerCase());
    if (edits < least) [best, least] = [word, edits];
  }
  return best;
}

/** The end of a message about an unknown word: the nearest known one, or else the choices. */
export function suggest(typed: string, known: readonly string[]): string {
  const word = nearest(typed, known);
  if (word !== undefined) return `Did you mean "${word}"?`;
  return `Use one of: ${known.slice(0, 30).join(', ')}${known.length > 30 ? ', …' : '.'}`;
}
