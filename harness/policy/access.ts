export const LOAD = 0;
export const RFO = 1;
export const PREFETCH = 2;
export const WRITEBACK = 3;
export type AccessType = typeof LOAD | typeof RFO | typeof PREFETCH | typeof WRITEBACK;

/** Indexed by `AccessType`. */
export const ACCESS_TYPE_NAMES = ['load', 'rfo', 'prefetch', 'writeback'] as const;
export type AccessTypeName = (typeof ACCESS_TYPE_NAMES)[number];

/** A page walk's read, which only ChampSim's machine makes. A policy sees it as a load with pc 0. */
export const TRANSLATION = 4;
export type RequestType = AccessType | typeof TRANSLATION;

/** Indexed by `RequestType`. */
export const REQUEST_TYPE_NAMES = [...ACCESS_TYPE_NAMES, 'translation'] as const;

export function accessTypeOf(type: RequestType): AccessType {
  return type === TRANSLATION ? LOAD : type;
}

export function isDemand(type: RequestType): boolean {
  return type <= RFO;
}

/** One request at the LLC. The harness reuses the object, so it holds only until the callback returns. */
export interface Access {
  readonly core: number;
  readonly set: number;
  readonly type: AccessType;
  /** The physical byte address, below 2^48. On a hit it is the one stored in the line, as in the kit. */
  readonly address: number;
  /** `address` without its byte offset: the line number. */
  readonly line: number;
  /** The pc's unsigned 32-bit halves. A prefetch has its load's pc, or 0 on ChampSim's machine; a writeback has 0. */
  readonly pcLow: number;
  readonly pcHigh: number;
  /** The whole pc. It allocates, so prefer the halves. */
  readonly pc: bigint;
  /** In `update` after a miss, the byte address of the replaced line. 0 on a hit, a bypass or an invalid way. */
  readonly victimAddress: number;
  /** With the need 'branch history': the last 8 branch outcomes, the latest in bit 0. Otherwise 0. */
  readonly branchHistory: number;
  /** With the need 'instruction stream': which of the 14 instructions before this one touch memory. Otherwise 0. */
  readonly memoryPattern: number;
  /** With the need 'instruction stream': a 10-bit hash of the latest taken backward branch's target. Otherwise 0. */
  readonly loop: number;
}

/** The lines of the accessed set. Tags, valid bits and dirty bits are free of charge. */
export interface SetLines {
  valid(way: number): boolean;
  dirty(way: number): boolean;
  /** The byte address of the request that installed the line; 0 if invalid. */
  address(way: number): number;
  /** The core that installed the line. */
  core(way: number): number;
  /** The lowest invalid way, or -1. */
  firstInvalid(): number;
}

/** How `branchHistory`, `memoryPattern` and `loop` share the one 32-bit word that travels with a request. */
export const enum History {
  BranchMask = 0xff,
  PatternShift = 8,
  PatternMask = 0x3fff,
  LoopShift = 22,
  LoopMask = 0x3ff,
}

/** The harness's side of an `Access`. */
export class MutableAccess implements Access {
  core = 0;
  set = 0;
  type: AccessType = LOAD;
  address = 0;
  line = 0;
  pcLow = 0;
  pcHigh = 0;
  victimAddress = 0;
  history = 0;

  get pc(): bigint {
    return (BigInt(this.pcHigh) << 32n) | BigInt(this.pcLow);
  }

  get branchHistory(): number {
    return this.history & History.BranchMask;
  }

  get memoryPattern(): number {
    return (this.history >>> History.PatternShift) & History.PatternMask;
  }

  get loop(): number {
    return this.history >>> History.LoopShift;
  }
}
