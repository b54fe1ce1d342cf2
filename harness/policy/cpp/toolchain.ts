import { realpathSync, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { InputError } from '../../errors.ts';

export interface Compiler {
  /** The program, and any words that `CXX` has after it. */
  readonly command: readonly string[];
  /** Changes when the compiler does. Finding it starts no process. */
  readonly identity: string;
}

export interface ToolOutput {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export function findProgram(name: string): string | undefined {
  const folders = name.includes('/') ? ['.'] : (process.env.PATH ?? '').split(delimiter);
  const isFile = (path: string): boolean => {
    try {
      return statSync(path).isFile();
    } catch {
      return false;
    }
  };
  return folders.map((folder) => resolve(folder, name)).find(isFile);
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

/** Runs a compiler or one of binutils, in English so that its output can be read. */
export async function runTool(words: readonly string[], cwd?: string, input = ''): Promise<ToolOutput> {
  const { $ } = await import('zx/core');
  const env = { ...process.env, LC_ALL: 'C' };
  const { ok, stdout, stderr } = await $({ cwd, env, input, nothrow: true, quiet: true })`${words}`;
  return { ok, stdout, stderr };
}
