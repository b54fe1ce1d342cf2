import { RunError } from '../../errors.ts';
import { grownToHold } from '../../trace/decoded/grow.ts';
import { Page } from './requests.ts';

/** A line's key must fit 31 bits. */
const MOST_FRAMES = 2 ** (31 - Page.LineBits);

/** The physical pages in use. Each has a dense id, so that the caches work on small integers. */
export class Frames {
  private pageNumbers = new Float64Array(1024);
  /** No frame has id 0. */
  private count = 1;

  add(pageNumber: number): number {
    if (this.count === MOST_FRAMES) throw new RunError('the traces touch more than 128 GiB of pages. Shorten the run.');
    this.pageNumbers = grownToHold(this.pageNumbers, this.count);
    this.pageNumbers[this.count] = pageNumber;
    return this.count++;
  }

  /** The physical line number behind a line's key. */
  lineNumberOf(key: number): number {
    return this.pageNumbers[key >> Page.LineBits] * Page.Lines + (key & Page.LineMask);
  }
}
