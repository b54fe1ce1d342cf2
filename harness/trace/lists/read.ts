import { dirname } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { readTextFile } from '../../base/input/text-file.ts';
import { TraceFile } from '../file.ts';
import { guessOtherFile, TEXT_FILE } from '../formats/guess.ts';
import { hasTraceEnding, isFile } from '../names.ts';
import { ListedFiles } from './listed-files.ts';
import { parseList } from './parse.ts';

const HEAD_BYTES = 512;
const LIST_ENDING = /\.(t?list|lst|txt|[ct]sv)$/i;
/** Any record of a trace has a run of zero bytes, and no text has, even in UTF-16. */
const ZEROS = Buffer.alloc(3);

/** Text, under a name that is not a trace's. A failed download has a trace's name, or is a web page. */
export function isListFile(path: string): boolean {
  if (hasTraceEnding(path) || !isFile(path)) return false;
  let head: Buffer;
  try {
    const file = new TraceFile(path);
    head = file.read(0, HEAD_BYTES);
    file.close();
  } catch {
    return false;
  }
  const other = guessOtherFile(head);
  return other === TEXT_FILE || (other === undefined && LIST_ENDING.test(path) && !head.includes(ZEROS));
}

/** The paths on each line of a list: a trace, or a mix. They are relative to the list, or else to `baseDir`. */
export function readTraceList(path: string, baseDir: string, onWarning?: (message: string) => void): string[][] {
  const files = new ListedFiles([dirname(path), baseDir]);
  const list = parseList(readTextFile(path, 'list of traces'), path, (name) => files.find(name).length > 0);
  if (list.entries.length === 0) throw new InputError(`${path}: this list names no traces. Write one a line.`);
  for (const warning of list.warnings) onWarning?.(warning);
  return list.entries.map(({ names, where }) => names.map((name) => files.get(name, `the list ${where}`)));
}
