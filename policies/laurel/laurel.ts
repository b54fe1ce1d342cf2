import { type Access, bitsFor, definePolicy, LOAD, type SetLines, WRITEBACK } from 'cachecup/policy';
import { CLASSES, Classifier, TRACKED_CLASSES } from './classifier.ts';
import { AGES, HIT, TICKS_AT_AGE, Yields } from './yields.ts';

/** A line's state is its class and its age. */
const STATES = CLASSES * AGES;
/** So seldom, a line that should bypass goes in, lest a class that is never cached be never heard from. */
const TRIAL_PERIOD = 256;

/**
 * Keeps the lines that will earn the most hits for the time that they hold a way. Each line has a class, mostly the pc
 * that last touched it, and an age. The whole cache is the sample: it counts the hits and the time spent in each class
 * and age, and ranks each by the best rate that a line could still earn from there on. So one rule gives LRU where
 * hits come early, keeps the oldest lines of a loop that is too long, and bypasses a scan.
 *
 * `laurel.cc` makes the same decisions.
 */
export const laurel = definePolicy({
  name: 'laurel',
  idea: 'Measure the hits that each pc earns at each age, and evict the line with the least still to earn for its time.',
  source: 'EVA: Beckmann and Sanchez, HPCA 2017',
  origin: 'adaptation',
  params: {
    tracked: TRACKED_CLASSES as number,
    /** What an RFO's or a prefetch's hit is worth, where a load's is 16. The core seldom waits for one. */
    otherWorth: 3 as number,
    /** A new line must outrank the victim by this many eighths, since the victim has already served its time. */
    margin: 4 as number,
    optimism: 3 as number,
    memoryBits: 5 as number,
    lookAhead: true as boolean,
    bypass: true as boolean,
  },
  allowed: {
    tracked: { min: 0, max: TRACKED_CLASSES },
    otherWorth: { min: 0, max: HIT },
    margin: { min: 0, max: 8 },
    optimism: { min: 0, max: 16 },
    memoryBits: { min: 2, max: 7 },
  },
  build({ sets, ways, cores, params, storage }) {
    const states = storage.table('class and age', { entries: sets * ways, bits: bitsFor(STATES) });
    const ticks = storage.table('misses in the set', { entries: sets, bits: bitsFor(TICKS_AT_AGE[AGES - 1]) });
    const misses = storage.table('misses in the epoch', { entries: 1, bits: bitsFor(Math.max(sets, TRIAL_PERIOD)) });
    const isWaiting = storage.table('an install is blocked', { entries: 1, bits: 1 });
    const yields = new Yields(storage, cores * CLASSES, params);
    const classifier = new Classifier(storage, cores, params.tracked);

    /** A set's clock is its misses. Each charges every line for a tick, and older lines age ever more seldom. */
    function tick(set: number, lines: SetLines): void {
      const count = ticks.get(set);
      ticks.set(set, (count + 1) & ticks.max);
      for (let way = 0; way < ways && lines.valid(way); way++) {
        const state = states.get(set * ways + way);
        const age = state % AGES;
        yields.charge(lines.core(way) * STATES + state);
        if (age < AGES - 1 && (count & (TICKS_AT_AGE[age] - 1)) === 0) states.set(set * ways + way, state + 1);
      }
    }

    function isWorthCaching(access: Access, victimRank: number): boolean {
      if (!params.bypass || access.type === WRITEBACK || misses.get(0) % TRIAL_PERIOD === 0) return true;
      const rank = yields.rank(access.core * STATES + classifier.classOf(access, false) * AGES);
      return 8 * rank > (8 + params.margin) * victimRank;
    }

    function countMiss(): void {
      isWaiting.set(0, 0);
      misses.set(0, (misses.get(0) + 1) & misses.max);
      if (misses.get(0) !== 0) return;
      classifier.review((newClass, parent) => yields.inherit(newClass, parent));
      yields.review();
    }

    return {
      victim(access, lines) {
        // A blocked install asks again in every cycle.
        if (isWaiting.get(0) === 0) tick(access.set, lines);
        isWaiting.set(0, 1);
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        let poorest = 0;
        let lowest = Infinity;
        for (let way = 0; way < ways; way++) {
          const rank = yields.rank(lines.core(way) * STATES + states.get(access.set * ways + way));
          if (rank < lowest) {
            poorest = way;
            lowest = rank;
          }
        }
        return isWorthCaching(access, lowest) ? poorest : ways;
      },
      update(access, way, hit) {
        // A writeback's hit saves no read, and says nothing of the line's next use.
        if (hit && access.type === WRITEBACK) return;
        const line = access.set * ways + way;
        if (hit) yields.credit(access.core * STATES + states.get(line), access.type === LOAD ? HIT : params.otherWorth);
        const newClass = classifier.observe(access, hit);
        if (way < ways) states.set(line, newClass * AGES);
        if (!hit) countMiss();
      },
    };
  },
});
