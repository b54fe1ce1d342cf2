import { pathToFileURL } from 'node:url';
import { packagePath } from '../paths.ts';
import type { Job } from './messages.ts';
import { type ChildOptions, Supervisor } from './parent.ts';

/** Under the test runner the harness runs from source, which a plain Node process cannot load. */
function built(moduleUrl: string): string {
  const sources = pathToFileURL(packagePath('harness/')).href;
  if (!moduleUrl.startsWith(sources)) return moduleUrl;
  return pathToFileURL(packagePath('dist/harness/')).href + moduleUrl.slice(sources.length).replace(/\.ts$/, '.js');
}

export function jobOf(moduleUrl: string | URL, exportName: string, argument: unknown): Job {
  return { moduleUrl: built(String(moduleUrl)), exportName, argument };
}

/**
 * Calls a module's `exportName(argument, emit)` in a fresh process that never outlives this one. The argument,
 * events and result are structured clones. A crash, an exit or an endless loop becomes a `RunError`.
 */
export async function inChildProcess<Result, Event = never>(
  moduleUrl: string | URL,
  exportName: string,
  argument: unknown,
  options: ChildOptions<Event> = {},
): Promise<Result> {
  options.signal?.throwIfAborted();
  return (await new Supervisor().run(jobOf(moduleUrl, exportName, argument), options)) as Result;
}
