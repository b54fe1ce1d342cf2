import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { allBuiltIns } from '../../loaders/built-in/registry.ts';
import { findCompiler } from '../../loaders/cpp/toolchain.ts';
import { policyFile } from '../../loaders/testing/scripts.ts';
import { cachecup, scratchFolder, withDefaults } from '../../testing/cli.ts';
import { requireOrSkip } from '../../testing/requirements.ts';
import { loopTrace, TINY_CACHES } from '../../workflows/screen/testing/workloads.ts';

const config = join(
  scratchFolder({ 'tiny.json': JSON.stringify({ extends: 'config1', ...TINY_CACHES }) }),
  'tiny.json',
);
const trace = loopTrace(384);
const screen = (...words) =>
  cachecup(['screen', ...withDefaults({ '-c': config, '--warmup': '1k', '--instructions': '4k' }, words)]);

function hasCompiler() {
  try {
    return Boolean(findCompiler());
  } catch {
    return false;
  }
}

it('prints a table, with means over several traces, and warns of a trace that wraps', async () => {
  const { code, stdout, stderr } = await screen('-p', 'lip', trace, loopTrace(100, 'fits.trace'));
  expect(code).toBe(0);
  expect(stdout).toMatch(/^loop +lru .* 0\.0% +0\.0% +verified +1\.0000$/m);
  expect(stdout).toMatch(/^fits +lip +0\.0% +0\.000 +0\.0% +- +verified +1\.0000$/m);
  expect(stdout).toMatch(/mean of 2 workloads.*\nbelady .* 100\.0% +over budget +1\.\d{4}\nlip .*\nlru /);
  expect(stderr).toContain('fits.trace is shorter than the run');
});

it('takes every built-in, and keeps names text in a CSV', async () => {
  const { code, stdout } = await screen('-p', 'all', '--csv', loopTrace(384, '=sum,1.trace'));
  const [header, ...rows] = stdout.trimEnd().split('\n');
  expect(code).toBe(0);
  expect(header).toBe(
    'config,workload,policy,demands,demand_misses,demand_mpki,mpki_reduction,gap_closed,storage_bits,verdict,estimated_speedup,estimated_ipc,estimated_weighted_speedup',
  );
  expect(rows).toHaveLength((await allBuiltIns()).length);
  expect(rows[0]).toMatch(/^tiny,"'=sum,1",lru,/);
});

it("keeps the others' rows when a policy fails, and its printing out of the JSON", async () => {
  const failing = policyFile({ build: `console.log('chatter');`, victim: 'if (access.set === 3) return 99' });
  const { code, stdout, stderr } = await screen('-p', failing, '-p', 'lip', '--json', trace);
  const { rows, failures } = JSON.parse(stdout);
  expect([code, rows.map(({ policy }) => policy)]).toEqual([1, ['lru', 'lip', 'belady']]);
  expect(failures).toEqual([{ policy: 'mine', workload: 'loop', cause: expect.stringContaining('chose way 99') }]);
  expect(stderr).toMatch(/chatter.*mine failed on loop: /s);
});

it('screens a C++ entry', async (context) => {
  requireOrSkip(context, hasCompiler(), 'a C++ compiler');
  const { code, stdout } = await screen('-p', packagePath('harness/loaders/cpp/fixtures/lru.cc'), '--json', trace);
  const [builtIn, entry] = JSON.parse(stdout).rows;
  expect(code).toBe(0);
  expect(entry).toMatchObject({ policy: expect.stringContaining('lru.cc'), demandMisses: builtIn.demandMisses });
});

it.each([
  [['-p', 'shp-pp'], 'Did you mean "ship-pp"'],
  [['-c', 'config3'], 'has 4 cores, but 1 trace was given'],
  [['--small-cache', '8x32'], 'is not SETSxWAYSxBYTES'],
  [['--small-cache', '3x8x32'], 'the sets must be a power of two'],
  [['--small-cache', '1x0x32'], 'the ways must be from 1'],
  [['--csv', '--json'], 'cannot be used with'],
])('refuses %j', async (words, message) => {
  expect(await screen(...words, trace)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

it('lists the pcs on which each policy loses most to Belady', async () => {
  const { rows, pcLosses } = JSON.parse((await screen('-p', 'lip', '--pcs', 9, '--json', trace)).stdout);
  const lru = pcLosses.filter(({ policy }) => policy === 'lru');
  const sum = (key) => lru.reduce((total, row) => total + row[key], 0);
  expect(lru.map(({ pc }) => pc).sort()).toEqual(['0x400000', '0x400004', '0x400008', '0x40000c', '0x400010']);
  expect([sum('misses'), sum('beladyMisses')]).toEqual([rows[0].demandMisses, rows[2].demandMisses]);
  expect(sum('share')).toBeCloseTo(1);
  const { stdout } = await screen('--pcs', 1, '--csv', trace);
  const lost = Math.max(...lru.map((row) => row.lost));
  expect(stdout).toMatch(new RegExp(`^config,.*,lost,share\ntiny,loop,lru,0,0x4000.*,${lost},0.\\d+\n$`));
});
