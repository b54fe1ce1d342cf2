import { statSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';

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

/** Runs a compiler or one of binutils, in English so that its output can be read. */
export async function runTool(words: readonly string[], cwd?: string, input = ''): Promise<ToolOutput> {
  const { $ } = await import('zx/core');
  const env = { ...process.env, LC_ALL: 'C' };
  const { ok, stdout, stderr } = await $({ cwd, env, input, nothrow: true, quiet: true })`${words}`;
  return { ok, stdout, stderr };
}

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'cachecup-build-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
