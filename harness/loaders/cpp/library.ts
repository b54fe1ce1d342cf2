import { randomUUID } from 'node:crypto';
import { copyFileSync, rmSync } from 'node:fs';
import koffi, { type LibraryHandle } from 'koffi';
import { messageOf, RunError } from '../../base/errors.ts';

/** The stack that a kit executable has. */
const STACK_BYTES = 8 * 2 ** 20;

try {
  koffi.config({ sync_stack_size: STACK_BYTES });
} catch {
  // This process has used koffi already, so the entry makes do with the default stack.
}

/** The files that have been loaded. None is ever unloaded. */
const libraries = new Map<string, LibraryHandle>();

/** The system loads a file only once, so a second use needs a copy to get globals of its own. */
export function loadFresh(path: string): LibraryHandle {
  const file = libraries.has(path) ? `${path}.${randomUUID()}.tmp` : path;
  try {
    if (file !== path) copyFileSync(path, file);
    const library = koffi.load(file);
    libraries.set(file, library);
    return library;
  } catch (error) {
    throw new RunError(
      `cannot load the compiled entry: ${messageOf(error)}. If another host compiled it, ` +
        'submit from one with the same processor family, and a C library that is no newer than this one.',
    );
  } finally {
    if (file !== path) rmSync(file, { force: true });
  }
}
