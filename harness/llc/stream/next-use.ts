import { Info, Kind, NEVER, type RequestBlock } from './block.ts';
import { LineMap } from './line-map.ts';
import type { StreamShape } from './stream.ts';

const KINDS = Kind.Mask + 1;

/** Marks each request with the next use of its line. It takes an LLC stream's blocks from last to first. */
export class NextUseMarker {
  /** For each set, its accesses from here to the end. */
  private readonly remaining: Float64Array;
  /** For each line, what `remaining` was at the line's next use, times `KINDS`, plus the kind of that use. */
  private readonly uses = new LineMap();

  constructor(private readonly shape: StreamShape) {
    this.remaining = new Float64Array(shape.config.llc.sets);
  }

  mark(block: RequestBlock): void {
    const { sets } = this.shape.config.llc;
    for (let index = block.length - 1; index >= 0; index--) {
      const line = Math.floor(block.address(index) / this.shape.lineBytes);
      const use = this.uses.get(line);
      const later = this.remaining[line & (sets - 1)]++;
      this.uses.set(line, (later + 1) * KINDS + ((block.info[index] >>> Info.KindShift) & Kind.Mask));
      block.distance[index] = use === undefined ? NEVER : Math.min(NEVER, later - Math.floor(use / KINDS));
      block.info[index] |= ((use ?? 0) & Kind.Mask) << Info.NextKindShift;
    }
  }
}
