import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../base/errors.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { configFromLayers, parsedLayer } from './load.ts';
import { configuredPolicy } from './replacement.ts';

async function load(value, source = 'mine.json') {
  const warnings = [];
  const options = { onWarning: (message) => warnings.push(message) };
  const config = configFromLayers([await parsedLayer(value, source, options)], options);
  return { config, warnings, policy: () => configuredPolicy(config, options.onWarning) };
}

async function expectRefusal(file, text) {
  const error = await load(file).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^mine\.json:/);
  expect(error.message).toContain(text);
}

describe('a ChampSim config is refused', () => {
  it.each([
    [{ block_size: 128 }, '"block_size" is 128'],
    [{ page_size: '2MB' }, '"page_size" is "2MB"'],
    [{ virtual_memory: { pte_page_size: 8192 } }, '"virtual_memory.pte_page_size"'],
    [{ virtual_memory: { num_levels: 4 } }, '"virtual_memory.num_levels" is 4'],
    [{ caches: [] }, '"caches" rewires'],
    [{ ptws: [] }, '"ptws" rewires'],
    [{ L2C: { lower_level: 'DRAM' } }, '"L2C.lower_level" rewires'],
    [{ L1D: { lower_translate: 'STLB' } }, '"L1D.lower_translate" rewires'],
    [{ ooo_cpu: [{ name: 'big' }] }, '"ooo_cpu[0].name" rewires'],
    [{ ooo_cpu: [{ L2C: { name: 'shared' } }] }, '"ooo_cpu[0].L2C.name" rewires'],
    [{ ooo_cpu: [{ L2C: 'shared' }] }, '"ooo_cpu[0].L2C" rewires'],
    [{ L1D: { wq_check_full_addr: false } }, '"L1D.wq_check_full_addr"'],
    [{ ooo_cpu: [{ dib_set: 8 }] }, '"ooo_cpu[0].dib_set"'],
    [{ STLB: { prefetcher: 'next_line' } }, '"STLB.prefetcher" is "next_line"'],
    [{ LLC: { virtual_prefetch: true } }, '"LLC.virtual_prefetch"'],
    [{ L2C: { prefetcher: ['next_line', 'ip_stride'] } }, '"L2C.prefetcher" is a list'],
    [{ LLC: { replacement: { path: 'mine' } } }, '"LLC.replacement" is an object'],
    [{ btb: 'my_btb' }, '"btb" is "my_btb"'],
    [{ L2C: { prefetcher: 'spp_dev' } }, '"L2C.prefetcher" is "spp_dev"'],
    [{ L2C: { replacement: 'mine' } }, '"L2C.replacement" is "mine"'],
    [{ branch_predictor: 'bimodel' }, 'Did you mean "bimodal"?'],
    [[{}, {}], 'a list of configurations'],
    [{ num_cores: 11 }, 'at most 10 cores'],
    [{ simulator: 'dpc4', L2C: { replacement: 'ship' } }, "dpc4's own version of ship"],
  ])('for what is not simulated: %j', expectRefusal);

  it.each([
    [{ fetch_width: 0 }, '"fetch_width" is 0'],
    [{ ooo_cpu: [{ lq_size: 0 }] }, '"ooo_cpu[0].lq_size" is 0'],
    [{ L1D: { rq_size: 0 } }, '"L1D.rq_size" is 0'],
    [{ L2C: { wq_size: 0 } }, '"L2C.wq_size" is 0'],
    [{ LLC: { max_fill: 0 } }, '"LLC.max_fill" is 0'],
    [{ PTW: { max_read: 0 } }, '"PTW.max_read" is 0'],
    [{ LLC: { hit_latency: 0 } }, '"LLC.hit_latency" is 0'],
    [{ LLC: { latency: 8, fill_latency: 8 } }, '"LLC.fill_latency" is 8'],
    [{ L2C: { prefetcher: 'next_line' }, LLC: { pq_size: 0 } }, '"LLC.pq_size" is 0'],
    [{ L1D: { prefetcher: 'ip_stride', prefetch_as_load: true }, LLC: { pq_size: 0 } }, 'prefetches of the L1D'],
    [{ register_file_size: 513 }, '"register_file_size" is 513'],
    [{ L1I: { latency: 4, fill_latency: 9 } }, '"L1I.fill_latency" is 9'],
    [{ physical_memory: { banks: 1, bankgroups: 1 } }, '"bankgroups" are both 1'],
    [{ physical_memory: { channels: 3 } }, '"physical_memory.channels" is 3, but must be a power of two'],
    [{ physical_memory: { columns: 100 } }, '"physical_memory.columns" is 100'],
    [{ physical_memory: { bank_rows: 4 } }, 'from 2 MiB to 1 TiB'],
    [{ physical_memory: { wq_size: 1 } }, '"physical_memory.wq_size" is 1'],
    [{ physical_memory: { refresh_period: 8 } }, 'no request would be served'],
    [{ DIB: { sets: 48 } }, '"DIB.sets" is 48'],
    [{ PTW: { pscl2_set: 3, pscl2_way: 2 } }, '"PTW.pscl2_set" is 3'],
    [{ PTW: { pscl3_way: 2 } }, 'both "pscl3_set" and "pscl3_way"'],
    [{ simulator: 'dpc4', L1D: { sets: 4, replacement: 'drrip' } }, 'needs 8 sets'],
    [{ L1D: { size: '32KB' } }, '"L1D.size" is "32KB"'],
    [{ LLC: { size: '1.5MB' } }, '"LLC.size" is "1.5MB"'],
    [{ LLC: { size: 512 } }, 'less than one set'],
    [{ L1D: { prefetch_activate: 'LOAD,STORE' } }, 'has "STORE"'],
    [{ ooo_cpu: [] }, '"ooo_cpu" must not be empty'],
    [{ L1D: null }, '"L1D" is null'],
  ])('where ChampSim would fail: %j', expectRefusal);
});

describe('a ChampSim config is taken', () => {
  it.each([
    [{ block_size: '64B', page_size: '4kB', virtual_memory: { num_levels: 5, pte_page_size: 4096 } }],
    [{ L2C: { prefetcher: 'next_line', prefetch_as_load: true }, LLC: { pq_size: 0 } }],
    [{ L1I: { wq_size: 0, latency: 4, fill_latency: 9, hit_latency: 1 } }],
    [{ _comment: 'mine', executable_name: 'a', heartbeat_frequency: 5, PTW: { mshr_size: 5 } }],
  ])('with no warning: %j', async (file) => {
    expect((await load(file)).warnings).toEqual([]);
  });

  it('with a number in quotes', async () => {
    expect((await load({ rob_size: '200', name: '7' })).config).toMatchObject({ name: '7', core: { rob: 200 } });
  });

  it('with a warning for each key that ChampSim ignores', async () => {
    const file = { rob_sise: 9, LLC: { wayz: 2 }, ooo_cpu: [{ LLC: {} }], physical_memory: { rows: 2 } };
    const { config, warnings } = await load(file);
    expect(warnings).toEqual([
      'mine.json: ChampSim ignores the unknown key "rob_sise". Did you mean "rob_size"?',
      'mine.json: ChampSim ignores the unknown key "LLC.wayz". Did you mean "ways"?',
      expect.stringContaining('unknown key "ooo_cpu[0].LLC"'),
      expect.stringContaining('now "bank_rows"'),
    ]);
    expect(config.champsim.machine).toEqual((await load({})).config.champsim.machine);
  });
});

describe("a config's replacement", () => {
  it.each([
    [{}, 'lru', 0],
    [{ LLC: { replacement: 'srrip' } }, 'stock-srrip', 1],
    [{ LLC: { replacement: 'gone/replacement/ship' } }, 'stock-ship', 1],
    [{ LLC: { replacement: 'drrip' } }, 'stock-drrip', 1],
    [{ LLC: { replacement: 'drrip' }, simulator: 'dpc4' }, 'stock-drrip', 0],
    [{ num_cores: 2, L2C: { replacement: 'random' } }, 'lru', 1],
  ])('in %j is %s, with %i warnings', async (file, name, count) => {
    const { policy, warnings } = await load(file);
    expect(policy()).toBe(name);
    expect(warnings).toHaveLength(count);
  });

  it("is a user's module if its folder is found, and is otherwise refused only when it is needed", async () => {
    const folder = scratchFolder({ 'replacement/mine/mine.cc': '' });
    const found = await load({ LLC: { replacement: 'mine' } }, join(folder, 'a.json'));
    expect(found.policy()).toBe(join(folder, 'replacement/mine'));
    const { policy } = await load({ LLC: { replacement: 'hawkeye' } }, join(folder, 'a.json'));
    expect(policy).toThrow('"LLC.replacement" is "hawkeye"');
  });
});
