import { RECORD_LAYOUTS, type TraceFormat } from '../formats/format.ts';
import { openRecords } from '../formats/records.ts';
import { BLOCK_INSTRUCTIONS, type Block } from './block.ts';
import { BlockBuilder } from './block-builder.ts';
import { SEGMENT_BLOCKS, SEGMENT_INSTRUCTIONS } from './segment.ts';

/** Decodes segments from the trace file itself, in ascending order. */
export class SegmentDecoder {
  private readonly builder: BlockBuilder;
  private unread: Uint8Array = new Uint8Array(0);
  private recordsRead = 0;

  private constructor(
    private readonly chunks: AsyncIterator<Uint8Array>,
    private readonly recordBytes: number,
    format: TraceFormat,
  ) {
    this.builder = new BlockBuilder(RECORD_LAYOUTS[format]);
  }

  static async open(path: string, override?: TraceFormat): Promise<SegmentDecoder> {
    const { format, chunks } = await openRecords(path, override);
    return new SegmentDecoder(chunks[Symbol.asyncIterator](), RECORD_LAYOUTS[format].bytes, format);
  }

  async decode(segment: number): Promise<Block[]> {
    const { builder } = this;
    // An archive cannot be entered in the middle, so what the cache has served is decompressed and dropped.
    await this.read(segment * SEGMENT_INSTRUCTIONS - this.recordsRead, () => {});
    const blocks: Block[] = [];
    while (blocks.length < SEGMENT_BLOCKS) {
      await this.read(BLOCK_INSTRUCTIONS, (records) => builder.add(records));
      if (builder.size === 0) break;
      blocks.push(builder.take());
    }
    return blocks;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  /** Passes on the next `count` records, or as many as there are. */
  private async read(count: number, consume: (records: Uint8Array) => void): Promise<void> {
    const end = this.recordsRead + count;
    while (this.recordsRead < end) {
      if (this.unread.length === 0) {
        const chunk = await this.chunks.next();
        if (chunk.done) return;
        this.unread = chunk.value;
      }
      const bytes = Math.min(this.unread.length, (end - this.recordsRead) * this.recordBytes);
      consume(this.unread.subarray(0, bytes));
      this.unread = this.unread.subarray(bytes);
      this.recordsRead += bytes / this.recordBytes;
    }
  }
}
