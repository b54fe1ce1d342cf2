import { accessSync, closeSync, constants, openSync, readSync, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { fileError } from '../../base/input/file-error.ts';

/** A program to record, and how it is run. */
export interface Program {
  /** The program and its arguments. No shell reads them. */
  readonly command: readonly string[];
  readonly cwd?: string;
  /** Its whole environment. By default ours, less what changes from one call to the next. */
  readonly env?: Readonly<Record<string, string>>;
  /** A file for its standard input; null for none. By default it reads ours. */
  readonly input?: string | null;
  /** Where what it prints goes: to our stdout and stderr (the default), all to our stderr, or nowhere. */
  readonly prints?: 'inherit' | 'stderr' | 'ignore';
  /** Lets it start threads, and records the main one alone. */
  readonly mainThread?: boolean;
}

/** The environment lies on a program's stack, so these would move its addresses from one call to the next. */
const UNSTEADY = /^(_|OLDPWD|SHLVL|CACHECUP_.*)$/;

export function inheritedEnvironment(): Record<string, string> {
  const entries = Object.entries(process.env as Record<string, string>);
  return Object.fromEntries(entries.filter(([name]) => !UNSTEADY.test(name)));
}

/** In one order, and without what would send Valgrind to the network for symbols. */
export function environmentOf({ env = inheritedEnvironment() }: Program): Record<string, string> {
  const names = Object.keys(env).filter((name) => name !== 'DEBUGINFOD_URLS');
  return Object.fromEntries(names.sort().map((name) => [name, env[name]]));
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function headOf(path: string): Buffer {
  const head = Buffer.alloc(20);
  try {
    const file = openSync(path, 'r');
    try {
      readSync(file, head);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError(path, 'program', error);
  }
  return head;
}

const ELF_MAGIC = 0x7f454c46;
const ELF_X86_64 = 62;

/** Refuses what Valgrind could not start. */
export function checkProgram(program: Program): void {
  const { command, cwd = '.' } = program;
  const [name] = command;
  if (!name) throw new InputError('there is no program to record. Give it after --, as in: -- ./program input');
  const isPath = name.includes('/');
  const folders = isPath ? ['.'] : (environmentOf(program).PATH ?? '').split(delimiter).filter(Boolean);
  const path = folders.map((folder) => resolve(cwd, folder, name)).find(isExecutable);
  if (!path && !isPath) {
    const hint = isExecutable(resolve(cwd, name)) ? `Write ./${name} for the one here.` : 'Give its path.';
    throw new InputError(`${name}: there is no such program on the PATH. ${hint}`);
  }
  const head = headOf(path ?? resolve(cwd, name));
  if (!path) throw new InputError(`${name}: this file is not executable. Run chmod +x on it.`);
  if (head.readUInt32BE(0) === ELF_MAGIC && (head[4] !== 2 || head.readUInt16LE(18) !== ELF_X86_64)) {
    throw new InputError(
      `${name}: this is not an x86-64 program, and only those can be recorded. Build it for x86-64.`,
    );
  }
}
