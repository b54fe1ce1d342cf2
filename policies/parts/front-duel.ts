import { bitsFor, type Storage, type Table } from 'cachecup/policy';

export interface FrontDuelShape {
  readonly sets: number;
  /** Leader sets for each side; fewer where they would take more than half of the sets. */
  readonly leaders: number;
  readonly min: number;
  readonly max: number;
  readonly initial?: number;
}

/** Set dueling as several contest entries lay it out: the lowest sets lead for one side, the next for the other. */
export class FrontDuel {
  private readonly counter: Table;
  private readonly leaders: number;

  constructor(
    storage: Storage,
    private readonly shape: FrontDuelShape,
  ) {
    const { sets, leaders, min, max, initial } = shape;
    this.leaders = Math.min(leaders, Math.ceil(sets / 4));
    this.counter = storage.table('duel counter', { entries: 1, bits: bitsFor(max - min + 1), signed: true, initial });
  }

  /** Followers take the first side while the counter is negative. */
  runsFirst(set: number): boolean {
    return set < 2 * this.leaders ? set < this.leaders : this.counter.get(0) < 0;
  }

  recordMiss(set: number): void {
    if (set >= 2 * this.leaders) return;
    const count = this.counter.get(0) + (set < this.leaders ? 1 : -1);
    if (count >= this.shape.min && count <= this.shape.max) this.counter.set(0, count);
  }
}
