import type { Storage, Table } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { type Predictor, SIGNATURE_BITS } from './predictors.ts';

/** The signature of a line that has nothing to teach. */
export const NO_SIGNATURE = 0;
export const NO_SLOT = -1;

const TAG_BITS = 7;

/**
 * One LRU order over each set's lines and the partial tags of lines that left, so that the predictor learns what LRU
 * would have done, and an early eviction cannot confirm itself. A set's slots are its ways and then its shadows.
 */
export class ShadowStack {
  readonly order: LruStack;
  private readonly signatures: Table;
  private readonly tags: Table;
  private readonly slots: number;

  constructor(
    storage: Storage,
    sets: number,
    private readonly ways: number,
    private readonly predictor: Predictor,
  ) {
    this.slots = ways + predictor.shadows;
    this.order = new LruStack(storage, 'LRU depth among lines and shadows', sets, this.slots);
    this.signatures = storage.table('signature', { entries: sets * this.slots, bits: SIGNATURE_BITS });
    this.tags = storage.table('shadow tag', { entries: sets * predictor.shadows, bits: TAG_BITS });
  }

  findShadow(set: number, tag: number): number {
    const { shadows } = this.predictor;
    const shadow = this.tags.find(tag & this.tags.max, set * shadows, shadows);
    return shadow < 0 ? NO_SLOT : this.ways + shadow;
  }

  /** The line of this slot has come back: trains the signature of its last access. */
  trainReuse(set: number, slot: number): void {
    this.train(set, slot, this.order.depth(set, slot));
  }

  /** Leaves a shadow of the way's line: in the slot of the line that replaces it, or else in the deepest. */
  evict(set: number, way: number, tag: number, freedSlot: number): void {
    const { order, signatures, slots } = this;
    const slot = freedSlot === NO_SLOT ? this.dropDeepestShadow(set) : freedSlot;
    this.tags.set(set * this.predictor.shadows + slot - this.ways, tag & this.tags.max);
    signatures.set(set * slots + slot, signatures.get(set * slots + way));
    order.moveTo(set, slot, order.depth(set, way));
  }

  touch(set: number, way: number, signature: number): void {
    this.order.touch(set, way);
    this.signatures.set(set * this.slots + way, signature);
  }

  private dropDeepestShadow(set: number): number {
    let deepest = this.ways;
    for (let slot = deepest + 1; slot < this.slots; slot++) {
      if (this.order.depth(set, slot) > this.order.depth(set, deepest)) deepest = slot;
    }
    this.train(set, deepest, this.slots);
    return deepest;
  }

  private train(set: number, slot: number, depth: number): void {
    const signature = this.signatures.get(set * this.slots + slot);
    if (signature !== NO_SIGNATURE) this.predictor.train(signature, depth);
  }
}
