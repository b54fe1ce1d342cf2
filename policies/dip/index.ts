// LIP inserts a new line at the LRU end, so that part of a loop too large for the cache stays. BIP makes an exception
// of one fill in 32, so that a new working set gets in. DIP duels BIP against LRU.
//
// This is the survey's DIP, with a counter for each group of 32 sets. `counters=1` gives the original's single one.
import { type Access, definePolicy, defineVariant } from 'cachecup/policy';
import { Bimodal } from '../parts/bimodal.ts';
import { FOLLOWER, LeaderSets } from '../parts/set-dueling.ts';
import { InsertionStack } from './insertion-stack.ts';
import { ShadowSets } from './shadow-sets.ts';

const SOURCE = 'Qureshi et al., ISCA 2007, as surveyed by Mukherjee and Jayashankar';
const SETS_A_GROUP = 32;
const LRU_LEADER = 0;
const PREFERS_LRU = 512;

const bip = definePolicy({
  name: 'bip',
  idea: 'Insert at the LRU end, except for one line in 32.',
  source: SOURCE,
  /** One fill in `period` enters as the most recent; with 0, none does. */
  params: { period: 32 as number },
  allowed: { period: { min: 0, max: 65_536 } },
  build({ sets, ways, storage, params }) {
    const stack = new InsertionStack(storage, 'LRU depth', sets, ways);
    const bimodal = params.period > 0 ? new Bimodal(storage, 1, params.period) : undefined;
    return {
      victim: (access, lines) => stack.victim(access.set, lines),
      update: (access, way, hit) => stack.place(access.set, way, hit || (bimodal?.next() ?? false)),
    };
  },
});

const dip = definePolicy({
  name: 'dip',
  idea: 'In each group of sets one tries LRU and one BIP; the rest copy whichever misses less.',
  source: SOURCE,
  params: {
    /** With 0, one for each group. */
    counters: 0 as number,
    /** Runs both sides of the duel on shadows of one set, so that its cold misses count against both. */
    sameSet: false as boolean,
  },
  allowed: { counters: { min: 0, max: 65_536 } },
  build({ sets, ways, storage, params }) {
    const stack = new InsertionStack(storage, 'LRU depth', sets, ways);
    const leaders = new LeaderSets(sets, params.sameSet ? 1 : 2, sets / SETS_A_GROUP);
    const groups = leaders.runs;
    const entries = Math.min(groups, params.counters || groups);
    const selectors = storage.table('policy selector', { entries, bits: 10, initial: PREFERS_LRU, saturate: true });
    // The second counter is the BIP shadow's.
    const bimodal = new Bimodal(storage, params.sameSet ? 2 : 1);
    const shadows = params.sameSet && {
      lru: new ShadowSets(storage, 'LRU shadow', groups, ways, () => true),
      bip: new ShadowSets(storage, 'BIP shadow', groups, ways, () => bimodal.next(1)),
    };

    /** 1 for a miss under BIP alone, and -1 for one under LRU alone. */
    function vote({ set, line }: Access, hit: boolean): number {
      if (!shadows) return hit ? 0 : leaders.slot(set) === LRU_LEADER ? -1 : 1;
      const group = leaders.run(set);
      const tag = Math.floor(line / sets);
      return Number(shadows.bip.misses(group, tag)) - Number(shadows.lru.misses(group, tag));
    }

    function usesLru(set: number): boolean {
      const slot = shadows ? FOLLOWER : leaders.slot(set);
      return slot === FOLLOWER ? selectors.get(leaders.run(set) % entries) >= PREFERS_LRU : slot === LRU_LEADER;
    }

    return {
      victim: (access, lines) => stack.victim(access.set, lines),
      update(access, way, hit) {
        const { set } = access;
        if (leaders.slot(set) !== FOLLOWER) selectors.add(leaders.run(set) % entries, vote(access, hit));
        stack.place(set, way, hit || usesLru(set) || bimodal.next());
      },
    };
  },
});

export default [
  dip,
  defineVariant(dip, {
    name: 'dip-same-set',
    idea: 'DIP with both sides of each duel simulated on the same set.',
    params: { sameSet: true },
  }),
  defineVariant(bip, { name: 'lip', idea: 'Insert at the LRU end; only a hit promotes.', params: { period: 0 } }),
  bip,
];
