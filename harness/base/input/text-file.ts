import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../errors.ts';
import { fileError } from './file-error.ts';

/** Far above any list of mixes, and below a trace that is named by mistake. */
const MAX_TEXT_MIB = 256;

/**
 * A text file as an editor saved it: UTF-8 or UTF-16, with or without a byte-order mark. Every line of the result
 * ends in `\n`. `what` names the kind of file in errors, such as "config".
 */
export function readTextFile(path: string, what: string): string {
  const bytes = readBytes(path, what);
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r+\n|\r/g, '\n');
  if (text.includes('\0')) {
    throw new InputError(`${path}: this ${what} is not UTF-8 or UTF-16 text. Check that it is the right file.`);
  }
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
    throw new InputError(`${path}:${line}: this line of the ${what} is not UTF-8. Save the file as UTF-8.`);
  }
  return text;
}

function readBytes(path: string, what: string): Buffer {
  try {
    if (statSync(path).size <= MAX_TEXT_MIB * 2 ** 20) return readFileSync(path);
  } catch (error) {
    throw fileError(path, what, error);
  }
  throw new InputError(`${path}: this ${what} is larger than ${MAX_TEXT_MIB} MiB. Check that it is the right file.`);
}

/** UTF-16 without a mark shows in the zero half of its first letter. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
