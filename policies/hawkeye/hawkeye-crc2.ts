// Hawkeye as it won CRC-2. Demands and prefetches have a predictor each, and a line that will be prefetched again
// anyway earns nothing, unless that happens very soon.
//
// The entry has one set of sizes for 2048 sets, which we use below 8192, and one for 8192, which we use from there up.
import { type Access, definePolicy, PREFETCH, WRITEBACK } from 'cachecup/policy';
import { crcHash } from '../parts/hash.ts';
import { AccessSampler, NO_ENTRY } from '../parts/opt/access-sampler.ts';
import { HawkeyeRrip } from '../parts/opt/hawkeye-rrip.ts';
import { OptGen } from '../parts/opt/optgen.ts';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';

const SMALL = { pcBits: 11, samplerScale: 1, shortInterval: 5 };
const LARGE = { pcBits: 14, samplerScale: 4, shortInterval: 20 };
const SAMPLER_ENTRIES = 2800;
const FRIENDLY = 16;

/** Those whose low bits equal the bits from 5 up: 32 sets at any size, although the entry's comments say 64 a core. */
function sampledSets(sets: number): SampledSets {
  const mask = Math.max(1, sets >> 5) - 1;
  return new SampledSets(sets, (set) => (set & mask) === set >> 5);
}

export const hawkeyeCrc2 = definePolicy({
  name: 'hawkeye-crc2',
  idea: 'Hawkeye with a second predictor for prefetches, as it won the contest.',
  source: 'Jain and Lin, CRC-2, 2017',
  build({ sets, ways, storage }) {
    const { pcBits, samplerScale, shortInterval } = sets < 8192 ? SMALL : LARGE;
    // A signature is the hashed pc, under one bit that picks the predictor.
    const prefetchBit = 1 << pcBits;
    const bits = pcBits + 1;
    const rrip = new HawkeyeRrip(storage, sets, ways);
    const predictors = storage.table('predictors', { entries: 1 << bits, bits: 5, initial: FRIENDLY, saturate: true });
    const sampled = sampledSets(sets);
    const optgen = new OptGen(storage, { samples: sampled.count, ways, capacity: Math.max(1, ways - 2) });
    const sampler = new AccessSampler(storage, {
      baseEntries: SAMPLER_ENTRIES,
      scale: samplerScale,
      density: sampled.count / sets,
      timeBits: optgen.timeBits,
    });
    const entrySignatures = storage.table('sampler signature', { entries: sampler.entries, bits });
    const lineSignatures = storage.table('line signature', { entries: sampled.count * ways, bits });

    /** What the previous access to a line has earned, now that this one ends its interval. */
    function reward({ type }: Access, sample: number, then: number): number {
      if (type !== PREFETCH) return optgen.keep(sample, then) ? 1 : -1;
      const age = optgen.now(sample) - then;
      return age >= 0 && age < shortInterval && optgen.keep(sample, then) ? 1 : 0;
    }

    function train(access: Access, sample: number, signature: number): void {
      let entry = sampler.find(access.line);
      if (entry === NO_ENTRY) entry = sampler.victim(access.line);
      else predictors.add(entrySignatures.get(entry), reward(access, sample, sampler.times.get(entry)));
      sampler.record(entry, access.line, optgen.now(sample));
      entrySignatures.set(entry, signature);
      optgen.tick(sample);
    }

    /** A hit can clear a line's prefetch bit but never sets it, and a writeback changes nothing else. */
    function signLine({ type }: Access, place: number, signature: number, hit: boolean): void {
      const old = lineSignatures.get(place);
      if (type === WRITEBACK) lineSignatures.set(place, old & ~prefetchBit);
      else lineSignatures.set(place, hit ? signature & (old | ~prefetchBit) : signature);
    }

    return {
      victim({ set }) {
        const way = rrip.victim(set);
        const sample = sampled.indexOf(set);
        // As in the entry, this happens again at each retry of a blocked install.
        if (sample !== UNSAMPLED && !rrip.isAverse(set, way)) {
          predictors.add(lineSignatures.get(sample * ways + way), -1);
        }
        return way;
      },
      update(access, way, hit) {
        const { set, type } = access;
        const sample = sampled.indexOf(set);
        const hashedPc = crcHash(access.pcLow, access.pcHigh) & (prefetchBit - 1);
        const signature = type === PREFETCH ? hashedPc | prefetchBit : hashedPc;
        if (sample !== UNSAMPLED) signLine(access, sample * ways + way, signature, hit);
        if (type === WRITEBACK) return;
        if (sample !== UNSAMPLED) train(access, sample, signature);
        rrip.predict(set, way, predictors.get(signature) >= FRIENDLY ? 0 : rrip.distant, hit);
      },
    };
  },
});
