import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { admit } from '../../budget/admit.ts';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { cachecup, scratchFolder } from '../../testing/cli.ts';
import { requireShared, sharedPath } from '../../testing/requirements.ts';
import { resolvePolicy } from '../resolve.ts';
import { requireCompiler, startEntry, writeEntry, writeStreamingTrace } from './testing/entries.ts';

beforeEach((context) => requireCompiler(context));

const run = (policy) =>
  cachecup(['run', '-p', policy, '--warmup', 0, '--instructions', 1000, '--json', writeStreamingTrace()]);

it('a macro that its own build would define draws a hint at "defines"', async (context) => {
  requireShared(context);
  const { code, stderr } = await run(sharedPath('faults/needs-define.cc'));
  expect(code).toBe(1);
  expect(stderr.match(/'NUM_CORE' was not declared/g)).toHaveLength(1);
  expect(stderr).toContain('needs-define.manifest.json, as in { "defines": { "NUM_CORE": "{cores}" } }');
});

describe('a damaged heap that shows only after the run fails it', () => {
  it('in a destructor', async (context) => {
    requireShared(context);
    const { code, stdout, stderr } = await run(sharedPath('faults/late-corruption.cc'));
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(/policy late-corruption aborted.*free.*in its destructors/s);
  });

  it('as the process ends', async () => {
    const entry = writeEntry({
      globals:
        '__attribute__((destructor)) static void last() { void *volatile block = malloc(32); free(block); free(block); }',
    });
    const { code, stdout, stderr } = await run(entry);
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(/policy entry damaged its memory.*free/s);
  });
});

describe('the clock', () => {
  it('lets an entry that seeds itself from it be declared', async (context) => {
    requireShared(context);
    const { judgement } = await admit(await resolvePolicy(sharedPath('faults/clock-seed.cc')), kitConfig('config1'));
    expect(judgement).toMatchObject({ verdict: 'declared', findings: [] });
  });

  it('and its kin follow from the seed alone, also in the constructors of globals', async () => {
    const sources = [
      'early',
      'time(0)',
      'clock()',
      'getpid()',
      'std::random_device()()',
      'chrono::system_clock::now().time_since_epoch().count()',
      'chrono::steady_clock::now().time_since_epoch().count()',
      '(gettimeofday(&day, 0), day.tv_sec + day.tv_usec)',
      '(clock_gettime(CLOCK_MONOTONIC, &exact), exact.tv_sec + exact.tv_nsec)',
    ];
    const entry = writeEntry({
      globals: `${['chrono', 'random', 'sys/time.h', 'unistd.h'].map((name) => `#include <${name}>`).join('\n')}
        const time_t early = time(0); timeval day; timespec exact; int calls;`,
      victim: `switch (calls++) { ${sources.map((source, index) => `case ${index}: return ${source};`).join(' ')} } return 0;`,
    });
    const readings = async (seed) => {
      const next = await startEntry(entry, { seed });
      return sources.map(() => next());
    };
    const [first, again, other] = [await readings(5), await readings(5), await readings(6)];
    expect(again).toEqual(first);
    expect(first.slice(0, 2)).toEqual([1_498_262_405, 1_498_262_405]);
    expect(sources.filter((_, index) => other[index] === first[index])).toEqual([]);
  });
});

describe('a module', () => {
  const admitted = async (source, config = kitConfig('config1')) => {
    const folder = scratchFolder({ 'mine.cc': `#include "cache.h"\n${source}` });
    return admit(await resolvePolicy(join(folder, 'mine.cc')), config);
  };

  it.for([
    [
      'an argument more',
      'uint32_t CACHE::llc_find_victim(uint32_t, uint64_t, uint32_t, const BLOCK *, uint64_t, uint64_t, uint32_t, bool) {}',
    ],
    ['callbacks of other names', 'int CACHE::choose() { return 0; }'],
  ])('with %s is told that it needs its fork', async ([, source]) => {
    expect((await admitted(source)).fault).toMatch(/it needs the fork of ChampSim that it was written for/);
  });

  it('is warned of each callback that is never called', async () => {
    const source = `struct mine : champsim::modules::replacement {
      using replacement::replacement;
      long find_victim(uint32_t cpu, long set) { return 1; }
      void update_replacement_state(uint32_t, long, long, uint64_t, uint64_t, uint64_t, uint32_t, uint8_t) {}
    private:
      void replacement_final_stats() {}
    };`;
    const warningsOn = async (config) =>
      (await admitted(source, config)).warnings.filter((line) => line.startsWith('mine: '));
    const [victim, stats] = [/find_victim fits no form.*way 0/, /replacement_final_stats fits no form.*public/];
    const noFill = /hears only of hits.*Add replacement_cache_fill\(uint32_t cpu/;
    const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
    expect(await warningsOn(kitConfig('config1'))).toEqual(matching(victim, stats));
    expect(await warningsOn({ ...kitConfig('config1'), simulator: 'dpc4' })).toEqual(matching(victim, noFill, stats));
  });
});
