// SHiP gives each fill a signature and learns whether lines with that signature get hit. Those that never do are
// filled as distant; all else is SRRIP.
//
// Sizes and rules are those that SHiP's authors restate in the SHiP++ paper. The hashes, the 16 KiB region and the
// treatment of writebacks are our choices.
import { type Access, definePolicy, defineVariant, WRITEBACK } from 'cachecup/policy';
import { foldBits, hashPc } from '../parts/hash.ts';
import { Rrip } from '../parts/rrip.ts';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';
import { SIGNATURE_BITS, SignatureHistory } from '../parts/signature-history.ts';

const REGION_BYTES = 16 * 1024;
/** Takes the hits on lines that a writeback filled, for which no signature deserves the credit. */
const SPARE_SIGNATURE = (1 << SIGNATURE_BITS) - 1;

const SIGNATURES = {
  pc: (access: Access): number => hashPc(access, SIGNATURE_BITS),
  mem: (access: Access): number => foldBits(Math.floor(access.address / REGION_BYTES), SIGNATURE_BITS),
  iseq: (access: Access): number => access.memoryPattern,
};

const shipPc = definePolicy({
  name: 'ship-pc',
  idea: 'Fill a line as distant if earlier lines from the same pc were never hit.',
  source: 'Wu et al., MICRO 2011, as surveyed by Mukherjee and Jayashankar',
  params: {
    signature: 'pc' as keyof typeof SIGNATURES,
    counterBits: 3 as number,
    /** 0 trains in every set. */
    sampledSets: 0 as number,
  },
  allowed: { signature: ['pc', 'mem'], counterBits: { min: 1, max: 8 }, sampledSets: { min: 0, max: 65_536 } },
  build({ sets, ways, cores, storage, params }) {
    const rrip = new Rrip(storage, sets, ways);
    const sampled = SampledSets.spread(sets, params.sampledSets || sets);
    const history = new SignatureHistory(storage, { sampled, ways, cores, counterBits: params.counterBits });
    const signatureOf = SIGNATURES[params.signature];

    function train(access: Access, line: number, hit: boolean): void {
      const isWriteback = access.type === WRITEBACK;
      if (hit) {
        if (isWriteback) return;
        history.train(line, 1);
      } else {
        if (access.victimAddress !== 0 && !history.isReused(line)) history.train(line, -1);
        history.fill(line, access.core, isWriteback ? SPARE_SIGNATURE : signatureOf(access));
      }
      if (hit || isWriteback) history.markReused(line);
    }

    function isDead(access: Access): boolean {
      return access.type !== WRITEBACK && history.counter(access.core, signatureOf(access)) === 0;
    }

    return {
      victim: (access, lines) => rrip.invalidOrVictim(access.set, lines),
      update(access, way, hit) {
        const line = history.line(access.set, way);
        if (line !== UNSAMPLED) train(access, line, hit);
        if (hit) rrip.set(access.set, way, 0);
        else rrip.set(access.set, way, isDead(access) ? rrip.distant : rrip.long);
      },
    };
  },
});

const shipMem = defineVariant(shipPc, {
  name: 'ship-mem',
  idea: 'SHiP with the memory region as the signature.',
  params: { signature: 'mem' },
});

const shipIseq = {
  ...defineVariant(shipPc, {
    name: 'ship-iseq',
    idea: 'SHiP with the pattern of memory instructions before the access as the signature.',
    needs: ['instruction stream'],
    params: { signature: 'iseq' },
  }),
  // Only a variant that declares the need can see this signature.
  allowed: { ...shipPc.allowed, signature: ['iseq'] },
};

export default [
  defineVariant(shipPc, {
    name: 'ship-pc-s',
    idea: 'Fill a line as distant if lines from the same pc were never hit in 64 sampled sets.',
    params: { sampledSets: 64 },
  }),
  shipPc,
  shipMem,
  shipIseq,
  defineVariant(shipPc, { name: 'ship-pc-r', idea: 'SHiP with 2-bit counters.', params: { counterBits: 2 } }),
  defineVariant(shipPc, {
    name: 'ship-pc-s-r',
    idea: 'SHiP with 64 sampled sets and 2-bit counters.',
    params: { sampledSets: 64, counterBits: 2 },
  }),
  defineVariant(shipMem, {
    name: 'ship-mem-s',
    idea: 'SHiP by memory region, trained in 64 sampled sets.',
    origin: 'adaptation',
    params: { sampledSets: 64 },
  }),
  defineVariant(shipIseq, {
    name: 'ship-iseq-s',
    idea: 'SHiP by instruction pattern, trained in 64 sampled sets.',
    origin: 'adaptation',
    params: { sampledSets: 64 },
  }),
];
