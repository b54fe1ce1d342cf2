import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { cachePath } from '../../base/paths.ts';
import { policyFile } from '../../loaders/testing/scripts.ts';
import { scratchFolder } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';
import { run } from '../run.ts';
import { screen } from './screen.ts';
import { loopTrace, tinyConfig } from './testing/workloads.ts';

const workload = { config: tinyConfig(), traces: [loopTrace(384)], warmup: 1000, instructions: 4000 };
const missesOf = ({ cores }) => cores.reduce((sum, { llc }) => sum + llc.load.misses + llc.rfo.misses, 0);
const rowOf = (report, policy) => report.rows.find((row) => row.policy === policy);

beforeEach(() => vi.stubEnv('CACHECUP_CACHE', scratchFolder()));
afterEach(() => vi.unstubAllEnvs());

it.each([
  ['one core', workload],
  [
    'a mix',
    { ...workload, config: tinyConfig('config3'), traces: [384, 40, 384, 200].map((lines) => loopTrace(lines)) },
  ],
])("gives LRU the timed run's misses on %s", async (_, options) => {
  const [screened, timed] = [await screen(options), await run(options)];
  const instructions = timed.cores.reduce((sum, core) => sum + core.instructions, 0);
  expect(missesOf(timed)).toBeGreaterThan(3000);
  expect(screened.rows[0]).toMatchObject({
    demandMisses: missesOf(timed),
    demandMpki: (1000 * missesOf(timed)) / instructions,
  });
});

it('scores each policy once, between LRU and Belady', async () => {
  const { rows, means } = await screen({
    ...workload,
    policies: ['belady', 'lip', 'lru', 'popt:victimEntries=1..2', 'lip'],
  });
  const [lru, lip, , , belady] = rows;
  expect(rows.map(({ policy }) => policy)).toEqual([
    'lru',
    'lip',
    'popt:victimEntries=1',
    'popt:victimEntries=2',
    'belady',
  ]);
  expect([lru.gapClosed, lru.mpkiReduction, belady.gapClosed, belady.bits]).toEqual([0, 0, 1, null]);
  expect(lip.mpkiReduction).toBeGreaterThan(0.3);
  expect(lip.mpkiReduction).toBeCloseTo(1 - lip.demandMisses / lru.demandMisses);
  expect(lip.gapClosed).toBeCloseTo((lru.demandMisses - lip.demandMisses) / (lru.demandMisses - belady.demandMisses));
  expect(means[1].gapClosed).toBe(lip.gapClosed);
});

it('shows a policy the clock, and history only if it asks', async () => {
  const build = `const seen = { cycle: statistics.counter('cycle'), pattern: statistics.counter('pattern') };`;
  const update = 'seen.cycle.add(clock.cycle() + clock.instructions(0)); seen.pattern.add(access.memoryPattern)';
  const policies = ['', "needs: ['instruction stream'],"].map((definition) =>
    policyFile({ definition, build, update }),
  );
  const [, plain, asking] = (await screen({ ...workload, policies })).rows;
  expect(plain.statistics.pattern).toBe(0);
  expect(asking.statistics.pattern).toBeGreaterThan(0);
  expect(plain.statistics.cycle).toBeGreaterThan(4000 * 2000);
});

describe('an LLC stream', () => {
  async function screenAndTell(options = {}) {
    const steps = [];
    const { rows } = await screen({ ...workload, ...options, onProgress: (step) => steps.push(step) });
    return { rows, isCaptured: steps.includes('recording') };
  }
  const stored = () => globSync('*', { cwd: cachePath('recordings'), absolute: true, ignore: '*.room' });
  const forgetResults = () => rmSync(cachePath('results'), { recursive: true });

  it('is reused, but not for other lengths, seeds, caches or content', async () => {
    const first = await screenAndTell();
    forgetResults();
    expect([first.isCaptured, await screenAndTell()]).toEqual([true, { ...first, isCaptured: false }]);
    const changes = [{ warmup: 999 }, { instructions: 10 }, { seed: 1 }, { config: tinyConfig('config2') }];
    for (const change of [...changes, { traces: [loopTrace(385)] }]) {
      expect((await screenAndTell(change)).isCaptured).toBe(true);
    }
  });

  it('is made again when damaged', async () => {
    const first = await screenAndTell();
    const [path] = stored();
    const sound = readFileSync(path);
    const flipped = (at) => sound.map((byte, index) => (index === at ? byte ^ 1 : byte));
    for (const damaged of [flipped(5000), flipped(sound.length - 12), sound.subarray(0, 9000), '']) {
      writeFileSync(path, damaged);
      forgetResults();
      expect((await screenAndTell()).rows).toEqual(first.rows);
      expect(readFileSync(path).equals(sound)).toBe(true);
    }
  });

  it('gives the same rows when the cache is off or cannot be written', async () => {
    const first = await screenAndTell();
    forgetResults();
    vi.stubEnv('CACHECUP_CACHE_LIMIT', '0');
    expect(await screenAndTell()).toEqual(first);
    vi.stubEnv('CACHECUP_CACHE_LIMIT', '');
    vi.stubEnv('CACHECUP_CACHE', join(scratchFolder({ file: '' }), 'file'));
    expect(await screenAndTell()).toEqual(first);
  });
});

describe('a small cache', () => {
  const smallCache = { sets: 1, ways: 8, lineBytes: 32 };
  const traceOf = (records, format) => join(scratchFolder({ 'a.trace': encodeRecords(records, format) }), 'a.trace');

  it('sees every operand, and all 64 bits and the ASID of its address', async () => {
    const records = [
      { pc: 4, loads: [0, 0x1000, 0x101f, 0x1020], stores: [0, 0, 0, 0x1000] },
      { pc: 8, loads: [(1n << 63n) + 0x1000n] },
      { pc: 12, stores: [0x1000], dataAsid: 1 },
    ];
    const options = { traces: [traceOf(records, 'cloudsuite')], format: 'cloudsuite', smallCache, instructions: 3 };
    expect((await screen({ ...options, warmup: 0 })).rows[0]).toMatchObject({ demands: 6, demandMisses: 4 });
    expect((await screen({ ...options, warmup: 1 })).rows[0]).toMatchObject({ demands: 6, demandMisses: 2 });
  });

  it("lets POPT tell a line's last byte from the others", async () => {
    // One stream is read byte by byte, between the loads of a loop over 7 lines that LRU loses at each new line.
    const records = Array.from({ length: 4096 }, (_, step) => [
      { pc: 0x100, loads: [0x100000 + 8 * step] },
      { pc: 0x200, loads: [0x2000 + 32 * (step % 7)] },
    ]).flat();
    const options = { traces: [traceOf(records)], policies: ['popt'], smallCache, warmup: 1000, instructions: 7000 };
    const report = await screen(options);
    expect(rowOf(report, 'popt')).toMatchObject({ gapClosed: 1, bits: 1856 * 8 });
  });
});

describe('a timed run', () => {
  it('under Belady comes close to the bound', async () => {
    const bound = rowOf(await screen(workload), 'belady').demandMisses;
    const misses = missesOf(await run({ ...workload, policy: 'belady', allowOverBudget: true }));
    expect(Math.abs(misses / bound - 1)).toBeLessThan(0.03);
  });

  it('profiles the training trace, or else its own, as screening does', async () => {
    const policy = policyFile({
      definition: `needs: ['profile pass'],
        profile(training) { const lines = new Set(); training.forEach(({ line }) => lines.add(line)); return lines.size; },`,
      build: `statistics.counter('lines').add(context.profile ?? 0);`,
    });
    const training = [loopTrace(100)];
    // The instructions take one more line.
    expect((await run({ ...workload, policy })).statistics).toEqual({ lines: 385 });
    expect((await run({ ...workload, policy, training })).statistics).toEqual({ lines: 101 });
    expect((await screen({ ...workload, policies: [policy], training })).rows[1].statistics).toEqual({ lines: 101 });
  });

  it('serves hits from a side buffer', async () => {
    const { statistics, cores } = await run({ ...workload, policy: 'lrf-dyn', allowOverBudget: true });
    expect(statistics['buffer hits']).toBeGreaterThan(500);
    expect(cores[0].llc.load.hits).toBeGreaterThan(500);
  });

  it('has the stream prefetcher only with a policy that needs it', async () => {
    const [plain, deaf, hinted] = await Promise.all(
      ['lru', 'prepromo-lru:hints=false', 'prepromo-lru'].map((policy) => run({ ...workload, policy })),
    );
    expect(plain.cores[0].llc.prefetch.misses).toBe(0);
    expect(deaf.cores[0].llc.prefetch.misses).toBeGreaterThan(500);
    expect([deaf, hinted].map(({ statistics }) => statistics['hints followed'] > 0)).toEqual([false, true]);
  });
});
