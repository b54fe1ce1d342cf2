import { RunError } from '../base/errors.ts';
import { admitPolicy } from '../budget/admit.ts';
import { afterRuns, faultOfRun, newsOf } from '../budget/conduct.ts';
import type { Verdict } from '../budget/verdict.ts';
import { unfilledWarnings } from '../llc/unfilled.ts';
import { isBuiltIn } from '../loaders/ref.ts';
import { resolvePolicy } from '../loaders/resolve.ts';
import { type ConfigOptions, chosenConfig } from '../machines/load-config.ts';
import { modelOf } from '../machines/models.ts';
import type { Need } from '../policy/capabilities.ts';
import type { Config } from '../policy/config.ts';
import { checkInterval, IntervalLog, type IntervalResult } from '../simulate/intervals.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP, type RunRequest } from '../simulate/request.ts';
import type { RunObserver, RunResult } from '../simulate/result.ts';
import { checkWorkload } from '../simulate/workload.ts';
import { checkTrace } from '../trace/check.ts';
import { traceLabels } from '../trace/find.ts';
import type { TraceFormat } from '../trace/formats/format.ts';

export interface RunOptions extends ConfigOptions {
  /** A path for each core. */
  readonly traces: readonly string[];
  /** A config's name, a file or a config. By default config1. */
  readonly config?: string | Config;
  /** A built-in's name or a file, with any `:key=value`. By default lru, or a ChampSim config's `replacement`. */
  readonly policy?: string;
  readonly warmup?: number;
  readonly instructions?: number;
  readonly seed?: number;
  readonly format?: TraceFormat;
  /** For a policy with a profile pass, a trace for each core to train on. */
  readonly training?: readonly string[];
  /** Also gives each core's counts for every so many of its measured instructions. */
  readonly interval?: number;
  readonly allowOverBudget?: boolean;
  readonly timeoutSeconds?: number;
  readonly observer?: RunObserver;
  /** Takes what a user's policy prints. */
  onOutput?(text: string): void;
}

/** A run's result, with what was run and how its policy was judged. */
export interface RunReport extends Omit<RunResult, 'conduct'> {
  readonly version: 1;
  readonly config: string;
  readonly policy: string;
  readonly traces: readonly string[];
  readonly warmup: number;
  readonly instructions: number;
  readonly verdict: Verdict;
  /** Null if unbounded or undeclared. */
  readonly bits: number | null;
  readonly budgetBits: number;
  readonly needs: readonly Need[];
  /** Only if an `interval` was given. */
  readonly intervals?: readonly IntervalResult[];
}

/** Checks the inputs and the budget, then simulates. A user's policy runs in a process of its own. */
export async function run(options: RunOptions): Promise<RunReport> {
  const { traces, warmup = DEFAULT_WARMUP, instructions = DEFAULT_INSTRUCTIONS, seed, format, training } = options;
  const config = await chosenConfig(options);
  const workload = { config, traces, warmup, instructions, seed, format };
  checkWorkload(workload);
  if (options.interval !== undefined) checkInterval(options.interval, instructions);
  if (training) checkWorkload({ ...workload, traces: training });
  for (const trace of new Set([...traces, ...(training ?? [])])) await checkTrace(trace, format);
  // ChampSim has no budget, so what its config asks for always runs.
  const { onWarning = () => {}, allowOverBudget = Boolean(config.simulator) && !options.policy } = options;
  const policy = await resolvePolicy(options.policy ?? modelOf(config).defaultPolicy(config, onWarning));
  const judged = await admitPolicy(policy, config, { allowOverBudget, onWarning });
  const { conduct, ...result } = await execute({ ...workload, policy, training, interval: options.interval }, options);
  const fault = faultOfRun(judged, conduct);
  if (fault) throw new RunError(`the run of ${policy.source} failed: ${fault}`);
  const judgement = afterRuns(judged, conduct ? [{ workload: 'the run', conduct }] : []);
  for (const warning of newsOf(policy.label, judged, judgement)) onWarning(warning);
  const { verdict, bits = Infinity, budgetBits, needs } = judgement;
  return {
    version: 1,
    config: config.name,
    policy: policy.label,
    traces,
    warmup,
    instructions,
    verdict,
    bits: Number.isFinite(bits) ? bits : null,
    budgetBits,
    needs,
    ...result,
  };
}

function warnIfUnfilled({ config, traces }: RunRequest, { cores }: RunResult, { onWarning }: RunOptions): void {
  const labels = traceLabels(traces);
  const workload = traces.map((path) => labels.get(path)).join('+');
  const occupancy = Math.max(...cores.map((core) => core.occupancy?.atEnd ?? 1));
  for (const warning of unfilledWarnings(config.name, [{ workload, occupancy }])) onWarning?.(warning);
}

async function execute(request: RunRequest, options: RunOptions): Promise<RunResult & Pick<RunReport, 'intervals'>> {
  const { timeoutSeconds, onOutput } = options;
  const log = new IntervalLog();
  const wrapped = new Set<string>();
  const observer: RunObserver = (event) => {
    options.observer?.(event);
    log.note(event);
    if (event.kind !== 'wrap' || wrapped.has(request.traces[event.core])) return;
    wrapped.add(request.traces[event.core]);
    options.onWarning?.(`${request.traces[event.core]} is shorter than the run, so it starts again at its end.`);
  };
  const result =
    isBuiltIn(request.policy) && timeoutSeconds === undefined
      ? await (await import('../simulate/simulate.ts')).simulate(request, observer)
      : await (await import('../simulate/isolated.ts')).runIsolated(request, { observer, onOutput, timeoutSeconds });
  warnIfUnfilled(request, result, options);
  return request.interval === undefined ? result : { ...result, intervals: log.intervals() };
}
