import { type Random, seededRandom } from '../policy/random.ts';
import { RECORD_LAYOUTS, type TraceFormat } from '../trace/formats/format.ts';
import type { TraceRecord } from './records.ts';

const CODE_BASE = 0x40_0000;
const DATA_BASE = 0x7f00_0000_0000;

/** One static instruction of a made-up program. */
interface Site {
  readonly pc: number;
  readonly reads: number[];
  readonly writes: number[];
  readonly loads: (() => number)[];
  readonly stores: (() => number)[];
  readonly branch?: { readonly target: number; readonly takenShare: number };
}

const pick = <T>(random: Random, choices: readonly T[]): T => choices[random.below(choices.length)];

/**
 * A run of a made-up program. Each seed has its own character: code size, dependencies, branches, and a blend of
 * strided, scattered, conflicting and recently stored addresses. Code and data never share a page.
 */
export function randomTrace(seed: number, length: number, format: TraceFormat = 'standard'): TraceRecord[] {
  const random = seededRandom(seed);
  const sites = randomProgram(random, RECORD_LAYOUTS[format].destinations);
  const asids = pick(random, [1, 1, 3]);
  const records: TraceRecord[] = [];
  for (let next = 0; records.length < length; ) {
    const { pc, reads, writes, loads, stores, branch } = sites[next];
    const taken = branch !== undefined && random.chance(branch.takenShare);
    const asid = Math.floor(records.length / 1000) % asids;
    records.push({
      pc,
      branch: Number(branch !== undefined),
      taken: Number(taken),
      reads,
      writes,
      loads: loads.map((address) => address()),
      stores: distinct(stores.map((address) => address())),
      instructionAsid: asid,
      dataAsid: asid,
    });
    next = taken ? branch.target : (next + 1) % sites.length;
  }
  return records;
}

/** The kit aborts on an instruction that stores twice to one address. */
const distinct = (addresses: number[]): number[] =>
  addresses.map((address, slot) => (addresses.indexOf(address) < slot ? 0 : address));

function randomProgram(random: Random, destinations: number): Site[] {
  const size = pick(random, [30, 300, 3000, 20_000]);
  const spacing = pick(random, [3, 4, 4, 16, 200]);
  const registers = pick(random, [4, 16, 64, 255]);
  const registerShare = pick(random, [0.1, 0.3, 0.6]);
  const loadShare = pick(random, [0.02, 0.08, 0.15]);
  const storeShare = pick(random, [0.01, 0.1, 0.4]) / destinations;
  const branchShare = pick(random, [0.01, 0.1, 0.25]);
  const addressStream = addressStreams(random);
  const slots = <T>(count: number, share: number, make: () => T, empty: T): T[] =>
    Array.from({ length: count }, () => (random.chance(share) ? make() : empty));
  const register = (): number => 1 + random.below(registers);
  return Array.from({ length: size }, (_, index) => ({
    pc: CODE_BASE + index * spacing,
    reads: slots(4, registerShare, register, 0),
    writes: slots(destinations, registerShare, register, 0),
    loads: slots(
      4,
      loadShare,
      () => addressStream(false),
      () => 0,
    ),
    stores: slots(
      destinations,
      storeShare,
      () => addressStream(true),
      () => 0,
    ),
    branch: random.chance(branchShare)
      ? { target: random.below(size), takenShare: pick(random, [0.02, 0.5, 0.9]) }
      : undefined,
  }));
}

function addressStreams(random: Random): (isStore: boolean) => () => number {
  const footprint = pick(random, [1 << 14, 1 << 19, 1 << 22, 1 << 26]);
  const forwardShare = pick(random, [0, 0.05, 0.2]);
  const recentStores = [DATA_BASE];
  return (isStore) => {
    const stride = pick(random, [0, 0, 8, 8, 64, -64, 192, 4096]);
    let offset = 8 * random.below(footprint / 8);
    return () => {
      if (!isStore && random.chance(forwardShare)) return pick(random, recentStores);
      offset = stride === 0 ? 8 * random.below(footprint / 8) : (offset + stride + footprint) % footprint;
      if (isStore) recentStores[random.below(Math.min(8, recentStores.length + 1))] = DATA_BASE + offset;
      return DATA_BASE + offset;
    };
  };
}
