import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { which } from 'zx';
import { seededRandom } from '../../policy/random.ts';
import { Study } from '../../study/testing/study.ts';
import { cachecup, scratchFolder, withDefaults } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';
import { requireOrSkip } from '../../testing/requirements.ts';
import { runContest } from '../../workflows/contest/contest.ts';

const LENGTHS = { warmup: 500, instructions: 3000 };
const SHORT = { '--warmup': LENGTHS.warmup, '--instructions': LENGTHS.instructions, '--mixes': 1 };

/** Loads that crowd a few sets of the L1 and L2, so that the LLC sees reuse within a short run. */
function traceOf(seed, format = 'standard') {
  const random = seededRandom(seed);
  const load = (_, n) => ({ pc: 0x400000 + 4 * (n % 16), loads: [2 ** 30 + 4096 * random.below(400)] });
  return encodeRecords(Array.from({ length: 6000 }, load), format);
}

const policy = (name, { setup = '', victim = '0' } = {}) => `
  import { definePolicy } from 'cachecup';
  export default definePolicy({
    name: '${name}',
    build({ sets, ways, cores, storage, clock }) { ${setup}; return { victim: (access) => ${victim}, update() {} }; },
  });`;

const FILES = {
  'traces/a.trace': traceOf(1),
  'first-way.ts': policy('first-way'),
  'fat.ts': policy('fat', { setup: `storage.table('t', { entries: sets * cores * 4, bits: 16 })` }),
  'sly.ts': policy('sly', { setup: 'let turn = 0', victim: 'turn++ % ways' }),
};

async function contest(words, files = {}) {
  const cwd = scratchFolder({ ...FILES, ...files });
  const outcome = await cachecup(['contest', '--traces', 'traces', '--out', 'out', ...withDefaults(SHORT, words)], {
    cwd,
  });
  const csv = (name) =>
    readFileSync(join(cwd, 'out', name), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
  return { ...outcome, cwd, csv };
}

const brief = ({ leaderboard }) => leaderboard.map(({ rank, policy, role, verdict }) => [rank, policy, role, verdict]);

describe('cachecup contest', () => {
  it('ranks entries and rivals by the mean of the four tracks, even on one trace', async () => {
    const { code, stdout, stderr, cwd, csv } = await contest(['first-way.ts', '--rival', 'srrip', '--json']);
    expect(code, stderr).toBe(0);
    const { leaderboard } = JSON.parse(stdout);
    const roles = Object.fromEntries(leaderboard.map(({ policy, role }) => [policy, role]));
    expect(roles).toEqual({ 'first-way': 'entry', srrip: 'rival', lru: 'baseline' });
    const last = leaderboard[2];
    expect(last).toMatchObject({ rank: 3, policy: 'first-way', verdict: 'verified' });
    expect(last.score).toBeLessThan(0.99);

    const [header, ...summary] = csv('summary.csv');
    const meanColumn = header.findIndex((name) => name.includes('geomean'));
    const means = summary.filter((row) => row[1] === 'first-way').map((row) => row[meanColumn]);
    expect(last.score).toBeCloseTo(means.reduce((product, mean) => product * mean, 1) ** 0.25, 5);
    expect(csv('leaderboard.csv')[3]).toEqual([
      '3',
      'first-way',
      'entry',
      'verified',
      ...means,
      last.score.toFixed(6),
      '',
    ]);
    expect(readFileSync(join(cwd, 'out', 'report.html'), 'utf8')).toContain(last.score.toFixed(4));

    const options = { out: scratchFolder() };
    const same = { entries: [join(cwd, 'first-way.ts')], rivals: ['srrip'], traces: [join(cwd, 'traces')], ...LENGTHS };
    expect((await runContest(same, options)).leaderboard).toEqual(leaderboard);
  });

  it('runs nothing when no entry passes on every track', async () => {
    const { code, stdout, stderr, cwd } = await contest(['fat.ts', 'sly.ts', '--rival', 'srrip']);
    expect(stdout).toMatch(/fat +entry +over budget( +-){5}\n +- +sly +entry +breaks the rules( +-){5}\n/);
    expect(stdout).toContain('No score');
    expect(stderr).toMatch(/fat cannot be scored \(over budget\)\.\n +config3: /);
    expect(code).toBe(1);
    expect(existsSync(join(cwd, 'out'))).toBe(false);
  });

  it('does not score a C++ entry that has no manifest, or that does not compile', async (context) => {
    requireOrSkip(context, Boolean(which.sync('c++', { nothrow: true })), 'a C++ compiler');
    const entry = `#include "champsim_crc2.h"
      unsigned turn;
      void InitReplacementState() {}
      uint32_t GetVictimInSet(uint32_t, uint32_t, const BLOCK*, uint64_t, uint64_t, uint32_t) { return turn++ % 16; }
      void UpdateReplacementState(uint32_t, uint32_t, uint32_t, uint64_t, uint64_t, uint64_t, uint32_t, uint8_t) {}
      void PrintStats_Heartbeat() {}
      void PrintStats() {}`;
    const files = { 'entry.cc': entry, 'typo.cc': 'int x = misspelt;', 'typo.manifest.json': '{ "state": [] }' };
    const { code, stdout, stderr } = await contest(['entry.cc', 'typo.cc', '--json'], files);
    expect(stderr).toContain('misspelt');
    expect(brief(JSON.parse(stdout))).toEqual([
      [null, 'entry', 'entry', 'undeclared'],
      [null, 'typo', 'entry', 'check failed'],
    ]);
    expect(code).toBe(1);
  });

  it('scores the others when one entry is refused and one fails a run', async () => {
    // The audit's cores keep step with its clock, and real ones do not. So the budget check passes.
    const trap = policy('trap', { victim: 'cores === 4 && clock.instructions(0) !== clock.cycle() >> 1 ? 99 : 0' });
    const { code, stdout, csv } = await contest(['trap.ts', 'fat.ts', 'srrip', '--json'], { 'trap.ts': trap });
    const result = JSON.parse(stdout);
    expect(result.leaderboard.slice(0, 2).map(({ score }) => score)).toEqual([expect.any(Number), expect.any(Number)]);
    expect(result.leaderboard.slice(2)).toMatchObject([
      { policy: 'trap', verdict: 'verified', rank: null, score: null },
      { policy: 'fat', verdict: 'over budget', rank: null, score: null },
    ]);
    expect(result.failures.map(({ config }) => config)).toEqual(['config3', 'config4']);
    expect(csv('leaderboard.csv')[3]).toEqual([
      '',
      'trap',
      'entry',
      'verified',
      ...Array(5).fill(''),
      'reads instruction counts',
    ]);
    expect(code).toBe(1);
  });

  it('takes a list of traces, a list of mixes and SimPoint weights', async () => {
    const files = {
      'spec/p-1B.trace': traceOf(2),
      'spec/p-2B.trace': traceOf(3),
      'spec/all.txt': 'p-1B\np-2B\n',
      'mixes.txt': 'p-2B a a p-1B\n',
      'points/p/simpoints.out': '1\n2\n',
      'points/p/weights.out': '0.2\n0.3\n',
    };
    const words = ['lru', '-t', 'spec/all.txt', '--mixes', 'mixes.txt', '--weights', 'points'];
    const { code, stderr, csv } = await contest(words, files);
    expect(code, stderr).toBe(0);
    expect(stderr).toContain('The weights of p cover only 50%');
    const column = (name, at) => [...new Set(csv(name).map((row) => row[at]))].slice(1);
    expect([column('speedup.csv', 2), column('weighted-speedup.csv', 1)]).toEqual([['a', 'p'], ['p-2B+a+a+p-1B']]);
  });

  it('adds a CloudSuite group to the four-core tracks', async () => {
    const group = [0, 1, 2, 3].map((core) => [`traces/web_core${core}.trace`, traceOf(core + 2, 'cloudsuite')]);
    const { code, stderr, csv } = await contest(['lru'], Object.fromEntries(group));
    expect(code, stderr).toBe(0);
    const workloads = (name, column) => {
      const [header, ...rows] = csv(name);
      return [...new Set(rows.map((row) => row[header.indexOf(column)]))];
    };
    expect(workloads('speedup.csv', 'trace')).toEqual(['a']);
    expect(workloads('weighted-speedup.csv', 'mix')).toEqual(['a+a+a+a', 'web_core0+web_core1+web_core2+web_core3']);
  });

  it.for([
    [['srip'], /Did you mean "srrip"/],
    [['srrip', '--traces', 'nowhere'], /nowhere/],
    [['srrip', '--mixes', 0], /multi-core tracks have nothing to run/],
    [['srrip', '-t', 'a.xz', 'b.xz'], /"b.xz" stands where a policy should.*-t before each/],
    [['srrip', '--mixes', 'gone.txt'], /gone.txt: cannot read this mix list/],
    [['srrip', '--mixes', '1B'], /the limit is/],
  ])('refuses %j', async ([words, message]) => {
    const { code, stderr } = await contest(words);
    expect(stderr).toMatch(message);
    expect(code).toBe(2);
  });
});

it('--estimate comes near the score, is marked, and stores no run of a policy', async () => {
  const study = new Study({});
  const words = ['contest', 'lip', '-t', 'traces', '-c', 'solo.json', '-c', 'duo.json', '--mixes', 1];
  const contest = (...more) => study.cachecup(...words, '--warmup', '2k', '--instructions', '40k', ...more);
  const { code, stdout, stderr } = await contest('--estimate', '--out', 'guess');
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/estimated score\n.*Every figure is an estimate/s);
  expect(readdirSync(study.path('guess'))).toEqual(['estimated-leaderboard.csv']);
  expect(study.read('guess/estimated-leaderboard.csv')).toContain('estimated_solo,estimated_duo,estimated_score');

  const [estimated, exact] = [await contest('--estimate', '--json'), await contest('--json', '--out', 'out')];
  expect(exact.stderr).toContain('6 runs: 0 stored');
  const [guess, truth] = [estimated, exact].map(({ stdout }) => JSON.parse(stdout));
  expect([guess.estimate, truth.estimate]).toEqual([true, false]);
  const gainOf = ({ leaderboard }) => leaderboard.find(({ policy }) => policy === 'lip').score - 1;
  expect(Math.abs(gainOf(truth))).toBeGreaterThan(0.01);
  expect(gainOf(guess) / gainOf(truth)).toBeCloseTo(1, 0);
});
