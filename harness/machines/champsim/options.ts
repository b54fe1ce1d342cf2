import type { BuiltPolicy } from '../../llc/build.ts';
import type { ManagedCacheHooks } from '../../llc/managed-cache.ts';
import type { Clock } from '../../policy/contract.ts';
import type { InstructionSource } from '../model.ts';
import type { ChampSimMachine, StockModule } from './config/machine.ts';
import type { ChampSimEvent, Progress } from './result.ts';

/** A policy that runs outside the engine: a cachecup policy, or a C++ module. */
export interface HostedPolicy {
  /** The clock's cycle is the LLC's own. */
  build(clock: Clock): BuiltPolicy;
  readonly onAccess?: ManagedCacheHooks['onAccess'];
  /** Makes requests carry branch history and instruction-stream bits. */
  readonly withHistory?: boolean;
}

export interface ChampSimOptions {
  readonly machine: ChampSimMachine;
  /** Core 0 first. */
  readonly sources: readonly InstructionSource[];
  readonly warmup: number;
  /** With null, no trace starts again, and the run ends when the first of them does. */
  readonly instructions: number | null;
  /** The LLC's replacement. */
  readonly policy: StockModule | HostedPolicy;
  /** The instructions that a core retires between heartbeats. Without it there are none. */
  readonly heartbeatInterval?: number;
  /** Asks for an `interval` event after every so many measured instructions of a core. */
  readonly interval?: number;
  readonly report?: (event: ChampSimEvent) => void;
  /** Where the counters start, as if the run had already gone that far. Its cycles are of the fastest clock. */
  readonly start?: Progress;
}
