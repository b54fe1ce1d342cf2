import { LOAD, WRITEBACK } from 'cachecup/policy';
import { describe, expect, test } from 'vitest';
import { Ledger } from '../../harness/policy/ledger.ts';
import { lru } from '../baselines/lru.ts';
import { uniformTags } from '../parts/testing/rounds.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { ehc, ehcCrc2 } from './ehc.ts';
import { HitHistory } from './hit-history.ts';

const SETS = 2048;
const INCOMING = 99;
const FILLS_AT = { 6: 5, 7: 40 };
const BYPASS = 16;
const VALID = 2 ** 20;

/** Writes a history straight into the HHT. */
function remember(bench, key, [previous, latest]) {
  const keys = bench.table('HHT tag and valid bit');
  const entry = keys.indexOf(0, (key % 128) * 16);
  keys[entry] = VALID + Math.floor(key / 128);
  bench.table('HHT previous hit count')[entry] = previous;
  bench.table('HHT latest hit count')[entry] = latest;
}

/** A full set whose first ways are as given, and whose others have no history, no hits and RRPV 0. */
function fullSet(policy, set, ways, seed = 0) {
  const bench = new PolicyBench(policy, { seed });
  bench.hits(tags(1, 16), { set });
  bench.table('RRPV').fill(0);
  for (const [way, { history, hits = 0, rrpv }] of ways.entries()) {
    if (history) remember(bench, policy === ehc ? way + 1 : (way + 1) * SETS + set, history);
    bench.table('hits')[set * 16 + way] = hits;
    bench.table('RRPV')[set * 16 + way] = rrpv;
  }
  return bench;
}

const keysHeld = (bench) =>
  [...bench.table('HHT tag and valid bit').entries()]
    .filter(([, tag]) => tag !== 0)
    .map(([entry, tag]) => (tag - VALID) * 128 + (entry >> 4));

// The paper's 260,096 bits, 4 for the duel, and 1 that carries the BRRIP draw from `victim` to `update`.
test.each([ehc, ehcCrc2])('$name fits the budget', (policy) => {
  expect(new PolicyBench(policy).bits).toBe(260_101);
  expect(new PolicyBench(policy, { config: 'config3' }).bits).toBe(4 * 260_096 + 5);
});

describe('the choice of a victim', () => {
  const WAYS = [{ history: [3, 5], hits: 1, rrpv: 7 }, { rrpv: 7 }, { history: [1, 1], hits: 1, rrpv: 2 }];

  /** Of 40 seeds, how many bypass. The others must all replace way 1. */
  function bypasses(policy, type, history, rrpv) {
    const set = FILLS_AT[rrpv];
    const ways = tags(0, 40).map((seed) => {
      const bench = fullSet(policy, set, WAYS, seed);
      if (history) remember(bench, INCOMING, history);
      return bench.touch(INCOMING, { set, type }).way;
    });
    expect(ways.filter((way) => way !== 1 && way !== BYPASS)).toEqual([]);
    return ways.filter((way) => way === BYPASS).length;
  }

  test('ehc bypasses a line that scores strictly lowest', () => {
    expect(bypasses(ehc, LOAD, [0, 0], 6)).toBe(40);
    expect(bypasses(ehc, LOAD, [0, 0], 7)).toBe(40);
    expect(bypasses(ehc, LOAD, undefined, 6)).toBe(0);
    expect(bypasses(ehc, WRITEBACK, [0, 0], 7)).toBe(0);
  });

  test('ehc-crc2 fills on a tie unless it draws the early bypass', () => {
    expect(bypasses(ehcCrc2, LOAD, [0, 0], 6)).toBeLessThan(38);
    expect(bypasses(ehcCrc2, LOAD, [0, 0], 7)).toBeGreaterThanOrEqual(39);
    expect(bypasses(ehcCrc2, LOAD, undefined, 6)).toBeLessThan(38);
    expect(bypasses(ehcCrc2, LOAD, [2, 2], 6)).toBe(0);
    expect(bypasses(ehcCrc2, WRITEBACK, [0, 0], 7)).toBe(0);
  });

  const evictedBy = (policy, ways) => fullSet(policy, 0, ways).touch(INCOMING, { type: WRITEBACK }).way;

  test('a line that has had its hits leaves first in ehc, but not in ehc-crc2', () => {
    const ways = [{ rrpv: 7 }, { rrpv: 7, hits: 5 }];
    expect([evictedBy(ehc, ways), evictedBy(ehcCrc2, ways)]).toEqual([1, 0]);
  });

  test.each([ehc, ehcCrc2])('$name rounds scores down', (policy) => {
    const ways = [
      { history: [1, 2], rrpv: 7 },
      { history: [1, 1], rrpv: 7 },
    ];
    expect(evictedBy(policy, ways)).toBe(0);
  });

  test.each([ehc, ehcCrc2])('$name ages a set only when it replaces a line', (policy) => {
    const set = FILLS_AT[7];
    const bench = fullSet(policy, set, new Array(16).fill({ rrpv: 5 }));
    const others = () => [...bench.table('RRPV').subarray(set * 16 + 1, set * 16 + 16)];
    remember(bench, INCOMING, [0, 0]);
    expect(bench.touch(INCOMING, { set }).bypassed).toBe(true);
    expect(others()).toEqual(new Array(15).fill(5));
    expect(bench.touch(INCOMING, { set, type: WRITEBACK }).way).toBe(0);
    expect(others()).toEqual(new Array(15).fill(7));
  });
});

describe('the hit history', () => {
  test('averages the last two reports, starting from 1', () => {
    const history = new HitHistory(new Ledger().storage, 1, 2);
    const after = (hits) => {
      history.report(5, hits);
      return history.expectedHits(5);
    };
    expect([4, 2, 6].map(after)).toEqual([2.5, 3, 4]);
  });

  function evictAfterHits(policy, hits) {
    const bench = new PolicyBench(policy, { ways: 1 });
    bench.hits([0x91a], { set: 0x21, type: WRITEBACK }, 1 + hits);
    bench.touch(1, { set: 0x21, type: WRITEBACK });
    return bench;
  }

  test('hears once of a line with nine hits', () => {
    const bench = evictAfterHits(ehc, 9);
    const held = (name) => [...bench.table(name)].filter(Boolean);
    expect([held('HHT previous hit count'), held('HHT latest hit count')]).toEqual([[1], [7]]);
  });

  test('knows an evicted line by its region in ehc, and by its number in ehc-crc2', () => {
    expect(keysHeld(evictAfterHits(ehc, 3))).toEqual([0x91a]);
    expect(keysHeld(evictAfterHits(ehcCrc2, 3))).toEqual([0x48d021]);
  });
});

test('followers start with BRRIP, and two misses of its leaders turn them to SRRIP', () => {
  const fillRrpv = (misses) => {
    const bench = new PolicyBench(ehc, { ways: 1 });
    bench.hits(tags(1, misses), { set: 32 });
    bench.hits([1, 2], { set: 100, type: WRITEBACK });
    return bench.table('RRPV')[100];
  };
  expect([0, 1, 2].map(fillRrpv)).toEqual([7, 7, 6]);
});

describe('on patterns', () => {
  /** In every set, 12 hot lines used twice each and then 12 fresh ones, all from one pc. Counts the last round's hits. */
  function hotHits(policy) {
    const bench = new PolicyBench(policy, { sets: 16 });
    let hits = 0;
    for (let round = 0; round < 20; round++) {
      hits = 0;
      for (const tag of [...tags(1, 12), ...tags(1, 12), ...tags(100 + 12 * round, 12)]) {
        for (const set of tags(0, 16)) if (bench.touch(tag, { set }).hit) hits++;
      }
    }
    return hits;
  }

  test('ehc keeps reused regions from an LLC stream', () => {
    expect(hotHits(lru)).toBe(12 * 16);
    expect(hotHits(ehc)).toBe(24 * 16);
  });

  test('ehc ignores the pc', () => {
    const outcomes = (pcOf) => {
      const bench = new PolicyBench(ehc);
      return uniformTags(40, 2000).map((tag, index) => bench.touch(tag, { pc: pcOf(index) }).way);
    };
    expect(outcomes((index) => 4 * index)).toEqual(outcomes(() => 0x400000));
  });

  test('ehc-crc2 bypasses four lines in five of an LLC stream', () => {
    const bench = new PolicyBench(ehcCrc2);
    const bypassed = tags(1, 2000).filter((tag) => bench.touch(tag, { set: 100 }).bypassed);
    expect(bypassed.length / 2000).toBeCloseTo(0.8, 1);
  });
});
