import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { writeAtomically } from '../../base/write-atomically.ts';
import type { Measured } from './check.ts';
import type { Recipe } from './recipes.ts';

/** `NAME.json`, beside a trace of the suite: how it was made. */
export interface TraceNote
  extends Pick<Recipe, 'name' | 'description' | 'prepare' | 'command' | 'env' | 'mainThread' | 'skip'> {
  readonly version: 1;
  /** The trace's file name. */
  readonly trace: string;
  readonly instructions: number;
  /** Null until the trace is whole. */
  readonly fileBytes: number | null;
  readonly recipeDigest: string;
  /** The version of each, and of Valgrind and the C library. */
  readonly packages: Readonly<Record<string, string | null>>;
  readonly measured: Measured | null;
}

const notePath = (folder: string, name: string): string => join(folder, `${name}.json`);

export function writeNote(folder: string, note: TraceNote): Promise<void> {
  return writeAtomically(notePath(folder, note.name), `${JSON.stringify(note, null, 2)}\n`);
}

function parseNote(path: string): TraceNote | undefined {
  try {
    const note: TraceNote = JSON.parse(readFileSync(path, 'utf8'));
    return note.version === 1 && note.recipeDigest && basename(note.trace) === note.trace ? note : undefined;
  } catch {
    return undefined;
  }
}

/** The note of an earlier run, if there was one. Files that are in the way, and not ours, are refused. */
export function readNote(folder: string, name: string, trace: string): TraceNote | undefined {
  const note = parseNote(notePath(folder, name));
  const inTheWay = [...(note?.trace === trace ? [] : [join(folder, trace)]), ...(note ? [] : [notePath(folder, name)])];
  const foreign = inTheWay.find(existsSync);
  if (!foreign) return note;
  throw new InputError(
    `${foreign}: the suite would overwrite this, and has no note of having made it. Move it, or choose another folder.`,
  );
}

/** Whether the trace that a note describes is there, whole, and made by today's recipe. */
export function isWhole(folder: string, note: TraceNote, recipe: Recipe): boolean {
  const size = statSync(join(folder, note.trace), { throwIfNoEntry: false })?.size;
  return note.recipeDigest === recipe.digest && size === note.fileBytes;
}
