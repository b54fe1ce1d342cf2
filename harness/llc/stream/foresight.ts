import type { Future, TrainingRun } from '../../policy/capabilities.ts';
import type { Config } from '../../policy/config.ts';
import type { LlcRequest } from '../managed-cache.ts';
import { type RequestBlock, RequestPacker } from './block.ts';
import { Cursor } from './cursor.ts';
import { NextUseMarker } from './next-use.ts';
import { trainingOver } from './replay.ts';
import type { LlcStream } from './stream.ts';

export interface ListedAccess extends Readonly<LlcRequest> {
  readonly isWarmup?: boolean;
}

/** Next uses and a training run for accesses that are held in memory. Its clock ticks once an access. */
export class Foresight implements LlcStream {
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
    const packer = new RequestPacker((block) => this.held.push(block));
    for (const [index, access] of accesses.entries()) packer.add(access, !access.isWarmup, index, index);
    packer.flush();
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
