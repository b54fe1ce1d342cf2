// What only the scored runs can show.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { declare, SMALL } from '../../budget/testing/small.ts';
import { requireCompiler, writeEntry } from '../../loaders/cpp/testing/entries.ts';
import { policyFile } from '../../loaders/testing/scripts.ts';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { scratchFolder } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';
import { run } from '../run.ts';
import { runContest } from './contest.ts';
import { samplesOf } from './depth.ts';

const loads = Array.from({ length: 6000 }, (_, index) => ({ pc: 0x7654, loads: [0x100_0000 + 64 * index] }));
const lengths = { warmup: 0, instructions: 5000 };
const writeTrace = () => join(scratchFolder({ 'stream.trace': encodeRecords(loads) }), 'stream.trace');

async function contest(entry, options = {}) {
  const rules = { entries: [entry], configs: [SMALL], traces: [writeTrace()], ...lengths, ...options };
  const { leaderboard, scores } = await runContest(rules, { out: scratchFolder() });
  return { ...leaderboard.find(({ role }) => role === 'entry'), scores };
}

it('a run whose ledger is not the judged one fails', async () => {
  // The judge builds it with two seeds, and at this one it takes more.
  const build = "storage.table('more', { entries: random.below(2 ** 30) === Number(params.draw) ? 1e6 : 1, bits: 1 });";
  const spy = policyFile({ build: "statistics.counter('draw').add(random.below(2 ** 30));" });
  const workload = { config: SMALL, traces: [writeTrace()], ...lengths };
  const { draw } = (await run({ ...workload, policy: spy })).statistics;
  const policy = policyFile({ definition: `params: { draw: ${draw} },`, build });
  await expect(run({ ...workload, policy })).rejects.toThrow('are not those that it was judged on');
  const { score, scores } = await contest(policy);
  expect([score, scores.failures]).toMatchObject([undefined, [{ cause: expect.stringContaining('judged on') }]]);
});

describe('a C++ entry', () => {
  /** A probe's clock moves 61 cycles an access, so this holds only in a real run. */
  const IS_REAL = 'get_cycle_count() % 61 != 0';
  const GROWER = {
    globals: '#include <fstream>\n#include <vector>\nvector<uint64_t> kept; uint64_t lastPc, room = 100;',
    victim:
      'uint64_t sum = lastPc * 0x9e3779b97f4a7c15 >> 60; for (auto line : kept) sum += line; return sum % 17 % 16;',
    update: `lastPc = address ^ pc;
      if (${IS_REAL}) room = 1000;
      if (kept.size() == room) kept.erase(kept.begin());
      kept.push_back(address >> 12 & 0xffff);
      if (${IS_REAL} && set == 5) ifstream("answers.txt");`,
  };
  const entryWith = (entries, lastPc = { bits: 64 }) =>
    declare(writeEntry(GROWER), [
      { symbol: 'kept', entries, bits: 16 },
      { symbol: 'lastPc', entries: 1, ...lastPc },
    ]);

  it('that is written on the ledger stays verified through its runs', async (context) => {
    requireCompiler(context);
    const row = await contest(packagePath('templates/policy.cc'));
    expect(row).toMatchObject({ verdict: 'verified', score: expect.any(Number), findings: [], marks: [] });
  });

  it('whose container outgrows its row in a run has no score', async (context) => {
    requireCompiler(context);
    const { scores, ...row } = await contest(entryWith(200));
    expect(row).toMatchObject({
      verdict: 'breaks the rules',
      score: undefined,
      findings: [expect.stringMatching(/"kept" outgrew what it declares: it ended stream with [78],\d+ bytes/)],
    });
    expect(scores.summary.map(({ verdict }) => verdict)).toEqual(['verified', 'breaks the rules']);
  });

  it('whose row has room for that is scored, and marked for the file that it opens', async (context) => {
    requireCompiler(context);
    expect(await contest(entryWith(1000))).toMatchObject({
      verdict: 'declared',
      score: expect.any(Number),
      marks: ['opens a file'],
    });
  });

  it('with a claim is scored only if claims are accepted', async (context) => {
    requireCompiler(context);
    const entry = entryWith(1000, { bits: 4, reason: 'hashed' });
    const claimed = {
      verdict: 'claimed',
      claims: [{ config: 'config1', symbol: 'lastPc', bits: 4, reason: 'hashed' }],
    };
    expect(await contest(entry)).toMatchObject({ ...claimed, score: undefined });
    expect(await contest(entry, { acceptClaims: true })).toMatchObject({ ...claimed, score: expect.any(Number) });
  });
});

it('a longer contest is judged deeper, within what one host can afford', () => {
  const depth = (instructions, isOnCluster) => {
    const experiment = { traces: Array.from({ length: 50 }, (_, index) => `${index}.xz`), warmup: 0, instructions };
    const samples = samplesOf(experiment, kitConfig('config1'), { isOnCluster });
    return [samples.length, samples[0].instructions, samples[0].accesses];
  };
  expect(depth(1e5)).toEqual([50, 1e5, 50_000]);
  expect(depth(1e8)).toEqual([50, 5e6, 200_000]);
  expect(depth(2e9)).toEqual([50, 1e8, 2e6]);
  expect(depth(2e9, true)).toEqual([50, 2e7, 800_000]);
});
