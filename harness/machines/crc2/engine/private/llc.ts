// What a core asks of the shared part, which is an instance of its own. `shared-module.ts` describes each.

export declare function acceptAtLlc(
  core: i32,
  line: u64,
  offset: i32,
  type: i32,
  wanted: i32,
  pc: u64,
  history: i32,
): void;
export declare function llcHasWriteRoom(): bool;
export declare function llcHasPrefetchRoom(): bool;
export declare function observeStride(pc: u64, line: u64): i32;
