import { statSync } from 'node:fs';
import { basename } from 'node:path';

/** Endings that say only how a trace is stored. */
const TRACE_ENDING = /(?<=.)(\.(champsimtrace|champsim|trace|bin))?(\.(xz|gz|bz2|zst|zstd))?$/i;

/** `hashjoin` for `/data/hashjoin.trace.xz`. */
export function shortName(path: string): string {
  return basename(path).replace(TRACE_ENDING, '');
}

export function hasTraceEnding(path: string): boolean {
  return shortName(path) !== basename(path);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
