import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { packagePath } from '../base/paths.ts';

export const CLI = packagePath('dist/harness/cli/main.js');

export interface Outcome {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs the built command as a user would. */
export async function cachecup(
  words: readonly (string | number)[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Promise<Outcome> {
  const child = spawn(process.execPath, [CLI, ...words.map(String)], {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  const [stdout, stderr, code] = await Promise.all([text(child.stdout), text(child.stderr), exited]);
  return { code, stdout, stderr };
}

/** A new folder that holds these files. It is removed when the tests end. */
export function scratchFolder(files: Readonly<Record<string, string | Uint8Array>> = {}): string {
  const folder = mkdtempSync(join(process.env.CACHECUP_TEST_SCRATCH ?? tmpdir(), 'scratch-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The words, after those of these flags that they lack: a flag may not be given twice. */
export function withDefaults(
  defaults: Readonly<Record<string, string | number>>,
  words: readonly (string | number)[],
): (string | number)[] {
  const missing = Object.entries(defaults).filter(([flag]) => !words.includes(flag));
  return [...missing.flat(), ...words];
}
