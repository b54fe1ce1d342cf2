import { inChildProcess } from '../base/child/in-child.ts';
import type { ChildOptions } from '../base/child/parent.ts';
import type { MachineEvent } from '../machines/result.ts';
import type { RunRequest } from './request.ts';
import type { RunObserver, RunResult } from './result.ts';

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
