import { PREFETCH } from '../../policy/access.ts';
import { mix32 } from '../../policy/random.ts';
import type { LlcRequest } from '../managed-cache.ts';
import { WAIT_BYTES, type Wait, WaitColumns, WaitPacker } from './waits.ts';

export const BLOCK_REQUESTS = 1 << 15;
const HEADER_BYTES = 12;
const REQUEST_BYTES = 18;
/** A site is a pc's two halves and a history word. Requests share them, since few instructions miss. */
export const SITE_WORDS = 3;
const MAX_STEP = 0xffff;
/** The distance of an access whose line is not used again. */
export const NEVER = 0xffffffff;

/** The fields of a request's `info` word. A *kind* is a request's type, plus `Kind.Measured` if it counts. */
export const enum Info {
  AddressHighMask = 0xffff,
  CoreShift = 16,
  CoreMask = 0xff,
  KindShift = 24,
  NextKindShift = 28,
}

export const enum Kind {
  TypeMask = 7,
  Measured = 8,
  Mask = 15,
}

/** Consecutive requests, a column a field, all in one run of bytes that can go to disk as it is. */
export class RequestBlock {
  readonly length: number;
  readonly sites: Uint32Array;
  readonly addressLow: Uint32Array;
  readonly info: Uint32Array;
  readonly distance: Uint32Array;
  readonly site: Uint16Array;
  /** How far the clock, and the requesting core's instruction count, moved since the last request. */
  readonly cycleStep: Uint16Array;
  readonly instructionStep: Uint16Array;
  /** There are none in warm-up, or without a machine. */
  readonly waits: WaitColumns;

  static allocate(length: number, siteCount: number, waitCount: number): RequestBlock {
    const columnBytes = siteCount * SITE_WORDS * 4 + length * REQUEST_BYTES + waitCount * WAIT_BYTES;
    const bytes = new Uint8Array(HEADER_BYTES + columnBytes);
    new Uint32Array(bytes.buffer, 0, 3).set([length, siteCount, waitCount]);
    return new RequestBlock(bytes);
  }

  /** `bytes` must start at the start of their buffer. */
  constructor(readonly bytes: Uint8Array) {
    const { buffer } = bytes;
    const [length, siteCount, waitCount] = new Uint32Array(buffer, 0, 3);
    const after = (column: ArrayBufferView): number => column.byteOffset + column.byteLength;
    this.length = length;
    this.sites = new Uint32Array(buffer, HEADER_BYTES, siteCount * SITE_WORDS);
    this.addressLow = new Uint32Array(buffer, after(this.sites), length);
    this.info = new Uint32Array(buffer, after(this.addressLow), length);
    this.distance = new Uint32Array(buffer, after(this.info), length);
    this.site = new Uint16Array(buffer, after(this.distance), length);
    this.cycleStep = new Uint16Array(buffer, after(this.site), length);
    this.instructionStep = new Uint16Array(buffer, after(this.cycleStep), length);
    this.waits = new WaitColumns(buffer, after(this.instructionStep), waitCount);
  }

  address(index: number): number {
    return (this.info[index] & Info.AddressHighMask) * 2 ** 32 + this.addressLow[index];
  }

  /** The low 32 bits of the number of its 64-byte line. */
  lineLow(index: number): number {
    return (this.info[index] << 26) | (this.addressLow[index] >>> 6);
  }
}

const COLUMNS = ['addressLow', 'info', 'site', 'cycleStep', 'instructionStep'] as const;

/** Packs requests into blocks. Their next uses are still to be marked. */
export class RequestPacker {
  private readonly draft = RequestBlock.allocate(BLOCK_REQUESTS, BLOCK_REQUESTS, 0);
  private readonly waits = new WaitPacker(BLOCK_REQUESTS);
  /** The latest site with each hash. A collision only stores a site twice. */
  private readonly siteByHash = new Uint16Array(BLOCK_REQUESTS);
  private readonly instructions = new Float64Array(Info.CoreMask + 1);
  private cycle = 0;
  private emitted = 0;
  private length = 0;
  private siteCount = 0;

  constructor(private readonly emit: (block: RequestBlock) => void) {}

  /** The number of the next request. */
  get count(): number {
    return this.emitted + this.length;
  }

  add(request: Readonly<LlcRequest>, isMeasured: boolean, cycle: number, instructions: number, wait?: Wait): void {
    const { draft, length } = this;
    const { address, core } = request;
    const kind = request.type | (isMeasured ? Kind.Measured : 0);
    draft.addressLow[length] = address;
    draft.info[length] = (address / 2 ** 32) | (core << Info.CoreShift) | (kind << Info.KindShift);
    draft.site[length] = this.siteOf(request);
    // What does not fit a step is carried over to the next.
    draft.cycleStep[length] = Math.min(MAX_STEP, cycle - this.cycle);
    draft.instructionStep[length] = Math.min(MAX_STEP, instructions - this.instructions[core]);
    this.cycle += draft.cycleStep[length];
    this.instructions[core] += draft.instructionStep[length];
    if (wait) this.waits.add(length, core, wait, request.type === PREFETCH);
    if (++this.length === BLOCK_REQUESTS) this.flush();
  }

  flush(): void {
    if (this.length === 0) return;
    const block = RequestBlock.allocate(this.length, this.siteCount, this.waits.length);
    block.sites.set(this.draft.sites.subarray(0, block.sites.length));
    for (const column of COLUMNS) block[column].set(this.draft[column].subarray(0, this.length));
    this.waits.flush(block.waits, this.emitted);
    this.emitted += this.length;
    this.length = 0;
    this.siteCount = 0;
    this.emit(block);
  }

  private siteOf({ pcLow, pcHigh, history }: Readonly<LlcRequest>): number {
    const { sites } = this.draft;
    const hash = mix32(pcLow ^ mix32(history ^ pcHigh)) & (BLOCK_REQUESTS - 1);
    const known = this.siteByHash[hash];
    const start = known * SITE_WORDS;
    const isSame = sites[start] === pcLow && sites[start + 1] === pcHigh && sites[start + 2] === history >>> 0;
    if (isSame && known < this.siteCount) return known;
    const end = this.siteCount * SITE_WORDS;
    sites[end] = pcLow;
    sites[end + 1] = pcHigh;
    sites[end + 2] = history;
    this.siteByHash[hash] = this.siteCount;
    return this.siteCount++;
  }
}
