import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const packageRoot = dirname(createRequire(import.meta.url).resolve('cachecup/package.json'));

/** A file that ships with the package, whether this code runs from source or from `dist/`. */
export function packagePath(...parts: string[]): string {
  return join(packageRoot, ...parts);
}

/** A place in the cache folder, which `CACHECUP_CACHE` names. */
export function cachePath(...parts: string[]): string {
  const folder =
    process.env.CACHECUP_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'cachecup');
  return resolve(folder, ...parts);
}
