import { type Access, bitsFor, definePolicy, defineVariant, WRITEBACK } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { randomWay } from '../parts/random-way.ts';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';
import {
  coarseDistancePredictor,
  depthCode,
  distancePredictor,
  lastTouchPredictor,
  SIGNATURE_BITS,
} from './predictors.ts';
import { NO_SIGNATURE, NO_SLOT, ShadowStack } from './shadow-stack.ts';

const PREDICTORS = {
  'last-touch': lastTouchPredictor,
  distance: distancePredictor,
  'coarse-distance': coarseDistancePredictor,
};

type RdLtpParams = {
  predictor: keyof typeof PREDICTORS;
  /** Which of the marked lines leaves. */
  victim: 'recent' | 'random';
  /** Only one set in this many has signatures and shadows. Above 1, histories go by the depth among resident lines. */
  sampleEvery: number;
};

/**
 * Predicts from the pc and the set's last two reuse distances whether LRU would evict a line before its next use,
 * marks such lines, and evicts the one with the highest mark, the most recent first. With no marks this is LRU.
 */
export const rdLtp = definePolicy<RdLtpParams>({
  name: 'rd-ltp',
  idea: "Predict last touches from the pc and the set's recent reuse distances; evict the newest dead line.",
  source: 'Liu and Yeung, JILP 2009',
  origin: 'paper',
  params: { predictor: 'last-touch', victim: 'recent', sampleEvery: 1 },
  allowed: { predictor: Object.keys(PREDICTORS), victim: ['recent', 'random'], sampleEvery: [1, 2, 4, 8, 16, 32, 64] },
  build({ sets, ways, lineBytes, params, storage, random }) {
    const predictor = PREDICTORS[params.predictor](storage, ways);
    const sampled = SampledSets.spread(sets, Math.ceil(sets / params.sampleEvery));
    const stack = new ShadowStack(storage, sampled.count, ways, predictor);
    const residents = params.sampleEvery > 1 ? new LruStack(storage, 'LRU depth', sets, ways) : undefined;
    const order = residents ?? stack.order;
    const marks = storage.table('mark', { entries: sets * ways, bits: predictor.markBits });
    const codeBits = bitsFor(ways);
    const histories = storage.table('distance history', { entries: sets, bits: 2 * codeBits });

    const isMarked = (set: number, way: number): boolean => marks.get(set * ways + way) >= predictor.lastTouchMark;
    const tagOf = (address: number): number => Math.floor(address / (lineBytes * sets));

    /** Marked lines come before the rest. Among equal marks the most recent is first; among the rest, the oldest. */
    function urgency(set: number, way: number): number {
      const depth = order.depth(set, way);
      return isMarked(set, way) ? (marks.get(set * ways + way) + 2) * 2 * ways - depth : depth;
    }

    /** Shifts the access's depth into the set's history, and mixes in the pc. */
    function nextSignature({ set, pcLow }: Access, depth: number): number {
      const history = ((histories.get(set) << codeBits) | depthCode(Math.min(depth, ways))) & histories.max;
      histories.set(set, history);
      const signature = (history ^ (pcLow >>> 2)) & ((1 << SIGNATURE_BITS) - 1);
      return signature === NO_SIGNATURE ? NO_SIGNATURE + 1 : signature;
    }

    /** Trains on an access to a sampled set, and returns the depth at which it found its line. */
    function learn(access: Access, sample: number, way: number, hit: boolean): number {
      const slot = hit ? way : stack.findShadow(sample, tagOf(access.address));
      const depth = slot === NO_SLOT ? ways : stack.order.depth(sample, slot);
      if (slot !== NO_SLOT && access.type !== WRITEBACK) stack.trainReuse(sample, slot);
      if (access.victimAddress !== 0) stack.evict(sample, way, tagOf(access.victimAddress), slot);
      return depth;
    }

    return {
      victim({ set }, lines) {
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        const drawn = params.victim === 'random' ? randomWay(random, set, ways, isMarked) : -1;
        if (drawn >= 0) return drawn;
        let victim = 0;
        for (let way = 1; way < ways; way++) if (urgency(set, way) > urgency(set, victim)) victim = way;
        return victim;
      },
      update(access, way, hit) {
        const { set } = access;
        const isWriteback = access.type === WRITEBACK;
        if (hit && isWriteback) return;
        const sample = sampled.indexOf(set);
        let depth = sample === UNSAMPLED ? ways : learn(access, sample, way, hit);
        if (residents) depth = hit ? residents.depth(set, way) : ways;
        const signature = isWriteback ? NO_SIGNATURE : nextSignature(access, depth);
        marks.set(set * ways + way, isWriteback ? 0 : predictor.mark(signature));
        residents?.touch(set, way);
        if (sample !== UNSAMPLED) stack.touch(sample, way, signature);
      },
    };
  },
});

export const rdLtpRand = defineVariant(rdLtp, {
  name: 'rd-ltp-rand',
  idea: "RD-LTP evicting any dead line at random; the paper's ablation.",
  params: { victim: 'random' },
});

export const grdhRdp = defineVariant(rdLtp, {
  name: 'grdh-rdp',
  idea: 'Predict the reuse distance itself from the same history, and evict the farthest.',
  params: { predictor: 'distance' },
});

export const rdLtpSampled = defineVariant(rdLtp, {
  name: 'rd-ltp-sampled',
  idea: 'RD-LTP that learns in one set of 16, to fit the budget.',
  origin: 'adaptation',
  params: { sampleEvery: 16 },
});

export const grdhRdpSampled = defineVariant(rdLtp, {
  name: 'grdh-rdp-sampled',
  idea: 'RDP that learns in one set of 32 and keeps 2 bits a line, to fit the budget.',
  origin: 'adaptation',
  params: { predictor: 'coarse-distance', sampleEvery: 32 },
});
