import { bitsFor, type Storage, type Table } from 'cachecup/policy';

export const FOLLOWER = -1;

/**
 * Gives each of `slots` roles its own leader sets. The sets are cut into runs, and each run has one leader for every
 * role, one place further on than in the run before, so that no stride meets only one role's leaders.
 */
export class LeaderSets {
  readonly runs: number;
  private readonly runBits: number;

  /** There are fewer leaders than `leadersEach` where they would take more than half of the sets. */
  constructor(
    sets: number,
    private readonly slots: number,
    leadersEach = 32,
  ) {
    this.runBits = bitsFor(Math.min(sets, Math.max(sets / leadersEach, 2 * slots)));
    this.runs = sets >> this.runBits;
  }

  run(set: number): number {
    return set >> this.runBits;
  }

  /** The role that this set leads for, or `FOLLOWER`. */
  slot(set: number): number {
    const slot = (set - this.run(set)) & ((1 << this.runBits) - 1);
    return slot < this.slots ? slot : FOLLOWER;
  }
}

export interface DuelShape {
  readonly sets: number;
  /** Independent duels, each with its own leaders and counters: one a core in a thread-aware policy. 1 by default. */
  readonly duels?: number;
  /** Leader sets for each candidate of each duel. 32 by default. */
  readonly leaders?: number;
  /** The width of a counter. 10 by default. */
  readonly bits?: number;
}

/** Set dueling (Qureshi et al., ISCA 2007): a few sets always run each candidate, and the rest copy the best. */
export abstract class Duel {
  private readonly leaders: LeaderSets;

  constructor(
    shape: DuelShape,
    protected readonly candidates: number,
  ) {
    this.leaders = new LeaderSets(shape.sets, candidates * (shape.duels ?? 1), shape.leaders);
  }

  /** The candidate that this set always runs in this duel, or `FOLLOWER`. */
  leader(set: number, duel = 0): number {
    const candidate = this.leaders.slot(set) - duel * this.candidates;
    return candidate >= 0 && candidate < this.candidates ? candidate : FOLLOWER;
  }

  /** The candidate that this set runs now. */
  candidate(set: number, duel = 0): number {
    const leader = this.leader(set, duel);
    return leader === FOLLOWER ? this.winner(duel) : leader;
  }

  /** Counts a miss against the candidate that the set leads for, if any, whichever core missed. */
  recordMiss(set: number): void {
    const slot = this.leaders.slot(set);
    if (slot !== FOLLOWER) this.blame(slot % this.candidates, Math.floor(slot / this.candidates));
  }

  abstract winner(duel?: number): number;

  /** Keeps this share of every counter's distance from its start: 0.5 halves the history and 0 forgets it. */
  abstract fade(share: number): void;

  protected abstract blame(candidate: number, duel: number): void;
}

function fadeTowards(counters: Table, start: number, share: number): void {
  for (let index = 0; index < counters.entries; index++) {
    counters.set(index, start + Math.trunc((counters.get(index) - start) * share));
  }
}

/** Two candidates and one counter, which candidate 0's misses raise. Candidate 1 wins while the top bit is set. */
export class SetDuel extends Duel {
  private readonly selectors: Table;
  private readonly half: number;
  private readonly start: number;

  /** `favourite` wins until the first miss. */
  constructor(storage: Storage, name: string, shape: DuelShape, favourite: 0 | 1 = 0) {
    super(shape, 2);
    const { duels = 1, bits = 10 } = shape;
    this.half = 1 << (bits - 1);
    this.start = this.half - 1 + favourite;
    this.selectors = storage.table(name, { entries: duels, bits, initial: this.start, saturate: true });
  }

  winner(duel = 0): number {
    return this.selectors.get(duel) >= this.half ? 1 : 0;
  }

  fade(share: number): void {
    fadeTowards(this.selectors, this.start, share);
  }

  protected blame(candidate: number, duel: number): void {
    this.selectors.add(duel, candidate === 0 ? 1 : -1);
  }
}

/** Any number of candidates, a counter each. A miss moves a point from every rival to the one that missed. */
export class Tournament extends Duel {
  private readonly scores: Table;

  constructor(storage: Storage, name: string, shape: DuelShape, candidates: number) {
    super(shape, candidates);
    const { duels = 1, bits = 10 } = shape;
    this.scores = storage.table(name, { entries: duels * candidates, bits, signed: true, saturate: true });
  }

  /** The lowest counter; ties go to the first. */
  winner(duel = 0): number {
    const start = duel * this.candidates;
    let best = 0;
    for (let rival = 1; rival < this.candidates; rival++) {
      if (this.scores.get(start + rival) < this.scores.get(start + best)) best = rival;
    }
    return best;
  }

  fade(share: number): void {
    fadeTowards(this.scores, 0, share);
  }

  protected blame(candidate: number, duel: number): void {
    const { candidates } = this;
    for (let other = 0; other < candidates; other++) {
      this.scores.add(duel * candidates + other, other === candidate ? candidates - 1 : -1);
    }
  }
}
