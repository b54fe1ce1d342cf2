import { setImmediate as nextTurn } from 'node:timers/promises';
import { cacheLimit } from '../../base/cache-folder/limit.ts';
import { CachedParts } from '../../base/cache-folder/parts.ts';
import { unwatched } from '../../base/child/progress.ts';
import { InputError } from '../../base/errors.ts';
import { traceFingerprint } from '../digest.ts';
import type { TraceFormat } from '../formats/format.ts';
import { BLOCK_INSTRUCTIONS, type Block } from './block.ts';
import { decodeSegment, encodeSegment, SEGMENT_BLOCKS, SEGMENT_VERSION } from './segment.ts';
import type { SegmentDecoder } from './segment-decoder.ts';

/** A trace as an endless stream of blocks. Each segment comes from the cache if it can, and goes there if not. */
export class DecodedTrace {
  private blocks: readonly Block[] = [];
  private segment = -1;
  private nextBlock = 0;
  private blocksSinceTurn = 0;
  private decoder: SegmentDecoder | undefined;

  private constructor(
    private readonly path: string,
    private readonly format: TraceFormat | undefined,
    /** Undefined when the cache is off. */
    private readonly cache: CachedParts | undefined,
  ) {}

  static async open(path: string, format?: TraceFormat): Promise<DecodedTrace> {
    const fingerprint = cacheLimit() > 0 && (await unwatched(() => traceFingerprint(path)));
    const cache = fingerprint ? new CachedParts(`${fingerprint}-${format ?? 'auto'}-v${SEGMENT_VERSION}`) : undefined;
    return new DecodedTrace(path, format, cache);
  }

  async next(): Promise<{ block: Block; wrapped: boolean }> {
    await this.letOthersRun();
    const wrapped = this.nextBlock === this.blocks.length && (await this.advance());
    return { block: this.blocks[this.nextBlock++], wrapped };
  }

  async close(): Promise<void> {
    await this.closeDecoder();
    await this.cache?.close();
  }

  private async closeDecoder(): Promise<void> {
    await this.decoder?.close();
    this.decoder = undefined;
  }

  /** Signals and timers get their turn once a block, or once in many blocks of a tiny trace. */
  private async letOthersRun(): Promise<void> {
    this.blocksSinceTurn += (this.blocks[0]?.instructions.length ?? 0) / BLOCK_INSTRUCTIONS;
    if (this.blocksSinceTurn < 1) return;
    this.blocksSinceTurn = 0;
    await nextTurn();
  }

  /** Moves to the next segment. Returns true if that is the first again. */
  private async advance(): Promise<boolean> {
    this.nextBlock = 0;
    const mayContinue = this.segment < 0 || this.blocks[SEGMENT_BLOCKS - 1]?.instructions.length === BLOCK_INSTRUCTIONS;
    if (mayContinue) {
      this.blocks = await this.load(++this.segment);
      if (this.blocks.length > 0) return false;
    } else if (this.segment === 0) return true;
    await this.closeDecoder();
    this.segment = 0;
    this.blocks = await this.load(0);
    if (this.blocks.length === 0) throw new InputError(`${this.path}: the trace has no records. Download it again.`);
    return true;
  }

  private load(segment: number): Promise<Block[]> {
    return unwatched(async () => {
      const cached = await this.cache?.read(segment);
      if (cached) return decodeSegment(cached);
      this.decoder ??= await (await import('./segment-decoder.ts')).SegmentDecoder.open(this.path, this.format);
      const blocks = await this.decoder.decode(segment);
      this.cache?.offer(segment, encodeSegment(blocks));
      return blocks;
    });
  }
}
