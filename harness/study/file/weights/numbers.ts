import { InputError } from '../../../base/errors.ts';
import { readTextFile } from '../../../base/input/text-file.ts';
import { wordsOf } from '../../../trace/lists/parse.ts';

export interface Row {
  readonly words: readonly string[];
  readonly where: string;
}

/** `0,25` would be read as two columns. */
const DECIMAL_COMMA = /(?<=^|[\s;"])(\d+),(\d+(?:e[+-]?\d+)?)(?=$|[\s;"])/gi;

/** The lines that have anything. Where commas are not what separates columns, one inside a number is its point. */
export function readRows(file: string, what: string, hasFractions = true): Row[] {
  return readTextFile(file, what)
    .split('\n')
    .map((line, index) => {
      const mayBePoint = hasFractions && /\S[\s;]+\S|"|^\s*0,\d/.test(line);
      const words = wordsOf(mayBePoint ? line.replace(DECIMAL_COMMA, '$1.$2') : line);
      return { words, where: `${file}, line ${index + 1}` };
    })
    .filter(({ words }) => words.length > 0);
}

export function weightIn(word: string | undefined): number | undefined {
  const [, digits, percent] = /^\+?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(%?)$/i.exec(word?.trim() ?? '') ?? [];
  return digits === undefined ? undefined : Number(digits) / (percent ? 100 : 1);
}

export function requireWeight(word: string | undefined, where: string): number {
  const weight = weightIn(word);
  if (weight === undefined) throw new InputError(`${where}: "${word ?? ''}" is not a weight. Write it like 0.25.`);
  return weight;
}
