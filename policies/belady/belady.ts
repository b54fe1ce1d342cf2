import { definePolicy, isDemand, WRITEBACK } from 'cachecup/policy';

const NEVER = Number.MAX_SAFE_INTEGER;

/**
 * MIN with bypass: keep the lines that are needed soonest. No policy has fewer *counted* misses on the same stream.
 * By default only measured loads and RFOs count (Demand-MIN), since a prefetch or a writeback brings its line back
 * for free. A writeback may not bypass. Time is counted in accesses to the set.
 */
export const belady = definePolicy({
  name: 'belady',
  idea: 'Evict the line whose next use lies farthest ahead: a bound, not an entrant.',
  source: 'Belady, IBM Systems Journal 1966',
  origin: 'paper',
  needs: ['future knowledge'],
  params: { count: 'demands' },
  allowed: { count: ['demands', 'all'] },
  build({ sets, ways, params, storage, future }) {
    const now = storage.table('accesses to the set', { entries: sets, bits: Infinity });
    const nextUses = storage.table('next use', { entries: sets * ways, bits: Infinity });

    function nextUseOfAccess(set: number): number {
      const isCounted = future.nextIsMeasured() && (params.count === 'all' || isDemand(future.nextType()));
      return isCounted ? Math.min(NEVER, now.get(set) + 1 + future.distance()) : NEVER;
    }

    /** In a timed run a foreseen use may fail to come. Its line must not stay for ever. */
    function nextUseOfLine(set: number, way: number): number {
      const use = nextUses.get(set * ways + way);
      return use + ways < now.get(set) ? NEVER : use;
    }

    return {
      victim({ set, type }, lines) {
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        let victim = ways;
        let farthest = type === WRITEBACK ? -1 : nextUseOfAccess(set);
        for (let way = 0; way < ways; way++) {
          const use = nextUseOfLine(set, way);
          if (use <= farthest) continue;
          victim = way;
          farthest = use;
        }
        return victim;
      },
      update({ set }, way) {
        if (way < ways) nextUses.set(set * ways + way, nextUseOfAccess(set));
        now.add(set, 1);
      },
    };
  },
});
