import { WRITEBACK } from '../../policy/access.ts';
import { definePolicy } from '../../policy/contract.ts';
import { mix32 } from '../../policy/random.ts';

/** Instructions between changes of mind. */
const EPOCH = 2 ** 21;

/**
 * The policy whose timed run calibrates the estimates. It is LRU, but in each epoch three pcs in four insert at the
 * LRU end, so its misses differ from LRU's in many ways in one run. It is no candidate, and no user can name it.
 */
export const probe = definePolicy({
  name: 'probe',
  version: 1,
  build({ sets, ways, clock }) {
    const stamps = new Float64Array(sets * ways);
    let now = 0;
    return {
      victim({ set }, lines) {
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        let oldest = 0;
        for (let way = 1; way < ways; way++) if (stamps[set * ways + way] < stamps[set * ways + oldest]) oldest = way;
        return oldest;
      },
      update({ set, core, type, pcLow }, way, hit) {
        if (hit && type === WRITEBACK) return;
        const epoch = Math.floor(clock.instructions(core) / EPOCH);
        const isDistant = !hit && (mix32(mix32(epoch) ^ pcLow) & 3) !== 0;
        stamps[set * ways + way] = isDistant ? -++now : ++now;
      },
    };
  },
});
