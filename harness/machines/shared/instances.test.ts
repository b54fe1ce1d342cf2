import { expect, it } from 'vitest';
import { $ } from 'zx';
import { packagePath } from '../../base/paths.ts';
import { CLI } from '../../testing/cli.ts';
import { requireOrSkip } from '../../testing/requirements.ts';

const RUN = [
  process.execPath,
  CLI,
  'run',
  '--json',
  '--warmup',
  '0',
  '--instructions',
  '20k',
  packagePath('traces/matmul.trace.xz'),
];

it('explains a limit on address space, and gives the same result with the fix', async (context) => {
  requireOrSkip(context, process.platform === 'linux', 'Linux, which enforces `ulimit -v`');
  const shell = $({ nothrow: true, quiet: true });
  const refused = await shell`ulimit -v 8000000; ${RUN}`;
  expect(refused.exitCode).toBe(1);
  const [fix] = /NODE_OPTIONS=\S+/.exec(refused.stderr);
  const fixed = await shell`ulimit -v 8000000; env ${fix} ${RUN}`;
  expect(JSON.parse(fixed.stdout)).toEqual(JSON.parse((await shell`${RUN}`).stdout));
});
