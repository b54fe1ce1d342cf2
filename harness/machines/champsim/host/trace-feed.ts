import { copyInto } from '../../../base/wasm.ts';
import { type Block, ShapeField } from '../../../trace/decoded/block.ts';
import type { InstructionSource } from '../../model.ts';
import { StreamHistory } from '../../shared/stream-history.ts';
import { SupplyArray } from '../protocol.ts';
import type { Engine } from './engine.ts';

/** ChampSim reads records in batches of this many, and loses a trace's last unless it ends one. */
const RECORDS_PER_BATCH = 127;

export interface FeedOptions {
  readonly repeats: boolean;
  readonly withHistory: boolean;
}

/** Hands a core the blocks of its trace. */
export class TraceFeed {
  private readonly history: StreamHistory | undefined;
  private recordsInPass = 0;

  constructor(
    private readonly engine: Engine,
    private readonly core: number,
    private readonly source: InstructionSource,
    private readonly options: FeedOptions,
  ) {
    this.history = options.withHistory ? new StreamHistory() : undefined;
  }

  async satisfy(): Promise<void> {
    while (this.engine.isHungry(this.core)) {
      const { block, wrapped } = await this.source.next();
      if (wrapped) this.endPass();
      if (!wrapped || this.options.repeats) this.supply(block);
    }
  }

  private endPass(): void {
    const deliversLast = this.recordsInPass === 1 || this.recordsInPass % RECORDS_PER_BATCH === 0;
    this.engine.endPass(this.core, deliversLast, this.options.repeats);
    this.recordsInPass = 0;
  }

  private supply(block: Block): void {
    const { engine, core } = this;
    const copyIn = (array: SupplyArray, source: ArrayBufferView): void =>
      copyInto(engine.memory, engine.supplyAt(core, array), source);
    copyIn(SupplyArray.Instructions, block.instructions);
    copyIn(SupplyArray.Operands, block.operands);
    copyIn(SupplyArray.Shapes, block.shapes);
    copyIn(SupplyArray.Pages, block.pages);
    if (this.history) copyIn(SupplyArray.Histories, this.history.wordsOf(block));
    engine.startBlock(core, block.instructions.length, block.shapes.length / ShapeField.Count);
    this.recordsInPass += block.instructions.length;
  }
}
