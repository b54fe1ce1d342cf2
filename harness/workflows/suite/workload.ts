import { copyFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { RunError } from '../../base/errors.ts';
import { runTool } from '../../base/programs.ts';
import type { RecordProgress } from '../record/options.ts';
import { record } from '../record/record.ts';
import { expectedOf, measure } from './check.ts';
import { type TraceNote, writeNote } from './note.ts';
import { packageVersions } from './packages.ts';
import type { Recipe } from './recipes.ts';

export type WorkloadProgress = RecordProgress | { readonly step: 'preparing' | 'checking' };

export interface WorkloadJob {
  readonly recipe: Recipe;
  readonly folder: string;
  readonly trace: string;
  readonly instructions: number;
  /** Where its inputs are made and it runs. */
  readonly scratch: string;
  readonly earlier: TraceNote | undefined;
  /** The earlier trace will do. */
  readonly isKept: boolean;
}

type Emit = (progress: WorkloadProgress) => void;

const PROGRESS_GAP_MS = 200;

async function makeInputs({ folder, files, prepare, env }: Recipe, scratch: string): Promise<void> {
  for (const file of files) copyFileSync(join(folder, file), join(scratch, basename(file)));
  const settings = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  for (const line of prepare) {
    const { ok, stderr } = await runTool(['env', '-i', ...settings, '/bin/sh', '-c', line], scratch);
    if (!ok)
      throw new RunError(
        `could not make its input with "${line}": ${stderr.trim().split('\n').at(-1) || 'it failed.'}`,
      );
  }
}

async function recordTrace(job: WorkloadJob, emit: Emit): Promise<TraceNote> {
  const { recipe, folder, trace, instructions, scratch, earlier } = job;
  const { name, description, prepare, command, env, mainThread, skip } = recipe;
  emit({ step: 'preparing' });
  await makeInputs(recipe, scratch);
  const packages = await packageVersions([...Object.keys(recipe.packages), 'libc6', 'valgrind']);
  const made = { name, description, trace, prepare, command, env, mainThread, skip, instructions, packages };
  const unfinished = { version: 1, ...made, recipeDigest: recipe.digest, fileBytes: null, measured: null } as const;
  // The trace is known to be ours even if we are stopped just as it appears.
  if (!earlier) await writeNote(folder, unfinished);
  let shownAt = 0;
  const onProgress = (progress: RecordProgress): void => {
    if (Date.now() - shownAt < PROGRESS_GAP_MS) return;
    shownAt = Date.now();
    emit(progress);
  };
  const program = { command, env, mainThread, cwd: scratch, input: null, prints: 'ignore' } as const;
  const { traces } = await record({ ...program, output: join(folder, trace), skip, instructions, onProgress });
  const note = { ...unfinished, fileBytes: traces[0].fileBytes };
  await writeNote(folder, note);
  if (earlier && earlier.trace !== trace) rmSync(join(folder, earlier.trace), { force: true });
  return note;
}

/** Records and measures one workload, as far as that is not done already. */
export async function makeWorkload(job: WorkloadJob, emit: Emit): Promise<TraceNote> {
  const { recipe, folder, earlier, isKept } = job;
  const note = earlier && isKept ? earlier : await recordTrace(job, emit);
  const window = expectedOf(recipe, note.instructions)?.window;
  if (window === undefined || window === note.measured?.window) return note;
  emit({ step: 'checking' });
  const checked = { ...note, measured: await measure(join(folder, note.trace), window) };
  await writeNote(folder, checked);
  return checked;
}
