import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { cachecup, scratchFolder, withDefaults } from '../../testing/cli.ts';

const TRACE = packagePath('traces/corners/xSetA1.trace.xz');
const run = (...words) =>
  cachecup(['run', ...withDefaults({ '--warmup': '1e3', '--instructions': '5K' }, words), TRACE]);
const script = (body) => {
  const source = `import { definePolicy } from 'cachecup';\nexport default definePolicy({ name: 'mine', build({ storage }) { ${body} } });`;
  return join(scratchFolder({ 'mine.ts': source }), 'mine.ts');
};

it('prints a table, and JSON on request', async () => {
  const { cores, verdict } = JSON.parse((await run('--json')).stdout);
  expect(verdict).toBe('verified');
  expect((await run()).stdout).toContain(String(cores[0].cycles));
});

it('gives counts for each interval, from a policy’s own process too, and warns of an LLC that never filled', async () => {
  const policy = script('return { victim: (access) => (access.type === 3 ? 0 : 16), update() {} };');
  const { stdout, stderr } = await run('--json', '--interval', '2k', '-p', policy);
  const { cores, intervals } = JSON.parse(stdout);
  const total = (read) => intervals.reduce((sum, row) => sum + read(row), 0);
  expect(intervals.map(({ instructions }) => Math.round(instructions / 100))).toEqual([20, 20, 10]);
  for (const read of [(row) => row.cycles, (row) => row.llc.load.misses, (row) => row.turnover.bypasses]) {
    expect(total(read)).toBe(read(cores[0]));
    expect(total(read)).toBeGreaterThan(0);
  }
  expect(intervals[2].start.cycle + intervals[2].cycles).toBe(cores[0].start.cycle + cores[0].cycles);
  expect(stderr).toContain('On config1 the LLC never filled with xSetA1 (under 1% full)');
  expect((await run('--csv', '--interval', '4k')).stdout).toMatch(
    /^core,interval,instructions,.*\n0,0,40.*\n0,1,.*\n$/,
  );
  expect(await run('--interval', '1')).toMatchObject({ code: 2, stderr: expect.stringContaining('Give 100 or more') });
});

it('takes its page layout from the seed', async () => {
  const cyclesWith = async (seed) => JSON.parse((await run('--json', '--seed', seed)).stdout).cores[0].cycles;
  const first = await cyclesWith(1);
  expect(await cyclesWith(1)).toBe(first);
  expect(await cyclesWith(2)).not.toBe(first);
});

it('warns once about a trace that wraps, and counts the wraps', async () => {
  const { stdout, stderr } = await run('--json', '--instructions', '90K');
  expect(stderr.match(/starts again/g)).toHaveLength(1);
  expect(JSON.parse(stdout).cores[0].wraps).toBe(2);
});

it('refuses a policy that is over budget unless allowed, and then marks it', async () => {
  const big = script("storage.table('big', { entries: 262145, bits: 1 }); return { victim: () => 0, update() {} };");
  expect(await run('-p', big)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('--allow-over-budget'),
  });
  expect((await run('-p', big, '--allow-over-budget')).stdout).toContain('over budget');
  expect(JSON.parse((await run('-p', big, '--allow-over-budget', '--json')).stdout).verdict).toBe('over budget');
});

it("keeps a policy's printing out of the JSON", async () => {
  const { stdout, stderr } = await run(
    '--json',
    '-p',
    script("console.log('hello'); return { victim: () => 0, update() {} };"),
  );
  expect(JSON.parse(stdout).policy).toBe('mine');
  expect(stderr).toContain('hello');
});

it.each([
  [['-c', 'config3'], /4 cores, but 1 trace/],
  [['--instructions', '0'], /--instructions/],
  [['--warmup', 'soon'], /--warmup/],
  [['--seed', '1e10'], /seed/],
  [['-p', 'srip'], /srrip/],
  [['--frobnicate'], /unknown option/],
])('exits 2 on %j', async (words, message) => {
  expect(await run(...words)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});
