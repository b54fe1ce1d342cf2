import { Cycle } from '../../../shared/engine/cycle';

export namespace phase {
  /** All ones once warm-up has ended. */
  let latencyMask: u64 = 0;

  export function isWarmup(): bool {
    return latencyMask === 0;
  }

  /** What a latency counts as: 0 during warm-up. */
  export function latency(cycles: Cycle): Cycle {
    return cycles & latencyMask;
  }

  export function endWarmup(): void {
    latencyMask = u64.MAX_VALUE;
  }
}
