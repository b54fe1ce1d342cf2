import type { Access, Storage, Table } from 'cachecup/policy';
import { ConfidentValues } from '../parts/confident-values.ts';
import { ABSENT, LruTags } from '../parts/tag-directory.ts';

export const PREDICTION_BITS = 4;
/** Beyond the sampler's reach. */
export const FARTHEST = (1 << PREDICTION_BITS) - 1;

const PC_BITS = 20;
const SAMPLES = 32;

const pcKey = ({ pcLow }: Access): number => (pcLow >>> 2) & ((1 << PC_BITS) - 1);

/** Learns each pc's reuse distance, in steps of two sampling periods, from a FIFO of sampled accesses. */
export class SampledPredictor {
  private readonly pcs: LruTags;
  private readonly predictions: ConfidentValues;
  /** Nothing touches a sample, so its LRU depth is its place in the FIFO. */
  private readonly samples: LruTags;
  private readonly samplePcs: Table;
  private readonly sinceSample: Table;

  constructor(storage: Storage, periodBits: number) {
    this.pcs = new LruTags(storage, 'predictor', { sets: 16, ways: 16, tagBits: PC_BITS - 4 });
    this.predictions = new ConfidentValues(storage, 'predictor distance', this.pcs.entries, PREDICTION_BITS);
    this.samples = new LruTags(storage, 'sampler', { sets: 1, ways: SAMPLES, tagBits: 26 });
    this.samplePcs = storage.table('sampler pc', { entries: SAMPLES, bits: PC_BITS });
    this.sinceSample = storage.table('accesses since sample', { entries: 1, bits: periodBits });
  }

  /** Confidence plays no part here, and an unknown pc gives 0. */
  predict(access: Access): number {
    const entry = this.pcs.find(pcKey(access));
    return entry === ABSENT ? 0 : this.predictions.value(entry);
  }

  observe(access: Access): void {
    const match = this.samples.find(access.line);
    if (match !== ABSENT) {
      this.train(this.samplePcs.get(match), this.samples.depth(match) >> 1);
      this.samples.invalidate(match);
    }
    const count = this.sinceSample.get(0);
    if (count === 0) this.takeSample(access);
    this.sinceSample.set(0, (count + 1) & this.sinceSample.max);
    const entry = this.pcs.find(pcKey(access));
    if (entry !== ABSENT) this.pcs.touch(entry);
  }

  private takeSample(access: Access): void {
    const leaving = this.samples.oldest(access.line);
    if (this.samples.isValid(leaving)) this.train(this.samplePcs.get(leaving), FARTHEST);
    this.samplePcs.set(this.samples.insert(access.line), pcKey(access));
  }

  private train(pc: number, distance: number): void {
    const entry = this.pcs.find(pc);
    if (entry === ABSENT) {
      this.predictions.reset(this.pcs.insert(pc), distance);
    } else {
      this.predictions.observe(entry, distance);
      this.pcs.touch(entry);
    }
  }
}
