import { chmodSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { hashOfFile, isStored, remembered, storedPath, storeFile } from '../../base/built-files.ts';
import { InputError, RunError } from '../../base/errors.ts';
import { packagePath } from '../../base/paths.ts';
import { findProgram, inScratchFolder, runTool } from '../../base/programs.ts';
import { findValgrind, type Valgrind } from './valgrind.ts';

export interface Tool {
  /** Valgrind's core linked with our tool: an executable. */
  readonly path: string;
  readonly valgrind: Valgrind;
}

const SOURCE_FOLDER = packagePath('include', 'recorder');

/** As Valgrind builds its own tools: with no C library, at an address that programs do not use. */
const COMPILE_FLAGS = [
  ...['-O2', '-std=gnu11', '-fno-pie', '-fno-stack-protector', '-fno-builtin', '-fno-strict-aliasing'],
  ...['-U_FORTIFY_SOURCE', '-DVGA_amd64=1', '-DVGO_linux=1', '-DVGP_amd64_linux=1', '-DVGPV_amd64_linux_vanilla=1'],
];
const LINK_FLAGS = ['-static', '-no-pie', '-nodefaultlibs', '-nostartfiles', '-s', '-Wl,-u,_start,--build-id=none'];
const LOAD_ADDRESS = '0x58000000';

function findCompiler(): string[] {
  const setting = process.env.CC?.trim();
  const [name = 'gcc', ...flags] = setting ? setting.split(/\s+/) : ['gcc', 'cc'].filter(findProgram).slice(0, 1);
  const path = findProgram(name);
  if (path) return [path, ...flags];
  throw new InputError(`recording needs a C compiler, and "${name}" was not found. Install gcc or set CC.`);
}

async function build(valgrind: Valgrind, sources: readonly string[], scratch: string): Promise<string> {
  const executable = join(scratch, 'recorder');
  const { ok, stderr } = await runTool([
    ...findCompiler(),
    ...[...COMPILE_FLAGS, `-I${valgrind.headers}`, ...sources.filter((path) => path.endsWith('.c'))],
    ...[...LINK_FLAGS, `-Wl,-Ttext-segment=${LOAD_ADDRESS}`, '-o', executable],
    ...['-Wl,--start-group', ...valgrind.libraries, '-lgcc', '-Wl,--end-group'],
  ]);
  if (ok) return storeFile(executable);
  const cause = stderr.trim().split('\n').slice(0, 8).join('\n  ');
  throw new RunError(
    `the recorder does not build against ${valgrind.launcher}. It needs Valgrind 3.16 or later:\n  ${cause}`,
  );
}

/** The tool is compiled only if the cache does not have it. */
export async function findTool(): Promise<Tool> {
  const valgrind = findValgrind();
  const sources = readdirSync(SOURCE_FOLDER)
    .sort()
    .map((name) => join(SOURCE_FOLDER, name));
  const key = [
    'recorder',
    [COMPILE_FLAGS, LINK_FLAGS, LOAD_ADDRESS],
    sources.map(hashOfFile),
    valgrind.libraries.map((path) => [path, statSync(path).size, statSync(path).mtimeMs]),
  ];
  const compile = (): Promise<string> => inScratchFolder((scratch) => build(valgrind, sources, scratch));
  const path = storedPath(await remembered(key, compile, isStored));
  if ((statSync(path).mode & 0o100) === 0) chmodSync(path, 0o755);
  return { path, valgrind };
}
