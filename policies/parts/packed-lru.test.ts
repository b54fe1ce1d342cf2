import { expect, it } from 'vitest';
import { Ledger, totalBits } from '../../harness/policy/ledger.ts';
import { seededRandom } from '../../harness/policy/random.ts';
import { LruStack } from './lru-stack.ts';
import { PackedLru } from './packed-lru.ts';

it('keeps the order of an LRU stack, in as many bits', () => {
  const ledgers = [new Ledger(), new Ledger()];
  const orders = [new PackedLru(ledgers[0].storage, 'order', 2), new LruStack(ledgers[1].storage, 'order', 2, 16)];
  const [packed, plain] = orders.map((order) => {
    const random = seededRandom(1);
    return Array.from({ length: 20_000 }, () => {
      const set = random.below(2);
      order.touch(set, random.chance(0.5) ? order.oldest(set) : random.below(16));
      return order.oldest(set);
    });
  });
  expect(packed).toEqual(plain);
  expect(ledgers.map((ledger) => totalBits(ledger.rows()))).toEqual([128, 128]);
});
