// Online Reference Locality keeps a bit for each pc: set when a line that it touched last is hit again, and cleared
// when one is evicted.
//
// The paper has one core and only reads. Here each core enters the table at its own offset. A writeback hit changes
// nothing, and a writeback fill is never temporal; like an invalid way, it carries the index 0.
import { type Access, bitsFor, definePolicy, defineVariant, WRITEBACK } from 'cachecup/policy';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';
import { SOURCE, TemporalStack } from './temporal-stack.ts';

export const orl = definePolicy({
  name: 'orl',
  idea: 'LRU that spares the lines of pcs whose last line was hit again.',
  source: SOURCE,
  params: {
    entries: 32_768 as number,
    /** For each core. 0 trains in every set. */
    sampledSets: 0 as number,
  },
  allowed: { entries: { min: 2, max: 2 ** 24 }, sampledSets: { min: 0, max: 65_536 } },
  build({ sets, ways, cores, storage, params }) {
    const { entries } = params;
    const stack = new TemporalStack(storage, sets, ways);
    const locality = storage.table('locality', { entries, bits: 1 });
    const sampled = SampledSets.spread(sets, params.sampledSets * cores || sets);
    const pcTags = storage.table('PCtag', { entries: sampled.count * ways, bits: bitsFor(entries) });
    const coreOffset = Math.floor(entries / cores);

    function indexOf({ pcLow, core, type }: Access): number {
      return type === WRITEBACK ? 0 : ((pcLow >>> 4) + core * coreOffset) % entries;
    }

    return {
      victim: (access) => stack.victim(access.set),
      update(access, way, hit) {
        const { set, type } = access;
        if (hit && (type === WRITEBACK || stack.isNewest(set, way))) return;
        const index = indexOf(access);
        const sample = sampled.indexOf(set);
        const place = sample * ways + way;
        // The order matters when the old and the new pc share an entry: a hit trains first, and a miss last.
        if (sample !== UNSAMPLED && hit) locality.set(pcTags.get(place), 1);
        stack.use(set, way, hit, type === WRITEBACK ? 0 : locality.get(index));
        if (sample === UNSAMPLED) return;
        if (!hit) locality.set(pcTags.get(place), 0);
        pcTags.set(place, index);
      },
    };
  },
});

export const orl32k = defineVariant(orl, {
  name: 'orl-32k',
  idea: 'ORL that learns in 256 sets only, to fit the budget.',
  origin: 'adaptation',
  params: { sampledSets: 256 },
});
