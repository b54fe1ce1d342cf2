import { type Access, chargeSideBuffer, definePolicy, defineVariant, WRITEBACK } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { SetDuel } from '../parts/set-dueling.ts';
import { COUNT_BITS, ReuseInfo, ReusePredictor, SIGNATURE_BITS } from './reuse-info.ts';
import { ShadowTags } from './shadow-tags.ts';

const BUFFER_SETS = 64;
const LEADERS = 8;
const LARGE_CACHE_BYTES = 2 ** 20;

function signatureOf({ pcLow }: Access): number {
  return ((pcLow >>> 2) ^ (pcLow >>> 6)) & ((1 << SIGNATURE_BITS) - 1);
}

/**
 * The Less Reused Filter. A line that is predicted to be reused once at most lives in a small buffer beside an LRU
 * cache. When it leaves the buffer it retires if the prediction held, and otherwise migrates into the cache.
 *
 * The paper's text lets the duel's counter pick the side that misses more; here the better side wins. It leaves open
 * the number of leader sets and writebacks: those count as no reuse, and on a miss go to the cache. Nor does it say
 * how the predictor starts. Ours admits unknown lines, as the paper's example does: from 0, a loop longer than the
 * shadow tags would be filtered for ever, even if it fitted the cache.
 */
export const lrfDyn = definePolicy({
  name: 'lrf-dyn',
  idea: 'Lines with little reuse live in a side buffer, so that the rest of the working set fits.',
  source: 'Xiang, Chen, Shi and Hu, ICS 2009',
  origin: 'paper',
  needs: ['side buffer'],
  params: { retirement: 'duel', filterThreshold: 1, bufferWays: 8, initialCount: 3 },
  allowed: {
    retirement: ['duel', 'strict', 'loose'],
    filterThreshold: { min: 0, max: 3 },
    initialCount: { min: 0, max: 3 },
    bufferWays: { min: 1, max: 64 },
  },
  build(context) {
    const { sets, ways, lineBytes, params, storage, statistics } = context;
    const { bufferWays } = params;
    const order = new LruStack(storage, 'LRU depth', sets, ways);
    const signatures = storage.table('miss pc', { entries: sets * ways, bits: SIGNATURE_BITS });
    const counts = storage.table('reuse count', { entries: sets * ways, bits: COUNT_BITS, saturate: true });
    const predictor = new ReusePredictor(storage, params.initialCount);
    const shape = chargeSideBuffer(context, { sets: BUFFER_SETS, ways: bufferWays });
    const bufferOrder = new LruStack(storage, 'buffer LRU depth', BUFFER_SETS, bufferWays);
    const buffered = new ReuseInfo(storage, 'buffer', BUFFER_SETS * bufferWays);
    const shadowWays = sets * ways * lineBytes < LARGE_CACHE_BYTES ? 12 : 32;
    const shadows = new ShadowTags(storage, { ...shape, ways: shadowWays }, predictor);
    const incoming = new ReuseInfo(storage, 'incoming line', 1);
    const duel =
      params.retirement === 'duel'
        ? new SetDuel(storage, 'retirement selector', { sets: BUFFER_SETS, leaders: LEADERS })
        : undefined;
    const bufferHits = statistics.counter('buffer hits');
    const migrations = statistics.counter('migrations');

    const lineOf = (address: number): number => Math.floor(address / lineBytes);

    /** Sets up `incoming`, and tells whether the line is to be filtered. */
    function isLessReused(access: Access): boolean {
      const shadow = shadows.find(access.line);
      if (shadow >= 0) {
        incoming.copy(0, shadows.info, shadow);
        if (access.type !== WRITEBACK) incoming.count.add(0, 1);
      } else incoming.set(0, signatureOf(access), 0, predictor.predict(signatureOf(access), access.line));
      const predicted = incoming.predicted.get(0);
      return access.type !== WRITEBACK && predicted <= params.filterThreshold && incoming.count.get(0) <= predicted;
    }

    function recordMiss({ line, type }: Access): void {
      shadows.forget(line);
      if (type !== WRITEBACK) duel?.recordMiss(line % BUFFER_SETS);
    }

    function migrates(set: number, way: number): boolean {
      const threshold = duel?.candidate(set) ?? (params.retirement === 'loose' ? 1 : 0);
      const entry = set * bufferWays + way;
      return Math.abs(buffered.count.get(entry) - buffered.predicted.get(entry)) > threshold;
    }

    function enterCache({ set, victimAddress }: Access, way: number, source: ReuseInfo, from: number): void {
      const entry = set * ways + way;
      if (victimAddress !== 0) predictor.train(signatures.get(entry), lineOf(victimAddress), counts.get(entry));
      signatures.set(entry, source.signature.get(from));
      counts.set(entry, source.count.get(from));
    }

    function enterBuffer(access: Access, way: number): void {
      const entry = access.set * bufferWays + way;
      const retires = access.victimAddress !== 0 && !migrates(access.set, way);
      recordMiss(access);
      if (retires) shadows.insert(lineOf(access.victimAddress), buffered, entry);
      buffered.copy(entry, incoming, 0);
    }

    return {
      victim: (access) => order.oldest(access.set),
      update(access, way, hit) {
        order.touch(access.set, way);
        if (!hit) {
          recordMiss(access);
          enterCache(access, way, incoming, 0);
        } else if (access.type !== WRITEBACK) counts.add(access.set * ways + way, 1);
      },
      sideBuffer: {
        ...shape,
        victim: (access) => (isLessReused(access) ? bufferOrder.oldest(access.set) : bufferWays),
        update(access, way, hit) {
          bufferOrder.touch(access.set, way);
          if (!hit) enterBuffer(access, way);
          else if (access.type !== WRITEBACK) {
            buffered.count.add(access.set * bufferWays + way, 1);
            bufferHits.add();
          }
        },
        migrates,
        migrate(access, way, bufferSet, bufferWay) {
          order.touch(access.set, way);
          enterCache(access, way, buffered, bufferSet * bufferWays + bufferWay);
          migrations.add();
        },
      },
    };
  },
});

export const lrfSta = defineVariant(lrfDyn, {
  name: 'lrf-sta',
  idea: 'LRF in which a line retires only if its reuse was predicted exactly.',
  params: { retirement: 'strict' },
});

export const lrfZero = defineVariant(lrfDyn, {
  name: 'lrf-zero',
  idea: 'LRF that filters only the lines predicted never to be reused.',
  params: { filterThreshold: 0 },
});
