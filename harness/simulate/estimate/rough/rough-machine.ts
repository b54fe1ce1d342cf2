import { Info, type RequestBlock } from '../../../llc/stream/block.ts';
import type { OutcomeListener, Outcomes } from '../../../llc/stream/outcomes.ts';
import type { ByWindow } from '../../../llc/stream/stream-file.ts';
import { modelOf } from '../../../machines/models.ts';
import type { Config } from '../../../policy/config.ts';
import { Issuer } from './issuer.ts';
import { PacedClock } from './paced-clock.ts';
import { RoughCore } from './rough-core.ts';
import { RoughDram } from './rough-dram.ts';

/** Times a replay from its stream's waits: it visits the requests, and no instruction. */
export class RoughMachine implements OutcomeListener {
  private readonly cores: RoughCore[];

  /** `paces` has the cycles that a nominal cycle takes. */
  constructor(config: Config, windowEnds: ByWindow, paces: ByWindow) {
    const { memory } = modelOf(config).sketch(config);
    const dram = new RoughDram(config.dram, memory);
    this.cores = windowEnds.map((ends, core) => {
      const clock = new PacedClock(ends, paces[core]);
      return new RoughCore(clock, new Issuer(clock, dram, memory, config.l1d.mshrs));
    });
  }

  hear(block: RequestBlock, outcomes: Outcomes): void {
    this.startBlock(block, outcomes);
    for (let core = this.earliest(); core; core = this.earliest()) core.dispatchNext();
    for (const core of this.cores) core.endBlock();
  }

  finish(): readonly PacedClock[] {
    for (const core of this.cores) core.finish();
    return this.cores.map(({ clock }) => clock);
  }

  /** A block's requests were made at about one time, so its cores start together however far they have drifted. */
  private startBlock(block: RequestBlock, outcomes: Outcomes): void {
    const latest = Math.max(...this.cores.map(({ clock }) => clock.now));
    for (const [id, core] of this.cores.entries()) {
      core.clock.skip(latest - core.clock.now);
      core.startBlock(block, outcomes, firstRowOf(block, id), firstRowOf(block, id + 1));
    }
  }

  /** It goes next, so that the cores meet in DRAM as they would. */
  private earliest(): RoughCore | undefined {
    let earliest: RoughCore | undefined;
    for (let id = 0; id < this.cores.length; id++) {
      const core = this.cores[id];
      if (core.hasNext && (!earliest || core.clock.now < earliest.clock.now)) earliest = core;
    }
    return earliest;
  }
}

/** Of this core or a later one. */
function firstRowOf({ waits, info }: RequestBlock, core: number): number {
  let [low, high] = [0, waits.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (((info[waits.request[middle]] >>> Info.CoreShift) & Info.CoreMask) >= core) high = middle;
    else low = middle + 1;
  }
  return low;
}
