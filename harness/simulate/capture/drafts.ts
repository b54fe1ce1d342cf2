import { mkdirSync, openSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nanoid } from 'nanoid';
import { cachePath } from '../../base/paths.ts';
import type { Draft } from '../../llc/stream/spool.ts';

/** Only a process that was killed leaves a file here untouched for so long. */
const ABANDONED_MS = 24 * 3600 * 1000;

/** Where streams lie while they are written, and while one that the cap has no room for is in use. */
export function spoolPath(name = ''): string {
  return cachePath('spool', name);
}

/** Removes the files in the spool that `isDone` names. */
export function sweepSpool(isDone: (name: string) => boolean): void {
  try {
    for (const name of readdirSync(spoolPath()).filter(isDone)) rmSync(spoolPath(name), { force: true });
  } catch {
    // There is none, or another process is sweeping it.
  }
}

function isAbandoned(name: string): boolean {
  return /^[0-9a-f]{64}\./.test(name) && Date.now() - statSync(spoolPath(name)).mtimeMs > ABANDONED_MS;
}

/** Beside the stream's final place, so that it moves there by a rename. A temporary folder is often small, or memory. */
export function openDraft(name: string): Draft {
  const open = (path: string): Draft => ({ path, file: openSync(path, 'wx+') });
  sweepSpool(isAbandoned);
  try {
    mkdirSync(spoolPath(), { recursive: true });
    return open(spoolPath(`${name}.${nanoid(8)}.tmp`));
  } catch {
    // The cache folder cannot be written. The file loses its name at once, so nothing is left behind.
    const draft = open(join(tmpdir(), `cachecup-${nanoid()}`));
    rmSync(draft.path);
    return draft;
  }
}
