import { LOAD, PREFETCH, WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { Ledger } from '../../harness/policy/ledger.ts';
import { hawkeye } from '../hawkeye/hawkeye.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import family from './index.ts';
import { Isvm } from './isvm.ts';
import { PcHistory } from './pc-history.ts';

const [paic, paicFull] = family;

function rrpvAfter(cache, tag, touch) {
  const { way } = cache.touch(tag, touch);
  return cache.table('RRPV')[(touch.set ?? 0) * 16 + way];
}

describe('the parts of paic', () => {
  it('the history holds the last five distinct pcs of each core', () => {
    const history = new PcHistory(new Ledger().storage, 2, 5);
    const push = (digits) => digits.map((digit) => history.push(1, digit << 26));
    push([0xa, 0xb, 0xa]);
    expect(history.features(1)).toBe(0xabbbb);
    push([0xc, 0xd, 0xe, 0xf]);
    expect([history.features(0), history.features(1)]).toEqual([0, 0xfedca]);
  });

  it('figure 6: hashes 1, 2, 6, 10 and 15 train exactly those weights of one row', () => {
    const ledger = new Ledger();
    const isvm = new Isvm(ledger.storage, { rows: 2, featureCount: 5, margin: 100 });
    isvm.train(1, 0x126af, 1);
    expect(tags(0, 32).filter((index) => ledger.items[0].state[index] === 1)).toEqual([17, 18, 22, 26, 31]);
    expect([isvm.score(1, 0x126af), isvm.score(1, 0x11123), isvm.score(0, 0x126af)]).toEqual([5, 2, 0]);
  });

  it.each([1, -1])('training by %i stops once the score is past the threshold', (label) => {
    const isvm = new Isvm(new Ledger().storage, { rows: 1, featureCount: 5, margin: 100 });
    for (let step = 0; step < 50; step++) isvm.train(0, 0x12345, label);
    expect(isvm.score(0, 0x12345)).toBe(105 * label);
  });
});

describe('paic', () => {
  it('takes its storage', () => {
    expect(new PolicyBench(paic).bits / 8192).toBeCloseTo(31.4, 1);
    expect(new PolicyBench(paicFull).bits / 8192).toBeCloseTo(96.9, 1);
    expect(new PolicyBench(paic, { config: 'config4' }).bits / 8192).toBeLessThan(128);
  });

  it('turns the scores 60, 59, 0 and -1 into the RRPVs 0, 2, 2 and 7, and fills writebacks at 7', () => {
    const cache = new PolicyBench(paic);
    const rrpvs = [60, 59, 0, -1].map((score, index) => {
      // With one pc in the history, one weight is the whole score.
      cache.table('ISVM weight').fill(score);
      return rrpvAfter(cache, index + 1, { set: 1 });
    });
    expect(rrpvs).toEqual([0, 2, 2, 7]);
    cache.table('ISVM weight').fill(60);
    expect(rrpvAfter(cache, 9, { set: 1, type: WRITEBACK })).toBe(7);
  });

  it('figure 5: learns to keep the line that is loaded again, and not the one that a prefetch brings back', () => {
    const cache = new PolicyBench(paicFull, { ways: 2, params: { history: 1 } });
    const [A, B, C] = [1, 2, 3];
    const sums = [A, B, C, [B, PREFETCH], B, A].map((step, index) => {
      const [tag, type = LOAD] = [step].flat();
      cache.touch(tag, { type, pc: 0x10 * (index + 1) });
      const sum = (weights) => weights.reduce((total, weight) => total + weight);
      return [sum(cache.table('ISVM weight').slice(0, 32_768)), sum(cache.table('ISVM weight').slice(32_768))];
    });
    // Demand and prefetch tables: B's first load is blamed; its prefetch and A's first load are credited.
    expect(sums.slice(3)).toEqual([
      [-1, 0],
      [-1, 1],
      [0, 1],
    ]);
  });

  it('finds one pc friendly in its demands and averse in its prefetches', () => {
    const cache = new PolicyBench(paic);
    for (let round = 1; round <= 400; round++) {
      cache.hits(tags(1, 4));
      cache.hits(tags(10 * round, 4), { type: PREFETCH });
    }
    expect([rrpvAfter(cache, 1, { set: 1 }), rrpvAfter(cache, 2, { set: 1, type: PREFETCH })]).toEqual([0, 7]);
  });

  it('trades prefetch hits for demand hits', () => {
    const hitsOf = (definition) => {
      const cache = new PolicyBench(definition);
      const hits = { demand: 0, prefetch: 0 };
      for (let round = 0; round < 100; round++) {
        for (const tag of tags(1, 14)) {
          hits.prefetch += cache.hits([100 + tag], { pc: 0x10, type: PREFETCH });
          hits.demand += cache.hits([100 + tag], { pc: 0x10 }) + cache.hits([tag], { pc: 0x20 });
        }
      }
      return hits;
    };
    const [ours, theirs] = [paic, hawkeye].map(hitsOf);
    expect(ours.demand).toBeGreaterThan(Math.max(theirs.demand, 0.95 * 2800));
    expect(ours.prefetch).toBeLessThan(theirs.prefetch);
  });

  it('separates the uses of one pc by the pcs before it, which Hawkeye cannot', () => {
    const predictions = (definition) => {
      const cache = new PolicyBench(definition);
      const reach = (caller, tag) => {
        for (const step of tags(0, 5)) cache.touch(1, { set: 1, pc: caller + 4 * step });
        return rrpvAfter(cache, tag, { pc: 0x10 });
      };
      const rounds = tags(0, 2000).map((round) => [reach(0x1000, 1 + (round % 4)), reach(0x2000, 10 + round)]);
      return rounds.at(-1).map((rrpv) => rrpv === 7);
    };
    expect(predictions(paic)).toEqual([false, true]);
    expect(new Set(predictions(hawkeye)).size).toBe(1);
  });
});
