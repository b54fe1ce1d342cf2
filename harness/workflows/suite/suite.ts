import { join, resolve } from 'node:path';
import pLimit from 'p-limit';
import { inChildProcess } from '../../base/child/in-child.ts';
import { messageOf } from '../../base/errors.ts';
import { defaultJobs } from '../../base/host/jobs.ts';
import { parseCount } from '../../base/input/count.ts';
import { findProgram, inScratchFolder } from '../../base/programs.ts';
import { findTool } from '../../trace/recorder/tool.ts';
import { checkWritable, removeDrafts } from '../../trace/writer.ts';
import { expectedOf, isAsExpected, type Measured } from './check.ts';
import { isWhole, readNote, type TraceNote } from './note.ts';
import { requirePackages } from './packages.ts';
import { loadRecipes, OPEN_SUITE, type Recipe } from './recipes.ts';
import type { WorkloadJob, WorkloadProgress } from './workload.ts';

export const SUITE_INSTRUCTIONS = 100_000_000;
export const SUITE_ENDINGS = { zstd: 'zst', xz: 'xz', gzip: 'gz' } as const;

export interface SuiteOptions {
  /** Where the traces and their notes go. */
  readonly folder: string;
  /** Names of workloads. By default all. */
  readonly only?: readonly string[];
  /** By default 100 M. */
  readonly instructions?: number;
  /** By default that of a trace that is there already, and zstd for a new one. */
  readonly container?: keyof typeof SUITE_ENDINGS;
  /** Workloads at a time. By default one for each core. */
  readonly jobs?: number;
  /** A folder of recipes, in place of the open suite's. */
  readonly recipes?: string;
  readonly signal?: AbortSignal;
  onProgress?(name: string, progress: WorkloadProgress): void;
  onDone?(workload: SuiteWorkload): void;
}

export interface SuiteWorkload {
  readonly name: string;
  readonly path: string;
  /** `kept` from an earlier run. */
  readonly state: 'recorded' | 'kept' | 'failed';
  /** Why it failed. */
  readonly cause: string | null;
  readonly note: TraceNote | null;
  /** Null if the trace is shorter than every window that its recipe has figures for. */
  readonly expected: Measured | null;
  readonly isAsExpected: boolean | null;
}

export interface SuiteReport {
  readonly version: 1;
  readonly folder: string;
  readonly workloads: readonly SuiteWorkload[];
}

type Plan = Omit<WorkloadJob, 'scratch'>;

function planFor(recipe: Recipe, options: SuiteOptions): Plan {
  const { container, instructions = SUITE_INSTRUCTIONS } = options;
  const folder = resolve(options.folder);
  const named = `${recipe.name}.trace.${SUITE_ENDINGS[container ?? 'zstd']}`;
  const earlier = readNote(folder, recipe.name, named);
  const trace = earlier && !container ? earlier.trace : named;
  const isKept = earlier?.trace === trace && earlier.instructions >= instructions && isWhole(folder, earlier, recipe);
  return { recipe, folder, trace, instructions: parseCount(instructions, '--instructions', 1), earlier, isKept };
}

/** What would fail every workload fails once, before any starts. */
async function checkReady(plans: readonly Plan[]): Promise<void> {
  const needsZstd = plans.some(({ trace }) => trace.endsWith('.zst'));
  const tools = ['valgrind', ...(needsZstd ? ['zstd'] : [])].filter((name) => !findProgram(name));
  requirePackages(
    plans.map(({ recipe }) => recipe),
    tools,
  );
  for (const { folder, trace } of plans) await checkWritable(join(folder, trace));
  await findTool();
}

async function carryOut(plan: Plan, options: SuiteOptions): Promise<SuiteWorkload> {
  const { recipe, folder, trace, isKept } = plan;
  const base = { name: recipe.name, path: join(folder, trace) };
  const onEvent = (progress: WorkloadProgress): void => options.onProgress?.(recipe.name, progress);
  try {
    const note = await inScratchFolder((scratch) =>
      inChildProcess<TraceNote, WorkloadProgress>(
        new URL('./workload.js', import.meta.url),
        'makeWorkload',
        { ...plan, scratch },
        {
          subject: 'the recorder',
          signal: options.signal,
          onEvent,
        },
      ),
    );
    const expected = expectedOf(recipe, note.instructions) ?? null;
    const verdict = expected && note.measured && isAsExpected(note.measured, expected);
    return { ...base, state: isKept ? 'kept' : 'recorded', cause: null, note, expected, isAsExpected: verdict };
  } catch (error) {
    return { ...base, state: 'failed', cause: messageOf(error), note: null, expected: null, isAsExpected: null };
  } finally {
    if (!isKept) removeDrafts(base.path);
  }
}

/** Records the workloads that the folder lacks, and checks their MPKI. One that fails is in the report, not thrown. */
export async function recordSuite(options: SuiteOptions): Promise<SuiteReport> {
  const recipes = await loadRecipes(resolve(options.recipes ?? OPEN_SUITE), options.only);
  const plans = recipes.map((recipe) => planFor(recipe, options));
  const limit = pLimit(parseCount(options.jobs ?? defaultJobs(), '--jobs', 1));
  const missing = plans.filter(({ isKept }) => !isKept);
  if (missing.length > 0) await checkReady(missing);
  const workloads = await Promise.all(
    plans.map((plan) =>
      limit(async () => {
        const workload = await carryOut(plan, options);
        if (!options.signal?.aborted) options.onDone?.(workload);
        return workload;
      }),
    ),
  );
  options.signal?.throwIfAborted();
  return { version: 1, folder: resolve(options.folder), workloads };
}
