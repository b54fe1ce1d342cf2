import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../errors.ts';
import { readTextFile } from './text-file.ts';

const MAX_DEPTH = 64;

const SYNTAX_FAULTS: Readonly<Record<string, string>> = {
  InvalidNumberFormat: 'this is not a number',
  PropertyNameExpected: 'a key in double quotes should come here',
  ValueExpected: 'a value should come here',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'the file should end here',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidEscapeCharacter: 'a backslash must be doubled (in a path, write / instead)',
};

type Fault<Outcome> = (cause: string, line: number, column: number) => Outcome;

/**
 * A JSON file that may have comments and trailing commas. `what` names its kind in errors, such as "config".
 * A key that is given twice is an error, unless there is an `onRepeat` to tell; then the last value stands.
 */
export function readJsonFile(path: string, what: string, onRepeat?: (message: string) => void): unknown {
  const text = readTextFile(path, what);
  if (text.trim() === '') throw new InputError(`${path}: this ${what} is empty.`);
  const place = (line: number, column: number): string => `${path}:${line + 1}:${column + 1}`;
  const fail: Fault<never> = (cause, line, column) => {
    throw new InputError(`${place(line, column)}: this ${what} is not valid JSON: ${cause}.`);
  };
  return parseJson(
    text,
    fail,
    onRepeat ? (cause, line, column) => onRepeat(`${place(line, column)}: ${cause}.`) : fail,
  );
}

/** Builds the value itself, because the library's `parse` lets a repeated key overwrite the first in silence. */
function parseJson(text: string, fail: Fault<never>, repeated: Fault<void>): unknown {
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    // Not an assignment, for which "__proto__" would be no ordinary key.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (value: object, line: number, column: number): void => {
    add(value);
    if (open.push(value) > MAX_DEPTH) fail(`it nests more than ${MAX_DEPTH} deep`, line, column);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty(name, _offset, _length, line, column): void {
        if (Object.hasOwn(open[open.length - 1], name))
          repeated(`the key ${JSON.stringify(name)} is given twice`, line, column);
        key = name;
      },
      onLiteralValue: add,
      onError: (code, offset, length, line, column) =>
        fail(syntaxFault(code, text.slice(offset, offset + length)), line, column),
    },
    { allowTrailingComma: true },
  );
  return root[0];
}

function syntaxFault(code: ParseErrorCode, token: string): string {
  const name = printParseErrorCode(code);
  if (name !== 'InvalidSymbol') return SYNTAX_FAULTS[name] ?? 'this character cannot come here';
  const word = token.slice(0, 30).replace(/\p{Cc}/gu, '?');
  return `${word} is not understood. Keys and text need plain double quotes ("), and comments start with //`;
}
