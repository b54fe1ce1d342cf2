import { bitsFor, definePolicy, defineVariant, isDemand, PREFETCH, WRITEBACK } from 'cachecup/policy';
import { FARTHEST, PREDICTION_BITS, SampledPredictor } from './predictor.ts';

const STAMP_BITS = 3;
/** The paper samples once in 4096 accesses, for a cache of four times as many lines. */
const PAPER_PERIOD_BITS = 12;
const LINES_PER_PERIOD = 4;

/**
 * Instruction-based reuse distance prediction. Each line holds the time of its last use and the reuse distance
 * predicted for that use's pc. The line that is due latest, or has been idle longest, leaves.
 *
 * Time is a count of demand accesses. The paper's steps of time suit a 1 MB cache, so they grow with the cache
 * unless `scale` is off. What it leaves open follows the first author's later port.
 */
export const ibrdp = definePolicy({
  name: 'ibrdp',
  idea: 'Sample reuse distances by pc, and evict the line that is due latest or has been idle longest.',
  source: 'Petoumenos, Keramidas and Kaxiras, JWAC-1 2010',
  origin: 'paper',
  params: { bypass: false as boolean, scale: true as boolean },
  build({ sets, ways, params, storage }) {
    const periodBits = params.scale ? bitsFor((sets * ways) / LINES_PER_PERIOD) : PAPER_PERIOD_BITS;
    // A step of a prediction is two periods, and a step of a timestamp is four.
    const stampShift = periodBits + 2;
    const stamps = storage.table('timestamp', { entries: sets * ways, bits: STAMP_BITS });
    const predictions = storage.table('prediction', { entries: sets * ways, bits: PREDICTION_BITS });
    const clock = storage.table('demand accesses', { entries: 1, bits: stampShift + STAMP_BITS });
    const predictor = new SampledPredictor(storage, periodBits);

    const now = (): number => clock.get(0) >> stampShift;

    /** The longer of a line's idle time and the time left until its reuse, in steps of a prediction. */
    function remoteness(line: number): number {
      const idle = 2 * ((now() - stamps.get(line)) & stamps.max);
      return Math.max(idle, predictions.get(line) - idle);
    }

    function stamp(line: number, time: number, prediction: number): void {
      stamps.set(line, time);
      predictions.set(line, prediction);
    }

    return {
      victim(access, lines) {
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        let victim = 0;
        let record = -1;
        for (let way = 0; way < ways; way++) {
          const score = remoteness(access.set * ways + way);
          if (score > record) {
            victim = way;
            record = score;
          }
        }
        if (!params.bypass || !isDemand(access.type)) return victim;
        const prediction = predictor.predict(access);
        return prediction === FARTHEST || prediction > record ? ways : victim;
      },
      update(access, way, hit) {
        const line = access.set * ways + way;
        if (access.type === WRITEBACK) {
          if (!hit) stamp(line, 0, FARTHEST);
        } else if (access.type === PREFETCH) {
          stamp(line, now(), 0);
        } else {
          clock.set(0, (clock.get(0) + 1) & clock.max);
          predictor.observe(access);
          if (way < ways) stamp(line, now(), predictor.predict(access));
        }
      },
    };
  },
});

export const ibrdpSc = defineVariant(ibrdp, {
  name: 'ibrdp-sc',
  idea: 'IbRDP with selective caching: a line that is due later than any resident bypasses.',
  params: { bypass: true },
});
