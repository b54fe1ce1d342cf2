import { InputError } from '../../base/errors.ts';

/** A line of a list: one trace, or a mix. `where` is for an error to say. */
export interface ListEntry {
  readonly names: readonly string[];
  readonly where: string;
}

export interface TraceList {
  readonly entries: readonly ListEntry[];
  readonly isPythia: boolean;
  readonly warnings: readonly string[];
}

const TOKEN = /"(?<double>(?:[^"]|"")*)"|'(?<single>[^']*)'|(?:#|\/\/).*|(?<bare>[^\s,;]+)/g;
const PYTHIA_LINE = /^\s*(\w+)\s*=(.*)$/;

/** Words are apart by spaces, tabs, commas or semicolons, and may be quoted; `#` and `//` start comments. */
export function wordsOf(line: string): string[] {
  // A spreadsheet may begin its file with `sep=;`.
  if (/^sep=.$/.test(line)) return [];
  return [...line.matchAll(TOKEN)]
    .map(({ groups = {} }) => groups.double?.replaceAll('""', '"') ?? groups.single ?? groups.bare)
    .filter(Boolean);
}

/** A spreadsheet puts no quotes round a name that has spaces. */
function namesIn(line: string, isTrace: (name: string) => boolean): string[] {
  const words = wordsOf(line);
  const cells = line
    .split(/[,;\t]/)
    .map((cell) => cell.trim())
    .filter(Boolean);
  return cells.length < words.length && cells.every(isTrace) ? cells : words;
}

/** A CloudSuite trace is told from its content, so that knob is no loss. */
function knobWarnings(values: readonly string[], file: string): string[] {
  const knobs = [...new Set(values.flatMap(wordsOf))].filter((knob) => !/cloudsuite/.test(knob));
  if (knobs.length === 0) return [];
  const shown = knobs.slice(0, 4).join(' ') + (knobs.length > 4 ? ' ...' : '');
  return [`${file}: its KNOBS are not applied (${shown}). Every run has the lengths and the config that you give.`];
}

/** Reads a trace or a mix a line, or Pythia's blocks of `NAME=`, `TRACE=` and `KNOBS=`. */
export function parseList(text: string, file: string, isTrace: (name: string) => boolean): TraceList {
  const lines = text.split('\n').map((line, index) => {
    const [, key, value] = PYTHIA_LINE.exec(line) ?? [];
    return { line, key: key?.toUpperCase(), value, where: `${file}, line ${index + 1}` };
  });
  const isPythia = lines.some(({ key }) => key === 'TRACE');
  const marks = lines.filter(({ key, value }) => key === 'NAME' || (key === 'TRACE' && wordsOf(value).length > 0));
  const idle = marks.find(({ key }, index) => key === 'NAME' && marks[index + 1]?.key !== 'TRACE');
  if (idle) throw new InputError(`${idle.where}: this NAME has no trace. Write TRACE= and a path below it.`);
  const entries = lines.flatMap(({ line, key, value, where }) => {
    // A line with no key is taken as names, so that none is dropped unnoticed.
    const isKeyed = isPythia && key !== undefined;
    if (isKeyed && key !== 'TRACE') return [];
    const names = namesIn(isKeyed ? value : line, isTrace);
    return names.length > 0 ? [{ names, where }] : [];
  });
  const knobs = lines.filter(({ key }) => isPythia && key === 'KNOBS').map(({ value }) => value);
  return { entries, isPythia, warnings: knobWarnings(knobs, file) };
}
