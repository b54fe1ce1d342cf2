import { definePolicy, isDemand, WRITEBACK } from 'cachecup';

/**
 * A starting point: each line has a 2-bit guess at how distant its next use is (RRIP). Change the guesses, then
 * check the policy with `cachecup budget` and compare it with others with `cachecup screen`.
 */
export default definePolicy({
  name: 'my-policy',
  idea: 'RRIP in which only a demand hit promotes, and a written-back line leaves first.',

  // Defaults, which FILE:insertion=1 overrides.
  params: { insertion: 2 },
  allowed: { insertion: { min: 0, max: 3 } },

  // Called once for each run. It is also given `cores`, `config`, a seeded `random` and a `clock`.
  build({ sets, ways, storage, params, statistics }) {
    // All that the policy remembers from one call to the next must be in tables: 32 KiB for each core at most.
    const distant = 3;
    const distance = storage.table('distance', { entries: sets * ways, bits: 2, initial: distant });

    // Statistics are free, since the policy cannot read them back.
    const agings = statistics.counter('agings');

    return {
      // Returns the way to replace, or `ways` to bypass the cache. A writeback may not bypass.
      victim(access) {
        const start = access.set * ways;
        for (;;) {
          const way = distance.find(distant, start, ways);
          if (way >= 0) return way;
          for (let line = start; line < start + ways; line++) distance.add(line, 1);
          agings.add();
        }
      },

      // Called at every hit and every install, and with `way` equal to `ways` after a bypass.
      update(access, way, hit) {
        const line = access.set * ways + way;
        if (!hit) distance.set(line, access.type === WRITEBACK ? distant : params.insertion);
        else if (isDemand(access.type)) distance.set(line, 0);
      },
    };
  },
});
