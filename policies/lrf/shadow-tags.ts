import type { Storage, Table } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { ReuseInfo, type ReusePredictor } from './reuse-info.ts';

const EMPTY = 0;

export interface ShadowShape {
  readonly sets: number;
  readonly ways: number;
  readonly tagBits: number;
}

/** Remembers the lines that retired from the filter buffer, so that a late reuse is still seen. The oldest goes first. */
export class ShadowTags {
  readonly info: ReuseInfo;
  /** A tag plus 1, or `EMPTY`. */
  private readonly tags: Table;
  private readonly order: LruStack;

  constructor(
    storage: Storage,
    private readonly shape: ShadowShape,
    private readonly predictor: ReusePredictor,
  ) {
    const { sets, ways, tagBits } = shape;
    this.tags = storage.table('shadow tag and valid', { entries: sets * ways, bits: tagBits + 1 });
    this.info = new ReuseInfo(storage, 'shadow', sets * ways);
    this.order = new LruStack(storage, 'shadow age', sets, ways);
  }

  /** The line's entry in `info`, or -1. */
  find(line: number): number {
    const { sets, ways } = this.shape;
    const start = (line % sets) * ways;
    const way = this.tags.find(Math.floor(line / sets) + 1, start, ways);
    return way < 0 ? -1 : start + way;
  }

  forget(line: number): void {
    const entry = this.find(line);
    if (entry >= 0) this.tags.set(entry, EMPTY);
  }

  /** The line that is pushed out trains the predictor. */
  insert(line: number, source: ReuseInfo, from: number): void {
    const { tags, info, shape } = this;
    const set = line % shape.sets;
    const empty = tags.find(EMPTY, set * shape.ways, shape.ways);
    const way = empty >= 0 ? empty : this.order.oldest(set);
    const entry = set * shape.ways + way;
    if (empty < 0) {
      this.predictor.train(info.signature.get(entry), (tags.get(entry) - 1) * shape.sets + set, info.count.get(entry));
    }
    tags.set(entry, Math.floor(line / shape.sets) + 1);
    info.copy(entry, source, from);
    this.order.touch(set, way);
  }
}
