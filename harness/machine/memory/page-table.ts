import { Asid } from '../../trace/decoded/block.ts';
import { grownToHold } from '../../trace/decoded/grow.ts';
import { Interner } from '../../trace/decoded/interner.ts';
import type { Frames } from './frames.ts';
import type { PageAllocator } from './page-allocator.ts';
import { Line, Page } from './requests.ts';

/** One core's virtual pages. Each page key has a dense id, which is what the TLBs hold. */
export class PageTable {
  private readonly ids = new Interner();
  private lowKeyBits = new Int32Array(1024);
  /** 0 until the page's first walk. */
  private frameIds = new Int32Array(1024);

  constructor(
    private readonly frames: Frames,
    private readonly allocator: PageAllocator,
  ) {}

  idOf(numberLow: number, numberHigh: number, asid: number): number {
    const page = this.ids.idOf(numberLow, numberHigh, asid, 0, 0);
    this.lowKeyBits = grownToHold(this.lowKeyBits, page);
    this.frameIds = grownToHold(this.frameIds, page);
    this.lowKeyBits[page] = asid === Asid.None ? numberLow : (numberLow << Asid.Bits) | asid;
    return page;
  }

  lowBitsOf(page: number): number {
    return this.lowKeyBits[page];
  }

  walk(page: number): void {
    if (this.frameIds[page] === 0) this.frameIds[page] = this.frames.add(this.allocator.allocate());
  }

  /** The key of the line at this byte offset of a page that has been walked. */
  lineKeyOf(page: number, offset: number): number {
    return (this.frameIds[page] << Page.LineBits) | (offset >> Line.OffsetBits);
  }
}
