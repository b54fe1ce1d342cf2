import { type Access, definePolicy, isDemand, PREFETCH } from 'cachecup/policy';
import { Bimodal } from '../parts/bimodal.ts';
import { Rrip } from '../parts/rrip.ts';
import { Tournament } from '../parts/set-dueling.ts';

// The paper's names for the candidates: H ignores prefetch hits, and M fills prefetches as distant.
const SRRIP_H = 0;
const SRRIP_HM = 1;
const CANDIDATES = 3;

/** PACMan-DYN. Each core duels SRRIP+H, SRRIP+HM and BRRIP+H, and only demand misses vote. */
export const pacman = definePolicy({
  name: 'pacman',
  idea: 'DRRIP in which a prefetch never promotes a line, and a duel decides how prefetches are filled.',
  source: 'Wu, Jaleel, Martonosi, Steely and Emer, MICRO 2011',
  build({ sets, ways, cores, storage }) {
    const rrip = new Rrip(storage, sets, ways);
    const duel = new Tournament(storage, 'candidate score', { sets, duels: cores }, CANDIDATES);
    const bimodal = new Bimodal(storage, cores);

    function fillsLong({ set, core, type }: Access): boolean {
      const candidate = duel.candidate(set, core);
      if (candidate === SRRIP_H) return true;
      return candidate === SRRIP_HM ? type !== PREFETCH : bimodal.next(core);
    }

    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update(access, way, hit) {
        if (hit) {
          if (access.type !== PREFETCH) rrip.set(access.set, way, 0);
          return;
        }
        if (isDemand(access.type)) duel.recordMiss(access.set);
        rrip.set(access.set, way, fillsLong(access) ? rrip.long : rrip.distant);
      },
    };
  },
});
