import { lstatSync, readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError, messageOf } from '../errors.ts';
import { didYouMean } from './suggest.ts';

/** Says why a user's file could not be read. `what` names its kind, such as "config". */
export function fileError(path: string, what: string, error: unknown): InputError {
  return new InputError(`${path}: cannot read this ${what}: ${causeOf(path, error)}`, { cause: error });
}

function causeOf(path: string, error: unknown): string {
  switch ((error as NodeJS.ErrnoException).code) {
    case 'ENOENT':
      return missingCause(path);
    case 'ENOTDIR':
      return 'a part of its path is not a folder.';
    case 'EISDIR':
      return 'it is a folder. Name a file in it.';
    case 'EACCES':
    case 'EPERM':
      return 'permission is denied.';
    case 'ELOOP':
      return 'its symbolic links form a loop.';
    default:
      return messageOf(error);
  }
}

function missingCause(path: string): string {
  if (lstatSync(path, { throwIfNoEntry: false })) return 'it is a symbolic link to a file that does not exist.';
  try {
    return `there is no such file.${didYouMean(basename(path), readdirSync(dirname(path)))}`;
  } catch {
    return `there is no such file, and no folder ${dirname(path)}.`;
  }
}
