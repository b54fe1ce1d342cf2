import type { Exports } from '../../base/wasm.ts';
import type { Config } from '../../policy/config.ts';
import type { CoreExports } from './core.ts';
import { instantiateFor } from './instances.ts';
import type { LlcLines } from './llc-lines.ts';

/** What the host uses of `engine/shared-module.ts`. */
export interface SharedPart extends Exports {
  readonly table: { grow(cells: number): number; set(cell: number, call: object): void };
  build(startCycle: number, followsStreams: boolean, hasSideBuffer: boolean): void;
  run(cycles: number): void;
  pause(): void;
  cycle(): number;
  /** The last cycle in which this core's turn has come. The core itself may have run further. */
  lastTurnOf(core: number): number;
  endWarmup(): void;
  wakeCore(core: number): void;
  dramHasWriteRoom(): 0 | 1;
  writeToDram(line: number): void;
  prefetchInPage(address: number): void;
}

export function createSharedPart(config: Config, contents: LlcLines['contents']): SharedPart {
  return instantiateFor<SharedPart>('shared', config, { contents });
}

/** Lets the shared part call the next core, with no JavaScript between them. */
export function connectCore({ table }: SharedPart, { takeTurns, takeAnswer, retryPrefetch }: CoreExports): void {
  for (const call of [takeTurns, takeAnswer, retryPrefetch]) table.set(table.grow(1), call);
}
