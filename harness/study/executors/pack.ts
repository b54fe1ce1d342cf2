import { loaderOf } from '../../loaders/loader.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { Run } from './executor.ts';

/** The same runs, for hosts that see `folder` but may have no compiler: what must be built is built here. */
export async function packRuns(runs: readonly Run[], folder: string): Promise<Run[]> {
  const policies = new Map<string, PolicyRef>();
  const packed: Run[] = [];
  for (const run of runs) {
    const { policy, config } = run.request;
    const { pack } = await loaderOf(policy.kind);
    if (!pack) {
      packed.push(run);
      continue;
    }
    const pair = JSON.stringify([policy, config]);
    const portable = policies.get(pair) ?? (await pack(policy, config, folder));
    policies.set(pair, portable);
    packed.push({ ...run, request: { ...run.request, policy: portable } });
  }
  return packed;
}
