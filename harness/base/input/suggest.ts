import { distance } from 'fastest-levenshtein';

/** Papers write SHiP++, TA-DRRIP and LRU_stack where names here have ship-pp, ta-drrip and lru-stack. */
function plain(name: string): string {
  return name
    .toLowerCase()
    .replaceAll('+', 'p')
    .replace(/[\s_-]/g, '');
}

/** Those of `known` that `word` is a whole first or last part of, as `ship` is of `ship-pc`. The shortest only. */
function completions(word: string, known: readonly string[]): string[] {
  const partsOf = (name: string): string[] => name.toLowerCase().split(/[\s_.-]+/);
  const typed = partsOf(word).join();
  for (const fits of [
    (parts: string) => parts.startsWith(`${typed},`),
    (parts: string) => parts.endsWith(`,${typed}`),
  ]) {
    const fitting = known.filter((name) => fits(partsOf(name).join()));
    const fewest = Math.min(...fitting.map((name) => partsOf(name).length));
    if (fitting.length > 0) return fitting.filter((name) => partsOf(name).length === fewest);
  }
  return [];
}

function misspellings(word: string, known: readonly string[], most: number): string[] {
  const distances = known.map((name) => distance(plain(word), plain(name)));
  const least = distances.reduce((a, b) => Math.min(a, b), most);
  return known.filter((_, index) => distances[index] === least).slice(0, 1);
}

/** ` Did you mean "x"?` when one of `known` is near `word`; otherwise nothing. */
export function didYouMean(word: string, known: readonly string[]): string {
  const names = [...new Set(known)];
  // Two changes make a word of three letters into any other.
  const most = word.length <= 3 ? 1 : Math.max(2, Math.floor(word.length / 3));
  const guesses = [misspellings(word, names, 0), completions(word, names), misspellings(word, names, most)];
  const quoted = guesses.find((found) => found.length > 0)?.map((name) => `"${name}"`);
  if (!quoted) return '';
  return ` Did you mean ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(quoted.slice(0, 4))}?`;
}
