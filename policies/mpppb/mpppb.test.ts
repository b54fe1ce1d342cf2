import { PREFETCH, WRITEBACK } from 'cachecup/policy';
import { describe, expect, test } from 'vitest';
import { kitConfig } from '../../harness/machines/crc2/config/kit-configs.ts';
import { MutableAccess } from '../../harness/policy/access.ts';
import { Ledger, totalBits } from '../../harness/policy/ledger.ts';
import { UNSAMPLED } from '../parts/set-sampling.ts';
import { HOT, lastRound, STREAM, uniformTags } from '../parts/testing/rounds.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { Mdpp } from './bases.ts';
import { entryTuning } from './entry-tunings.ts';
import { mpppb, mpppbMdpp, mpppbMdppB, mpppbSrrip } from './mpppb.ts';
import { paperTuning } from './paper-tunings.ts';
import { Perceptron } from './perceptron.ts';
import { sampledSets } from './sampler.ts';

const PAPER_FORMS = [mpppbMdpp, mpppbMdppB, mpppbSrrip];
const UNSAMPLED_SET = { ...HOT, set: 1 };

const bitsOf = (bench, prefix) => totalBits(bench.built.ledger.items.filter(({ name }) => name.startsWith(prefix)));
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('the contest entry', () => {
  // On four cores, `insert` with the prefetch flag has the 4 weights that it can reach. With 256, add 1,512 bits.
  test.each([
    ['config1', 237_531],
    ['config2', 227_487],
    ['config3', 1_046_407],
    ['config4', 979_423],
  ])('on %s takes %i bits', (config, bits) => {
    expect(new PolicyBench(mpppb, { config }).bits).toBe(bits);
  });

  test.each([
    [2048, 80, [0, 54, 58, 83]],
    [8192, 308, [0, 7, 10, 13]],
  ])('of %i sets samples %i', (sets, count, first) => {
    const sampled = sampledSets(sets, count);
    expect(sampled.count).toBe(count);
    expect(tags(0, first[3] + 1).filter((set) => sampled.indexOf(set) !== UNSAMPLED)).toEqual(first);
  });

  test.each([
    ['config1', [40, 0, 52, 53, 12, 0, 0, 53, 124, 0, 0, 124, 1, 53, 0, 52]],
    ['config2', [1, 53, 53, 56, 52, 0, 165, 0, 32, 124, 0, 0, 28, 52, 86, 86]],
  ])('on %s indexes its tables', (config, indices) => {
    const perceptron = new Perceptron(new Ledger().storage, 2048, 1, entryTuning(kitConfig(config)).features);
    const access = Object.assign(new MutableAccess(), { address: 0x12345678 });
    expect(perceptron.predict(access, 0x401234, false, true)).toBe(16);
    expect([...perceptron.indices]).toEqual(indices);
  });

  test('fills a cold set in the order of its tree', () => {
    const bench = new PolicyBench(mpppb);
    const ways = tags(1, 16).map((tag) => bench.touch(tag, UNSAMPLED_SET).way);
    expect(ways).toEqual([15, 7, 11, 3, 13, 5, 9, 1, 14, 6, 10, 2, 12, 4, 8, 0]);
  });

  test('bypasses a stream from its 13th line on', () => {
    const bench = new PolicyBench(mpppb);
    expect(tags(1, 40).filter((tag) => bench.touch(tag, HOT).bypassed)).toEqual(tags(13, 28));
  });

  test('learns nothing from writebacks or prefetch hits', () => {
    const bench = new PolicyBench(mpppb);
    bench.touch(1, HOT);
    const before = [...bench.table('weight'), ...bench.table('tree bits')];
    bench.touch(1, { type: PREFETCH });
    bench.hits([1, 2], { type: WRITEBACK });
    expect([...bench.table('weight'), ...bench.table('tree bits')]).toEqual(before);
  });
});

describe('MDPP', () => {
  /** With way 0 at this position and all other bits 0, the nodes above it hold the position's bits. */
  function promoted(position) {
    const ledger = new Ledger();
    const tree = new Mdpp(ledger.storage, 1, 16);
    tree.place(0, 0, position);
    tree.promote(0, 0);
    return sum([1, 2, 4, 8].map((node) => node * ledger.items[0].state[node - 1]));
  }

  test('promotes as little as it can', () => {
    expect(tags(0, 16).map(promoted)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 0, 1, 0, 0]);
  });

  test.each([1, 3, 12, 16, 64])('with %i ways, position 15 is the victim', (ways) => {
    const tree = new Mdpp(new Ledger().storage, 1, ways);
    for (const way of tags(0, ways)) {
      tree.place(0, way, 15);
      expect(tree.victim(0)).toBe(way);
    }
  });
});

describe("the paper's forms", () => {
  // The paper counts whole pcs in the history. No feature reads above bit 31, so these keep 32 bits of each.
  test.each([
    [mpppbMdpp, 'config1', '24.5'],
    [mpppbMdppB, 'config1', '27.4'],
    [mpppbSrrip, 'config1', '27.6'],
    [mpppbSrrip, 'config3', '104.4'],
  ])('%# takes its storage', (policy, config, kib) => {
    expect((new PolicyBench(policy, { config }).bits / 8192).toFixed(1)).toBe(kib);
  });

  test("have the paper's index bits and weights", () => {
    const multicore = new PolicyBench(mpppbSrrip, { config: 'config3' });
    expect(bitsOf(multicore, 'sampler index')).toBe(93 * 256 * 18);
    expect(bitsOf(multicore, 'weight') / 8192).toBeCloseTo(1.94, 2);
    expect(bitsOf(new PolicyBench(mpppbMdppB), 'weight') / 8192).toBeCloseTo(2.64, 2);
  });

  /** The change in the sum of the weights when the sampler's entry at `depth` is reused, or else pushed down. */
  function trained(depth, isReused) {
    const bench = new PolicyBench(mpppbMdpp);
    bench.table('sampler tag').set(tags(1, 18));
    // At this confidence an entry does not train "dead", which leaves only the one under test.
    bench
      .table('sampler confidence')
      .fill(128, 0, 18)
      .fill(0, depth, depth + 1);
    const before = sum(bench.table('weight'));
    bench.touch(isReused ? depth + 1 : 99, HOT);
    return sum(bench.table('weight')) - before;
  }

  test('train each feature at its own associativity', () => {
    expect(trained(9, true)).toBe(-12);
    expect(trained(15, false)).toBe(5);
  });

  test.each([
    [34, [0, 0, 0, 0]],
    [35, [0, 0, 1, 1]],
    [44, [1, 1, 1, 1]],
  ])('place a line of confidence %i', (confidence, pathFromRoot) => {
    const bench = new PolicyBench(mpppbMdpp);
    // The first weight is the bias; the other 15 tables add 1 each.
    bench.table('weight')[0] = confidence - 15;
    bench.touch(1, UNSAMPLED_SET);
    expect([1, 2, 4, 8].map((node) => bench.table('tree bits')[15 + node - 1])).toEqual(pathFromRoot);
  });

  test.each([
    [47, false],
    [48, true],
  ])('at confidence %i, bypass is %s', (confidence, bypassed) => {
    const bench = new PolicyBench(mpppbMdpp);
    bench.hits(tags(1, 16), UNSAMPLED_SET);
    bench.table('weight').fill(2)[0] = confidence - 30;
    expect(bench.touch(99, UNSAMPLED_SET).bypassed).toBe(bypassed);
  });

  test('sample 64 sets for each core', () => {
    expect(paperTuning({ base: 'srrip', features: 'multicore' }, 4).samplerSets).toBe(256);
  });

  test.each(PAPER_FORMS)('$name keeps a loop and bypasses an LLC stream', (policy) => {
    const { hits, bypasses } = lastRound(new PolicyBench(policy), { rounds: 200, hot: 6, fresh: 6 });
    expect(hits).toBe(6);
    expect(bypasses).toBeGreaterThanOrEqual(5);
  });

  /** One pc fills lines that are used again and lines that are not. How much deader do the latter look, on average? */
  function confidenceGap(policy, deadOffset) {
    const bench = new PolicyBench(policy);
    const [reused, dead] = [[], []];
    for (const [index, kind] of uniformTags(2, 3000).entries()) {
      const isDead = kind === 2;
      bench.touch(index + 1, { ...HOT, offset: isDead ? deadOffset : 0 });
      (isDead ? dead : reused).push(bench.table('sampler confidence')[bench.table('sampler LRU depth').indexOf(0)]);
      if (!isDead) bench.touch(index + 1, STREAM);
    }
    return sum(dead) / dead.length - sum(reused) / reused.length;
  }

  test.each(PAPER_FORMS)('$name tells lines of one pc apart by their byte offset', (policy) => {
    expect(confidenceGap(policy, 27)).toBeGreaterThan(15);
    expect(confidenceGap(policy, 0)).toBeLessThan(5);
  });

  test.each(PAPER_FORMS)('$name caches a bypassed pc again once its lines are reused', (policy) => {
    const bench = new PolicyBench(policy);
    expect(lastRound(bench, { rounds: 200, hot: 6, fresh: 6 }).bypasses).toBeGreaterThan(0);
    bench.hits(tags(11, 4), STREAM, 100);
    expect(bench.hits(tags(11, 4), STREAM)).toBe(4);
  });
});
