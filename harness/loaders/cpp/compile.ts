import { isAbsolute, join } from 'node:path';
import { isStored, remembered, storedPath, storeFile } from '../../base/built-files.ts';
import { RunError } from '../../base/errors.ts';
import { packagePath } from '../../base/paths.ts';
import { inScratchFolder, runTool, type ToolOutput } from '../../base/programs.ts';
import { digestCompiled } from '../digest.ts';
import { BRIDGE_FOLDER, bridgeDigest, HEADER_FLAGS, type Recipe } from './recipe.ts';
import { findCompiler } from './toolchain.ts';

/** A library for runs, or a probe: one whose every variable is kept, described and watched. */
export type Purpose = 'run' | 'probe';

/** The kit's first. The next is tried only if the entry does not compile. */
const STANDARDS = ['gnu++11', 'gnu++17', 'gnu++20'];

/** The kit did not optimise, and entries lean on that. Each of these is used if the compiler knows it. */
const FORGIVING_FLAGS = [
  '-fwrapv',
  '-fno-strict-aliasing',
  '-fno-delete-null-pointer-checks',
  '-fno-aggressive-loop-optimizations',
  '-fno-finite-loops',
  '-fno-lifetime-dse',
  '-fno-toplevel-reorder',
  '-fno-unreachable-traps',
  '-fno-strict-return',
  '-ftrivial-auto-var-init=zero',
  '-ffp-contract=off',
];

/** Undefined behaviour that no flag tames. An entry that draws one of these warnings is not optimised. */
const FRAGILE_WARNINGS = ['-Wreturn-type', '-Warray-bounds', '-Wshift-count-overflow'];

const HEAP_FUNCTIONS = ['malloc', 'calloc', 'realloc', 'free', 'memalign', 'aligned_alloc', 'posix_memalign'];
const BRIDGE_FILES = ['bridge.cc', 'crash.cc', 'random.cc', 'clock.cc', 'new.cc'];
/** The C++ library's clocks and its source of entropy, for which clock.cc stands in. */
const CLOCK_FUNCTIONS = [
  '_ZNSt6chrono3_V212system_clock3nowEv',
  '_ZNSt6chrono3_V212steady_clock3nowEv',
  '_ZNSt13random_device9_M_getvalEv',
  '_ZNSt3__16chrono12system_clock3nowEv',
  '_ZNSt3__16chrono12steady_clock3nowEv',
  '_ZNSt3__113random_deviceclEv',
];
const BRIDGES = {
  run: { files: [...BRIDGE_FILES, 'zeroed-heap.cc'], wraps: [...CLOCK_FUNCTIONS, 'malloc'] },
  probe: { files: [...BRIDGE_FILES, 'probe.cc'], wraps: [...CLOCK_FUNCTIONS, ...HEAP_FUNCTIONS, 'mmap', 'munmap'] },
};

const SHOWN_ERRORS = 8;

function compiler(flags: readonly string[], cwd?: string): Promise<ToolOutput> {
  return runTool([...findCompiler().command, ...flags], cwd);
}

function failure(what: string, { stderr }: ToolOutput): RunError {
  const lines = stderr.split('\n').filter((line) => line.trim() !== '');
  const errors = lines.filter((line) => /error: |undefined reference|multiple definition/.test(line));
  const telling = errors.filter((line) => !line.startsWith('collect2'));
  const shown = (telling.length > 0 ? telling : lines).slice(0, SHOWN_ERRORS);
  return new RunError([`${what}:`, ...shown.map((line) => `  ${line.slice(0, 300)}`)].join('\n'));
}

function forgivingFlags(): Promise<string[]> {
  return remembered(['flags', findCompiler().identity, FORGIVING_FLAGS], async () => {
    const known: string[] = [];
    for (const flag of FORGIVING_FLAGS) {
      if ((await compiler([flag, '-Werror', '-fsyntax-only', '-x', 'c++', '/dev/null'])).ok) known.push(flag);
    }
    return known;
  });
}

async function bridgeObject(file: string): Promise<string> {
  const build = async (scratch: string): Promise<string> => {
    const object = join(scratch, 'bridge.o');
    const output = await compiler(['-std=gnu++11', '-O2', '-fPIC', '-c', file, '-o', object], BRIDGE_FOLDER);
    if (!output.ok) throw failure("the C++ compiler cannot build cachecup's bridge", output);
    return storeFile(object);
  };
  const key = ['bridge', findCompiler().identity, bridgeDigest(), file];
  return storedPath(await remembered(key, () => inScratchFolder(build), isStored));
}

async function compileSource(recipe: Recipe, source: string, purpose: Purpose, object: string): Promise<void> {
  const common = [...(await forgivingFlags()), ...FRAGILE_WARNINGS, ...recipe.flags, ...HEADER_FLAGS, '-fPIC', '-c'];
  const attempt = (standard: string, level: readonly string[]): Promise<ToolOutput> =>
    compiler([`-std=${standard}`, ...level, ...common, '-x', 'c++', source, '-o', object], recipe.folder);
  const plain = purpose === 'probe' ? ['-O0', '-gdwarf-4'] : ['-O0'];
  const isOptimized = purpose === 'run' && recipe.optimize;
  const failures: ToolOutput[] = [];
  for (const standard of STANDARDS) {
    let output = await attempt(standard, isOptimized ? ['-O2', '-fno-semantic-interposition'] : plain);
    const isFragile = FRAGILE_WARNINGS.some((warning) => output.stderr.includes(`[${warning}`));
    if (output.ok && isOptimized && isFragile) output = await attempt(standard, plain);
    if (output.ok) return;
    failures.push(output);
  }
  // The standard that it was written for has the least to say about it.
  failures.sort((one, other) => one.stderr.length - other.stderr.length);
  throw failure(`${join(recipe.folder, source)} does not compile`, failures[0]);
}

/** With its own copy of the C++ library, what a `std::string` holds is on the probe's heap too. */
async function privateLibraryFlags(): Promise<string[]> {
  const { stdout } = await compiler(['-print-file-name=libstdc++.a']);
  return isAbsolute(stdout.trim()) ? ['-static-libstdc++'] : [];
}

/** Builds the entry and the bridge into a shared library, which lasts only while `use` runs. */
export function withLibrary<T>(
  recipe: Recipe,
  purpose: Purpose,
  use: (library: string, entryObjects: readonly string[]) => Promise<T>,
): Promise<T> {
  return inScratchFolder(async (scratch) => {
    const objects = recipe.sources.map((_, index) => join(scratch, `${index}.o`));
    for (const [index, source] of recipe.sources.entries()) {
      await compileSource(recipe, source, purpose, objects[index]);
    }
    const { files, wraps } = BRIDGES[purpose];
    const library = join(scratch, 'entry.so');
    const output = await compiler([
      ...['-shared', '-o', library, '-Wl,--no-undefined', ...wraps.map((name) => `-Wl,--wrap=${name}`)],
      // Its signal handlers and their stack must last as long as the process.
      '-Wl,-z,nodelete',
      ...['-Xlinker', `--version-script=${join(BRIDGE_FOLDER, 'exports.map')}`],
      ...(purpose === 'probe' ? await privateLibraryFlags() : []),
      // The bridge comes first, out of the way of an entry that writes past the end of its tables.
      ...(await Promise.all(files.map(bridgeObject))),
      ...objects,
    ]);
    if (output.ok) return use(library, objects);
    const advice = 'It must define all five callbacks of champsim_crc2.h, and its manifest must list any other sources';
    throw failure(`${join(recipe.folder, recipe.sources[0])} does not link. ${advice}`, output);
  });
}

/** The cache key of what a module of the harness makes of an entry. */
export function buildKey(recipe: Recipe, module: string): string[] {
  const code = digestCompiled(packagePath('dist/harness', `${module}.js`));
  return [module, code, recipe.digest, bridgeDigest(), findCompiler().identity];
}

/** The path of the library for runs. It is compiled only if the cache does not have it. */
export async function runLibrary(recipe: Recipe): Promise<string> {
  const build = (): Promise<string> => withLibrary(recipe, 'run', storeFile);
  return storedPath(await remembered(buildKey(recipe, 'loaders/cpp/compile'), build, isStored));
}
