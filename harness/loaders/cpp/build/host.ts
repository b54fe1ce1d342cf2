import { InputError } from '../../../base/errors.ts';
import { digestOf } from '../../../base/hash.ts';
import { findCompiler } from '../toolchain.ts';
import { runCompiler } from './flags.ts';

/** What the compiler says of itself, with the pinned flags. */
export interface Host {
  /** As a result manifest records it: `GCC 12.2.0, libstdc++ 12, x64`. */
  readonly description: string;
  /** GCC, libstdc++ and the GNU C library on x86-64, with no flags of the user's: what the kit was built with. */
  readonly isOrdinary: boolean;
  /** Its `uniform_int_distribution`, and so `shuffle` and `sample`, draw other numbers than today's. */
  readonly hasOldLibrary: boolean;
  /** Changes with the compiler, also behind a wrapper that stays the same. */
  readonly fingerprint: string;
}

type Macros = ReadonlyMap<string, string>;

const FIRST_RELEASE_OF_TODAYS_DRAWS = 11;
/** Library features whose results the standard leaves open. */
const LEFT_TO_THE_LIBRARY = /\b(\w+_distribution|shuffle|std::sample|unordered_(multi)?(map|set))\b/;
const OTHER_COMPILERS = ['__clang__', '__INTEL_COMPILER', '__NVCOMPILER'];
/** Each shows that a wrapper has overruled a pinned flag, or added one that matters. */
const TELLTALES = ['__CHAR_UNSIGNED__', '__FAST_MATH__', '__FMA__', '__LZCNT__', '__BMI__', '__ILP32__', '__i386__'];
const PLAIN_MACROS = ['linux', 'unix', 'i386', 'NULL', 'offsetof'];

function libraryOf(macros: Macros): string {
  if (macros.has('_LIBCPP_VERSION')) return `libc++ ${macros.get('_LIBCPP_VERSION')}`;
  return `libstdc++ ${macros.get('_GLIBCXX_RELEASE') ?? macros.get('__GLIBCXX__')}`;
}

export function hostOf(
  macros: Macros,
  words: readonly string[],
  arch: string = process.arch,
): Omit<Host, 'fingerprint'> {
  const version = macros.get('__VERSION__')?.replaceAll('"', '') ?? 'of an unknown version';
  const isGcc = !OTHER_COMPILERS.some((name) => macros.has(name));
  const firstFlag = words.findIndex((word) => word.startsWith('-'));
  const defined = [...macros].filter(([name]) => !name.startsWith('_') && !PLAIN_MACROS.includes(name));
  const oddities = [
    ...(macros.has('__GLIBC__') ? [] : ['not the GNU C library']),
    ...(firstFlag < 0 ? [] : [words.slice(firstFlag).join(' ')]),
    ...TELLTALES.filter((name) => macros.has(name)),
    ...defined.map(([name, value]) => `${name}=${value}`).sort(),
  ];
  return {
    description: [isGcc ? `GCC ${version}` : version, libraryOf(macros), arch, ...oddities].join(', '),
    isOrdinary: isGcc && macros.has('__GLIBCXX__') && arch === 'x64' && oddities.length === 0,
    hasOldLibrary: Number(macros.get('_GLIBCXX_RELEASE') ?? 0) < FIRST_RELEASE_OF_TODAYS_DRAWS,
  };
}

async function askCompiler(): Promise<Host> {
  const { command, identity } = findCompiler();
  const { ok, stdout, stderr } = await runCompiler(
    ['-std=gnu++11', '-dM', '-E', '-x', 'c++', '-'],
    undefined,
    '#include <cstddef>\n',
  );
  if (!ok) {
    const cause = stderr.trim().split('\n')[0];
    throw new InputError(`${command.join(' ')} does not work as a C++11 compiler: ${cause}. Install g++ or set CXX.`);
  }
  const macros = new Map([...stdout.matchAll(/^#define (\w+)\S* ?(.*)$/gm)].map(([, name, value]) => [name, value]));
  return { ...hostOf(macros, command.slice(1)), fingerprint: digestOf([identity, [...macros].sort()]) };
}

const hosts = new Map<string, Promise<Host>>();

/** Each process asks anew, since what a wrapper runs may depend on the environment. */
export function findHost(): Promise<Host> {
  const { identity } = findCompiler();
  const host = hosts.get(identity) ?? askCompiler();
  hosts.set(identity, host);
  return host;
}

/** What a policy's key must say of the host: nothing, if the policy decides there as on any ordinary one. */
export function keyOfHost(host: Omit<Host, 'fingerprint'>, code: string): string[] {
  const canDiffer = !host.isOrdinary || (host.hasOldLibrary && LEFT_TO_THE_LIBRARY.test(code));
  return canDiffer ? [host.description] : [];
}
