// Hawkeye replays the past of a few sets under Belady's policy, and learns which pcs load lines that it would have
// kept. Lines from those pcs are cache-friendly; the others are evicted first.
//
// What the survey leaves open follows the authors' CRC-2 entry, with a sampler cut to fit the budget. A prefetch
// counts as a demand.
import { type Access, definePolicy, WRITEBACK } from 'cachecup/policy';
import { crcHash } from '../parts/hash.ts';
import { AccessSampler, NO_ENTRY } from '../parts/opt/access-sampler.ts';
import { HawkeyeRrip } from '../parts/opt/hawkeye-rrip.ts';
import { OptGen } from '../parts/opt/optgen.ts';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';

const SAMPLED_SETS_A_CORE = 64;
const SAMPLER_ENTRIES_A_CORE = 2400;
const SIGNATURE_BITS = 13;
const FRIENDLY = 4;

export const hawkeye = definePolicy({
  name: 'hawkeye',
  idea: "Keep the lines of those pcs whose earlier lines Belady's policy would have kept.",
  source: 'Jain and Lin, ISCA 2016, as surveyed by Mukherjee and Jayashankar',
  build({ sets, ways, cores, lineBytes, storage }) {
    const rrip = new HawkeyeRrip(storage, sets, ways);
    const predictor = storage.table('predictor', {
      entries: 1 << SIGNATURE_BITS,
      bits: 3,
      initial: FRIENDLY,
      saturate: true,
    });
    const sampled = SampledSets.spread(sets, SAMPLED_SETS_A_CORE * cores);
    const optgen = new OptGen(storage, { samples: sampled.count, ways });
    const sampler = new AccessSampler(storage, {
      baseEntries: SAMPLER_ENTRIES_A_CORE,
      scale: cores,
      density: sampled.count / sets,
      timeBits: optgen.timeBits,
    });
    const signatures = storage.table('sampler signature', { entries: sampler.entries, bits: SIGNATURE_BITS });

    function blameEviction({ victimAddress }: Access): void {
      const entry = sampler.find(Math.floor(victimAddress / lineBytes));
      if (entry !== NO_ENTRY) predictor.add(signatures.get(entry), -1);
    }

    function train({ line }: Access, sample: number, signature: number): void {
      let entry = sampler.find(line);
      if (entry === NO_ENTRY) entry = sampler.victim(line);
      else predictor.add(signatures.get(entry), optgen.keep(sample, sampler.times.get(entry)) ? 1 : -1);
      sampler.record(entry, line, optgen.now(sample));
      signatures.set(entry, signature);
      optgen.tick(sample);
    }

    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update(access, way, hit) {
        const sample = sampled.indexOf(access.set);
        if (sample !== UNSAMPLED && !hit && !rrip.isAverse(access.set, way)) blameEviction(access);
        if (access.type === WRITEBACK) return;
        const signature = crcHash(access.pcLow, access.pcHigh) & signatures.max;
        if (sample !== UNSAMPLED) train(access, sample, signature);
        rrip.predict(access.set, way, predictor.get(signature) >= FRIENDLY ? 0 : rrip.distant, hit);
      },
    };
  },
});
