import { Interner } from '../../trace/decoded/interner.ts';

const MODULUS = 2 ** 31 - 1;
const MULTIPLIER = 16807;
const PAGE_NUMBERS = 2 ** 36;
/** The kit's standard library widens a 31-bit generator by drawing a high part, one of 33, and then a low part. */
const HIGH_PARTS = 33;
const VALUES_PER_HIGH_PART = 65_075_261;
const CORE_FIELD_UNIT = 2 ** 20;

/** Draws one core's physical pages, in the kit's order. */
export class PageAllocator {
  private state: number;
  private readonly used = new Interner();
  private readonly coreFieldSize: number;

  constructor(
    seed: number,
    private readonly core: number,
    cores: number,
  ) {
    this.state = seed % MODULUS || 1;
    this.coreFieldSize = 2 ** Math.ceil(Math.log2(cores));
  }

  allocate(): number {
    for (;;) {
      const drawn = this.draw();
      // The core's number replaces the bits from 20 up, so that cores never share a page.
      const page = drawn + (this.core - (Math.floor(drawn / CORE_FIELD_UNIT) % this.coreFieldSize)) * CORE_FIELD_UNIT;
      const known = this.used.size;
      if (this.used.idOf(page | 0, (page / 2 ** 32) | 0, 0, 0, 0) === known) return page;
    }
  }

  private draw(): number {
    for (;;) {
      const value = this.next();
      if (value >= HIGH_PARTS * VALUES_PER_HIGH_PART) continue;
      const page = Math.floor(value / VALUES_PER_HIGH_PART) * (MODULUS - 1) + this.next();
      if (page < PAGE_NUMBERS) return page;
    }
  }

  private next(): number {
    this.state = (this.state * MULTIPLIER) % MODULUS;
    return this.state - 1;
  }
}
