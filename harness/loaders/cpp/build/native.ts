import { readdirSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { hashOfFile, isStored, remembered, storedPath, storeFile } from '../../../base/built-files.ts';
import { shortHashOf } from '../../../base/hash.ts';
import { packagePath } from '../../../base/paths.ts';
import { inScratchFolder } from '../../../base/programs.ts';
import { failure } from './diagnose.ts';
import { runCompiler } from './flags.ts';
import { findHost } from './host.ts';

/** A library for runs, or a probe: one whose every variable is kept, described and watched. */
export type Purpose = 'run' | 'probe';

/** One of our own sources. */
export interface NativeFile {
  /** Relative to `include/`. */
  readonly path: string;
  readonly flags?: readonly string[];
}

const FOLDER = packagePath('include');

const HEAP_FUNCTIONS = ['malloc', 'calloc', 'realloc', 'free'];
const ALIGNED_HEAP_FUNCTIONS = ['memalign', 'aligned_alloc', 'posix_memalign', 'mmap', 'munmap'];
const FILE_FUNCTIONS = ['fopen', 'freopen', 'open', 'openat', 'creat'].flatMap((name) => [name, `${name}64`]);
/** The C++ library's clocks and its source of entropy, for which clock.cc stands in. */
const CLOCK_FUNCTIONS = [
  '_ZNSt6chrono3_V212system_clock3nowEv',
  '_ZNSt6chrono3_V212steady_clock3nowEv',
  '_ZNSt13random_device9_M_getvalEv',
  '_ZNSt3__16chrono12system_clock3nowEv',
  '_ZNSt3__16chrono12steady_clock3nowEv',
  '_ZNSt3__113random_deviceclEv',
];
const BRIDGE_FILES = ['bridge.cc', 'crash.cc', 'random.cc', 'clock.cc', 'new.cc', 'marks.cc', 'survey.cc', 'replay.cc'];
const WRAPS = [...CLOCK_FUNCTIONS, ...HEAP_FUNCTIONS, ...FILE_FUNCTIONS];
const BRIDGES = {
  run: { files: [...BRIDGE_FILES, 'zeroed-heap.cc'], wraps: WRAPS },
  probe: { files: [...BRIDGE_FILES, 'probe.cc'], wraps: [...WRAPS, ...ALIGNED_HEAP_FUNCTIONS] },
};

let digest: string | undefined;

/** Of the text of the bridge, the adapters and the headers, for what is compiled with them. */
export function nativeDigest(): string {
  const files = (): string[] => readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).sort();
  digest ??= shortHashOf(
    files()
      .map((name) => hashOfFile(join(FOLDER, name)))
      .join(),
  );
  return digest;
}

/** The path of its object file, which is compiled only if the cache does not have it. */
export async function nativeObject({ path, flags = [] }: NativeFile): Promise<string> {
  const build = async (scratch: string): Promise<string> => {
    const object = join(scratch, 'native.o');
    const output = await runCompiler(['-std=gnu++11', '-O2', '-fPIC', ...flags, '-c', path, '-o', object], FOLDER);
    if (!output.ok) throw failure("the C++ compiler cannot build cachecup's bridge", output);
    return storeFile(object);
  };
  const key = ['native', (await findHost()).fingerprint, nativeDigest(), path, flags];
  return storedPath(await remembered(key, () => inScratchFolder(build), isStored));
}

/**
 * A library with its own copy of the C++ library also loads where the system's is older than the compiler's, as on a
 * cluster's nodes. And in a probe, what a `std::string` holds is then on the watched heap too.
 */
async function privateLibraryFlags(): Promise<string[]> {
  const { stdout } = await runCompiler(['-print-file-name=libstdc++.a']);
  return isAbsolute(stdout.trim()) ? ['-static-libstdc++'] : [];
}

/** What makes a policy's object files, which follow, into a library. */
export async function linkFlags(purpose: Purpose, adapter: NativeFile): Promise<string[]> {
  const { files, wraps } = BRIDGES[purpose];
  return [
    ...['-shared', '-Wl,--no-undefined', ...wraps.map((name) => `-Wl,--wrap=${name}`)],
    // Its signal handlers and their stack must last as long as the process.
    '-Wl,-z,nodelete',
    ...['-Xlinker', `--version-script=${join(FOLDER, 'bridge', 'exports.map')}`],
    ...(await privateLibraryFlags()),
    // The bridge comes first, out of the way of a policy that writes past the end of its tables.
    ...(await Promise.all([...files.map((file) => ({ path: `bridge/${file}` })), adapter].map(nativeObject))),
  ];
}
