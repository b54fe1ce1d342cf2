import { BLOCK_REQUESTS, type RequestBlock } from './block.ts';

export const enum Outcome {
  Hit = 1,
  /** It pushed a dirty line out. */
  WritesBack = 2,
}

/** How the requests of one block fared in a replay, by their places in it. */
export class Outcomes {
  readonly flags = new Uint8Array(BLOCK_REQUESTS);
  /** The low 32 bits of the number of the line that was written back. */
  readonly victims = new Int32Array(BLOCK_REQUESTS);
}

export interface OutcomeListener {
  hear(block: RequestBlock, outcomes: Outcomes): void;
}
