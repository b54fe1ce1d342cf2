import { definePolicy } from 'cachecup/policy';
import { Bimodal } from '../parts/bimodal.ts';
import { Rrip } from '../parts/rrip.ts';
import { RRIP_PAPER } from './srrip.ts';

/** Bimodal RRIP. A counter, not chance, picks the one fill in 32 that enters as it would under SRRIP. */
export const brrip = definePolicy({
  name: 'brrip',
  idea: 'Most new lines are first in line to leave, so part of a loop that is too large stays.',
  source: RRIP_PAPER,
  build({ sets, ways, storage }) {
    const rrip = new Rrip(storage, sets, ways);
    const bimodal = new Bimodal(storage);
    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update(access, way, hit) {
        if (hit) rrip.set(access.set, way, 0);
        else rrip.set(access.set, way, bimodal.next() ? rrip.long : rrip.distant);
      },
    };
  },
});
