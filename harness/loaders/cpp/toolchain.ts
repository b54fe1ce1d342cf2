import { realpathSync, statSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { findProgram } from '../../base/programs.ts';

export interface Compiler {
  /** The program, and any words that `CXX` has after it. */
  readonly command: readonly string[];
  /** Changes when the compiler does. Finding it starts no process. */
  readonly identity: string;
}

export function findCompiler(): Compiler {
  if (process.platform !== 'linux') throw new InputError('C++ entries need Linux. Use a container or WSL.');
  const setting = process.env.CXX?.trim();
  const [name = '', ...flags] = setting ? setting.split(/\s+/) : ['g++', 'c++'].filter(findProgram).slice(0, 1);
  const path = findProgram(name);
  if (!path) {
    throw new InputError(`C++ entries need a compiler, and "${name || 'g++'}" was not found. Install g++ or set CXX.`);
  }
  const { size, mtimeMs } = statSync(path);
  return { command: [path, ...flags], identity: [realpathSync(path), size, mtimeMs, ...flags].join(' ') };
}
