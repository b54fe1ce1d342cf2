import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { requireCompiler } from '../../loaders/cpp/testing/entries.ts';
import { tinyConfig } from '../../loaders/cpp/testing/modules.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { scratchFolder } from '../../testing/cli.ts';
import { admit } from '../admit.ts';

beforeEach((context) => requireCompiler(context));

const config = tinyConfig({ llc: { ...tinyConfig().llc, sets: 64, ways: 16 } });

/** A function that judges the module under a list of rows. */
function judgeOf(file, source, cores = 1) {
  const folder = scratchFolder({ [file]: `#include "cache.h"\n${source}` });
  return async (state) => {
    writeFileSync(join(folder, 'mine.manifest.json'), JSON.stringify({ state }));
    return (await admit(await resolvePolicy(join(folder, file)), { ...config, cores })).judgement;
  };
}

it("charges the blocks' lru to the policy that keeps it", async () => {
  const judge = judgeOf(
    'mine.llc_repl',
    `uint32_t CACHE::llc_find_victim(uint32_t cpu, uint64_t id, uint32_t set, const BLOCK *lines, uint64_t ip, uint64_t at, uint32_t type) {
      return lru_victim(cpu, id, set, lines, ip, at, type);
    }
    void CACHE::llc_update_replacement_state(uint32_t, uint32_t set, uint32_t way, uint64_t, uint64_t, uint64_t, uint32_t, uint8_t) {
      lru_update(set, way);
    }`,
  );
  expect(await judge([])).toMatchObject({ verdict: 'undeclared', findings: [expect.stringContaining('"block.lru"')] });
  const declared = await judge([{ symbol: 'block.lru', entries: 'sets * ways', bits: 4 }]);
  expect(declared).toMatchObject({ verdict: 'declared', bits: 4096, findings: [] });
});

it("names a class's members, and what they hold on the heap", async () => {
  const judge = judgeOf(
    'mine.h',
    `struct mine : champsim::modules::replacement {
      std::vector<uint8_t> hands;
      explicit mine(CACHE *cache) : replacement(cache), hands(cache->NUM_SET) {}
      long find_victim(uint32_t, uint64_t, long set, const champsim::cache_block *, uint64_t, uint64_t, uint32_t) {
        return hands[set] = (hands[set] + 1) % 16;
      }
    };`,
  );
  expect(await judge([])).toMatchObject({ verdict: 'undeclared', findings: [expect.stringContaining('"mine.hands"')] });
  const declared = await judge([{ symbol: 'mine.hands', entries: 'sets', bits: 4 }]);
  expect(declared).toMatchObject({ verdict: 'declared', bits: 256, findings: [] });
});

it.for([
  ['id', ['reads instruction counts']],
  ['at / 64', []],
])('on several cores, one that decides by %s has the marks %j', async ([value, marks]) => {
  const source = `uint32_t CACHE::llc_find_victim(uint32_t, uint64_t id, uint32_t, const BLOCK *, uint64_t, uint64_t at, uint32_t) {
      return ${value} % 16;
    }
    void CACHE::llc_update_replacement_state(uint32_t, uint32_t, uint32_t, uint64_t, uint64_t, uint64_t, uint32_t, uint8_t) {}`;
  expect(await judgeOf('mine.llc_repl', source, 2)([])).toMatchObject({ verdict: 'declared', marks });
});
