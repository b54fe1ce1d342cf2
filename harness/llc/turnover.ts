import type { LineStore } from './line-store.ts';

/** What became of the lines that one core brought to the cache. */
export interface TurnoverCounts {
  /** Its misses that the policy chose not to keep. */
  readonly bypasses: number;
  /** Its lines that left the cache, whichever core's miss pushed them out. */
  readonly evictions: number;
  /** Those of them that had no hit since they came. A writeback's hit is no use to anyone, and does not count. */
  readonly deadEvictions: number;
}

/** A line's state has a byte for its core. */
const MOST_CORES = 256;

/** Counts the lines that a cache turns away or gives up. */
export class Turnover {
  private readonly bypasses = new Float64Array(MOST_CORES);
  private readonly evictions = new Float64Array(MOST_CORES);
  private readonly reusedEvictions = new Float64Array(MOST_CORES);

  noteBypass(core: number): void {
    this.bypasses[core]++;
  }

  /** Whatever this place holds is about to leave the cache. */
  noteReplacement(lines: LineStore, place: number): void {
    if (!lines.isValid(place)) return;
    const core = lines.coreAt(place);
    this.evictions[core]++;
    this.reusedEvictions[core] += lines.reuseAt(place);
  }

  zero(): void {
    for (const counts of [this.bypasses, this.evictions, this.reusedEvictions]) counts.fill(0);
  }

  countsOf(core: number): TurnoverCounts {
    const evictions = this.evictions[core];
    return { bypasses: this.bypasses[core], evictions, deadEvictions: evictions - this.reusedEvictions[core] };
  }
}
