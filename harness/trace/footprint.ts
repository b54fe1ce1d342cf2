/** How much memory a trace touches, in 64-byte lines and 4 KiB pages. */
export interface Footprint {
  readonly bytes: number;
  readonly lines: number;
  readonly pages: number;
  /** Counting stopped at the limit on pages, so the true figures are higher. */
  readonly isLowerBound: boolean;
}

/** 16 GiB of pages. It bounds the memory that counting takes. */
const MAX_PAGES = 2 ** 22;
const RECENT_LINES = 4096;

/** Counts distinct lines and pages exactly, over all 64 bits of an address. */
export class FootprintCounter {
  private readonly maxPages: number;
  /** For each page, the place in `touched` of two words that have a bit for each of its lines. */
  private readonly pages = new Map<number, number>();
  private readonly touched: number[] = [];
  /** The two halves of lines seen lately, which spares most accesses the map. No line's low half is -1. */
  private readonly recent = new Int32Array(2 * RECENT_LINES).fill(-1);
  private lines = 0;
  private isLowerBound = false;

  constructor(maxPages = MAX_PAGES) {
    this.maxPages = maxPages;
  }

  add(low: number, high: number): void {
    const line = low >>> 6;
    const slot = 2 * (line % RECENT_LINES);
    if (this.recent[slot] === line && this.recent[slot + 1] === high) return;
    this.recent[slot] = line;
    this.recent[slot + 1] = high;
    this.mark((high >>> 0) * 2 ** 20 + (low >>> 12), line & 63);
  }

  get footprint(): Footprint {
    return { bytes: this.lines * 64, lines: this.lines, pages: this.pages.size, isLowerBound: this.isLowerBound };
  }

  private mark(page: number, lineInPage: number): void {
    let place = this.pages.get(page);
    if (place === undefined) {
      this.isLowerBound = this.pages.size === this.maxPages;
      if (this.isLowerBound) return;
      place = this.touched.push(0, 0) - 2;
      this.pages.set(page, place);
    }
    const word = place + (lineInPage >> 5);
    const bit = 1 << (lineInPage & 31);
    if ((this.touched[word] & bit) === 0) this.lines++;
    this.touched[word] |= bit;
  }
}
