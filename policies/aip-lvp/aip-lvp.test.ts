import { WRITEBACK } from 'cachecup/policy';
import { describe, expect, test } from 'vitest';
import { lru } from '../baselines/lru.ts';
import { HOT, hitsByPass, lastRound, STREAM, uniformTags } from '../parts/testing/rounds.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { aip, aipBypass, lvp, lvpBypass } from './aip-lvp.ts';
import family from './index.ts';

test.each([
  [aip, 140],
  [aipBypass, 140],
  [lvp, 124],
  [lvpBypass, 124],
])('%# takes its storage', (policy, kib) => {
  expect(new PolicyBench(policy).bits).toBe(kib * 8192);
});

test("AIP takes the paper's 61 KB at 512 KB and 8 ways, once the LRU order is left out", () => {
  expect(new PolicyBench(aip, { sets: 1024, ways: 8 }).bits - 8192 * 3).toBe(61 * 8192);
});

describe("the paper's examples", () => {
  const tagOf = (letter) => letter.charCodeAt(0);

  /** Sets up the lines B to I, hits D, and lists the lines that a miss then evicts under some seed. */
  function victims(policy, columns, lines) {
    const evicted = tags(0, 30).map((seed) => {
      const bench = new PolicyBench(policy, { sets: 1, ways: 8, seed });
      bench.hits([...'BCDEFGHI'].map(tagOf));
      for (const [letter, values] of Object.entries(lines)) {
        for (const [place, name] of columns.entries()) bench.table(name)[tagOf(letter) - tagOf('B')] = values[place];
      }
      bench.touch(tagOf('D'));
      return String.fromCharCode(bench.touch(tagOf('J')).evicted);
    });
    return [...new Set(evicted)].sort().join('');
  }

  test('AIP evicts B or F', () => {
    const lines = { B: [2, 2, 1, 1], D: [3, 1, 2, 1], F: [5, 0, 3, 1], G: [6, 1, 1, 0], I: [15, 15, 15, 1] };
    expect(victims(aip, ['count', 'longest interval', 'threshold', 'confident'], lines)).toBe('BF');
  });

  test('LvP evicts B, D or F', () => {
    const lines = { B: [2, 2, 1], D: [1, 2, 1], F: [3, 1, 1] };
    expect(victims(lvp, ['count', 'threshold', 'confident'], lines)).toBe('BDF');
  });
});

describe.each([aipBypass, lvpBypass])('$name', (policy) => {
  /** Alternates line 1 with lines that are new each time, in a cache of one line. */
  function bypassesOfLine1(touch) {
    const bench = new PolicyBench(policy, { sets: 1, ways: 1 });
    return [2, 3, 4].map((other) => {
      const { bypassed } = bench.touch(1, touch);
      bench.touch(other, STREAM);
      return bypassed;
    });
  }

  test('bypasses a line only after two stays without a hit', () => {
    expect(bypassesOfLine1(HOT)).toEqual([false, false, true]);
  });

  test('learns nothing from lines that writebacks filled', () => {
    const bench = new PolicyBench(policy, { sets: 1, ways: 1 });
    bench.hits([1, 2], { type: WRITEBACK }, 5);
    expect(bench.table('stored threshold').every((threshold) => threshold === 15)).toBe(true);
  });

  test("trains the table of the core that filled the line, not the evicting core's", () => {
    const bench = new PolicyBench(policy, { config: 'config3', sets: 1, ways: 1 });
    bench.touch(1, { ...HOT, core: 2 });
    bench.touch(2, { ...HOT, core: 0 });
    expect(bench.table('stored threshold').indexOf(0) >> 16).toBe(2);
  });
});

describe.each(family)('$name on patterns', (policy) => {
  test('is LRU until an entry is confident', () => {
    const [bench, reference] = [new PolicyBench(policy), new PolicyBench(lru)];
    let compared = 0;
    for (const tag of uniformTags(100, 1000)) {
      if (bench.table('stored confident').includes(1)) break;
      expect(bench.touch(tag).evicted).toBe(reference.touch(tag).evicted);
      compared++;
    }
    expect(compared).toBeGreaterThan(25);
  });

  test('keeps most of a loop of 24 lines', () => {
    const kept = policy.params.bypass ? 16 : 15;
    expect(hitsByPass(new PolicyBench(policy), 24, 6)).toEqual([0, 0, kept, kept, kept, kept]);
  });

  test('keeps hot lines from a stream that it knows', () => {
    const bench = new PolicyBench(policy);
    bench.hits(tags(10_000, 2000), STREAM);
    expect(lastRound(bench, { rounds: 20, hot: 8, fresh: 16 }).hits).toBe(8);
  });
});
