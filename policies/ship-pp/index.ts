// SHiP++ learns, for each pc, whether the lines that it fills are ever hit, and fills them at an RRPV to match. Against
// SHiP it trusts a saturated counter, trains on a line's first hit only, and treats writebacks and prefetches apart.
//
// What the paper leaves open follows the authors' CRC-2 entry. That entry departs from the paper in two ways, which
// are the switches `cautiousPrefetches` and `rewardEvictions`.
import { type Access, bitsFor, definePolicy, mix32, PREFETCH, type Storage, WRITEBACK } from 'cachecup/policy';
import { Rrip } from '../parts/rrip.ts';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';
import { SIGNATURE_BITS, SignatureHistory } from '../parts/signature-history.ts';

const SAMPLED_SETS = 64;

/** Draws the sampled sets with a fixed seed. The paper pays two bytes for each entry of their list. */
function drawSampledSets(storage: Storage, sets: number): SampledSets {
  const entries = Math.min(SAMPLED_SETS, sets);
  const drawn = new Set<number>();
  for (let draw = 0; drawn.size < entries; draw++) drawn.add(mix32(draw) % sets);
  const chosen = [...drawn];
  storage.table('sampled set', { entries, bits: Math.max(16, bitsFor(sets)), initial: (index) => chosen[index] });
  return new SampledSets(sets, (set) => drawn.has(set));
}

function signatureOf({ pcLow, type }: Access): number {
  return ((pcLow << 1) | (type === PREFETCH ? 1 : 0)) & ((1 << SIGNATURE_BITS) - 1);
}

const shipPp = definePolicy({
  name: 'ship-pp',
  idea: 'Learn from each pc whether its lines get hit, with prefetches and writebacks treated apart.',
  source: 'Young, Chou, Jaleel and Qureshi, CRC-2, 2017',
  params: {
    /** Without prefetchers the paper leaves these bits out. */
    prefetchBits: true as boolean,
    /** A prefetch whose counter is saturated fills at 1, not 0. */
    cautiousPrefetches: false as boolean,
    /** Evicting a line that was hit raises its counter once more. */
    rewardEvictions: false as boolean,
  },
  build({ sets, ways, cores, storage, random, params }) {
    const rrip = new Rrip(storage, sets, ways);
    const prefetched = storage.table('line prefetched', { entries: sets * ways, bits: params.prefetchBits ? 1 : 0 });
    const sampled = drawSampledSets(storage, sets);
    const history = new SignatureHistory(storage, { sampled, ways, cores, counterBits: 3 });
    const prefetchTrainingChance = cores > 1 ? 1 : 0.05;

    function onHit({ set, type }: Access, way: number): void {
      const wasPrefetched = prefetched.get(set * ways + way) === 1;
      const isPrefetchedAgain = wasPrefetched && type === PREFETCH;
      if (!isPrefetchedAgain) {
        rrip.set(set, way, wasPrefetched ? rrip.distant : 0);
        prefetched.set(set * ways + way, 0);
      }
      const line = history.line(set, way);
      if (line === UNSAMPLED) return;
      if (isPrefetchedAgain ? random.chance(prefetchTrainingChance) : !history.isReused(line)) {
        history.train(line, 1);
        history.markReused(line);
      }
    }

    function fillingRrpv(access: Access): number {
      const counter = history.counter(access.core, signatureOf(access));
      if (access.type === WRITEBACK || counter === 0) return rrip.distant;
      if (counter < history.highest) return rrip.long;
      return params.cautiousPrefetches && access.type === PREFETCH ? 1 : 0;
    }

    function onFill(access: Access, way: number): void {
      const line = history.line(access.set, way);
      if (line !== UNSAMPLED) {
        if (!history.isReused(line)) history.train(line, -1);
        else if (params.rewardEvictions) history.train(line, 1);
        history.fill(line, access.core, signatureOf(access));
      }
      prefetched.set(access.set * ways + way, params.prefetchBits && access.type === PREFETCH ? 1 : 0);
      rrip.set(access.set, way, fillingRrpv(access));
    }

    return {
      victim: (access) => rrip.victim(access.set),
      update(access, way, hit) {
        if (!hit) onFill(access, way);
        else if (access.type !== WRITEBACK) onHit(access, way);
      },
    };
  },
});

export default [shipPp];
