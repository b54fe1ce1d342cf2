import { type Feature, type Field, field, Input } from './feature.ts';
import { LEAST_CONFIDENCE, OVER_MDPP, OVER_RRIP, type Tuning } from './tuning.ts';

const SAMPLER_SETS_PER_CORE = 64;

function feature(associativity: number, source: Field, xorPc: number): Feature {
  const size = xorPc || source.input >= Input.Address ? 256 : source.mask + 1;
  return { ...source, associativity, pcMask: xorPc ? 0xff : 0, prefetchMask: 0, size, storedMask: size - 1 };
}

/** A range leaves out its end and keeps at most its low 8 bits. A reversed one has 8 too, as the paper's sums need. */
function range(input: number, begin: number, end: number): Field {
  return field(input, begin, end > begin ? Math.min(end - 1, begin + 7) : begin + 7);
}

// The paper's notation: associativity, then any range of bits, a pc's age, and whether to XOR with the current pc.
const bias = (a: number, x: number): Feature => feature(a, { input: Input.Zero, shift: 0, mask: 0 }, x);
const burst = (a: number, x: number): Feature => feature(a, field(Input.Burst, 0, 0), x);
const insert = (a: number, x: number): Feature => feature(a, field(Input.Insert, 0, 0), x);
const lastMiss = (a: number, x: number): Feature => feature(a, field(Input.LastMiss, 0, 0), x);
const offset = (a: number, b: number, e: number, x: number): Feature => feature(a, range(Input.Offset, b, e), x);
const address = (a: number, b: number, e: number, x: number): Feature => feature(a, range(Input.Address, b, e), x);
const pc = (a: number, b: number, e: number, w: number, x: number): Feature => feature(a, range(Input.Pc + w, b, e), x);

const TABLE_1A = [
  bias(16, 0),
  burst(6, 0),
  insert(16, 0),
  insert(16, 1),
  insert(17, 1),
  insert(8, 1),
  lastMiss(9, 0),
  offset(10, 0, 6, 1),
  offset(15, 1, 6, 1),
  pc(10, 1, 53, 10, 0),
  pc(16, 3, 11, 16, 1),
  pc(16, 8, 16, 5, 0),
  pc(17, 6, 20, 0, 1),
  pc(17, 6, 20, 0, 1),
  pc(17, 6, 20, 14, 1),
  pc(7, 14, 43, 11, 0),
];

const TABLE_1B = [
  address(11, 8, 19, 0),
  bias(6, 1),
  insert(15, 0),
  insert(16, 1),
  insert(6, 1),
  offset(15, 1, 6, 1),
  offset(15, 3, 7, 0),
  pc(11, 2, 24, 4, 1),
  pc(15, 14, 32, 6, 0),
  pc(15, 5, 28, 0, 1),
  pc(16, 0, 16, 8, 1),
  pc(17, 6, 20, 0, 1),
  pc(6, 12, 14, 10, 1),
  pc(7, 1, 24, 11, 0),
  pc(7, 14, 43, 11, 0),
  pc(8, 1, 61, 11, 0),
];

/** The paper prints the second feature with a fifth parameter, which an address does not take. */
const TABLE_2 = [
  bias(6, 0),
  address(9, 9, 14, 1),
  address(9, 12, 29, 0),
  address(13, 21, 29, 0),
  address(14, 17, 25, 0),
  lastMiss(6, 0),
  lastMiss(18, 0),
  offset(13, 0, 4, 0),
  offset(14, 0, 6, 0),
  offset(16, 0, 1, 0),
  pc(6, 13, 31, 4, 0),
  pc(9, 11, 7, 16, 0),
  pc(13, 16, 24, 17, 0),
  pc(16, 2, 10, 2, 0),
  pc(16, 4, 46, 9, 0),
  pc(17, 0, 13, 5, 0),
];

const FEATURE_SETS = { a: TABLE_1A, b: TABLE_1B, multicore: TABLE_2 };

const BASES = {
  mdpp: { ...OVER_MDPP, bypassFrom: [48] },
  srrip: {
    ...OVER_RRIP,
    bypassFrom: [27],
    placement: [
      { from: 22, position: 3 },
      { from: 12, position: 2 },
      { from: -230, position: 1 },
      { from: LEAST_CONFIDENCE, position: 0 },
    ],
  },
} as const;

export type PaperParams = { base: keyof typeof BASES; features: keyof typeof FEATURE_SETS };

/** The paper prints no thresholds, so these come from the contest entry. */
export function paperTuning({ base, features }: PaperParams, cores: number): Tuning {
  return { ...BASES[base], features: FEATURE_SETS[features], samplerSets: SAMPLER_SETS_PER_CORE * cores };
}
