import { Cycle } from '../../shared/engine/cycle';

export namespace clock {
  export let now: Cycle = 0;
  /** All ones once warm-up has ended. */
  let latencyMask: u32 = 0;

  export function isWarm(): bool {
    return latencyMask !== 0;
  }

  /** When something that takes `latency` cycles is ready. During warm-up everything is ready at once. */
  export function after(latency: u32): Cycle {
    return now + u64(latency & latencyMask);
  }

  export function endWarmup(): void {
    latencyMask = u32.MAX_VALUE;
  }
}
