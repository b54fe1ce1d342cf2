import { InputError, messageOf, RunError } from '../base/errors.ts';
import { type BuiltPolicy, buildPolicy } from '../llc/build.ts';
import type { ManagedCacheHooks } from '../llc/managed-cache.ts';
import { loadPolicy } from '../loaders/load.ts';
import { isBuiltIn, type LoadedPolicy } from '../loaders/ref.ts';
import { modelOf } from '../machines/models.ts';
import { needsHistory } from '../policy/capabilities.ts';
import type { Clock } from '../policy/contract.ts';
import { DecodedTrace } from '../trace/decoded/decoded-trace.ts';
import type { RunRequest, Workload } from './request.ts';
import { type RunObserver, type RunResult, withRates } from './result.ts';
import { checkWorkload, seedOf } from './workload.ts';

export interface SimulationOptions {
  readonly observer?: RunObserver;
  readonly onAccess?: ManagedCacheHooks['onAccess'];
  /** Makes requests carry branch history and instruction-stream bits. */
  readonly withHistory?: boolean;
}

/** Runs one simulation in this process. It does not check the budget. */
export async function simulate(request: RunRequest, observer?: RunObserver): Promise<RunResult> {
  checkWorkload(request);
  const loaded = await loadPolicy(request.policy, { config: request.config, seed: seedOf(request) });
  const result = await simulateLoaded(request, loaded, (event) => {
    observer?.(event);
    if (event.kind === 'heartbeat') loaded.heartbeat?.();
  });
  loaded.finish?.();
  return result;
}

/** For a caller that calls the policy's hooks itself. */
export async function simulateLoaded(
  request: RunRequest,
  loaded: LoadedPolicy,
  observer: RunObserver,
): Promise<RunResult> {
  const { config, policy } = request;
  const { needs = [] } = loaded.definition;
  try {
    const looksAhead = needs.includes('future knowledge') || needs.includes('profile pass');
    const definition = looksAhead
      ? await (await import('./prepare.ts')).prepareCapabilities(loaded.definition, request)
      : loaded.definition;
    return await simulateBuilt(
      request,
      (clock) => buildPolicy(definition, { config, params: policy.params, seed: seedOf(request), clock }),
      { withHistory: needsHistory(definition), observer },
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    const name = isBuiltIn(policy) ? policy.label : policy.source;
    throw new RunError(`the run of ${name} failed: ${messageOf(error)}`, { cause: error });
  }
}

/** Runs a workload under a policy that the caller builds. */
export async function simulateBuilt(
  workload: Workload,
  build: (clock: Clock) => BuiltPolicy,
  { observer, onAccess, withHistory }: SimulationOptions = {},
): Promise<RunResult> {
  checkWorkload(workload);
  const { config, traces, warmup, instructions, format } = workload;
  const seed = seedOf(workload);
  const sources: DecodedTrace[] = [];
  let built: BuiltPolicy | undefined;
  const buildOnce = (clock: Clock): BuiltPolicy => {
    built = build(clock);
    return built;
  };
  try {
    for (const path of traces) sources.push(await DecodedTrace.open(path, format));
    const machine = { config, sources, warmup, instructions, seed, onAccess, withHistory };
    const { cores, totals } = await modelOf(config).run({ ...machine, buildPolicy: buildOnce, report: observer });
    return { seed, cores: cores.map(withRates), totals, statistics: Object.fromEntries(built?.statistics ?? []) };
  } finally {
    await Promise.all(sources.map((source) => source.close()));
  }
}
