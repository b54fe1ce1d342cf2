import { setImmediate as nextTurn } from 'node:timers/promises';
import { RECORD_LAYOUTS, type TraceFormat } from '../formats/format.ts';
import { openRecords, type Records } from '../formats/records.ts';
import { BLOCK_INSTRUCTIONS, type Block } from './block.ts';
import { BlockBuilder } from './block-builder.ts';
import { SEGMENT_BLOCKS, SEGMENT_INSTRUCTIONS } from './segment.ts';

/** Decodes segments from the trace file itself, in ascending order. */
export class SegmentDecoder {
  private readonly builder: BlockBuilder;
  private readonly recordBytes: number;
  private chunks: AsyncIterator<Uint8Array>;
  private unread: Uint8Array = new Uint8Array(0);
  private recordsRead = 0;

  private constructor(private readonly records: Records) {
    this.builder = new BlockBuilder(RECORD_LAYOUTS[records.format]);
    this.recordBytes = RECORD_LAYOUTS[records.format].bytes;
    this.chunks = records.chunks[Symbol.asyncIterator]();
  }

  static async open(path: string, override?: TraceFormat): Promise<SegmentDecoder> {
    return new SegmentDecoder(await openRecords(path, override));
  }

  async decode(segment: number): Promise<Block[]> {
    const { builder } = this;
    await this.skipTo(segment * SEGMENT_INSTRUCTIONS);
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

  /** Most archives can be entered only at their start, so what the cache has served is decompressed and dropped. */
  private async skipTo(record: number): Promise<void> {
    if (record === this.recordsRead) return;
    const { firstRecord, chunks } = await this.records.nearest(record);
    if (firstRecord > this.recordsRead) {
      await this.close();
      this.chunks = chunks[Symbol.asyncIterator]();
      this.unread = new Uint8Array(0);
      this.recordsRead = firstRecord;
    }
    for (let left = record - this.recordsRead; left > 0; left -= SEGMENT_INSTRUCTIONS) {
      await this.read(Math.min(left, SEGMENT_INSTRUCTIONS), () => {});
      // Lets Ctrl-C through, since this may take minutes.
      await nextTurn();
    }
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
