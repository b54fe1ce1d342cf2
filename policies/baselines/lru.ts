import { definePolicy } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { PACKED_WAYS, PackedLru } from '../parts/packed-lru.ts';

/** The contest's baseline. It ignores valid bits, and a writeback hit promotes like any other. */
export const lru = definePolicy({
  name: 'lru',
  idea: 'Evict the line that was used longest ago.',
  source: 'The CRC-2 baseline',
  build({ sets, ways, storage }) {
    const stack =
      ways === PACKED_WAYS ? new PackedLru(storage, 'LRU order', sets) : new LruStack(storage, 'LRU depth', sets, ways);
    return {
      victim: (access) => stack.oldest(access.set),
      update: (access, way) => stack.touch(access.set, way),
    };
  },
});
