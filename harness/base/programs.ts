import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { isFile } from './file-kinds.ts';

export interface ToolOutput {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export function findProgram(name: string): string | undefined {
  const folders = name.includes('/') ? ['.'] : (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => resolve(folder, name)).find(isFile);
}

/** Runs a compiler or one of binutils, in English so that its output can be read. It needs no shell. */
export function runTool([program, ...words]: readonly string[], cwd?: string, input = ''): Promise<ToolOutput> {
  const options = { cwd, env: { ...process.env, LC_ALL: 'C' }, maxBuffer: Infinity };
  return new Promise((resolve) => {
    const child = execFile(program, words, options, (error, stdout, stderr) => {
      const cause = error?.signal ? `it was stopped (${error.signal})` : typeof error?.code === 'string' && error.code;
      resolve({ ok: !error, stdout, stderr: cause ? `${stderr}error: cannot run ${program}: ${cause}\n` : stderr });
    });
    child.stdin?.on('error', () => {}).end(input);
  });
}

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'cachecup-build-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
