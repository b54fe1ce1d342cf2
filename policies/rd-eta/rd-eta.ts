import { definePolicy, defineVariant, isDemand, WRITEBACK } from 'cachecup/policy';
import { BucketPredictor } from './predictor.ts';
import { type LineTimers, LogCounters, Timestamps } from './timers.ts';

/**
 * Predicts each line's reuse distance from the pc. Of the line with the latest estimated time of access (ETA) and the
 * line that has been idle longest (decay), the one with the longer time leaves. With no predictions this is LRU.
 *
 * The paper's clock counts L1 data references, which the LLC cannot see. This one counts LLC demand accesses, as the
 * authors' later IbRDP does. The paper leaves two things open: here a bucket stands for its longest distance, and the
 * ETA wins a tie. Read the other way, a loop gains nothing over LRU until it is twice the size of the cache.
 */
export const rdEta = definePolicy({
  name: 'rd-eta',
  idea: 'Evict the line with the longest predicted wait or the longest idle time, on logarithmic counters.',
  source: 'Keramidas, Petoumenos and Kaxiras, ICCD 2007',
  origin: 'paper',
  params: { exact: false as boolean, topBucket: 20 },
  allowed: { topBucket: { min: 1, max: 30 } },
  build({ sets, ways, params: { exact, topBucket }, storage }) {
    const timers: LineTimers = exact
      ? new Timestamps(storage, sets * ways)
      : new LogCounters(storage, sets * ways, topBucket);
    const predictor = new BucketPredictor(storage, topBucket);

    return {
      victim(access, lines) {
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        const first = access.set * ways;
        let idlest = first;
        let latest = first;
        for (let line = first + 1; line < first + ways; line++) {
          if (timers.decay(line) > timers.decay(idlest)) idlest = line;
          if (timers.eta(line) > timers.eta(latest)) latest = line;
        }
        return (timers.eta(latest) >= timers.decay(idlest) ? latest : idlest) - first;
      },
      update(access, way, hit) {
        if (hit && access.type === WRITEBACK) return;
        const bucket = isDemand(access.type) ? predictor.observe(access, timers.tick()) : 0;
        timers.restart(access.set * ways + way, bucket);
      },
    };
  },
});

export const rdEtaExact = defineVariant(rdEta, {
  name: 'rd-eta-exact',
  idea: 'RD-ETA with a whole timestamp for each line; a reference model.',
  params: { exact: true },
});
