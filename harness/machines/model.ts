import type { BuiltPolicy } from '../llc/build.ts';
import type { ManagedCacheHooks } from '../llc/managed-cache.ts';
import type { Config } from '../policy/config.ts';
import type { Clock } from '../policy/contract.ts';
import type { Block } from '../trace/decoded/block.ts';
import type { MachineEvent, MachineResult } from './result.ts';
import type { MachineSketch } from './sketch.ts';

/** As the count of measured instructions: the one core runs its trace once, to its end, and reports no wrap. */
export const TO_THE_END = Number.MAX_SAFE_INTEGER;

/** A core's endless stream of instructions. */
export interface InstructionSource {
  /** `wrapped` says that the trace starts again with this block. */
  next(): Promise<{ block: Block; wrapped: boolean }>;
}

/** The LLC's policy for one run. */
export interface RunPolicy {
  /** Called at most once. */
  buildPolicy(clock: Clock): BuiltPolicy;
  /** The built-in's name, if it is one. A machine that has the same policy in its engine need not build it. */
  readonly builtIn?: string;
  readonly onAccess?: ManagedCacheHooks['onAccess'];
  /** Makes requests carry branch history and instruction-stream bits. */
  readonly withHistory?: boolean;
}

export interface MachineRun<Own extends Config = Config> extends RunPolicy {
  readonly config: Own;
  readonly sources: readonly InstructionSource[];
  readonly warmup: number;
  readonly instructions: number;
  readonly seed: number;
  /** Asks for an `interval` event after every so many measured instructions of a core. */
  readonly interval?: number;
  readonly report?: (event: MachineEvent) => void;
}

/** A simulator that cachecup matches. Every `config` that it is given is one of its own. */
export interface MachineModel<Own extends Config = Config> {
  /** Part of every stored result's key. Raise it with any change that moves a simulated number, and only then. */
  readonly version: number;
  /** Equal for configs that give the same results, whatever their names. No two models share a digest. */
  digest(config: Own): string;
  /** A config file that needs no other. Loading it gives the same config back, name included. */
  toJson(config: Own): object;
  /** The seed of a run that names none. */
  seedOf(traces: readonly string[]): number;
  /** The policy of a run that names none, as a user would name it. */
  defaultPolicy(config: Own, warn: (message: string) => void): string;
  /** Where the IPC alone of this core's trace is measured. Its name is not that of another machine in `listed`. */
  aloneConfig(config: Own, listed: readonly Config[], core: number): Config;
  /** What screening estimates from. A change to it raises `SCREENING_VERSION` and the streams' version. */
  sketch(config: Own): MachineSketch;
  /** Runs until every core has finished. The result follows from the arguments alone. */
  run(run: MachineRun<Own>): Promise<MachineResult>;
}
