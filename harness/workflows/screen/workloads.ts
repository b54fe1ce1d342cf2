import { InputError } from '../../base/errors.ts';
import { extendConfig } from '../../machines/crc2/config/kit-configs.ts';
import { type ConfigOptions, chosenConfig } from '../../machines/load-config.ts';
import type { Config } from '../../policy/config.ts';
import type { StreamWorkload } from '../../simulate/capture/open.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP } from '../../simulate/request.ts';
import { checkWorkload } from '../../simulate/workload.ts';
import { checkTrace } from '../../trace/check.ts';
import { type FoundTraces, findTracesAndMixes, traceLabels } from '../../trace/find.ts';
import type { TraceFormat } from '../../trace/formats/format.ts';
import { checkSmallCache, type SmallCache } from './small-cache.ts';

export interface WorkloadOptions extends ConfigOptions {
  /** Files, folders, globs and lists. Each trace is a workload; on several cores, each listed mix, or else all as one. */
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
  onWarning?(message: string): void;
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
async function findEach(patterns: readonly string[], { onWarning }: WorkloadOptions): Promise<FoundTraces> {
  const found: FoundTraces[] = [];
  for (const pattern of patterns) found.push(await findTracesAndMixes([pattern], process.cwd(), onWarning));
  return { traces: found.flatMap(({ traces }) => traces), mixes: found.flatMap(({ mixes }) => mixes) };
}

/** The workloads to screen, at least one, with their inputs checked. */
export async function findWorkloads(options: WorkloadOptions): Promise<ScreenedWorkload[]> {
  const { warmup = DEFAULT_WARMUP, instructions = DEFAULT_INSTRUCTIONS, seed, format, smallCache } = options;
  const config = await configFor(options);
  const { traces: paths, mixes: listed } = await findEach(options.traces, options);
  if (paths.length === 0) throw new InputError('there is nothing to screen. Give at least one trace.');
  const training = options.training && (await findEach(options.training, options)).traces;
  const labels = traceLabels(paths);
  const mixes = listed.length > 0 ? [...new Map(listed.map((mix) => [mix.join('\0'), mix])).values()] : [paths];
  const groups = config.cores === 1 ? [...labels.keys()].map((path) => [path]) : mixes;
  const shared = { config, warmup, instructions, seed, format, training, smallLineBytes: smallCache?.lineBytes };
  for (const traces of training ? [...groups, training] : groups) checkWorkload({ ...shared, traces });
  for (const path of new Set([...paths, ...(training ?? [])])) await checkTrace(path, format);
  return groups.map((traces) => ({ ...shared, traces, label: traces.map((path) => labels.get(path)).join('+') }));
}
