import type { Config } from '../config/config.ts';
import type { Future, TrainingRun } from '../policy/capabilities.ts';
import type { LlcRequest } from '../policy/managed-cache.ts';
import { trainingOver } from './replay.ts';
import { BlockBuilder, type RequestBlock } from './stream/block.ts';
import { Cursor } from './stream/cursor.ts';
import { NextUseMarker } from './stream/next-use.ts';
import type { RequestStream } from './stream/stream.ts';

export interface ListedAccess extends Readonly<LlcRequest> {
  readonly isWarmup?: boolean;
}

/** Next uses and a training run for accesses that are held in memory. Its clock ticks once an access. */
export class Foresight implements RequestStream {
  /** For the access that `seek` last named. */
  readonly future: Future;
  readonly training: TrainingRun;
  private readonly held: RequestBlock[] = [];
  private readonly cursor = new Cursor();

  constructor(
    accesses: readonly ListedAccess[],
    readonly config: Config,
    readonly lineBytes = 64,
  ) {
    const builder = new BlockBuilder((block) => this.held.push(block));
    for (const [index, access] of accesses.entries()) builder.add(access, !access.isWarmup, index, index);
    builder.flush();
    const marker = new NextUseMarker(this);
    for (const block of this.held.toReversed()) marker.mark(block);
    this.future = this.cursor.future;
    this.training = trainingOver(this);
  }

  blocks(): readonly RequestBlock[] {
    return this.held;
  }

  seek(position: number): void {
    const { length } = this.held[0];
    this.cursor.point(this.held[Math.floor(position / length)], position % length);
  }
}
