import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { SpareChildren } from '../../base/child/spares.ts';
import { messageOf } from '../../base/errors.ts';
import { defaultJobs } from '../../base/host/jobs.ts';
import type { RunObserver, RunResult } from '../../simulate/result.ts';
import type { Execution, Executor, Run } from './executor.ts';
import { performRun } from './perform.ts';

const RETRY_MS = 250;
/** Each policy file that is screened needs a process of its own, and so do the built-ins. */
const SPARES_PER_JOB = 3;

interface LocalExecution extends Execution {
  readonly spares: SpareChildren;
}

/** A run is as far along as its slowest core. */
function progressObserver(run: Run, execution: Execution): RunObserver {
  const { traces, warmup, instructions } = run.request;
  const retired = traces.map(() => 0);
  return (event) => {
    if (event.kind !== 'heartbeat') return;
    retired[event.core] = event.instructions;
    execution.onProgress(run, Math.min(1, Math.min(...retired) / (warmup + instructions)));
  };
}

async function simulateAndStore(run: Run, execution: LocalExecution): Promise<void> {
  const { store, signal, timeoutSeconds, onOutput, spares } = execution;
  let result: RunResult;
  try {
    const observer = progressObserver(run, execution);
    const onStep = execution.onStep?.bind(execution, run);
    result = await performRun(run, { observer, onStep, onOutput, timeoutSeconds, signal, spares });
  } catch (error) {
    signal.throwIfAborted();
    return execution.onFailure(run, messageOf(error));
  }
  await store.write(run.key, result);
  execution.onResult(run, result);
}

/** False if another batch that shares the store is running it. */
async function attempt(run: Run, execution: LocalExecution): Promise<boolean> {
  execution.signal.throwIfAborted();
  const claim = execution.store.claim(run.key);
  if (!claim) return false;
  try {
    const stored = execution.store.read(run.key);
    if (stored) execution.onResult(run, stored);
    else await simulateAndStore(run, execution);
    return true;
  } finally {
    claim.release();
  }
}

/** Runs each simulation in a process of its own, `jobs` at a time. */
export function localExecutor(jobs: number = defaultJobs()): Executor {
  return {
    async execute(runs: readonly Run[], execution: Execution): Promise<void> {
      const limit = pLimit(jobs);
      const breakdown = new AbortController();
      const signal = AbortSignal.any([execution.signal, breakdown.signal]);
      setMaxListeners(0, signal);
      const spares = new SpareChildren(SPARES_PER_JOB * jobs);
      const stoppable = { ...execution, signal, spares };
      const settle = async (run: Run): Promise<void> => {
        while (!(await limit(attempt, run, stoppable))) await sleep(RETRY_MS);
      };
      // Waits for every run even after one has broken down, so that no worker is left.
      await Promise.all(runs.map((run) => settle(run).catch((error) => breakdown.abort(error))));
      await spares.close();
      signal.throwIfAborted();
    },
  };
}
