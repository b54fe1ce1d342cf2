import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { cachecup, scratchFolder } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';
import { seedOfTraces } from './seed.ts';
import { filler, runRecords } from './testing/run-records.ts';

const PC = 0x40_0000;
const DATA = 0x1000_0000;
const loadsOf = ({ cores: [{ llc }] }) => llc.load.hits + llc.load.misses;

describe('where the kit hangs', () => {
  it('answers both a fetch and a load that merge in the L2 or the STLB', async () => {
    // Each instruction loads from code that the front end is just about to fetch.
    const records = Array.from({ length: 4000 }, (_, step) => ({ pc: PC + 64 * step, loads: [PC + 64 * (step + 9)] }));
    const result = await runRecords([records], { warmup: 100, instructions: 3000 });
    expect(result.cores[0].instructions).toBeGreaterThanOrEqual(3000);
    expect(loadsOf(result) / 3000).toBeCloseTo(1, 1);
  });
});

describe('where the kit aborts', () => {
  const totalLoads = async (records) => {
    let loads = 0;
    const onAccess = ({ type }) => (loads += Number(type === 0));
    await runRecords([[...records, ...filler(1000)]], { instructions: 500, onAccess });
    // One is the fetch of the only line of code.
    return loads - 1;
  };

  it('treats page 0 like any other', async () => {
    const at = (base) => [
      [...Array.from({ length: 60 }, (_, line) => ({ pc: PC, loads: [base + 8 + 64 * line] })), ...filler(1000)],
    ];
    const [low, high] = [
      await runRecords(at(0), { instructions: 500 }),
      await runRecords(at(DATA), { instructions: 500 }),
    ];
    expect(loadsOf(low)).toBeGreaterThan(50);
    expect(low).toEqual(high);
  });

  it('forwards from the youngest of overlapping stores', async () => {
    const stores = [
      { pc: PC, stores: [DATA, DATA + 8] },
      { pc: PC, stores: [DATA + 8, DATA] },
    ];
    expect(await totalLoads([...stores, { pc: PC, loads: [DATA, DATA + 8, DATA] }])).toBe(0);
    expect(await totalLoads([...stores, { pc: PC, loads: [DATA + 64] }])).toBe(1);
  });

  it('forwards from an instruction that stores twice to one address', async () => {
    expect(
      await totalLoads([
        { pc: PC, stores: [DATA, DATA] },
        { pc: PC, loads: [DATA] },
      ]),
    ).toBe(0);
  });
});

describe('the seed', () => {
  it.each(['a/mcf.trace.gz', 'mcf.trace', 'other/folder/mcf.trace', 'mcf', '/x-y/429.mcf.trace.xz'])(
    'of %s is that of "mcf"',
    (path) => {
      expect(seedOfTraces([path])).toBe(109 + 99 + 102);
    },
  );

  it('sums signed bytes over all traces, as 32 unsigned bits', () => {
    expect(seedOfTraces(['é.trace.gz', 'a.trace.gz'])).toBe(2 ** 32 - 61 - 87 + 97);
  });
});

describe('where the kit spins or misreads', () => {
  const good = filler(3000);
  const archive = gzipSync(encodeRecords(good));

  it.each([
    ['a missing trace', undefined, /no such|not exist|not found/i],
    ['an empty trace', Buffer.alloc(0), /empty/],
    ['a pc of 0', encodeRecords([...good, { pc: 0 }, ...good]), /record 3,?00[01].*pc/s],
    [
      'a taken byte above 1',
      encodeRecords([...good, { pc: PC, branch: 1, taken: 2 }, ...good]),
      /record 3,?00[01].*taken/s,
    ],
    ['a damaged archive', archive.subarray(0, archive.length - 40), /cut short|damaged/],
  ])('refuses %s', async (_, content, cause) => {
    const path = join(scratchFolder(content ? { 'bad.trace.gz': content } : {}), 'bad.trace.gz');
    const { code, stderr } = await cachecup(['run', '--warmup', 0, '--instructions', 5000, path]);
    expect(code).toBe(2);
    expect(stderr).toContain('bad.trace.gz');
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});
