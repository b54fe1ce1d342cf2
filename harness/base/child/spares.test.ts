import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, expect, it } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { SpareChildren } from './spares.ts';

const source = 'export const work = (code) => { eval(code); return process.pid; };';
const work = pathToFileURL(join(scratchFolder({ 'work.mjs': source }), 'work.mjs'));
const spares = new SpareChildren(2);
const pidOf = (kind, code = '', options = {}) => spares.call(kind, [work, 'work', code], options);
const isRunning = (pid) => {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
};

afterEach(() => spares.close());

it('uses a process again only for its own kind, keeps no more than it may, and ends them all', async () => {
  const pids = [await pidOf('a'), await pidOf('b'), await pidOf('c')];
  expect(new Set(pids).size).toBe(3);
  expect(await pidOf('a', `// ${'long '.repeat(100_000)}`)).toBe(pids[0]);
  expect(pids.map(isRunning)).toEqual([true, true, false]);
  await spares.close();
  expect(pids.filter(isRunning)).toEqual([]);
});

it.for([
  ['throws', 'throw new Error("no luck")', {}, 'no luck'],
  ['exits', 'process.exit(3)', {}, 'exit'],
  ['takes too long', 'for (;;);', { timeoutSeconds: 0.2 }, 'timed out'],
])('replaces a process whose second job %s', async ([, code, options, cause]) => {
  const first = await pidOf('a');
  await expect(pidOf('a', code, options)).rejects.toThrow(cause);
  expect(isRunning(first)).toBe(false);
  expect(await pidOf('a')).not.toBe(first);
});

it('does not blame a job for a process that was killed while it waited', async () => {
  const first = await pidOf('a');
  process.kill(first, 'SIGKILL');
  await expect.poll(() => isRunning(first), { timeout: 30_000 }).toBe(false);
  expect(await pidOf('a')).not.toBe(first);
});
