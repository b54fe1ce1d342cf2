import { definePolicy, WRITEBACK } from 'cachecup/policy';
import { DistancePredictor, UNTRAINED } from './predictor.ts';
import { ReuseSampler } from './sampler.ts';

/** Any longer prediction counts as "never". */
const LONGEST_DISTANCE = 105;
/** An ETR counts in steps of 8 accesses to its set. */
const STEP_BITS = 3;
/** An ETR at either end of its range stays there. */
const ETR_LIMIT = 15;

/**
 * Mimics Belady's MIN. Each line counts down an estimated time remaining (ETR) from the reuse distance predicted for
 * its pc, and the line farthest from 0, early or overdue, leaves. A new line that would be farther still bypasses.
 *
 * The rules are those of the authors' public code, with its constants for 16 ways at any associativity. That code
 * needs 8 bits a prediction and so misses the budget; `clamp` narrows them to 7.
 */
export const mockingjay = definePolicy({
  name: 'mockingjay',
  idea: 'Predict each reuse distance from the pc, and evict the line farthest from its expected reuse.',
  source: 'Shah, Jain and Lin, HPCA 2022',
  origin: 'paper',
  params: { clamp: true as boolean },
  build({ sets, ways, cores, params, storage }) {
    const etrs = storage.table('ETR', { entries: sets * ways, bits: 5, signed: true });
    const ticks = storage.table('accesses since ageing', { entries: sets, bits: STEP_BITS });
    const predictor = new DistancePredictor(storage, { sets, cores, clamp: params.clamp });
    const sampler = new ReuseSampler(storage, sets, cores, predictor);

    /** The lowest way of those farthest from 0, unless some are overdue: then the highest of these. */
    function farthestWay(set: number): number {
      let farthest = 0;
      let record = 0;
      for (let way = 0; way < ways; way++) {
        const etr = etrs.get(set * ways + way);
        if (etr > record || (etr < 0 && -etr >= record)) {
          farthest = way;
          record = Math.abs(etr);
        }
      }
      return farthest;
    }

    function tick(set: number): void {
      const count = ticks.get(set);
      ticks.set(set, (count + 1) & ticks.max);
      if (count !== 0) return;
      for (let line = set * ways; line < (set + 1) * ways; line++) {
        const etr = etrs.get(line);
        if (Math.abs(etr) < ETR_LIMIT) etrs.set(line, etr - 1);
      }
    }

    function firstEtr(distance: number): number {
      if (distance === UNTRAINED) return cores === 1 ? 0 : ETR_LIMIT;
      return distance > LONGEST_DISTANCE ? ETR_LIMIT : distance >> STEP_BITS;
    }

    return {
      victim(access, lines) {
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        const way = farthestWay(access.set);
        if (access.type === WRITEBACK) return way;
        const distance = predictor.distance(predictor.signature(access, false));
        if (distance === UNTRAINED) return way;
        const isFarther = distance >> STEP_BITS > Math.abs(etrs.get(access.set * ways + way));
        return isFarther || distance > LONGEST_DISTANCE ? ways : way;
      },
      update(access, way, hit) {
        const line = access.set * ways + way;
        if (access.type === WRITEBACK) {
          if (!hit) etrs.set(line, -ETR_LIMIT);
          return;
        }
        const signature = predictor.signature(access, hit);
        sampler.observe(access, signature);
        tick(access.set);
        if (way < ways) etrs.set(line, firstEtr(predictor.distance(signature)));
      },
    };
  },
});
