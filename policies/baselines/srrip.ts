import { definePolicy } from 'cachecup/policy';
import { Rrip } from '../parts/rrip.ts';

export const RRIP_PAPER = 'Jaleel, Theobald, Steely and Emer, ISCA 2010';

/** Static RRIP as the contest ships it, with no preference for invalid ways. */
export const srrip = definePolicy({
  name: 'srrip',
  idea: 'A new line must be hit before it outranks the lines that were.',
  source: RRIP_PAPER,
  build({ sets, ways, storage }) {
    const rrip = new Rrip(storage, sets, ways);
    return {
      victim: (access) => rrip.victim(access.set),
      update: (access, way, hit) => rrip.set(access.set, way, hit ? 0 : 2),
    };
  },
});
