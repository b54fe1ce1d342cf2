/** The names of one mix, and where they stand for an error to say. */
export interface NamedMix {
  readonly names: readonly string[];
  readonly where: string;
}

const TOKEN = /"(?<double>(?:[^"]|"")*)"|'(?<single>[^']*)'|(?:#|\/\/).*|(?<bare>[^\s,;]+)/g;

function wordsOf(line: string): string[] {
  return [...line.matchAll(TOKEN)]
    .map(({ groups = {} }) => groups.double?.replaceAll('""', '"') ?? groups.single ?? groups.bare)
    .filter(Boolean);
}

/** A spreadsheet puts no quotes round a name that has spaces. */
function cellsOf(line: string): string[] {
  return line
    .split(/[,;\t]/)
    .map((cell) => cell.trim())
    .filter(Boolean);
}

/** Reads a text with a mix a line. Names are apart by spaces, tabs, commas or semicolons; `#` and `//` start comments. */
export function parseMixList(text: string, file: string, isTrace: (name: string) => boolean): NamedMix[] {
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    const words = wordsOf(line);
    // A spreadsheet may begin its file with `sep=;`.
    if (words.length === 0 || /^sep=.$/.test(line)) return [];
    const cells = cellsOf(line);
    const hasBareSpaces = cells.length < words.length && cells.every(isTrace);
    return { names: hasBareSpaces ? cells : words, where: `${file}, line ${index + 1}` };
  });
}
