import type { Config } from '../../policy/config.ts';
import type { RequestBlock } from './block.ts';

/** The cache that a stream was made for: the config's LLC, with lines of this size. */
export interface StreamShape {
  readonly config: Config;
  readonly lineBytes: number;
  /** It stands alone and sees every load and store, each with its own byte address. */
  readonly isSmallCache?: boolean;
}

/** The requests that reach a cache, each marked with the next use of its line. */
export interface LlcStream extends StreamShape {
  /** Each holds only until the next is asked for. */
  blocks(): Iterable<RequestBlock>;
}
