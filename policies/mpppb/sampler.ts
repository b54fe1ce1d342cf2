import { type Access, bitsFor, type Storage, type Table } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';
import type { Feature } from './feature.ts';
import type { Perceptron } from './perceptron.ts';
import type { Tuning } from './tuning.ts';

const WAYS = 18;
const TAG_BITS = 16;

/** The contest entry shuffles the sets by the parities under these masks, and samples the first of them. */
const SHUFFLE_MASKS: Readonly<Record<number, readonly number[]>> = {
  2048: [0x37f, 0x431, 0x71d, 0x25c, 0x719, 0x4d5, 0x4b6, 0x2ca, 0x26d, 0x64f, 0x46d],
  8192: [0x5c5, 0xcc5, 0xb6b, 0x1bc5, 0x8b, 0x1782, 0x190, 0x15dd, 0x1af8, 0x75e, 0x4a1, 0xb4b, 0x1196],
};

function parity(value: number): number {
  let odd = 0;
  for (let rest = value; rest !== 0; rest &= rest - 1) odd ^= 1;
  return odd;
}

export function sampledSets(sets: number, count: number): SampledSets {
  const masks = SHUFFLE_MASKS[sets];
  if (!masks) return SampledSets.spread(sets, count);
  const shuffled = (set: number): number => masks.reduce((bits, mask) => 2 * bits + parity(set & mask), 0);
  return new SampledSets(sets, (set) => shuffled(set) < count);
}

/** One feature's index for every sampler entry, in no more bits than can vary. */
class StoredIndices {
  private readonly codes: Table;
  private readonly indexOfCode: number[] = [];
  private readonly codeOfIndex = new Uint8Array(256);

  constructor(storage: Storage, name: string, entries: number, { storedMask }: Feature) {
    for (let index = 0; index <= storedMask; index++) {
      if ((index & ~storedMask) === 0) this.codeOfIndex[index] = this.indexOfCode.push(index) - 1;
    }
    this.codes = storage.table(name, { entries, bits: bitsFor(this.indexOfCode.length) });
  }

  get(entry: number): number {
    return this.indexOfCode[this.codes.get(entry)];
  }

  set(entry: number, index: number): void {
    this.codes.set(entry, this.codeOfIndex[index]);
  }
}

/** An 18-way LRU model of a few sets. Each feature learns from it as if the cache had that feature's associativity. */
export class Sampler {
  private readonly sampled: SampledSets;
  private readonly order: LruStack;
  private readonly tags: Table;
  private readonly confidences: Table;
  private readonly indices: readonly StoredIndices[];

  constructor(
    storage: Storage,
    private readonly sets: number,
    private readonly tuning: Tuning,
    private readonly perceptron: Perceptron,
  ) {
    this.sampled = sampledSets(sets, tuning.samplerSets);
    const entries = this.sampled.count * WAYS;
    this.order = new LruStack(storage, 'sampler LRU depth', this.sampled.count, WAYS);
    this.tags = storage.table('sampler tag', { entries, bits: TAG_BITS });
    this.confidences = storage.table('sampler confidence', { entries, bits: 9, signed: true });
    this.indices = tuning.features.map(
      (feature, place) => new StoredIndices(storage, `sampler index, feature ${place + 1}`, entries, feature),
    );
  }

  observe(access: Access, pc: number): void {
    const sample = this.sampled.indexOf(access.set);
    if (sample === UNSAMPLED) return;
    const tag = Math.floor(access.line / this.sets) & this.tags.max;
    const match = this.tags.find(tag, sample * WAYS, WAYS);
    const way = match < 0 ? this.order.oldest(sample) : match;
    const entry = sample * WAYS + way;
    const depth = this.order.depth(sample, way);
    if (match >= 0) this.trainReused(entry, depth);
    this.trainDead(sample, match < 0 ? WAYS : depth);
    this.order.touch(sample, way);
    this.tags.set(entry, tag);
    this.confidences.set(entry, this.perceptron.predict(access, pc, depth === 0, match < 0));
    for (let place = 0; place < this.indices.length; place++) {
      this.indices[place].set(entry, this.perceptron.indices[place]);
    }
  }

  private trainReused(entry: number, depth: number): void {
    const { features, trainsReused } = this.tuning;
    if (!trainsReused(this.confidences.get(entry))) return;
    for (let place = 0; place < features.length; place++) {
      if (depth < features[place].associativity) this.perceptron.train(place, this.indices[place].get(entry), -1);
    }
  }

  /** The entries above `depth` are about to move down by one. Each dies for the features whose limit it reaches. */
  private trainDead(sample: number, depth: number): void {
    const { features, trainsDead } = this.tuning;
    for (let place = 0; place < features.length; place++) {
      const { associativity } = features[place];
      if (associativity > depth) continue;
      const entry = sample * WAYS + this.order.wayAt(sample, associativity - 1);
      if (trainsDead(this.confidences.get(entry))) this.perceptron.train(place, this.indices[place].get(entry), 1);
    }
  }
}
