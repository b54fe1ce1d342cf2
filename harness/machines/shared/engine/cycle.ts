export type Cycle = u64;

export const NEVER: Cycle = u64.MAX_VALUE;
