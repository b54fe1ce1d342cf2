import { pathToFileURL } from 'node:url';
import type { MachineEvent } from '../machine/result.ts';
import { packagePath } from '../paths.ts';
import { type ChildOptions, Supervisor } from './isolated/parent.ts';
import type { RunRequest } from './request.ts';
import type { RunObserver, RunResult } from './result.ts';

export type { ChildOptions };

/** Under the test runner the harness runs from source, which a plain Node process cannot load. */
function built(moduleUrl: string): string {
  const sources = pathToFileURL(packagePath('harness/')).href;
  if (!moduleUrl.startsWith(sources)) return moduleUrl;
  return pathToFileURL(packagePath('dist/harness/')).href + moduleUrl.slice(sources.length).replace(/\.ts$/, '.js');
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
  return (await new Supervisor(options).run({ moduleUrl: built(String(moduleUrl)), exportName, argument })) as Result;
}

export interface IsolatedOptions extends Pick<ChildOptions, 'onOutput' | 'timeoutSeconds' | 'signal'> {
  readonly observer?: RunObserver;
}

/** One simulation in a process of its own, so that nothing a policy does can harm the caller. */
export function runIsolated(request: RunRequest, options: IsolatedOptions = {}): Promise<RunResult> {
  const { observer, ...limits } = options;
  return inChildProcess<RunResult, MachineEvent>(new URL('./simulate.js', import.meta.url), 'simulate', request, {
    ...limits,
    subject: `policy ${request.policy.label}`,
    onEvent: observer,
  });
}
