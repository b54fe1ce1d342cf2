import { extname } from 'node:path';

/** Loads one of the machine's modules by its path from this folder, with no extension. */
export type ModuleLoader = <Module>(path: string) => Promise<Module>;

/** Node never unloads a module, so a process that builds many machines starts to reuse copies. */
const MOST_COPIES = 2048;
let copiesMade = 0;

const urlOf = (path: string): string => new URL(`${path}${extname(import.meta.url)}`, import.meta.url).href;

/** All caches share one compiled form, and so do all cores. It is slower, but ready sooner. */
export const sharedModules: ModuleLoader = (path) => import(urlOf(path));

/**
 * V8 compiles what a closure captured (sizes, arrays, call targets) in as constants only if it is its function's sole
 * closure. So this loads the module afresh for each cache and each core.
 */
export const privateModules: ModuleLoader = (path) => import(`${urlOf(path)}?copy=${copiesMade++ % MOST_COPIES}`);
