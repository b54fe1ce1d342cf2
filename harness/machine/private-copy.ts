import { extname } from 'node:path';

/** Node never unloads a module, so a process that builds many machines starts to reuse copies. */
const MOST_COPIES = 2048;
let copiesMade = 0;

/**
 * Loads one of the machine's modules afresh. V8 compiles what a closure captured (sizes, arrays, call targets) in as
 * constants only if it is its function's sole closure, so each cache and each core is made by a copy of its own.
 */
export async function privateCopy<Module>(path: string): Promise<Module> {
  const url = new URL(`${path}${extname(import.meta.url)}?copy=${copiesMade++ % MOST_COPIES}`, import.meta.url);
  return import(url.href);
}
