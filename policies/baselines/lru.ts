import { definePolicy, WRITEBACK } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { PACKED_WAYS, PackedLru } from '../parts/packed-lru.ts';

/**
 * Each machine's own baseline. CRC-2's ignores valid bits, and a writeback hit promotes like any other. ChampSim's
 * fills the lowest invalid way first, and a writeback hit changes nothing.
 */
export const lru = definePolicy({
  name: 'lru',
  idea: 'Evict the line that was used longest ago.',
  source: 'The CRC-2 baseline',
  build({ sets, ways, storage, config }) {
    const stack =
      ways === PACKED_WAYS ? new PackedLru(storage, 'LRU order', sets) : new LruStack(storage, 'LRU depth', sets, ways);
    if (config.simulator) {
      return {
        victim: (access, lines) => (lines.valid(ways - 1) ? stack.oldest(access.set) : lines.firstInvalid()),
        update(access, way, hit) {
          if (!hit || access.type !== WRITEBACK) stack.touch(access.set, way);
        },
      };
    }
    return {
      victim: (access) => stack.oldest(access.set),
      update: (access, way) => stack.touch(access.set, way),
    };
  },
});
