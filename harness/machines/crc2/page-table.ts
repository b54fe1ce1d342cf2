import { RunError } from '../../base/errors.ts';
import { Asid, type Block, PageField } from '../../trace/decoded/block.ts';
import { Interner } from '../../trace/decoded/interner.ts';

const MOST_PAGES = 2 ** 25;

/** Gives each of one core's page keys a dense id, which is all that the engine knows it by. */
export class PageTable {
  private readonly ids = new Interner();

  /** `define` hears of each new id, with the low bits of its key. */
  constructor(private readonly define: (id: number, lowBits: number) => void) {}

  /** For each of the block's pages, its id and that of the same page with no ASID. */
  idsOf({ pages }: Block): Int32Array {
    const ids = new Int32Array((2 * pages.length) / PageField.Count);
    for (let row = 0, place = 0; row < pages.length; row += PageField.Count, place += 2) {
      const low = pages[row + PageField.NumberLow];
      const high = pages[row + PageField.NumberHigh];
      const asid = pages[row + PageField.Asid];
      ids[place] = this.idOf(low, high, asid);
      ids[place + 1] = asid === Asid.None ? ids[place] : this.idOf(low, high, Asid.None);
    }
    return ids;
  }

  private idOf(numberLow: number, numberHigh: number, asid: number): number {
    const known = this.ids.size;
    const id = this.ids.idOf(numberLow, numberHigh, asid, 0, 0);
    if (id < known) return id;
    if (id === MOST_PAGES) throw new RunError('a trace touches more than 128 GiB of pages. Shorten the run.');
    this.define(id, asid === Asid.None ? numberLow : (numberLow << Asid.Bits) | asid);
    return id;
  }
}
