import { definePolicy } from 'cachecup/policy';
import { Rrip } from '../parts/rrip.ts';
import { RRIP_PAPER } from './srrip.ts';

/** Not recently used, which is RRIP with one bit a line. */
export const nru = definePolicy({
  name: 'nru',
  idea: 'Evict a line that has not been used since the set last ran out of such lines.',
  source: RRIP_PAPER,
  build({ sets, ways, storage }) {
    const rrip = new Rrip(storage, sets, ways, 1);
    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update: (access, way) => rrip.set(access.set, way, 0),
    };
  },
});
