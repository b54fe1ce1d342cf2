import { InputError } from '../../base/errors.ts';
import { extendConfig } from '../../machines/crc2/config/kit-configs.ts';
import { type ConfigOptions, chosenConfig } from '../../machines/load-config.ts';
import type { Config } from '../../policy/config.ts';
import type { StreamWorkload } from '../../simulate/capture/open.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP } from '../../simulate/request.ts';
import { checkWorkload } from '../../simulate/workload.ts';
import { checkTrace } from '../../trace/check.ts';
import { findTraces, traceLabels } from '../../trace/find.ts';
import type { TraceFormat } from '../../trace/formats/format.ts';
import { checkSmallCache, type SmallCache } from './small-cache.ts';

export interface WorkloadOptions extends ConfigOptions {
  /** Files, folders and globs. Each trace is a workload; on a multi-core config they are one mix, a trace a core. */
  readonly traces: readonly string[];
  /** A config's name, a file or a config. By default config1. */
  readonly config?: string | Config;
  readonly warmup?: number;
  readonly instructions?: number;
  readonly seed?: number;
  readonly format?: TraceFormat;
  /** For policies with a profile pass, a trace for each core to train on. */
  readonly training?: readonly string[];
  /** Screens this cache in place of the LLC. */
  readonly smallCache?: SmallCache;
}

export interface ScreenedWorkload extends StreamWorkload {
  /** A trace's label, or a mix's: `a+b+c+d`. */
  readonly label: string;
  readonly training?: readonly string[];
}

async function configFor(options: WorkloadOptions): Promise<Config> {
  const { smallCache } = options;
  const config = await chosenConfig(options);
  if (!smallCache) return config;
  checkSmallCache(smallCache);
  const { sets, ways, lineBytes } = smallCache;
  return extendConfig(config, {
    name: `${sets}x${ways}x${lineBytes}`,
    simulator: undefined,
    cores: 1,
    llc: { sets, ways },
  });
}

/** Unlike `findTraces`, it keeps a trace that is named twice, as a mix may. */
async function findEach(patterns: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const pattern of patterns) found.push(...(await findTraces([pattern])));
  return found;
}

/** The workloads to screen, at least one, with their inputs checked. */
export async function findWorkloads(options: WorkloadOptions): Promise<ScreenedWorkload[]> {
  const { warmup = DEFAULT_WARMUP, instructions = DEFAULT_INSTRUCTIONS, seed, format, smallCache } = options;
  const config = await configFor(options);
  const paths = await findEach(options.traces);
  if (paths.length === 0) throw new InputError('there is nothing to screen. Give at least one trace.');
  const training = options.training && (await findEach(options.training));
  const labels = traceLabels(paths);
  const groups = config.cores === 1 ? [...labels.keys()].map((path) => [path]) : [paths];
  const shared = { config, warmup, instructions, seed, format, training, smallLineBytes: smallCache?.lineBytes };
  for (const traces of training ? [...groups, training] : groups) checkWorkload({ ...shared, traces });
  for (const path of new Set([...paths, ...(training ?? [])])) await checkTrace(path, format);
  return groups.map((traces) => ({ ...shared, traces, label: traces.map((path) => labels.get(path)).join('+') }));
}
