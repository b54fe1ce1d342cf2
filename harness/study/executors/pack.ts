import { type LoadOptions, loaderOf } from '../../loaders/loader.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { Run } from './executor.ts';

/** The same runs, for hosts that see `folder` but may have no compiler: what must be built is built here. */
export async function packRuns(runs: readonly Run[], folder: string): Promise<Run[]> {
  const portable = new Map<string, PolicyRef>();
  const pack = async (policy: PolicyRef, target: Omit<LoadOptions, 'seed'>): Promise<PolicyRef> => {
    const loader = await loaderOf(policy.kind);
    if (!loader.pack) return policy;
    const pair = JSON.stringify([policy, target]);
    const packed = portable.get(pair) ?? (await loader.pack(policy, target, folder));
    portable.set(pair, packed);
    return packed;
  };
  const packed: Run[] = [];
  for (const run of runs) {
    const { request, screening } = run;
    const target = { config: request.config, lineBytes: screening?.smallLineBytes };
    const replays = [];
    for (const replay of screening?.replays ?? [])
      replays.push({ ...replay, policy: await pack(replay.policy, target) });
    const policy = await pack(request.policy, target);
    packed.push({ ...run, request: { ...request, policy }, screening: screening && { ...screening, replays } });
  }
  return packed;
}
