import { rmSync } from 'node:fs';
import { cachePath } from '../paths.ts';
import { cacheLimit } from './limit.ts';
import { entriesIn, filesIn, totalBytes } from './listing.ts';

/** Everything that cachecup keeps in the cache folder. Anything else there is not ours to touch. */
const SECTIONS = {
  traces: 'decoded traces (capped)',
  recordings: 'LLC requests for screening (capped)',
  digests: 'hashes and kinds of trace files',
  entries: 'compiled C++ entries, and the recorder',
  audits: 'outcomes of budget checks',
  estimates: 'calibrations, for screening',
  spool: 'LLC requests that are being written or used',
  results: 'finished runs',
} as const;

export interface CacheSection {
  readonly name: string;
  readonly holds: string;
  readonly files: number;
  readonly bytes: number;
}

export interface CacheReport {
  readonly folder: string;
  readonly limitBytes: number;
  readonly sections: readonly CacheSection[];
}

export function describeCache(): CacheReport {
  const sections = Object.entries(SECTIONS).map(([name, holds]) => {
    const files = filesIn(name);
    return { name, holds, files: files.length, bytes: totalBytes(files) };
  });
  return { folder: cachePath(), limitBytes: cacheLimit(), sections };
}

/** Finished runs may be days of work, so they go only if asked for. Returns the bytes freed. */
export function clearCache({ results = false }: { readonly results?: boolean } = {}): number {
  let freed = 0;
  for (const name of Object.keys(SECTIONS)) {
    if (name === 'results' && !results) continue;
    const files = filesIn(name);
    for (const { path } of files) rmSync(path, { force: true });
    for (const path of entriesIn(name)) rmSync(path, { force: true, recursive: true });
    freed += totalBytes(files);
  }
  return freed;
}
