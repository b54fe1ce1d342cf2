import type { Storage, Table } from 'cachecup/policy';

/** How many of its set's misses a line may spend at each age. The last age has no end; this is how far a rank looks. */
export const TICKS_AT_AGE: readonly number[] = [1, 2, 4, 8, 16, 32, 64, 128];
export const AGES = TICKS_AT_AGE.length;
/** Hits are counted in sixteenths. */
export const HIT = 16;

/** Rates are hits a line and a tick, in these units. */
const ONE = 2 ** 16;
const RANK_BITS = 20;
/** Every state starts as if lines had spent so many ticks in it. */
const PRIOR_TICKS = 32;
/** A new class starts with its parent's rates, but with so few ticks behind them that its own soon count for more. */
const INHERITED_TICKS = 64;

interface Settings {
  readonly optimism: number;
  readonly memoryBits: number;
  readonly lookAhead: boolean;
}

/** What lines have earned in each state, a class and an age, and the rank that follows from it. */
export class Yields {
  private readonly ticks: Table;
  /** Weighted by what each saves the core. */
  private readonly earnings: Table;
  private readonly hits: Table;
  private readonly ranks: Table;

  constructor(
    storage: Storage,
    private readonly classes: number,
    private readonly settings: Settings,
  ) {
    const counts = { entries: classes * AGES, bits: 24, saturate: true };
    this.ticks = storage.table('ticks spent', counts);
    this.earnings = storage.table('hits earned', counts);
    this.hits = storage.table('hits', counts);
    this.ranks = storage.table('rank', { entries: classes * AGES, bits: RANK_BITS });
    this.review();
  }

  rank(state: number): number {
    return this.ranks.get(state);
  }

  charge(state: number): void {
    this.ticks.add(state, 1);
  }

  credit(state: number, worth: number): void {
    this.earnings.add(state, worth);
    this.hits.add(state, HIT);
  }

  inherit(newClass: number, parent: number): void {
    for (let age = 0; age < AGES; age++) {
      const ticks = Math.max(INHERITED_TICKS, this.ticks.get(parent * AGES + age));
      for (const table of [this.ticks, this.earnings, this.hits]) {
        table.set(newClass * AGES + age, Math.floor((table.get(parent * AGES + age) * INHERITED_TICKS) / ticks));
      }
    }
  }

  /** Ranks every state anew, and lets its counts fade. */
  review(): void {
    const fade = 2 ** this.settings.memoryBits;
    for (let first = 0; first < this.classes * AGES; first += AGES) {
      const earning = TICKS_AT_AGE.map((_, age) => this.rate(this.earnings, first, age));
      const leaving = TICKS_AT_AGE.map((_, age) => this.rate(this.hits, first, age));
      for (let age = 0; age < AGES; age++) {
        this.ranks.set(first + age, this.settings.lookAhead ? bestRate(earning, leaving, age) : earning[age]);
        for (const table of [this.ticks, this.earnings, this.hits])
          table.add(first + age, -Math.ceil(table.get(first + age) / fade));
      }
    }
  }

  /** The prior grows with age, so an age that no line has reached looks good, and some are kept until they reach it. */
  private rate(counts: Table, first: number, age: number): number {
    const prior = (this.settings.optimism << age) >> 2;
    const rate = ((counts.get(first + age) + prior) * (ONE / HIT)) / (this.ticks.get(first + age) + PRIOR_TICKS);
    return Math.min(this.ranks.max, Math.floor(rate));
  }
}

/** The most that a line can earn a tick, over every age up to which it might be kept: a Gittins index. */
function bestRate(earning: readonly number[], leaving: readonly number[], from: number): number {
  let staying = ONE;
  let earned = 0;
  let time = 0;
  let best = 0;
  for (let age = from; age < AGES; age++) {
    // In quarter ticks. Half of the present age is left on average, and a later one lasts three quarters of its most.
    const span = TICKS_AT_AGE[age] * (age === from ? 2 : 3);
    staying = Math.floor((staying * 4 * ONE) / (4 * ONE + leaving[age] * span));
    earned += staying * span * earning[age];
    time += staying * span;
    best = Math.max(best, Math.floor(earned / time));
  }
  return best;
}
