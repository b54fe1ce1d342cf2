import { definePolicy, defineVariant } from 'cachecup/policy';
import { Drrip } from '../parts/drrip.ts';
import { RRIP_PAPER } from './srrip.ts';

/** Dynamic RRIP, with 32 leader sets for each side and a 10-bit selector. Writeback misses do not vote. */
export const drrip = definePolicy({
  name: 'drrip',
  idea: 'A few sets try SRRIP and a few BRRIP; the rest copy whichever misses less.',
  source: RRIP_PAPER,
  params: { threadAware: false as boolean },
  build({ sets, ways, cores, storage, params }) {
    const dynamic = new Drrip(storage, sets, ways, params.threadAware ? cores : 1);
    return {
      victim: (access, lines) => dynamic.victim(access, lines),
      update: (access, way, hit) => dynamic.update(access, way, hit),
    };
  },
});

/** Any core's miss in a core's leader sets counts, so the harm that it does to its neighbours counts too. */
export const taDrrip = defineVariant(drrip, {
  name: 'ta-drrip',
  idea: 'DRRIP with a duel for each core.',
  params: { threadAware: true },
});
