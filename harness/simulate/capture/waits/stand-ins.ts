// Cheap likenesses of a core's tables. They need only tell roughly where its time goes.
import type { CacheConfig } from '../../../policy/config.ts';

const COUNTERS = 16_384;
const GOLDEN_RATIO = 0x9e3779b1;

/** Two-bit counters, chosen by the pc and the latest outcomes. */
export class BranchGuesser {
  private readonly counters = new Uint8Array(COUNTERS).fill(2);
  private readonly historyMask: number;
  private history = 0;

  constructor(historyBits: number) {
    this.historyMask = 2 ** historyBits - 1;
  }

  mispredicts(pc: number, taken: 0 | 1): boolean {
    const index = (pc ^ (pc >>> 14) ^ (pc >>> 28) ^ this.history) & (COUNTERS - 1);
    const counter = this.counters[index];
    this.counters[index] = taken ? Math.min(3, counter + 1) : Math.max(0, counter - 1);
    this.history = ((this.history << 1) | taken) & this.historyMask;
    return counter >> 1 !== taken;
  }
}

/** Direct-mapped, with twice the entries of the cache that it stands for, to make up for its conflicts. */
export class HashedCache {
  private readonly keys: Int32Array;
  private readonly shift: number;

  constructor({ sets, ways }: CacheConfig) {
    const bits = Math.round(Math.log2(sets * ways)) + 1;
    this.keys = new Int32Array(2 ** bits);
    this.shift = 32 - bits;
  }

  hits(key: number): boolean {
    const index = Math.imul(key, GOLDEN_RATIO) >>> this.shift;
    const isHeld = this.keys[index] === key;
    this.keys[index] = key;
    return isHeld;
  }
}

/** Each set is kept in the order of use. */
export class LruCache {
  private readonly keys: Int32Array;

  constructor(private readonly shape: CacheConfig) {
    this.keys = new Int32Array(shape.sets * shape.ways);
  }

  hits(key: number): boolean {
    const { keys } = this;
    const { sets, ways } = this.shape;
    const start = (key & (sets - 1)) * ways;
    let moving = key;
    for (let place = start; place < start + ways; place++) {
      const held = keys[place];
      keys[place] = moving;
      if (held === key) return true;
      moving = held;
    }
    return false;
  }
}
