import type { ManagedCache } from '../../../llc/managed-cache.ts';
import type { Replacement } from '../protocol.ts';

/** Whoever chooses the LLC's victims. */
export interface LlcManager {
  /** What the engine must know of it. */
  readonly spec: {
    readonly llcReplacement: Replacement;
    readonly reportsMisses?: boolean;
    readonly followsStreams?: boolean;
  };
  /** Those that it needs of the functions that `engine/cache/hosted.ts` declares. */
  readonly hosted?: object;
  /** Only a cachecup policy's lines are kept outside the engine. */
  readonly cache?: ManagedCache;
}

export const LINE_BYTES = 64;
