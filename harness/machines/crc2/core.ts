import { copyInto, type Exports } from '../../base/wasm.ts';
import type { Config } from '../../policy/config.ts';
import { type Block, ShapeField } from '../../trace/decoded/block.ts';
import { StreamHistory } from '../shared/stream-history.ts';
import { instantiateFor } from './instances.ts';
import { PageAllocator } from './page-allocator.ts';
import { PageTable } from './page-table.ts';
import { connectCore, type SharedPart } from './shared-part.ts';

type ForSharedPart = (...values: bigint[]) => bigint;

/** The exports of `engine/core-module.ts`. */
export interface CoreExports extends Exports {
  readonly takeTurns: ForSharedPart;
  readonly takeAnswer: ForSharedPart;
  readonly retryPrefetch: ForSharedPart;
  build(core: number): void;
  definePage(id: number, lowBits: number): void;
  instructionsAt(): number;
  operandsAt(): number;
  shapesAt(): number;
  pagesAt(): number;
  historiesAt(): number;
  startBlock(instructions: number, shapes: number, wrapped: boolean): void;
  /** It must be given blocks until this is 0 before it takes another turn. */
  isHungry(): 0 | 1;
  /** As it was after its turn in this cycle. */
  untilMilestone(cycle: number): number;
  moveMilestone(instructions: number): void;
  heedMispredictions(): void;
  endWarmup(): void;
  /** Freezes it until `release`. */
  hold(): void;
  release(): void;
}

export interface Core extends CoreExports {
  /** `wrapped` says that the trace starts again with this block. */
  supply(block: Block, wrapped: boolean): void;
}

export interface CoreOptions {
  readonly id: number;
  readonly config: Config;
  readonly shared: SharedPart;
  readonly seed: number;
  readonly withHistory: boolean;
  /** What `engine/core/events.ts` declares. */
  readonly events: Readonly<Record<'onWrap' | 'onMilestone' | 'onHunger', () => void>>;
}

/** Builds a core with its private caches, and connects it to the shared part. Cores must be built in order. */
export function createCore({ id, config, shared, seed, withHistory, events }: CoreOptions): Core {
  const allocator = new PageAllocator(seed, id, config.cores);
  const pages = { allocatePage: () => allocator.allocate() };
  const core = instantiateFor<CoreExports>('core', config, { llc: shared, pages, events });
  const pageTable = new PageTable(core.definePage);
  const history = withHistory ? new StreamHistory() : undefined;
  core.build(id);
  connectCore(shared, core);

  const copyIn = (address: number, source: ArrayBufferView): void => copyInto(core.memory, address, source);

  return {
    ...core,
    supply(block, wrapped) {
      copyIn(core.pagesAt(), pageTable.idsOf(block));
      copyIn(core.instructionsAt(), block.instructions);
      copyIn(core.operandsAt(), block.operands);
      copyIn(core.shapesAt(), block.shapes);
      if (history) copyIn(core.historiesAt(), history.wordsOf(block));
      core.startBlock(block.instructions.length, block.shapes.length / ShapeField.Count, wrapped);
    },
  };
}
