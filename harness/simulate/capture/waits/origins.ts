import type { LlcRequest } from '../../../llc/llc-request.ts';
import { LOAD, PREFETCH, RFO, WRITEBACK } from '../../../policy/access.ts';
import { Operand } from '../../../trace/decoded/block.ts';
import { type NominalTiming, Trait } from './nominal-timing.ts';
import { LINE_BITS, type RecentInstructions } from './recent-instructions.ts';

/** How far from the oldest instruction that is not retired each search goes. */
export const enum Reach {
  /** A store is written after it retires, and may then queue for long. */
  StoreBehind = 2048,
  /** The load that causes a prefetch does not wait for it. */
  PrefetchBehind = 300,
  /** A load later than this finds its line there, whatever the LLC did. */
  WaiterAhead = 1024,
  /** Fetch runs ahead of the window. */
  FetchAhead = 256,
}

export const enum Role {
  /** Nobody waits for it. */
  Writeback,
  Fetch,
  Demand,
  /** Made by the L2's prefetcher, so that it takes no MSHR of the L1D. */
  DeepPrefetch,
}

const LINES_PER_PAGE = 1 << (Operand.PageShift - LINE_BITS);
const NO_LINE = 2 ** 30;
const REMEMBERED_PAGES = 4096;

/**
 * Finds in the trace the instruction that made a request and the first that needs its line. Translation keeps the
 * offset in a page, so that and the pc tell an operand apart.
 */
export class Origin {
  role = Role.Writeback;
  /** These two are slots. There may be no waiter, which is -1. */
  issuer = 0;
  waiter = -1;
  /** The virtual line. */
  line = NO_LINE;
  /** By the low bits of a physical page: the virtual one that a demand last showed it to be. */
  private readonly virtualPages = new Int32Array(REMEMBERED_PAGES);

  constructor(
    private readonly trace: RecentInstructions,
    private readonly timing: NominalTiming,
    private readonly window: number,
  ) {}

  /** `oldest` is the slot of the first instruction that had not retired when the request was answered. */
  find({ type, pcLow, address }: Readonly<LlcRequest>, oldest: number): void {
    const pc = pcLow | 0;
    const offset = address & Operand.OffsetMask;
    const page = (address >>> Operand.PageShift) & (REMEMBERED_PAGES - 1);
    this.role = type === WRITEBACK ? Role.Writeback : Role.Demand;
    this.issuer = oldest;
    this.waiter = -1;
    this.line = NO_LINE;
    if (type === LOAD) {
      this.findLoadOrFetch(pc, offset, oldest);
      this.waiter = this.issuer;
    } else if (type === RFO) {
      if (this.findStore(pc, offset, oldest)) this.findWaiter(oldest);
    } else if (type === PREFETCH) {
      if (this.findPrefetcher(pc, this.virtualPages[page], offset >> LINE_BITS, oldest)) this.findWaiter(oldest);
    } else if (type !== WRITEBACK) this.findWalk(oldest);
    if (this.line !== NO_LINE) this.virtualPages[page] = this.line >> (Operand.PageShift - LINE_BITS);
  }

  /** If no instruction at this pc loads from the offset, the first of them was being fetched. */
  private findLoadOrFetch(pc: number, offset: number, oldest: number): void {
    const { trace } = this;
    let fetched = -1;
    for (let ahead = 0; ahead < this.window + Reach.FetchAhead; ahead++) {
      const slot = (oldest + ahead) & trace.mask;
      if (trace.pc[slot] !== pc) continue;
      if (this.claim(slot, trace.load[slot], offset) || this.claim(slot, trace.secondLoad[slot], offset)) return;
      if (fetched < 0) fetched = slot;
    }
    if (fetched < 0) return;
    this.role = Role.Fetch;
    this.issuer = fetched;
  }

  private findStore(pc: number, offset: number, oldest: number): boolean {
    const { trace } = this;
    for (let behind = 1; behind <= Reach.StoreBehind; behind++) {
      const slot = (oldest - behind) & trace.mask;
      if (trace.pc[slot] === pc && this.claim(slot, trace.store[slot], offset)) return true;
    }
    return false;
  }

  /**
   * The first load of the line before, or else, for a stride, the load nearest to retirement. It is a load of this pc
   * or, where prefetches have none, of this page.
   */
  private findPrefetcher(pc: number, page: number, lineInPage: number, oldest: number): boolean {
    const { trace } = this;
    let found = -1;
    this.role = Role.DeepPrefetch;
    for (let ahead = -Reach.PrefetchBehind; ahead < this.window && this.role === Role.DeepPrefetch; ahead++) {
      const slot = (oldest + ahead) & trace.mask;
      const isCandidate = pc === 0 ? trace.load[slot] >> Operand.PageShift === page : trace.pc[slot] === pc;
      if (!isCandidate || trace.load[slot] === 0) continue;
      if (((trace.load[slot] >> LINE_BITS) & (LINES_PER_PAGE - 1)) === lineInPage - 1) this.role = Role.Demand;
      if (this.role === Role.Demand || ahead < 0 || found < 0) found = slot;
    }
    if (found < 0) return false;
    this.issuer = found;
    this.line = ((trace.load[found] >> LINE_BITS) & -LINES_PER_PAGE) | lineInPage;
    return true;
  }

  /** A page walk has no pc, so it goes to the oldest load that should miss in the STLB. */
  private findWalk(oldest: number): void {
    const { trace, timing } = this;
    for (let ahead = 0; ahead < this.window; ahead++) {
      const slot = (oldest + ahead) & trace.mask;
      if (!(timing.traits[slot] & Trait.Walks) || trace.load[slot] === 0) continue;
      this.issuer = this.waiter = slot;
      return;
    }
  }

  private findWaiter(oldest: number): void {
    const { trace, timing, line } = this;
    for (let ahead = 0; ahead < Reach.WaiterAhead; ahead++) {
      const slot = (oldest + ahead) & trace.mask;
      if (!trace.loadsLine(slot, line) || timing.producer[slot] >= 0) continue;
      this.waiter = slot;
      return;
    }
  }

  private claim(slot: number, address: number, offset: number): boolean {
    if (address === 0 || (address & Operand.OffsetMask) !== offset) return false;
    this.issuer = slot;
    this.line = address >> LINE_BITS;
    return true;
  }
}
