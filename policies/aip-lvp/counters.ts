import type { Storage } from 'cachecup/policy';

export const COUNT_BITS = 4;

/** What is counted for each line, and when the count shows that the line is dead. */
export interface EventCounters {
  /** Any access to the set whose lines start here. */
  countAccess(firstLine: number): void;
  countHit(line: number): void;
  /** Asked at a miss that `countAccess` has not yet seen. */
  hasExpired(line: number, threshold: number): boolean;
  /** Ends the line's stay, and returns the threshold that it teaches. */
  endStay(line: number): number;
}

/** AIP: the accesses to the set since the line's last use, against the longest such interval. */
export function accessIntervals(storage: Storage, sets: number, ways: number): EventCounters {
  const counts = storage.table('count', { entries: sets * ways, bits: COUNT_BITS });
  const longest = storage.table('longest interval', { entries: sets * ways, bits: COUNT_BITS });
  const nextCount = (line: number): number => Math.min(counts.get(line) + 1, counts.max);
  return {
    countAccess(firstLine) {
      for (let line = firstLine; line < firstLine + ways; line++) counts.set(line, nextCount(line));
    },
    countHit(line) {
      longest.set(line, Math.max(longest.get(line), counts.get(line)));
      counts.set(line, 0);
    },
    hasExpired: (line, threshold) => nextCount(line) > Math.max(threshold, longest.get(line)),
    endStay(line) {
      const interval = longest.get(line);
      longest.set(line, 0);
      counts.set(line, 0);
      return interval;
    },
  };
}

/** LvP: the line's hits, against those of its previous stay. */
export function liveTimes(storage: Storage, sets: number, ways: number): EventCounters {
  const counts = storage.table('count', { entries: sets * ways, bits: COUNT_BITS, saturate: true });
  return {
    countAccess() {},
    countHit: (line) => void counts.add(line, 1),
    hasExpired: (line, threshold) => counts.get(line) >= threshold,
    endStay(line) {
      const hits = counts.get(line);
      counts.set(line, 0);
      return hits;
    },
  };
}
