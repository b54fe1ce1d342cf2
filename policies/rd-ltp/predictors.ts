import { bitsFor, type Storage } from 'cachecup/policy';

export const SIGNATURE_BITS = 10;
const SIGNATURES = 1 << SIGNATURE_BITS;
const LAST_TOUCH_FROM = 2;

/** Depths 0 and 1 share a code, which saves a bit. */
export const depthCode = (depth: number): number => Math.max(depth - 1, 0);

/** Learns from the LRU depth at which each signature's lines come back, and gives lines their marks. */
export interface Predictor {
  readonly shadows: number;
  readonly markBits: number;
  /** The least mark of a line that LRU would evict before its reuse. Higher marks leave first. */
  readonly lastTouchMark: number;
  mark(signature: number): number;
  /** `depth` is the ways plus the shadows for a line that never came back. */
  train(signature: number, depth: number): void;
}

/** RD-LTP: a 2-bit counter says whether an access is the line's last touch. */
export function lastTouchPredictor(storage: Storage, ways: number): Predictor {
  const counters = storage.table('last touch counter', { entries: SIGNATURES, bits: 2, saturate: true });
  return {
    shadows: Math.max(ways - 1, 1),
    markBits: 1,
    lastTouchMark: 1,
    mark: (signature) => (counters.get(signature) >= LAST_TOUCH_FROM ? 1 : 0),
    train: (signature, depth) => void counters.add(signature, depth < ways ? -1 : 1),
  };
}

/** RDP: the prediction is the depth that was seen last. */
export function distancePredictor(storage: Storage, ways: number): Predictor {
  const markBits = bitsFor(2 * ways);
  const codes = storage.table('predicted depth', { entries: SIGNATURES, bits: markBits });
  return {
    shadows: ways,
    markBits,
    lastTouchMark: depthCode(ways),
    mark: (signature) => codes.get(signature),
    train: (signature, depth) => codes.set(signature, depthCode(depth)),
  };
}

/** RDP with 2-bit marks: within the ways, in the nearer half of the shadows, in the farther half, or beyond. */
export function coarseDistancePredictor(storage: Storage, ways: number): Predictor {
  const fine = distancePredictor(storage, ways);
  return {
    ...fine,
    markBits: 2,
    lastTouchMark: 1,
    mark(signature) {
      const beyondWays = fine.mark(signature) - fine.lastTouchMark;
      return beyondWays < 0 ? 0 : 1 + Math.floor((2 * beyondWays) / ways);
    },
  };
}
