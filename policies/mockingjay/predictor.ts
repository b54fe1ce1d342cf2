import { type Access, bitsFor, PREFETCH, type Storage, type Table } from 'cachecup/policy';

/** The distance that stands for "never reused". */
export const NEVER = 127;
export const UNTRAINED = -1;

const CRC_POLYNOMIAL = 0xedb88320;
const LEAST_ERROR_THAT_TRAINS = 16;

export interface PredictorShape {
  readonly sets: number;
  readonly cores: number;
  /** Keeps a first sample within 1 to 127, so that 7 bits hold it and "untrained" too. */
  readonly clamp: boolean;
}

/** A reuse distance, in accesses to one set, for each signature. */
export class DistancePredictor {
  readonly signatureBits: number;
  private readonly distances: Table;
  private readonly coreBits: number;
  private readonly clamp: boolean;
  private readonly untrainedCode: number;

  constructor(storage: Storage, { sets, cores, clamp }: PredictorShape) {
    this.signatureBits = Math.max(11, bitsFor(sets));
    this.coreBits = cores === 1 ? 0 : Math.max(2, bitsFor(cores));
    this.clamp = clamp;
    this.untrainedCode = clamp ? 0 : 255;
    this.distances = storage.table('predicted distance', {
      entries: 2 ** this.signatureBits,
      bits: clamp ? 7 : 8,
      initial: this.untrainedCode,
    });
  }

  /** One core tells hits from misses; several tell the cores apart instead. */
  signature({ pcLow, type, core }: Access, hit: boolean): number {
    const prefetch = type === PREFETCH ? 1 : 0;
    let hash =
      this.coreBits === 0
        ? (pcLow << 2) | (hit ? 2 : 0) | prefetch
        : (((pcLow << 1) | prefetch) << this.coreBits) | core;
    for (let step = 0; step < 3; step++) hash = (hash >>> 1) ^ (-(hash & 1) & CRC_POLYNOMIAL);
    return hash & ((1 << this.signatureBits) - 1);
  }

  /** The predicted distance, or `UNTRAINED`. */
  distance(signature: number): number {
    const code = this.distances.get(signature);
    return code === this.untrainedCode ? UNTRAINED : code;
  }

  observeReuse(signature: number, sample: number): void {
    const distance = this.distance(signature);
    if (distance === UNTRAINED) {
      this.distances.set(signature, this.clamp ? Math.min(Math.max(sample, 1), NEVER) : sample);
    } else if (sample - distance >= LEAST_ERROR_THAT_TRAINS) {
      this.lengthen(signature);
    } else if (distance - sample >= LEAST_ERROR_THAT_TRAINS) {
      this.distances.set(signature, distance - 1);
    }
  }

  /** Moves a step towards "never". An untrained signature goes all the way. */
  lengthen(signature: number): void {
    const distance = this.distance(signature);
    this.distances.set(signature, distance === UNTRAINED ? NEVER : Math.min(distance + 1, NEVER));
  }
}
