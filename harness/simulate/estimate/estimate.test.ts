import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { extendConfig, kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { configFromJson } from '../../machines/load-config.ts';
import { scratchFolder } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';
import { run } from '../../workflows/run.ts';
import { screen } from '../../workflows/screen/screen.ts';

const kit = (name, sets) => extendConfig(kitConfig(name), { l2: { sets: 64 }, llc: { sets } });
const champsim = (L2C) => configFromJson({ L2C: { sets: 64, ...L2C }, LLC: { sets: 256 } }, 'small.json');
const bundled = (name) => packagePath(`traces/${name}.trace.xz`);

/** The gain in IPC over LRU, as runs give it and as screening does. */
async function gainsOf(workload, policy) {
  const [lru, other] = (await screen({ ...workload, policies: [policy] })).rows;
  const [lruIpc, otherIpc] = await Promise.all(
    ['lru', policy].map(async (policy) =>
      (await run({ ...workload, policy })).cores.reduce((sum, { ipc }) => sum + ipc, 0),
    ),
  );
  expect(lru.estimatedIpc).toBe(lruIpc);
  return { exact: otherIpc / lruIpc - 1, estimated: other.estimatedIpc / lruIpc - 1, misses: other.demandMisses };
}

function expectNear({ exact, estimated }, share) {
  expect(Math.abs(exact)).toBeGreaterThan(0.01);
  expect(Math.abs(estimated / exact - 1)).toBeLessThan(share);
}

it.for([
  ['the kit', kit('config1', 256), ['pagerank']],
  ['the kit', kit('config1', 256), ['hashjoin']],
  ['the kit with prefetchers', kit('config2', 256), ['pagerank']],
  ['the kit with four cores', kit('config3', 1024), ['pagerank', 'hashjoin', 'search', 'pagerank']],
  ['ChampSim', await champsim({}), ['pagerank']],
  ['ChampSim with a prefetcher', await champsim({ prefetcher: 'next_line' }), ['pagerank']],
])("on %s, gives LRU's IPC exactly and most of another policy's gain (%#)", async ([, config, names]) => {
  const workload = { config, traces: names.map(bundled), warmup: 200_000, instructions: 1_000_000 / names.length };
  expectNear(await gainsOf(workload, 'ship-pp'), 1 / 4);
});

describe('a loop that is too large for the LLC', () => {
  const LINES = 6000;
  const POINTER = 1;

  /** Each line is loaded once a pass, and a few instructions follow. */
  function loop(load, config = kit('config1', 256), stride = 37) {
    const records = Array.from({ length: LINES }, (_, step) => [
      { pc: 0x400000, loads: [0x10000000 + 64 * ((step * stride) % LINES)], ...load },
      ...Array.from({ length: 9 }, (_, filler) => ({ pc: 0x400004 + 4 * filler, writes: [40 + filler] })),
    ]).flat();
    const trace = join(scratchFolder({ 'loop.trace': encodeRecords(records) }), 'loop.trace');
    return gainsOf({ config, traces: [trace], warmup: 2 * records.length, instructions: 3 * records.length }, 'lip');
  }

  it('is timed whether its misses overlap or each depends on the last', async () => {
    const chained = await loop({ reads: [POINTER], writes: [POINTER] });
    const overlapped = await loop({ writes: [POINTER] });
    expectNear(chained, 0.1);
    expectNear(overlapped, 0.1);
  });

  it('gains from late prefetches that hit, though hardly a demand misses', async () => {
    const gains = await loop({ reads: [POINTER], writes: [POINTER] }, kit('config2', 256), 1);
    expect(gains.misses).toBeLessThan(LINES / 10);
    expectNear(gains, 1 / 4);
  });
});
