import { WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { lru } from '../baselines/lru.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { lrfDyn, lrfSta, lrfZero } from './lrf.ts';

/** As if the predictor had seen only lines that were never reused. */
const filtering = (definition, params) => new PolicyBench(definition, { params: { initialCount: 0, ...params } });
const counted = (bench, name) => bench.built.statistics.get(name);
const [HOT, FRESH] = [{ pc: 0x4 }, { pc: 0x8 }];

it("has the paper's 99.4 KiB, plus what the paper leaves out", () => {
  const paper = 512 * 551 + 2048 * 36 + 65_536 * 2 + 32_768 * (6 + 4);
  // Our addresses have 48 bits, not 40. Buffer lines add valid and dirty bits, shadow tags a valid bit and an age.
  const ours = 512 * (8 + 2) + 2048 * (8 + 1 + 5);
  const incomingLine = 8;
  expect(paper / 8192).toBeCloseTo(99.4, 1);
  expect(new PolicyBench(lrfSta).bits).toBe(paper + ours + incomingLine);
  expect(new PolicyBench(lrfDyn).bits).toBe(paper + ours + incomingLine + 10);
});

it('retires a cold line, and admits it to the cache when it returns', () => {
  const bench = filtering(lrfSta);
  expect([bench.hits(tags(1, 9)), bench.touch(1).hit]).toEqual([0, false]);
  bench.hits(tags(100, 50));
  expect([bench.touch(1).hit, counted(bench, 'buffer hits'), counted(bench, 'migrations')]).toEqual([true, 0, 0]);
});

it.each([
  ['strict', 1],
  ['loose', 0],
])('with %s retirement, migrates %i line that was reused once', (retirement, migrations) => {
  const bench = filtering(lrfDyn, { retirement });
  bench.hits([1, ...tags(1, 9)]);
  expect([counted(bench, 'migrations'), bench.touch(1).hit]).toEqual([migrations, migrations === 1]);
});

it('counts no writeback as reuse', () => {
  const bench = filtering(lrfSta);
  bench.touch(1);
  expect(bench.touch(1, { type: WRITEBACK }).hit).toBe(true);
  bench.hits(tags(2, 8));
  expect(counted(bench, 'migrations')).toBe(0);
});

describe.each([lrfDyn, lrfSta, lrfZero])('$name', (definition) => {
  it('keeps hot lines through a scan', () => {
    const lastRound = (bench) =>
      tags(1, 20)
        .map((round) => bench.hits(tags(1, 12), HOT) + bench.hits(tags(100 * round, 16), FRESH))
        .at(-1);
    expect([lastRound(new PolicyBench(definition)), lastRound(new PolicyBench(lru))]).toEqual([12, 0]);
  });
});

it('serves second touches from the buffer, unless it filters only lines that are never reused', () => {
  const twice = (first) => tags(first, 16).flatMap((tag) => [tag, tag]);
  const lastRound = (definition) => {
    const bench = new PolicyBench(definition);
    return tags(1, 20)
      .map((round) => bench.hits(tags(1, 12), HOT) + bench.hits(twice(100 * round), FRESH))
      .at(-1);
  };
  expect([lrfSta, lru].map(lastRound)).toEqual([28, 16]);
  expect(lastRound(lrfZero)).toBeLessThan(28);
});

it('migrates far less on a long loop when retirement is loose', () => {
  const migrations = (retirement) => {
    const bench = filtering(lrfDyn, { retirement });
    bench.hits(tags(1, 27), {}, 60);
    return counted(bench, 'migrations');
  };
  expect(migrations('strict')).toBeGreaterThan(500);
  expect(migrations('loose')).toBeLessThan(50);
});

it('follows the side of the duel that misses less', () => {
  const migrationsAfterMissIn = (set) => {
    const bench = filtering(lrfDyn);
    bench.hits(tags(1, 4), { set });
    bench.hits([1, ...tags(1, 9)], { set: 2 });
    return counted(bench, 'migrations');
  };
  // Set 0 leads for strict retirement, and set 1 for loose.
  expect([0, 1].map(migrationsAfterMissIn)).toEqual([0, 1]);
});

it('keeps a loop that fits the cache, and most of one that does not', () => {
  const lastPass = (definition, lines) => {
    const bench = new PolicyBench(definition, { sets: 256 });
    const pass = () => tags(256, lines).filter((line) => bench.touch(line >> 8, { set: line & 255 }).hit).length;
    return tags(0, 4).map(pass).at(-1);
  };
  expect(lastPass(lrfDyn, 4096)).toBe(4096);
  expect(lastPass(lrfDyn, 6144)).toBeGreaterThan(3500);
  expect(lastPass(lru, 6144)).toBe(0);
});
