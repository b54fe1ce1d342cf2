import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { loadConfig } from '../../../machines/load-config.ts';
import { LOAD, PREFETCH, RFO, WRITEBACK } from '../../../policy/access.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { requireCompiler } from '../testing/entries.ts';
import { drive, NOTE, tinyConfig } from '../testing/modules.ts';

beforeEach((context) => requireCompiler(context));
afterEach(() => vi.unstubAllEnvs());

const PRELUDE = `#include "cache.h"\n#include <fstream>\n${NOTE}\n`;
const write = (name, source) => join(scratchFolder({ [name]: PRELUDE + source }), name);
const ON_CHAMPSIM = { ...(await loadConfig('champsim')), llc: tinyConfig().llc };

/** Two fills, a hit, an eviction and, with the pc 0xbb, a bypass. */
async function told(path, config) {
  const driver = await drive(path, config);
  driver.access(LOAD, 0x1008, 0xa1);
  driver.access(PREFETCH, 0x2010, 0xa2);
  driver.access(WRITEBACK, 0x1000, 0);
  driver.access(RFO, 0x3018, 0xa3);
  driver.access(LOAD, 0x4020, 0xbb);
  return driver.notes();
}

const walk = (address, more) => ({
  ...{ core: 0, set: 0, type: 4, address, pcLow: 0, pcHigh: 0, id: 9, virtualLow: 0x44, virtualHigh: 0xffff_0000 },
  ...{ isOwnPrefetch: false, isWarmup: true, ...more },
});

it('llc_repl is asked at every install, and sees the old line during a fill', async () => {
  const path = write(
    'old.llc_repl',
    `#define bits(x) x
    int table[LLC_SET][LLC_WAY * NUM_CPUS];
    void CACHE::llc_initialize_replacement(uint64_t seed) { note(NAME, seed, sizeof table / sizeof(int), block[0][1].lru); }
    uint32_t CACHE::llc_find_victim(uint32_t cpu, uint64_t id, uint32_t set, const BLOCK *lines, uint64_t ip, uint64_t address, uint32_t type) {
      DP(if (warmup_complete[cpu]) cout << "never");
      note("victim", ip, address, type);
      return ip == 0xbb ? LLC_WAY : lru_victim(cpu, id, set, lines, ip, address, type);
    }
    void CACHE::llc_update_replacement_state(uint32_t, uint32_t set, uint32_t way, uint64_t address, uint64_t ip, uint64_t victim, uint32_t type, uint8_t hit) {
      note("update", way, address, ip, victim, type == WRITEBACK, +hit, way < NUM_WAY ? block[set][way].address : 0);
      if (way < NUM_WAY) lru_update(set, way);
    }
    void CACHE::llc_replacement_final_stats() {
      for (int way : {0, 1}) note("end", +block[0][way].dirty, block[0][way].full_addr, block[0][way].ip, block[0][way].lru);
    }`,
  );
  expect(await told(path)).toEqual([
    'LLC 7 2 1',
    'victim a1 1008 0',
    'update 0 1008 a1 0 0 0 0',
    'victim a2 2010 2',
    'update 1 2010 a2 0 0 0 0',
    'update 0 1008 0 0 1 1 40',
    'victim a3 3018 1',
    'update 1 3018 a3 2010 0 0 80',
    'victim bb 4020 0',
    'update 2 4020 bb 0 0 0 0',
    'end 1 1008 a1 1',
    'end 0 3018 a3 0',
  ]);
});

describe('functions', () => {
  const writeFunctions = (globals, choice) =>
    write(
      'policy.cc',
      `${globals}
      void CACHE::initialize_replacement() { note(NAME, NUM_SET, NUM_WAY, NUM_CPUS, block.size()); }
      uint32_t CACHE::find_victim(uint32_t, uint64_t, uint32_t set, const BLOCK *lines, uint64_t ip, uint64_t address, uint32_t type) {
        note("victim", ip, address, current_cycle, lines == &block[set * NUM_WAY], lines[0].dirty);
        return ip == 0xbb ? NUM_WAY : ${choice};
      }
      void CACHE::update_replacement_state(uint32_t, uint32_t, uint32_t way, uint64_t address, uint64_t ip, uint64_t victim, uint32_t type, uint8_t hit) {
        note("update", way, address, ip, victim, type, +hit, way < NUM_WAY ? block[way].address : 0, warmup);
      }
      void CACHE::replacement_final_stats() { note("end", block[0].v_address); }`,
    );
  const expected = (victimAddress) => [
    'LLC 1 2 1 2',
    'update 0 1008 a1 0 0 0 1008 1',
    'update 1 2010 0 0 2 0 2010 0',
    'update 0 1008 0 0 3 1 1008 0',
    'victim a3 3018 28 1 1',
    `update 1 3018 a3 ${victimAddress} 1 0 3018 0`,
    'victim bb 4020 32 1 1',
    'update 2 4020 bb 0 0 0 0 0',
    'end 0',
  ];
  const of2023 = () =>
    writeFunctions('const auto PREFETCH = access_type::PREFETCH; int map;', 'access_type{type} != PREFETCH');

  it('of 2022 is asked only for a full set, sees the new line, and is told no victim', async () => {
    const choice = `(block[0].lru = 0, block[1].lru == INT_MAX && type != WRITEBACK) *
      distance(block.begin(), max_element(block.begin(), block.end(), lru_comparator<BLOCK, BLOCK>()))`;
    expect(await told(writeFunctions('', choice))).toEqual(expected(0));
  });

  it("of 2023 is told the victim, and may use 2022's names for its own", async () => {
    expect(await told(of2023())).toEqual(expected(2000));
  });

  it("hears of page walks on ChampSim's machine, and of no lookup that misses", async () => {
    const { module, notes } = await drive(of2023(), ON_CHAMPSIM);
    module.miss(walk(0x1008));
    module.fill(walk(0x1008), 0);
    module.hit(walk(0x1030, { isWarmup: false }), 0);
    expect(notes().slice(1)).toEqual([
      'update 0 1008 0 0 4 0 1008 1',
      'update 0 1008 0 0 4 1 1008 0',
      'end ffff000000000044',
    ]);
  });
});

describe('a class', () => {
  const writeClass = (members) =>
    write(
      'mine.cc',
      `using champsim::address;
      struct mine : champsim::modules::replacement {
        const long NUM_WAY;
        explicit mine(CACHE *cache) : replacement(cache), NUM_WAY(cache->NUM_WAY) {}
        ~mine() { note("destroyed"); }
        long find_victim(uint32_t, uint64_t, long, const champsim::cache_block *, address ip, address at, unsigned type) {
          note("victim", ip, at, type, intern_->current_cycle());
          return ip == address{0xbb} ? NUM_WAY : 1;
        }
        ${members}
      };`,
    );

  it('with a fill callback hears of each miss just before its fill on the CRC-2 machine', async () => {
    const path = writeClass(`
      void update_replacement_state(uint32_t, long, long way, address at, address ip, access_type type, bool hit) {
        note("update", way, at, ip, champsim::to_underlying(type), hit);
      }
      void replacement_cache_fill(uint32_t, long, long way, address at, address, address victim, access_type) {
        note("fill", way, at, victim, way < NUM_WAY ? intern_->block[way].address : address{});
      }
      void replacement_final_stats() {
        using namespace champsim::data::data_literals;
        const address at{0x12345};
        note(at.slice_upper(intern_->OFFSET_BITS).to<int>(), at.slice_lower<8_b>().to<int>(), at.slice_upper<8_b>() > at.slice_upper<8_b>() - 1,
             champsim::block_number{at}, address{champsim::block_number{at}}, champsim::lg2(4097));
        champsim::msl::fwcounter<2> count{9};
        const bool wasMax = count.is_max() && count--.value() == 3;
        note(wasMax, count.value(), (count + 5).value(), (count - 5).is_min(), count < 3, 2 == count, count.maximum);
        note(get_set_sample_rate(), get_set_sample_category(0x21, 16), get_set_sample_category(0x13, 16));
      }`);
    expect(await told(path)).toEqual([
      'update 2 0x1000 0xa1 0 0',
      'fill 0 0x1000 0 0',
      'update 2 0x2000 0 2 0',
      'fill 1 0x2000 0 0',
      'update 0 0x1000 0 3 1',
      'victim 0xa3 0x3018 1 28',
      'update 2 0x3000 0xa3 1 0',
      'fill 1 0x3000 0x2000 0x2010',
      'victim 0xbb 0x4020 0 32',
      'update 2 0x4000 0xbb 0 0',
      'fill 2 0x4000 0 0',
      '48d 45 1 0x48d 0x12340 c',
      '1 2 3 1 1 1 3',
      '4 f 2',
      'destroyed',
    ]);
  });

  it("with none hears of fills through update there, and only of hits on ChampSim's machine", async () => {
    const path = writeClass(`
      void update_replacement_state(uint32_t, long, long way, address at, address, address victim, unsigned, uint8_t hit) {
        note("update", way, at, victim, +hit);
      }`);
    const updates = async (config) => (await told(path, config)).filter((line) => line.startsWith('update'));
    expect(await updates()).toEqual([
      'update 0 0x1000 0 0',
      'update 1 0x2000 0 0',
      'update 0 0x1000 0 1',
      'update 1 0x3000 0x2000 0',
      'update 2 0x4000 0 0',
    ]);
    expect(await updates(ON_CHAMPSIM)).toEqual(['update 0 0x1000 0 1']);
  });
});
