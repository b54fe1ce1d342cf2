import { type Access, isDemand, PREFETCH, type Storage, type Table } from 'cachecup/policy';

export const COUNTER_BITS = 16;
const EVICTED = 0;
const EVICTED_AFTER_USE = 1;

export interface GateSettings {
  /** How many prefetched lines leave between two verdicts. */
  readonly interval: number;
  readonly onAbove: number;
  readonly offBelow: number;
}

/** Opens while prefetched lines are used before they leave. Its counters are the paper's EPL and EPLA. */
export class AccuracyGate {
  private readonly prefetched: Table;
  private readonly accessed: Table;
  private readonly counters: Table;
  private readonly enabled: Table;

  constructor(
    storage: Storage,
    lines: number,
    private readonly settings: GateSettings,
  ) {
    this.prefetched = storage.table('prefetched', { entries: lines, bits: 1 });
    this.accessed = storage.table('accessed', { entries: lines, bits: 1 });
    this.counters = storage.table('prefetched lines evicted, and used', { entries: 2, bits: COUNTER_BITS });
    this.enabled = storage.table('hints enabled', { entries: 1, bits: 1, initial: 1 });
  }

  get isOpen(): boolean {
    return this.enabled.get(0) === 1;
  }

  update({ type }: Access, line: number, hit: boolean): void {
    const { counters, accessed, prefetched } = this;
    if (hit) {
      if (isDemand(type)) accessed.set(line, 1);
      return;
    }
    // Both counters halt together, which keeps their ratio.
    if (prefetched.get(line) === 1 && counters.get(EVICTED) < counters.max) {
      counters.add(EVICTED, 1);
      counters.add(EVICTED_AFTER_USE, accessed.get(line));
    }
    prefetched.set(line, type === PREFETCH ? 1 : 0);
    accessed.set(line, 0);
  }

  review(): void {
    const { counters, settings } = this;
    if (counters.get(EVICTED) < settings.interval) return;
    const accuracy = counters.get(EVICTED_AFTER_USE) / counters.get(EVICTED);
    if (accuracy > settings.onAbove) this.enabled.set(0, 1);
    else if (accuracy < settings.offBelow) this.enabled.set(0, 0);
    counters.set(EVICTED, 0);
    counters.set(EVICTED_AFTER_USE, 0);
  }
}
