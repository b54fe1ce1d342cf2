import { bitsFor } from 'cachecup/policy';

export const UNSAMPLED = -1;

/** The few sets in which a policy learns, numbered from 0. The choice is fixed, so it takes no storage. */
export class SampledSets {
  readonly count: number;
  private readonly samples: Int32Array;

  constructor(sets: number, isSampled: (set: number) => boolean) {
    let count = 0;
    this.samples = new Int32Array(sets).map((_, set) => (isSampled(set) ? count++ : UNSAMPLED));
    this.count = count;
  }

  /**
   * `count` sets, rounded down to a power of two, or all of a smaller cache: one in each equal run of sets, one place
   * further on than in the run before. For 64 of 2048, those whose bits 0-4 equal bits 5-9.
   */
  static spread(sets: number, count: number): SampledSets {
    const runBits = bitsFor(sets / count);
    return new SampledSets(sets, (set) => ((set ^ (set >> runBits)) & ((1 << runBits) - 1)) === 0);
  }

  /** The set's number among the sampled ones, or `UNSAMPLED`. */
  indexOf(set: number): number {
    return this.samples[set];
  }
}
