import { realpathSync, statSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { findProgram } from '../../base/programs.ts';

export interface Compiler {
  /** The program, and the words that `CXX` has after it, less those that are ours to decide. */
  readonly command: readonly string[];
  /** Changes when the compiler does. Finding it starts no process. */
  readonly identity: string;
}

/** Flags that a build sets for itself, whatever `CXX` says. */
const OURS_TO_DECIDE =
  /^-(O\w*|g(gdb|dwarf)?-?\d?|m64|fPIC|fdiagnostics-.*|w|W(?![alp],).*|pipe|(std|march|mtune|mfpmath|ffp-contract)=.*|f(no-)?((un)?signed-(char|bitfields)|fast-math|short-enums))$/;

function fingerprint(path: string): string {
  const { size, mtimeMs } = statSync(path);
  return [realpathSync(path), size, mtimeMs].join(' ');
}

export function findCompiler(): Compiler {
  if (process.platform !== 'linux') throw new InputError('C++ entries need Linux. Use a container or WSL.');
  const setting = process.env.CXX?.trim();
  const [name = '', ...words] = setting ? setting.split(/\s+/) : ['g++', 'c++'].filter(findProgram).slice(0, 1);
  const path = findProgram(name);
  if (!path) {
    throw new InputError(`C++ entries need a compiler, and "${name || 'g++'}" was not found. Install g++ or set CXX.`);
  }
  const kept = words.filter((word) => !OURS_TO_DECIDE.test(word));
  // In `ccache g++`, the second word is the compiler.
  const programs = [path, ...kept.slice(0, 1).flatMap((word) => findProgram(word) ?? [])];
  return { command: [path, ...kept], identity: [process.arch, ...programs.map(fingerprint), ...kept].join(' ') };
}
