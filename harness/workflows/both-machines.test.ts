import { describe, expect, test } from 'vitest';
import { SMALL_FILE } from '../machines/champsim/testing/machines.ts';
import { Study } from '../study/testing/study.ts';

const FILES = {
  'one.json': JSON.stringify(SMALL_FILE),
  'two.json': JSON.stringify({ ...SMALL_FILE, num_cores: 2, ooo_cpu: [{}, { rob_size: 8 }] }),
};
const LENGTHS = ['--warmup', 500, '--instructions', 2000];

const rowsOf = (csv) => {
  const [header, ...lines] = csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
};

describe('an experiment on both machines', () => {
  const experiment = { configs: ['solo.json', 'one.json', 'two.json'], simulator: 'dpc4', traces: ['traces/a.trace'] };
  const study = new Study({ ...experiment, mixes: [['a', 'a']] }, FILES);

  test('scores each, with a run alone on each kind of core', async () => {
    const { code, stderr } = await study.batch('--out', 'first');
    expect(stderr).toMatch(/^7 runs: 0 stored, 7 to run$/m);
    expect(code).toBe(0);
    const runs = rowsOf(study.read('first', 'runs.csv'));
    const lruOn = (config) => runs.find((row) => row.config === config && row.policy === 'lru');
    expect(lruOn('solo').llc_translation_misses).toBe('');
    expect(Number(lruOn('one').llc_translation_misses)).toBeGreaterThan(0);
    const [mix] = rowsOf(study.read('first', 'weighted-speedup.csv'));
    expect([mix.alone_ipc_0, mix.alone_ipc_1]).toEqual([lruOn('one').ipc, lruOn('two-core1-alone').ipc]);
    expect(mix.alone_ipc_0).not.toBe(mix.alone_ipc_1);
    expect(study.read('first', 'report.html')).toContain('two');
  });

  test('is remade from its manifest, with every run reused', async () => {
    const { configs, recorded } = JSON.parse(study.read('first', 'manifest.json'));
    expect(configs.map(({ simulator }) => simulator)).toEqual([undefined, 'dpc4', 'dpc4']);
    expect(recorded.champsimEngine).toBeGreaterThan(0);
    const { stderr } = await study.cachecup('batch', 'first/manifest.json', '--out', 'again');
    expect(stderr).toMatch(/^7 runs: 7 stored, 0 to run$/m);
    expect(study.csvs('again')).toEqual(study.csvs('first'));
  });
});

describe("ChampSim's machine", () => {
  const study = new Study({}, FILES);
  const json = async (...words) => JSON.parse((await study.cachecup(...words, '--json')).stdout);

  test('gives a contest its tracks', async () => {
    const flags = ['-c', 'one.json', '-c', 'two.json', '-t', 'traces/a.trace', '--mixes', 1, '--out', 'cup'];
    const { leaderboard } = await json('contest', 'srrip', ...flags, ...LENGTHS);
    const { tracks, score } = leaderboard.find(({ policy }) => policy === 'srrip');
    expect(score).toBeCloseTo(Math.sqrt(tracks.one * tracks.two), 10);
    expect(study.read('cup', 'leaderboard.csv')).toMatch(/^rank,policy,role,verdict,one,two,score/);
  });

  test('is screened with the misses of its timed LRU', async () => {
    const { rows } = await json('screen', '-c', 'one.json', ...LENGTHS, 'traces/a.trace');
    const { cores } = await json('run', '-c', 'one.json', ...LENGTHS, 'traces/a.trace');
    const mpkiOf = (name) => rows.find(({ policy }) => policy === name).demandMpki;
    expect(Math.abs(mpkiOf('lru') / cores[0].demandMpki - 1)).toBeLessThan(0.05);
    expect(mpkiOf('belady')).toBeLessThan(mpkiOf('lru'));
  });

  test('sizes a ledger', async () => {
    expect(await json('budget', 'srrip', '-c', 'dpc4-1core')).toMatchObject({
      verdict: 'verified',
      bits: 4096 * 12 * 2,
    });
  });

  test("is not the kit's", async () => {
    const { code, stderr } = await study.cachecup('kit', 'one.json', 'lru', '-traces', 'traces/a.trace');
    expect([code, stderr]).toEqual([2, expect.stringContaining('Use `cachecup champsim`')]);
  });
});
