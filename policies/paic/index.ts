// PAIC predicts from the pc and the few pcs before it, as Glider does, but has one predictor for demands and one for
// prefetches. Its teacher is Demand-MIN, which keeps no line that a prefetch will bring back anyway.
//
// The sampler and the victim rule are Hawkeye's, and the score of 60 is Glider's. The paper picks its training
// threshold at run time without saying how, so ours is fixed. A label trains the access that began the interval, whose
// features the sampler must therefore hold: that is why the ledger is about 2 KiB above the paper's.
import { type Access, bitsFor, definePolicy, defineVariant, PREFETCH, WRITEBACK } from 'cachecup/policy';
import { hashPc } from '../parts/hash.ts';
import { AccessSampler, NO_ENTRY } from '../parts/opt/access-sampler.ts';
import { HawkeyeRrip } from '../parts/opt/hawkeye-rrip.ts';
import { OptGen } from '../parts/opt/optgen.ts';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';
import { Isvm } from './isvm.ts';
import { FEATURE_BITS, PC_HASH_BITS, PcHistory } from './pc-history.ts';

const SAMPLED_SETS_A_CORE = 64;
const SAMPLER_ENTRIES_A_CORE = 2400;
const CONFIDENT_SCORE = 60;
const UNSURE_RRPV = 2;

const paic = definePolicy({
  name: 'paic',
  idea: 'Learn from recent pcs, for demands and prefetches apart, which lines would save a demand miss.',
  source: 'Yang, Fang, Cai and Cai, JCST 2023',
  params: { rows: 16 as number, history: 5 as number, trainingThreshold: 100 as number },
  allowed: { rows: { min: 1, max: 65_536 }, history: { min: 1, max: 7 }, trainingThreshold: { min: 0, max: 3000 } },
  build({ sets, ways, cores, storage, params }) {
    const rrip = new HawkeyeRrip(storage, sets, ways);
    const history = new PcHistory(storage, cores, params.history);
    // The demand table's rows come first, then the prefetch table's.
    const rows = 2 * params.rows;
    const isvm = new Isvm(storage, { rows, featureCount: params.history, margin: params.trainingThreshold });
    const sampled = SampledSets.spread(sets, SAMPLED_SETS_A_CORE * cores);
    const optgen = new OptGen(storage, { samples: sampled.count, ways });
    const sampler = new AccessSampler(storage, {
      baseEntries: SAMPLER_ENTRIES_A_CORE,
      scale: cores,
      density: sampled.count / sets,
      timeBits: optgen.timeBits,
    });
    const { entries } = sampler;
    const entryRows = storage.table('sampler row', { entries, bits: bitsFor(rows) });
    const entryFeatures = storage.table('sampler features', { entries, bits: params.history * FEATURE_BITS });

    /** DMINGen. An interval is worth keeping only if it ends in a demand and fits; one that never ends is not. */
    function train({ line, type }: Access, sample: number, row: number, features: number): void {
      const found = sampler.find(line);
      const entry = found === NO_ENTRY ? sampler.victim(line) : found;
      if (sampler.isValid(entry)) {
        const isKept = entry === found && type !== PREFETCH && optgen.keep(sample, sampler.times.get(entry));
        isvm.train(entryRows.get(entry), entryFeatures.get(entry), isKept ? 1 : -1);
      }
      sampler.record(entry, line, optgen.now(sample));
      entryRows.set(entry, row);
      entryFeatures.set(entry, features);
      optgen.tick(sample);
    }

    function rrpvFor(score: number): number {
      if (score < 0) return rrip.distant;
      return score >= CONFIDENT_SCORE ? 0 : UNSURE_RRPV;
    }

    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update(access, way, hit) {
        const { set, core, type } = access;
        if (type === WRITEBACK) {
          if (!hit) rrip.set(set, way, rrip.distant);
          return;
        }
        const pcHash = hashPc(access, PC_HASH_BITS);
        const row = (pcHash % params.rows) + (type === PREFETCH ? params.rows : 0);
        const features = history.features(core);
        const sample = sampled.indexOf(set);
        if (sample !== UNSAMPLED) train(access, sample, row, features);
        rrip.predict(set, way, rrpvFor(isvm.score(row, features)), hit);
        history.push(core, pcHash);
      },
    };
  },
});

export default [
  paic,
  defineVariant(paic, {
    name: 'paic-full',
    idea: 'PAIC with 2048 rows a table in place of 16.',
    params: { rows: 2048 },
  }),
];
