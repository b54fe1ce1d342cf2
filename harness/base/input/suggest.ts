import { closest, distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` when one of `known` is near `word`; otherwise nothing. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const lowered = known.map((name) => name.toLowerCase());
  const nearest = closest(word.toLowerCase(), lowered);
  const isNear = distance(word.toLowerCase(), nearest) <= Math.max(2, word.length / 2);
  return isNear ? ` Did you mean "${known[lowered.indexOf(nearest)]}"?` : '';
}
