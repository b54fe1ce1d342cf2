import { type Access, PREFETCH, type Storage, type Table } from 'cachecup/policy';
import { type Feature, Input, OFFSET_MASK } from './feature.ts';
import { LEAST_CONFIDENCE, MOST_CONFIDENCE } from './tuning.ts';

const LEAST_HISTORY = 16;

/** What `predict` needs of a feature. All come from one object literal, so V8 reads them as fast as an array. */
type Tap = Omit<Feature, 'associativity' | 'size' | 'storedMask'> & { readonly tableStart: number };

/** A hashed perceptron: each feature picks a weight from its own table, and their sum is the confidence. */
export class Perceptron {
  /** The index that each feature had in the latest `predict`. It is scratch, and means nothing to a later callback. */
  readonly indices: Int32Array;
  private readonly inputs = new Int32Array(Input.Pc + 1);
  private readonly taps: readonly Tap[];
  private readonly weights: Table;
  private readonly lastMisses: Table;
  private readonly history: Table;
  private readonly historyLength: number;

  constructor(storage: Storage, sets: number, cores: number, features: readonly Feature[]) {
    this.indices = new Int32Array(features.length);
    let entries = 0;
    this.taps = features.map(({ input, shift, mask, pcMask, prefetchMask, size }) => {
      entries += size;
      return { input, shift, mask, pcMask, prefetchMask, tableStart: entries - size };
    });
    this.weights = storage.table('weight', { entries, bits: 6, signed: true, saturate: true, initial: 1 });
    this.lastMisses = storage.table('last access missed', { entries: sets, bits: 1 });
    this.historyLength = Math.max(LEAST_HISTORY, ...features.map(({ input }) => input - Input.Pc));
    this.history = storage.table('pc history', { entries: cores * this.historyLength, bits: 32, signed: true });
  }

  /** The confidence that the line is dead after this access. */
  predict(access: Access, pc: number, isBurst: boolean, isInsert: boolean): number {
    const { inputs, taps, indices, weights, history } = this;
    const address = access.address | 0;
    inputs[Input.Burst] = isBurst ? 1 : 0;
    inputs[Input.Insert] = isInsert ? 1 : 0;
    inputs[Input.LastMiss] = this.lastMisses.get(access.set);
    inputs[Input.Offset] = address & OFFSET_MASK;
    inputs[Input.Address] = address & ~OFFSET_MASK;
    inputs[Input.Pc] = pc;
    const prefetch = access.type === PREFETCH ? -1 : 0;
    const historyBase = access.core * this.historyLength - (Input.Pc + 1);
    let sum = 0;
    for (let place = 0; place < taps.length; place++) {
      const { input, shift, mask, pcMask, prefetchMask, tableStart } = taps[place];
      const value = input <= Input.Pc ? inputs[input] : history.get(historyBase + input);
      const index = ((value >> shift) & mask) ^ (pc & pcMask) ^ (prefetch & prefetchMask);
      indices[place] = index;
      sum += weights.get(tableStart + index);
    }
    return Math.min(Math.max(sum, LEAST_CONFIDENCE), MOST_CONFIDENCE);
  }

  /** `change` is 1 for a dead line and -1 for a reused one. */
  train(feature: number, index: number, change: number): void {
    this.weights.add(this.taps[feature].tableStart + index, change);
  }

  /** Makes this access part of the past that later ones see. */
  remember(access: Access, pc: number, hit: boolean): void {
    const { history, historyLength } = this;
    const latest = access.core * historyLength;
    for (let index = latest + historyLength - 1; index > latest; index--) history.set(index, history.get(index - 1));
    history.set(latest, pc);
    this.lastMisses.set(access.set, hit ? 0 : 1);
  }
}
