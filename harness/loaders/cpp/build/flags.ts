import { remembered } from '../../../base/built-files.ts';
import { runTool, type ToolOutput } from '../../../base/programs.ts';
import { findCompiler } from '../toolchain.ts';

/** What the kit's compiler did on x86-64 without being asked, and another may not. */
const PINNED_FLAGS = [
  '-fsigned-char',
  '-fsigned-bitfields',
  '-fno-short-enums',
  '-fno-fast-math',
  '-ffp-contract=off',
  '-march=x86-64',
  '-mfpmath=sse',
];

/** The kit did not optimise, and entries lean on that. */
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
];

/** Those of the flags that this compiler knows. */
function knownOf(flags: readonly string[]): Promise<string[]> {
  const { command, identity } = findCompiler();
  const knows = async (...some: string[]): Promise<boolean> =>
    (await runTool([...command, ...some, '-Werror', '-fsyntax-only', '-x', 'c++', '/dev/null'])).ok;
  return remembered(['flags', identity, flags], async () => {
    if (await knows(...flags)) return [...flags];
    const known: string[] = [];
    for (const flag of flags) if (await knows(flag)) known.push(flag);
    return known;
  });
}

export function forgivingFlags(): Promise<string[]> {
  return knownOf(FORGIVING_FLAGS);
}

/** Runs the compiler, with the pinned flags. */
export async function runCompiler(flags: readonly string[], cwd?: string, input?: string): Promise<ToolOutput> {
  return runTool([...findCompiler().command, ...(await knownOf(PINNED_FLAGS)), ...flags], cwd, input);
}
