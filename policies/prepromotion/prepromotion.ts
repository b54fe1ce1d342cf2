import { type BuildContext, definePolicy, defineVariant, type Policy } from 'cachecup/policy';
import { Drrip } from '../parts/drrip.ts';
import { LruStack } from '../parts/lru-stack.ts';
import { AccuracyGate, COUNTER_BITS } from './accuracy-gate.ts';

/** A base policy, and how to move one of its lines a step away from eviction. */
interface Base extends Pick<Policy, 'victim' | 'update'> {
  promote(set: number, way: number): void;
}

function overLru({ storage, sets, ways }: BuildContext): Base {
  const stack = new LruStack(storage, 'LRU depth', sets, ways);
  return {
    victim: (access) => stack.oldest(access.set),
    update: (access, way) => stack.touch(access.set, way),
    promote: (set, way) => stack.moveTo(set, way, Math.max(0, stack.depth(set, way) - 1)),
  };
}

function overDrrip({ storage, sets, ways }: BuildContext): Base {
  const drrip = new Drrip(storage, sets, ways);
  return {
    victim: (access, lines) => drrip.victim(access, lines),
    update: (access, way, hit) => drrip.update(access, way, hit),
    promote: (set, way) => drrip.rrip.set(set, way, Math.max(0, drrip.rrip.get(set, way) - 1)),
  };
}

/**
 * Pre-promotion: a resident line just ahead of a stream is about to be used, so each forecast of it moves it a step
 * away from eviction. The adaptive form listens only while the prefetcher proves accurate.
 *
 * The paper's prefetcher is at the L2, and ours at the LLC. `hints=false` keeps the prefetcher and ignores its hints,
 * which is the fair baseline. The paper gives no step for LRU; ours is one place.
 */
export const adaptivePrepromoDrrip = definePolicy({
  name: 'adaptive-prepromo-drrip',
  idea: 'While a stream prefetcher proves accurate, protect the resident lines that it forecasts.',
  source: '力 翠湖, Yoshimi, Yoshinaga and Irie, University of Electro-Communications',
  origin: 'paper',
  needs: ['prefetch hints'],
  params: {
    base: 'drrip',
    hints: true as boolean,
    adaptive: true as boolean,
    interval: 16_384,
    onAbove: 0.8,
    offBelow: 0.6,
  },
  allowed: {
    base: ['lru', 'drrip'],
    interval: { min: 1, max: 2 ** COUNTER_BITS - 1 },
    onAbove: { min: 0, max: 1, fractional: true },
    offBelow: { min: 0, max: 1, fractional: true },
  },
  build(context) {
    const { sets, ways, params, storage, statistics } = context;
    const base = params.base === 'lru' ? overLru(context) : overDrrip(context);
    const gate = params.adaptive ? new AccuracyGate(storage, sets * ways, params) : undefined;
    const followed = statistics.counter('hints followed');
    return {
      victim: base.victim,
      update(access, way, hit) {
        gate?.update(access, access.set * ways + way, hit);
        base.update(access, way, hit);
      },
      streamFired: () => gate?.review(),
      hint(set, way) {
        if (!params.hints || (gate && !gate.isOpen)) return;
        base.promote(set, way);
        followed.add();
      },
    };
  },
});

export const prepromoDrrip = defineVariant(adaptivePrepromoDrrip, {
  name: 'prepromo-drrip',
  idea: 'DRRIP that lowers the RRPV of each resident line that a stream prefetcher forecasts.',
  params: { adaptive: false },
});

export const prepromoLru = defineVariant(prepromoDrrip, {
  name: 'prepromo-lru',
  idea: 'LRU that moves up each resident line that a stream prefetcher forecasts.',
  params: { base: 'lru' },
});
