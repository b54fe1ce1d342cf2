import { BLOCK_INSTRUCTIONS, type Block, ShapeField } from '../../trace/decoded/block.ts';

/** The ROB and the feed between them never hold more than two full blocks and three laps. */
const CAPACITY = 4 * BLOCK_INSTRUCTIONS;

/** The shapes of the blocks in use, a column for each field. Later blocks overwrite earlier ones, round and round. */
export class Shapes {
  readonly pcLow = new Int32Array(CAPACITY);
  readonly pcHigh = new Int32Array(CAPACITY);
  readonly sources = new Int32Array(CAPACITY);
  readonly destinations = new Int32Array(CAPACITY);
  readonly info = new Int16Array(CAPACITY);
  readonly codePage = new Int32Array(CAPACITY);
  private end = 0;

  /** Returns where the block's shapes start. `pageIds` turns its pages into the core's. */
  add({ shapes }: Block, pageIds: Int32Array): number {
    const { pcLow, pcHigh, sources, destinations, info, codePage } = this;
    const count = shapes.length / ShapeField.Count;
    const start = this.end + count > CAPACITY ? 0 : this.end;
    this.end = (start + count) | 0;
    for (let row = 0, shape = start; row < shapes.length; row += ShapeField.Count, shape++) {
      pcLow[shape] = shapes[row + ShapeField.PcLow];
      pcHigh[shape] = shapes[row + ShapeField.PcHigh];
      sources[shape] = shapes[row + ShapeField.Sources];
      destinations[shape] = shapes[row + ShapeField.Destinations];
      info[shape] = shapes[row + ShapeField.Info];
      codePage[shape] = pageIds[shapes[row + ShapeField.CodePage]];
    }
    return start;
  }
}
