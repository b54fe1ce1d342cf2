import type { BuiltPolicy } from '../llc/build.ts';
import type { ManagedCacheHooks } from '../llc/managed-cache.ts';
import type { Config } from '../policy/config.ts';
import type { Clock } from '../policy/contract.ts';
import type { Block } from '../trace/decoded/block.ts';
import type { MachineEvent, MachineResult } from './result.ts';

/** A core's endless stream of instructions. */
export interface InstructionSource {
  /** `wrapped` says that the trace starts again with this block. */
  next(): Promise<{ block: Block; wrapped: boolean }>;
}

export interface MachineRun {
  readonly config: Config;
  readonly sources: readonly InstructionSource[];
  readonly warmup: number;
  readonly instructions: number;
  readonly seed: number;
  /** Asks for an `interval` event after every so many measured instructions of a core. */
  readonly interval?: number;
  /** Called at most once. */
  buildPolicy(clock: Clock): BuiltPolicy;
  readonly report?: (event: MachineEvent) => void;
  readonly onAccess?: ManagedCacheHooks['onAccess'];
  /** Makes requests carry branch history and instruction-stream bits. */
  readonly withHistory?: boolean;
}

/** A simulator that cachecup matches. Every `config` that it is given is one of its own. */
export interface MachineModel {
  /** Part of every stored result's key. Raise it with any change that moves a simulated number, and only then. */
  readonly version: number;
  /** Equal for configs that give the same results, whatever their names. No two models share a digest. */
  digest(config: Config): string;
  /** The seed of a run that names none. */
  seedOf(traces: readonly string[]): number;
  /** The machine on which a trace's IPC alone is measured. Its name is not that of another machine in `listed`. */
  aloneConfig(config: Config, listed: readonly Config[]): Config;
  /** Runs until every core has finished. The result follows from the arguments alone. */
  run(run: MachineRun): Promise<MachineResult>;
}
