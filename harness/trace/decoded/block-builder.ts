import { type Exports, instantiate } from '../../base/wasm.ts';
import { PIECE_BYTES } from '../file.ts';
import type { RecordLayout } from '../formats/format.ts';
import { type Block, PageField, ShapeField } from './block.ts';

/** The exports of `engine/decoder-module.ts`. */
interface Decoder extends Exports {
  setLayout(bytes: number, destinations: number, sources: number, stores: number, loads: number, asids: number): void;
  allocate(bytes: number): number;
  add(first: number, bytes: number): void;
  finish(): number;
}

/** Turns checked records into blocks. */
export class BlockBuilder {
  size = 0;
  private readonly decoder = instantiate<Decoder>('decoder', {});
  private readonly input: Uint8Array;

  constructor(private readonly layout: RecordLayout) {
    const { decoder } = this;
    const { bytes, destinations, sourceRegisters, stores, loads, asids } = layout;
    decoder.setLayout(bytes, destinations, sourceRegisters, stores, loads, asids);
    const address = decoder.allocate(PIECE_BYTES);
    this.input = new Uint8Array(decoder.memory.buffer, address, PIECE_BYTES);
  }

  /** Adds whole records, for which there must be room. */
  add(records: Uint8Array): void {
    for (let start = 0; start < records.length; start += PIECE_BYTES) {
      const piece = records.subarray(start, start + PIECE_BYTES);
      this.input.set(piece);
      this.decoder.add(this.input.byteOffset, piece.length);
    }
    this.size += records.length / this.layout.bytes;
  }

  /** Gives the block so far and starts a new one. */
  take(): Block {
    const { buffer } = this.decoder.memory;
    const extents = new Int32Array(buffer, this.decoder.finish(), 8);
    const words = (array: number, width: number): Int32Array =>
      new Int32Array(buffer, extents[2 * array], width * extents[2 * array + 1]).slice();
    this.size = 0;
    return {
      instructions: new Uint16Array(buffer, extents[0], extents[1]).slice(),
      operands: words(1, 1),
      shapes: words(2, ShapeField.Count),
      pages: words(3, PageField.Count),
    };
  }
}
