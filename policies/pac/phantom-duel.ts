import { bitsFor, type Storage, type Table } from 'cachecup/policy';
import { FOLLOWER, LeaderSets } from '../parts/set-dueling.ts';
import { PHANTOM_COUNTS } from './phantom-stack.ts';

const NONE = 0;
const CURRENT = 1;
const LARGER = 2;
const CANDIDATES = 3;

/** Leader sets try no phantoms, the count in force and the next larger one. After each interval the best is adopted. */
export class PhantomDuel {
  private readonly leaders: LeaderSets;
  private readonly misses: Table;
  private readonly accesses: Table;
  private readonly level: Table;

  constructor(
    storage: Storage,
    sets: number,
    private readonly interval: number,
  ) {
    this.leaders = new LeaderSets(sets, CANDIDATES);
    this.misses = storage.table('leader misses', { entries: CANDIDATES, bits: 16, saturate: true });
    this.accesses = storage.table('interval accesses', { entries: 1, bits: bitsFor(interval) });
    this.level = storage.table('PAR', { entries: 1, bits: bitsFor(PHANTOM_COUNTS.length) });
  }

  phantoms(set: number): number {
    return PHANTOM_COUNTS[this.levelOf(this.leaders.slot(set))];
  }

  observe(set: number, hit: boolean): void {
    const candidate = this.leaders.slot(set);
    if (!hit && candidate !== FOLLOWER) this.misses.add(candidate, 1);
    const accesses = (this.accesses.get(0) + 1) % this.interval;
    this.accesses.set(0, accesses);
    if (accesses === 0) this.decide();
  }

  /** A tie keeps the count in force. */
  private decide(): void {
    const { misses } = this;
    let best = misses.get(NONE) < misses.get(CURRENT) ? NONE : CURRENT;
    const hasLarger = this.levelOf(LARGER) > this.levelOf(CURRENT);
    if (hasLarger && misses.get(LARGER) < misses.get(best)) best = LARGER;
    this.level.set(0, this.levelOf(best));
    for (let candidate = 0; candidate < CANDIDATES; candidate++) misses.set(candidate, 0);
  }

  private levelOf(candidate: number): number {
    if (candidate === NONE) return 0;
    const level = this.level.get(0);
    return candidate === LARGER ? Math.min(level + 1, PHANTOM_COUNTS.length - 1) : level;
  }
}
