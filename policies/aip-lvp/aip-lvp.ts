import { type Access, bitsFor, definePolicy, defineVariant, WRITEBACK } from 'cachecup/policy';
import { foldBits } from '../parts/hash.ts';
import { LruStack } from '../parts/lru-stack.ts';
import { randomWay } from '../parts/random-way.ts';
import { accessIntervals, COUNT_BITS, liveTimes } from './counters.ts';

const COUNTERS = { 'access-interval': accessIntervals, 'live-time': liveTimes };
const HASH_BITS = 8;
/** The row of a line that a writeback filled. It is never trained, so it stays unconfident. */
const NO_PC = 0;

function rowOf({ type, pcLow, pcHigh }: Access): number {
  if (type === WRITEBACK) return NO_PC;
  const hash = foldBits((pcLow ^ pcHigh) >>> 0, HASH_BITS);
  return hash === NO_PC ? NO_PC + 1 : hash;
}

/**
 * Counter-based replacement. A table, by pc and address, remembers the count at which each line died in its last stay.
 * Once two stays agree, a line that gets that far again has expired, and leaves before the LRU line.
 *
 * The paper sends a writeback that misses on to memory, which the contest forbids, so here it fills with no
 * prediction. It does not cover shared caches; here each core has its own table.
 */
export const aip = definePolicy<{ counter: keyof typeof COUNTERS; bypass: boolean }>({
  name: 'aip',
  idea: 'A line is dead once its set has been accessed more often than usual since its last use.',
  source: 'Kharbutli and Solihin, IEEE Transactions on Computers, 2007',
  origin: 'paper',
  params: { counter: 'access-interval', bypass: false },
  allowed: { counter: Object.keys(COUNTERS) },
  build({ sets, ways, cores, lineBytes, params, storage, random }) {
    const stack = new LruStack(storage, 'LRU depth', sets, ways);
    const counters = COUNTERS[params.counter](storage, sets, ways);
    const rows = storage.table('core and pc hash', { entries: sets * ways, bits: bitsFor(cores) + HASH_BITS });
    const thresholds = storage.table('threshold', { entries: sets * ways, bits: COUNT_BITS });
    const confident = storage.table('confident', { entries: sets * ways, bits: 1 });
    const entries = cores << (2 * HASH_BITS);
    const storedThresholds = storage.table('stored threshold', { entries, bits: COUNT_BITS, initial: thresholds.max });
    const storedConfident = storage.table('stored confident', { entries, bits: 1 });

    const coreRowOf = (access: Access): number => (access.core << HASH_BITS) | rowOf(access);
    const entryOf = (coreRow: number, address: number): number =>
      (coreRow << HASH_BITS) | foldBits(Math.floor(address / lineBytes), HASH_BITS);

    function hasExpired(set: number, way: number): boolean {
      const line = set * ways + way;
      return confident.get(line) === 1 && counters.hasExpired(line, thresholds.get(line));
    }

    function expectsNoHit(access: Access): boolean {
      const entry = entryOf(coreRowOf(access), access.address);
      return storedConfident.get(entry) === 1 && storedThresholds.get(entry) === 0;
    }

    function evict(line: number, victimAddress: number): void {
      const observed = counters.endStay(line);
      // An invalid line has this row too.
      if (rows.get(line) % 2 ** HASH_BITS === NO_PC) return;
      const entry = entryOf(rows.get(line), victimAddress);
      storedThresholds.set(entry, observed);
      storedConfident.set(entry, observed === thresholds.get(line) ? 1 : 0);
    }

    function fill(line: number, access: Access): void {
      rows.set(line, coreRowOf(access));
      const entry = entryOf(rows.get(line), access.address);
      thresholds.set(line, storedThresholds.get(entry));
      confident.set(line, storedConfident.get(entry));
    }

    return {
      victim(access, lines) {
        const invalid = lines.firstInvalid();
        if (invalid >= 0) return invalid;
        const expired = randomWay(random, access.set, ways, hasExpired);
        if (expired >= 0) return expired;
        return params.bypass && expectsNoHit(access) ? ways : stack.oldest(access.set);
      },
      update(access, way, hit) {
        counters.countAccess(access.set * ways);
        if (way === ways) return;
        const line = access.set * ways + way;
        stack.touch(access.set, way);
        if (hit) return counters.countHit(line);
        evict(line, access.victimAddress);
        fill(line, access);
      },
    };
  },
});

export const aipBypass = defineVariant(aip, {
  name: 'aip-bypass',
  idea: 'AIP, and a line that expects no hit bypasses a set that has no dead line.',
  params: { bypass: true },
});

export const lvp = defineVariant(aip, {
  name: 'lvp',
  idea: 'A line is dead once it has had as many hits as in its previous stay.',
  params: { counter: 'live-time' },
});

export const lvpBypass = defineVariant(lvp, {
  name: 'lvp-bypass',
  idea: 'LvP, and a line that expects no hit bypasses a set that has no dead line.',
  params: { bypass: true },
});
