import { LOAD, WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { History } from '../../harness/policy/access.ts';
import { seededRandom } from '../../harness/policy/random.ts';
import { lru } from '../baselines/lru.ts';
import { plru } from '../baselines/plru.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { playForeseen } from '../testing/foreseen.ts';
import family from './index.ts';

const [pac, pacPlru, pacFixed, pacHints] = family;
const FOLLOWER = 20;

const withPhantoms = (phantoms, params = {}, options = {}) =>
  new PolicyBench(pacFixed, { sets: 1, params: { phantoms, ...params }, ...options });

/** What becomes of 2000 random loads and writebacks to 30 lines. */
function randomOutcomes(cache) {
  const random = seededRandom(1);
  return tags(0, 2000).map(() => cache.touch(1 + random.below(30), { type: random.chance(0.2) ? WRITEBACK : LOAD }));
}

describe('pac with a fixed count', () => {
  it('figure 1: two real ways and two phantoms', () => {
    const cache = withPhantoms(2, {}, { ways: 2 });
    const steps = [1, 2, 3, 2, 4, 1].map((tag) => {
      const { hit, bypassed } = cache.touch(tag);
      return `${hit ? 'hit' : bypassed ? 'bypass' : 'fill'} ${2 - cache.table('RLC')[0]}`;
    });
    expect(steps).toEqual(['fill 0', 'fill 2', 'bypass 1', 'hit 1', 'bypass 0', 'hit 1']);
  });

  it.each([
    [15, [0, 0]],
    [16, [144, 144]],
    [48, [144, 128]],
    [80, [144, 112]],
  ])('table 1: with %i phantoms, two phases of 32 lines get %j hits', (phantoms, hits) => {
    const cache = withPhantoms(phantoms);
    expect([1, 100].map((first) => cache.hits(tags(first, 32), {}, 10))).toEqual(hits);
  });

  it.each([
    ['lru', lru],
    ['plru', plru],
  ])('is %s when there are no phantoms', (order, base) => {
    expect(randomOutcomes(withPhantoms(0, { order }))).toEqual(randomOutcomes(new PolicyBench(base, { sets: 1 })));
  });

  it.each([
    [48, 64, 16],
    [48, 65, 0],
    [112, 128, 16],
    [112, 129, 0],
  ])('with %i phantoms, a loop over %i lines settles at %i hits a pass', (phantoms, length, hits) => {
    const cache = withPhantoms(phantoms);
    cache.hits(tags(1, length), {}, 3);
    expect(cache.hits(tags(1, length))).toBe(hits);
  });

  it('hurts lines that are used twice in a row', () => {
    const pairs = tags(1, 2000).flatMap((tag) => [tag, tag]);
    expect([0, 16, 48, 112].map((phantoms) => withPhantoms(phantoms).hits(pairs))).toEqual([2000, 1336, 800, 448]);
  });

  it.each(['lru', 'plru'])('over %s decides the same without a stored RLC', (order) => {
    const [stored, derived] = [true, false].map((storeRlc) => randomOutcomes(withPhantoms(48, { order, storeRlc })));
    expect(stored.some(({ bypassed }) => bypassed)).toBe(true);
    expect(derived).toEqual(stored);
  });
});

describe('pac with a duel', () => {
  it('takes its storage', () => {
    const kib = family.map((definition) => new PolicyBench(definition).bits / 8192);
    expect(kib.map((size) => Math.floor(size * 20) / 20)).toEqual([46, 31.75, 46, 46]);
  });

  /** Runs the passes in one leader of each candidate and in a follower, and gives the follower's last hits. */
  function lastPass(cache, linesOf, passes) {
    const pass = (number) => [0, 1, 2, FOLLOWER].map((set) => cache.hits(linesOf(number), { set })).at(-1);
    return tags(0, passes).map(pass).at(-1);
  }

  it.each([pac, pacPlru])('$name takes phantoms for a loop, and drops them for fresh pairs', (definition) => {
    const cache = new PolicyBench(definition, { params: { interval: 1024 } });
    expect(lastPass(cache, () => tags(1, 32), 40)).toBe(16);
    const pairs = (pass) => tags(100 + 16 * pass, 16).flatMap((tag) => [tag, tag]);
    expect(lastPass(cache, pairs, 40)).toBe(16);
    expect(cache.table('PAR')[0]).toBe(0);
  });

  it('climbs one count at a time, so it finds a long loop only by way of a shorter one', () => {
    const cache = new PolicyBench(pac, { params: { interval: 1024 } });
    const loop = (length) => lastPass(cache, () => tags(1, length), 30);
    expect([64, 32, 64, 128].map(loop)).toEqual([0, 16, 16, 16]);
  });
});

describe('pac-hints', () => {
  it('gives each main loop its own count, and so beats every fixed one', () => {
    const inLoop = (loop, lines) => lines.map((tag) => ({ tag, history: loop << History.LoopShift }));
    const pairs = tags(100, 400).flatMap((tag) => [tag, tag]);
    const steps = [...inLoop(1, Array(10).fill(tags(1, 60)).flat()), ...inLoop(2, pairs)];
    // The hint adds its 48 phantoms at the bottom, so the first pass brings in only 12 lines.
    expect(playForeseen(pacHints, steps, { sets: 1 }).hits).toBe(12 + 8 * 16 + 400);
    for (const phantoms of [0, 16, 48, 112]) {
      expect(playForeseen(pacFixed, steps, { sets: 1, params: { phantoms } }).hits).toBeLessThanOrEqual(400);
    }
  });
});
