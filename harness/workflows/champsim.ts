import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../base/errors.ts';
import { parseCount } from '../base/input/count.ts';
import { loadPolicy } from '../loaders/load.ts';
import { isBuiltIn, type PolicyRef } from '../loaders/ref.ts';
import { resolvePolicy } from '../loaders/resolve.ts';
import type { ChampSimConfig } from '../machines/champsim/config/config.ts';
import { configuredPolicy, stockModuleOf } from '../machines/champsim/config/replacement.ts';
import { jsonReport } from '../machines/champsim/log/json-report.ts';
import { plainReport } from '../machines/champsim/log/plain-report.ts';
import { HEARTBEAT_INTERVALS, RunningLog } from '../machines/champsim/log/running-log.ts';
import { engineOptions } from '../machines/champsim/machine-run.ts';
import type { ChampSimEvent } from '../machines/champsim/result.ts';
import { runChampSim } from '../machines/champsim/run.ts';
import { type ConfigOptions, loadChampSimConfig } from '../machines/load-config.ts';
import type { RunRequest } from '../simulate/request.ts';
import { withRunPolicy, withSources } from '../simulate/simulate.ts';
import { checkWorkload, seedOf } from '../simulate/workload.ts';
import { checkTrace } from '../trace/check.ts';
import type { TraceFormat } from '../trace/formats/format.ts';

const WARMUP_DIVISOR = 5;

export interface ChampSimCall extends ConfigOptions {
  /** Files or shipped names, merged as ChampSim merges them. By default `champsim`. */
  readonly configs?: readonly string[];
  /** By default the config's `replacement`. */
  readonly policy?: string;
  /** A path for each core. */
  readonly traces: readonly string[];
  /** By default a fifth of `instructions`. */
  readonly warmup?: number;
  /** By default to the end of the first trace that ends. */
  readonly instructions?: number;
  readonly format?: TraceFormat;
  /** A file for the JSON report; true prints it last. */
  readonly json?: string | boolean;
  readonly hideHeartbeat?: boolean;
  readonly heartbeatInterval?: number;
  readonly allowOverBudget?: boolean;
  /** Lines to print before the banner. */
  readonly notices?: readonly string[];
}

interface ChampSimRequest extends RunRequest, Pick<ChampSimCall, 'json' | 'heartbeatInterval' | 'notices'> {
  readonly config: ChampSimConfig;
  /** As ChampSim takes it; `instructions` is the nearest count that other parts can use. */
  readonly measured: number | null;
}

function print(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join('\n')}\n`);
}

/** Simulates in this process. A module's own lines fall where they do in ChampSim: its statistics after the report. */
export async function printChampSimLog(request: ChampSimRequest): Promise<void> {
  const { config, traces, warmup, measured: instructions, heartbeatInterval, json } = request;
  const loaded = await loadPolicy(request.policy, { config, seed: seedOf(request) });
  if (
    !instructions &&
    loaded.definition.needs?.some((need) => need === 'future knowledge' || need === 'profile pass')
  ) {
    throw new InputError(`${request.policy.label} looks ahead, so it needs the run's length. Give -i.`);
  }
  const log = new RunningLog({ machine: config.champsim.machine, traces, warmup, instructions });
  const report = (event: ChampSimEvent): void => {
    loaded.flush?.();
    print(log.event(event));
    if (event.kind === 'heartbeat') loaded.heartbeat?.();
  };
  print(log.opening(request.notices));
  const result = await withRunPolicy(request, loaded, (policy) =>
    withSources(request, (sources) =>
      runChampSim({ ...engineOptions(config, policy), sources, warmup, instructions, heartbeatInterval, report }),
    ),
  );
  loaded.flush?.();
  print(plainReport(result, traces));
  loaded.finish?.();
  if (json === true) process.stdout.write(jsonReport(result, traces));
  else if (json) writing(json, () => writeFileSync(json, jsonReport(result, traces)));
}

function writing(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new InputError(
      `${path}: cannot write the JSON report there (${messageOf(error)}). Give --json another file.`,
    );
  }
}

/** Before the run, which may take hours. */
function checkReportFile(path: string, inputs: readonly string[]): void {
  writing(path, () => {
    if (!existsSync(path)) return accessSync(dirname(path), constants.W_OK);
    accessSync(path, constants.W_OK);
    const { dev, ino } = statSync(path);
    if (statSync(path).isDirectory()) throw new Error('it is a folder');
    const stats = inputs.map((input) => statSync(input, { throwIfNoEntry: false }));
    if (stats.some((input) => input?.dev === dev && input.ino === ino)) throw new Error('it is one of the inputs');
  });
}

async function policyFor(config: ChampSimConfig, call: ChampSimCall): Promise<PolicyRef> {
  // ChampSim has no budget, so what its config asks for always runs.
  const { onWarning = () => {}, allowOverBudget = !call.policy } = call;
  const policy = await resolvePolicy(call.policy ?? configuredPolicy(config, onWarning));
  if (isBuiltIn(policy) && stockModuleOf(policy.source, config)) return policy;
  await (await import('../budget/admit.ts')).admitPolicy(policy, config, { allowOverBudget, onWarning });
  return policy;
}

/** Does what a ChampSim executable does, on this process's stdout and stderr. A user's policy runs in a child process. */
export async function standInForChampSim(call: ChampSimCall): Promise<void> {
  const { configs = ['champsim'], traces, format, json, notices } = call;
  const config = await loadChampSimConfig(configs, call);
  const measured = call.instructions === undefined ? null : parseCount(call.instructions, 'instructions');
  const { warmup = Math.floor((measured ?? 0) / WARMUP_DIVISOR) } = call;
  const workload = { config, traces, warmup, instructions: measured || 1, format };
  checkWorkload(workload);
  for (const trace of new Set(traces)) await checkTrace(trace, format);
  if (typeof json === 'string') checkReportFile(json, [...traces, ...configs]);
  const policy = await policyFor(config, call);
  const interval = parseCount(call.heartbeatInterval ?? HEARTBEAT_INTERVALS[config.simulator], 'heartbeatInterval', 1);
  const request = {
    ...workload,
    policy,
    measured,
    json,
    notices,
    heartbeatInterval: call.hideHeartbeat ? undefined : interval,
  };
  if (isBuiltIn(policy)) return printChampSimLog(request);
  const { inChildProcess } = await import('../base/child/in-child.ts');
  await inChildProcess(import.meta.url, 'printChampSimLog', request, {
    subject: `policy ${policy.label}`,
    onOutput: (text, stream) => process[stream].write(text),
  });
}
