import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isStored, remembered, storedPath, storeFile } from '../../base/built-files.ts';
import { RunError } from '../../base/errors.ts';
import { packagePath } from '../../base/paths.ts';
import { inScratchFolder, type ToolOutput } from '../../base/programs.ts';
import { digestCompiled } from '../digest.ts';
import { compileAdvice, failure, linkAdvice } from './build/diagnose.ts';
import { forgivingFlags, runCompiler } from './build/flags.ts';
import { linkFlags, nativeDigest, nativeObject, type Purpose } from './build/native.ts';
import { stage } from './build/stage.ts';
import { HEADER_FLAGS, type Recipe } from './recipe.ts';

/** Undefined behaviour that no flag tames. An entry that draws one of these warnings is not optimised. */
const FRAGILE_WARNINGS = ['-Wreturn-type', '-Warray-bounds', '-Wshift-count-overflow'];

interface Job {
  readonly recipe: Recipe;
  readonly purpose: Purpose;
  /** Where the compiler runs. */
  readonly folder: string;
}

/** The flags and the file to give the compiler for a source. */
async function inputOf({ adaptation }: Recipe, source: string, isFirst: boolean, object: string): Promise<string[]> {
  if (!isFirst || !adaptation.frame) return ['-x', 'c++', source];
  const frame = `${object}.cc`;
  await writeFile(frame, `${adaptation.frame.text}\n`);
  return ['-include', adaptation.frame.header, '-include', source, frame];
}

async function compileSource({ recipe, purpose, folder }: Job, source: string, object: string): Promise<void> {
  const input = await inputOf(recipe, source, source === recipe.sources[0], object);
  const common = [...(await forgivingFlags()), ...FRAGILE_WARNINGS, ...recipe.flags, ...HEADER_FLAGS, '-fPIC', '-c'];
  const attempt = (dialect: readonly string[], level: readonly string[]): Promise<ToolOutput> =>
    runCompiler([...dialect, ...level, ...common, ...input, '-o', object], folder);
  const plain = purpose === 'probe' ? ['-O0', '-gdwarf-4'] : ['-O0'];
  const isOptimized = purpose === 'run' && recipe.optimize;
  const failures: ToolOutput[] = [];
  for (const dialect of recipe.adaptation.dialects) {
    let output = await attempt(dialect, isOptimized ? ['-O2', '-fno-semantic-interposition'] : plain);
    const isFragile = FRAGILE_WARNINGS.some((warning) => output.stderr.includes(`[${warning}`));
    if (output.ok && isOptimized && isFragile) output = await attempt(dialect, plain);
    if (output.ok) return;
    // An old compiler does not know the later standards, which says nothing about the source.
    if (failures.length === 0 || !/error: .*'-std=/.test(output.stderr)) failures.push(output);
  }
  // The dialect that it was written in has the least to say about it.
  const errors = ({ stderr }: ToolOutput): number => stderr.split('error: ').length;
  const [fewest] = failures.sort((one, other) => errors(one) - errors(other));
  const advice = compileAdvice(fewest, basename(recipe.manifestPath), recipe.interface !== 'crc2');
  throw failure(`${join(recipe.folder, source)} does not compile`, fewest, advice);
}

async function link(flags: readonly string[]): Promise<ToolOutput> {
  const output = await runCompiler(flags);
  // Some systems' libstdc++.a cannot go into a shared library.
  const isUnfit = !output.ok && /libstdc\+\+\.a.*recompile with -fPIC/.test(output.stderr);
  return isUnfit ? runCompiler(flags.filter((flag) => flag !== '-static-libstdc++')) : output;
}

/** Builds the entry and the bridge into a shared library, which lasts only while `use` runs. */
export function withLibrary<T>(
  recipe: Recipe,
  purpose: Purpose,
  use: (library: string, entryObjects: readonly string[]) => Promise<T>,
): Promise<T> {
  return inScratchFolder(async (scratch) => {
    const { sources, adaptation } = recipe;
    if (adaptation.fault) throw new RunError(`${join(recipe.folder, sources[0])}: ${adaptation.fault}`);
    const job = { recipe, purpose, folder: await stage(recipe, scratch) };
    const objects = sources.map((_, index) => join(scratch, `${index}.o`));
    for (const [index, source] of sources.entries()) await compileSource(job, source, objects[index]);
    if (purpose === 'probe' && adaptation.watched) objects.push(await nativeObject(adaptation.watched));
    const library = join(scratch, 'entry.so');
    const output = await link(['-o', library, ...(await linkFlags(purpose, adaptation.adapter)), ...objects]);
    if (output.ok) return use(library, objects);
    const advice = linkAdvice(adaptation.required, basename(recipe.manifestPath), recipe.interface !== 'crc2');
    throw failure(`${join(recipe.folder, sources[0])} does not link. ${advice}`, output);
  });
}

/** The cache key of what a module of the harness makes of an entry. */
export function buildKey(recipe: Recipe, module: string): string[] {
  const code = digestCompiled(packagePath('dist/harness', `${module}.js`));
  return [module, code, recipe.digest, JSON.stringify(recipe.adaptation), nativeDigest(), recipe.host.fingerprint];
}

/** The path of the library for runs. It is compiled only if the cache does not have it. */
export async function runLibrary(recipe: Recipe): Promise<string> {
  const build = (): Promise<string> => withLibrary(recipe, 'run', storeFile);
  return storedPath(await remembered(buildKey(recipe, 'loaders/cpp/compile'), build, isStored));
}
