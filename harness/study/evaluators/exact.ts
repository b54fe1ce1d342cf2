import { rm } from 'node:fs/promises';
import type { Run } from '../executors/executor.ts';
import { ResultStore } from '../store/store.ts';
import { carryOut } from './carry-out.ts';
import type { Evaluation, Evaluator } from './evaluator.ts';

/** With `noCache` a batch has a store of its own until it ends, so that it too can resume. */
export function storeFor(runs: readonly Run[], { noCache, store = new ResultStore() }: Evaluation): ResultStore {
  return noCache ? store.unfinished(runs.map(({ key }) => key)) : store;
}

/** Simulates cycle for cycle. */
export const exactEvaluator: Evaluator = {
  async evaluate(runs, options) {
    const store = storeFor(runs, options);
    const outcomes = await carryOut(runs, store, options);
    if (options.noCache) {
      const shared = options.store ?? new ResultStore();
      for (const [key, result] of outcomes.results) await shared.write(key, result);
      await rm(store.folder, { recursive: true, force: true });
    }
    return outcomes;
  },
};
