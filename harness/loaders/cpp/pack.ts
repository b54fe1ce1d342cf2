import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, RunError } from '../../base/errors.ts';
import { writeAtomically } from '../../base/write-atomically.ts';
import type { LoadOptions } from '../loader.ts';
import type { PolicyRef } from '../ref.ts';
import { libraryOf } from './entry.ts';

/** Puts the entry's library in the folder, so that a run needs neither a compiler nor this host's cache. */
export async function packEntry(ref: PolicyRef, target: Omit<LoadOptions, 'seed'>, folder: string): Promise<PolicyRef> {
  let built: string;
  try {
    built = await libraryOf(ref, target.config, target.lineBytes);
  } catch (error) {
    // An entry that was edited or removed meanwhile fails its own runs, not the batch.
    if (error instanceof RunError || error instanceof InputError) return { ...ref, packed: { fault: error.message } };
    throw error;
  }
  const library = join(folder, basename(built));
  await writeAtomically(library, readFileSync(built));
  return { ...ref, packed: { library } };
}
