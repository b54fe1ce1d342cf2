import type { BuildContext } from 'cachecup/policy';
import { type Feature, type Field, field, Input, varyingBits } from './feature.ts';
import { LEAST_CONFIDENCE, OVER_MDPP, OVER_RRIP, type Tuning } from './tuning.ts';

const XOR_PC = 1;
const XOR_PREFETCH = 2;

const ZERO: Field = { input: Input.Zero, shift: 0, mask: 0 };
const BURST = field(Input.Burst, 0, 0);
const INSERT = field(Input.Insert, 0, 0);
const LAST_MISS = field(Input.LastMiss, 0, 0);
const offset = (first: number, last: number): Field => field(Input.Offset, first, last);
const address = (first: number, last: number): Field => field(Input.Address, first, last);
const pc = (age: number, first: number, last: number): Field => field(Input.Pc + age, first, last);

/** The entry's tables have 256 weights, except those of a flag or a bare offset. */
function tableSize({ input, mask }: Field, xor: number): number {
  if (input === Input.Offset && xor === 0) return mask + 1;
  if (input >= Input.Offset || xor & XOR_PC) return 256;
  return xor & XOR_PREFETCH ? 4 : 2;
}

function feature(associativity: number, source: Field, xor = 0): Feature {
  const pcMask = xor & XOR_PC ? 0xff : 0;
  const prefetchMask = xor & XOR_PREFETCH ? 2 : 0;
  const storedMask = varyingBits(source) | pcMask | prefetchMask;
  return { ...source, associativity, pcMask, prefetchMask, size: tableSize(source, xor), storedMask };
}

const ONE_CORE: Tuning = {
  ...OVER_MDPP,
  samplerSets: 80,
  bypassFrom: [56, 256],
  features: [
    feature(15, offset(1, 5), XOR_PC),
    feature(7, pc(11, 14, 21)),
    feature(16, pc(16, 3, 10), XOR_PC),
    feature(16, INSERT, XOR_PC),
    feature(10, offset(0, 5), XOR_PC),
    feature(10, pc(10, 1, 8)),
    feature(16, ZERO),
    feature(8, INSERT, XOR_PC),
    feature(17, pc(0, 6, 13), XOR_PC),
    feature(6, BURST),
    feature(9, LAST_MISS),
    feature(17, pc(0, 6, 13), XOR_PC),
    feature(16, INSERT),
    feature(17, INSERT, XOR_PC),
    feature(16, pc(5, 8, 15)),
    feature(17, pc(14, 6, 13), XOR_PC),
  ],
};

const ONE_CORE_PREFETCHING: Tuning = {
  ...OVER_MDPP,
  samplerSets: 80,
  bypassFrom: [42, 48],
  promoteUpTo: 178,
  features: [
    feature(15, INSERT),
    feature(16, INSERT, XOR_PC),
    feature(6, INSERT, XOR_PC),
    feature(14, offset(0, 5), XOR_PREFETCH),
    feature(17, ZERO, XOR_PC | XOR_PREFETCH),
    feature(8, BURST, XOR_PREFETCH),
    feature(6, pc(0, 5, 12), XOR_PC | XOR_PREFETCH),
    feature(15, LAST_MISS, XOR_PREFETCH),
    feature(17, address(1, 8), XOR_PREFETCH),
    feature(17, pc(0, 6, 13), XOR_PC),
    feature(6, pc(2, 4, 10), XOR_PREFETCH),
    feature(13, ZERO, XOR_PREFETCH),
    feature(8, offset(1, 5), XOR_PREFETCH),
    feature(6, pc(4, 5, 12), XOR_PC),
    feature(11, address(8, 15)),
    feature(16, address(8, 15)),
  ],
};

const FOUR_CORES: Tuning = {
  ...OVER_RRIP,
  samplerSets: 308,
  bypassFrom: [27, 229],
  placement: [
    { from: 22, position: 3 },
    { from: 12, position: 2 },
    { from: -230, position: 1 },
    { from: LEAST_CONFIDENCE, position: 2 },
  ],
  features: [
    feature(1, ZERO),
    feature(16, pc(9, 9, 16), XOR_PC),
    feature(8, INSERT, XOR_PREFETCH),
    feature(6, pc(12, 9, 16), XOR_PC),
    feature(14, offset(1, 3), XOR_PC | XOR_PREFETCH),
    feature(7, LAST_MISS, XOR_PC),
    feature(10, pc(13, 1, 8), XOR_PC | XOR_PREFETCH),
    feature(10, pc(5, 3, 10), XOR_PC),
    feature(14, pc(0, 5, 12), XOR_PC),
    feature(13, ZERO, XOR_PREFETCH),
    feature(8, address(4, 11), XOR_PREFETCH),
    feature(2, address(24, 31), XOR_PC),
    feature(12, pc(0, 10, 17), XOR_PC),
    feature(12, pc(0, 9, 16), XOR_PREFETCH),
    feature(12, pc(2, 5, 12), XOR_PREFETCH),
    feature(8, address(10, 17), XOR_PC),
  ],
};

const FOUR_CORES_PREFETCHING: Tuning = {
  ...OVER_RRIP,
  samplerSets: 337,
  bypassFrom: [100, 154],
  placement: [
    { from: 20, position: 3 },
    { from: -110, position: 2 },
    { from: -111, position: 0 },
    { from: LEAST_CONFIDENCE, position: 2 },
  ],
  features: [
    feature(9, LAST_MISS),
    feature(8, pc(14, 6, 7), XOR_PC | XOR_PREFETCH),
    feature(13, ZERO, XOR_PC | XOR_PREFETCH),
    feature(8, ZERO, XOR_PREFETCH),
    feature(16, address(3, 10), XOR_PREFETCH),
    feature(16, BURST, XOR_PREFETCH),
    feature(10, INSERT, XOR_PREFETCH),
    feature(14, pc(10, 3, 10), XOR_PREFETCH),
    feature(6, INSERT),
    feature(17, pc(5, 1, 8)),
    feature(11, offset(2, 4)),
    feature(15, offset(0, 5), XOR_PC | XOR_PREFETCH),
    feature(9, address(2, 9), XOR_PREFETCH),
    feature(15, address(4, 11), XOR_PREFETCH),
    feature(10, offset(0, 5), XOR_PC),
    feature(11, pc(0, 7, 14), XOR_PREFETCH),
  ],
};

/** The contest entry's tuning for the track that is most like this machine. The sampler grows with the cores. */
export function entryTuning({ cores, prefetchers }: BuildContext['config']): Tuning {
  const prefetches = prefetchers.l1d !== 'none' || prefetchers.l2 !== 'none';
  if (cores === 1) return prefetches ? ONE_CORE_PREFETCHING : ONE_CORE;
  const tuning = prefetches ? FOUR_CORES_PREFETCHING : FOUR_CORES;
  return { ...tuning, samplerSets: Math.floor((tuning.samplerSets * cores) / 4) };
}
