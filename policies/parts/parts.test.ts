import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Ledger } from '../../harness/policy/ledger.ts';
import { tags } from '../testing/bench.ts';
import { crcHash, foldBits, hashPc } from './hash.ts';
import { OptGen } from './opt/optgen.ts';
import { FOLLOWER, LeaderSets, SetDuel, Tournament } from './set-dueling.ts';
import { SampledSets, UNSAMPLED } from './set-sampling.ts';
import { TreePlru } from './tree-plru.ts';

const storage = () => new Ledger().storage;

describe('set dueling', () => {
  const leadersOf = (leaders, sets, slot) => tags(0, sets).filter((set) => leaders.slot(set) === slot);

  it('places 32 leaders for each candidate on a diagonal', () => {
    const leaders = new LeaderSets(2048, 2);
    expect(leadersOf(leaders, 2048, 0).slice(0, 3)).toEqual([0, 65, 130]);
    expect(leadersOf(leaders, 2048, 1).slice(0, 3)).toEqual([1, 66, 131]);
    expect(leadersOf(leaders, 2048, 1)).toHaveLength(32);
  });

  it('leaves half of the sets to follow when there are many cores', () => {
    const leaders = new LeaderSets(2048, 3 * 64);
    expect(leadersOf(leaders, 2048, 191)).toHaveLength(4);
    expect(leadersOf(leaders, 2048, FOLLOWER).length).toBeGreaterThanOrEqual(1024);
  });

  it('saturates, so a change of phase takes at most half of the range', () => {
    const duel = new SetDuel(storage(), 'selector', { sets: 2048, bits: 4 });
    for (let miss = 0; miss < 100; miss++) duel.recordMiss(0);
    const winners = tags(0, 8).map(() => {
      duel.recordMiss(1);
      return duel.candidate(20);
    });
    expect(winners).toEqual([1, 1, 1, 1, 1, 1, 1, 0]);
  });

  it('follows the candidate with the fewest misses, until it forgets', () => {
    const duel = new Tournament(storage(), 'scores', { sets: 2048 }, 3);
    for (const set of [0, 0, 1, 1, 2, 20]) duel.recordMiss(set);
    expect([0, 1, 20].map((set) => duel.candidate(set))).toEqual([0, 1, 2]);
    duel.fade(0);
    expect(duel.winner()).toBe(0);
  });
});

describe('sampled sets', () => {
  it('are those whose bits 0-4 equal bits 5-9, for 64 of 2048', () => {
    const sampled = SampledSets.spread(2048, 64);
    const expected = tags(0, 2048).filter((set) => (set & 31) === ((set >> 5) & 31));
    expect(expected.map((set) => sampled.indexOf(set))).toEqual(tags(0, 64));
    expect([sampled.count, sampled.indexOf(1)]).toEqual([64, UNSAMPLED]);
  });

  it('are all the sets of a small cache', () => {
    expect(SampledSets.spread(8, 64).count).toBe(8);
  });
});

describe('tree PLRU', () => {
  it('finds the line below another as in figure 5 of the PAC paper, whose ways count from 1', () => {
    const tree = new TreePlru(storage(), 'tree', 1, 8);
    for (const way of [1, 3, 5, 8]) tree.touch(0, way - 1);
    tree.touch(0, 0);
    tree.touch(0, 7);
    expect(tree.oldest(0) + 1).toBe(4);
    expect(tree.older(0, 7 - 1) + 1).toBe(6);
    expect(tree.older(0, 4 - 1)).toBe(-1);
  });

  it('knows the newest way and never evicts it, with any number of ways', () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 64 }), fc.array(fc.nat(), { minLength: 1 }), (ways, uses) => {
        const tree = new TreePlru(storage(), 'tree', 2, ways);
        for (const use of uses) {
          tree.touch(1, use % ways);
          expect(tree.newest(1)).toBe(use % ways);
          expect(tree.oldest(1)).not.toBe(use % ways);
        }
      }),
      { seed: 1 },
    );
  });
});

describe('hashes', () => {
  it('crcHash equals 32 single steps over the 64-bit value', () => {
    expect(crcHash(0x401234, 0)).toBe(0x909257ed);
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 64n - 1n), (value) => {
        let crc = value;
        for (let step = 0; step < 32; step++) crc = (crc >> 1n) ^ (crc & 1n ? 0xedb88320n : 0n);
        expect(crcHash(Number(value & 0xffffffffn), Number(value >> 32n))).toBe(Number(crc));
      }),
      { seed: 1 },
    );
  });

  it('hashPc uses both halves and keeps to its width', () => {
    const hashes = tags(0, 200).map((pcHigh) => hashPc({ pcLow: 0x400000, pcHigh }, 3));
    expect([...new Set(hashes)].sort()).toEqual(tags(0, 8));
  });

  it('foldBits reaches beyond 32 bits', () => {
    expect(foldBits(0x1000_0200_0034, 16)).toBe(0x1234);
  });
});

describe('OPTgen', () => {
  function verdicts(lines, shape) {
    const optgen = new OptGen(storage(), { samples: 1, ...shape });
    const times = new Map();
    return lines.flatMap((line) => {
      const verdict = times.has(line) ? [optgen.keep(0, times.get(line))] : [];
      times.set(line, optgen.now(0));
      optgen.tick(0);
      return verdict;
    });
  }

  it('keeps two of three overlapping intervals in two ways', () => {
    expect(verdicts([...'ABCABC'], { ways: 2 })).toEqual([true, true, false]);
  });

  it('sees back 128 accesses and no further, also when its clock wraps', () => {
    const reuseAfter = (age) => verdicts([...tags(5000, 1000), 0, ...tags(1, age - 1), 0], { ways: 16 });
    expect([127, 128, 129].flatMap(reuseAfter)).toEqual([true, true, false]);
  });
});
