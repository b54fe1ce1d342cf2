import { InputError, messageOf, RunError } from '../base/errors.ts';
import { type BuiltPolicy, buildPolicy } from '../llc/build.ts';
import { loadPolicy } from '../loaders/load.ts';
import { isBuiltIn, type LoadedPolicy } from '../loaders/ref.ts';
import type { InstructionSource, RunPolicy } from '../machines/model.ts';
import { modelOf } from '../machines/models.ts';
import { needsHistory } from '../policy/capabilities.ts';
import type { Clock } from '../policy/contract.ts';
import { DecodedTrace } from '../trace/decoded/decoded-trace.ts';
import type { RunRequest, Workload } from './request.ts';
import { type RunObserver, type RunResult, withRates } from './result.ts';
import { withLengthCheck } from './to-the-end.ts';
import { Witness } from './witness.ts';
import { checkWorkload, seedOf } from './workload.ts';

export interface SimulationOptions extends Omit<RunPolicy, 'buildPolicy'>, Pick<RunRequest, 'interval'> {
  readonly observer?: RunObserver;
  /** Stands between a core and its trace. */
  readonly tap?: (source: InstructionSource, core: number) => InstructionSource;
}

/** Runs one simulation in this process. It does not check the budget. */
export async function simulate(request: RunRequest, observer?: RunObserver): Promise<RunResult> {
  checkWorkload(request);
  const loaded = await loadPolicy(request.policy, { ...request, seed: seedOf(request) });
  const witness = new Witness(request, loaded);
  const observe: RunObserver = (event) => {
    observer?.(event);
    if (event.kind === 'heartbeat') loaded.heartbeat?.();
  };
  const result = await withRunPolicy(request, loaded, async ({ buildPolicy: build, ...options }) =>
    witness.addTo(await simulateBuilt(request, witness.watching(build), { ...options, observer: observe })),
  );
  loaded.finish?.();
  return result;
}

/** For a caller that calls the policy's hooks itself. */
export function simulateLoaded(request: RunRequest, loaded: LoadedPolicy, observer: RunObserver): Promise<RunResult> {
  return withRunPolicy(request, loaded, ({ buildPolicy: build, ...options }) =>
    simulateBuilt(request, build, { ...options, observer }),
  );
}

/** Gives `use` the policy with its future or profile bound in, and names the policy in a failure. */
export async function withRunPolicy<Result>(
  request: RunRequest,
  loaded: LoadedPolicy,
  use: (policy: RunPolicy) => Promise<Result>,
): Promise<Result> {
  const { config, policy } = request;
  const { needs = [] } = loaded.definition;
  try {
    const looksAhead = needs.includes('future knowledge') || needs.includes('profile pass');
    const definition = looksAhead
      ? await (await import('./prepare.ts')).prepareCapabilities(loaded.definition, request)
      : loaded.definition;
    return await use({
      buildPolicy: (clock) => buildPolicy(definition, { config, params: policy.params, seed: seedOf(request), clock }),
      builtIn: isBuiltIn(policy) ? policy.source : undefined,
      withHistory: needsHistory(definition),
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const name = isBuiltIn(policy) ? policy.label : policy.source;
    throw new RunError(`the run of ${name} failed: ${messageOf(error)}`, { cause: error });
  }
}

/** Runs a workload under a policy that the caller builds. */
export async function simulateBuilt(
  workload: Workload & Pick<RunRequest, 'interval'>,
  build: (clock: Clock) => BuiltPolicy,
  { observer, tap = (source) => source, interval = workload.interval, ...options }: SimulationOptions = {},
): Promise<RunResult> {
  checkWorkload(workload);
  const { config, warmup, instructions } = workload;
  const seed = seedOf(workload);
  let built: BuiltPolicy | undefined;
  const buildOnce = (clock: Clock): BuiltPolicy => {
    built = build(clock);
    return built;
  };
  const { cores, totals } = await withSources(workload, (sources) =>
    modelOf(config).run({
      ...options,
      config,
      sources: sources.map((source, core) => withLengthCheck(tap(source, core), workload)),
      warmup,
      instructions,
      seed,
      interval,
      buildPolicy: buildOnce,
      report: observer,
    }),
  );
  return { seed, cores: cores.map(withRates), totals, statistics: Object.fromEntries(built?.statistics ?? []) };
}

export async function withSources<Result>(
  { traces, format }: Pick<Workload, 'traces' | 'format'>,
  use: (sources: readonly InstructionSource[]) => Promise<Result>,
): Promise<Result> {
  const sources: DecodedTrace[] = [];
  try {
    for (const path of traces) sources.push(await DecodedTrace.open(path, format));
    return await use(sources);
  } finally {
    await Promise.all(sources.map((source) => source.close()));
  }
}
