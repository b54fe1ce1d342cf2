import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { $ } from 'zx';
import { CLI } from '../testing/cli.ts';
import { packagePath } from './paths.ts';

const TRACE = packagePath('traces/corners/xSetA1.trace.xz');
const LIBRARY = JSON.stringify(pathToFileURL(packagePath('dist/harness/index.js')).href);
const LATE_COMPILES = [
  '--no-sparkplug',
  '--allow-natives-syntax',
  '--concurrent-recompilation-delay=100',
  '--concurrent-recompilation-queue-length=256',
  `--require=${packagePath('harness/base/fixtures/late-compile.cjs')}`,
];
/** Unguarded, about every other attempt hangs. */
const ATTEMPTS = 4;

const program = (expression) => [
  '--input-type=module',
  `--eval=import * as cachecup from ${LIBRARY}; await ${expression}; console.log('done');`,
];

it.each([
  ['the run command', [CLI, 'run', '--warmup', '1K', '--instructions', '5K', TRACE]],
  ['a program', program(`cachecup.run(${JSON.stringify({ traces: [TRACE], warmup: 1000, instructions: 5000 })})`)],
])('%s ends though V8 is still compiling', async (_, words) => {
  const node = $({ quiet: true, nothrow: true, timeout: '2m', timeoutSignal: 'SIGKILL' });
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const { exitCode, signal } = await node`${process.execPath} ${LATE_COMPILES} ${words}`;
    expect({ exitCode, signal }).toEqual({ exitCode: 0, signal: null });
  }
});
