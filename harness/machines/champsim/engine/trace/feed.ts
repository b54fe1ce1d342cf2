import { ahead, allocate, Cells } from '../../../shared/engine/storage';
import { Predictor } from '../../protocol';
import { Prediction } from '../branch/prediction';
import { Core } from '../core/core';
import { Info, MOST_OPERANDS } from '../core/instruction';
import { endInWord, WORD_BITS } from '../tables/bits';
import { powerOfTwoFrom } from '../units';
import { markStretch } from './marking';
import { Supply } from './supply';

/** The most instructions that lie in the ring beyond those read: two input queues, a word and one unpredicted. */
export function lookaheadOf(fetchWidth: i32): i32 {
  return 4 * fetchWidth + WORD_BITS + 1;
}

/**
 * Unpacks the supplied blocks into a core's ring, ahead of its input queue. Branch prediction and renaming never depend
 * on timing, so they are done here, for each instruction once the next one's pc is known.
 */
@unmanaged
export class Feed {
  /** The instructions before this can be delivered. */
  predicted: i64;
  private unpacked: i64;
  supply: Supply;
  private core: Core;
  private prediction: Prediction;
  /** The addresses of loads and stores that have not been dispatched, in a ring. */
  private addresses: Cells<u64>;
  private addressMask: i32;
  private addressesAdded: i32;
  private addressesTaken: i32;
  /** Instructions marked `Wrapped` that have not been delivered. */
  wrapsAhead: i32;
  private isWrapping: bool;
  /** The trace is over, and will not start again. */
  hasEnded: bool;

  static create(core: Core, predictor: Predictor, mostUndispatched: i32): Feed {
    const feed = allocate<Feed>(offsetof<Feed>());
    feed.core = core;
    feed.predicted = feed.unpacked = core.supplied;
    feed.supply = Supply.create();
    feed.prediction = Prediction.create(predictor);
    feed.addressMask = powerOfTwoFrom(2 * MOST_OPERANDS * mostUndispatched) - 1;
    feed.addresses = Cells.allocate<u64>(feed.addressMask + 1);
    return feed;
  }

  takeAddress(): u64 {
    return this.addresses[this.addressesTaken++ & this.addressMask];
  }

  /** Whether the next top-up might find too few. */
  get isShort(): bool {
    return this.predicted - this.core.supplied < 2 * this.core.fetchWidth;
  }

  /** Returns false if it needs another block. */
  fill(): bool {
    const supply = this.supply;
    while (this.isShort && !this.hasEnded) {
      if (supply.nextInstruction === supply.length) return false;
      this.unpack(this.unpacked, endInWord(this.unpacked, this.unpacked + supply.length - supply.nextInstruction));
      this.prediction.judgeAll(this.core, this.predicted, this.unpacked - 1);
      this.release(this.unpacked - 1);
    }
    return true;
  }

  /** The trace has no more records. Its last has no target, and mostly is not delivered. */
  endPass(deliversLast: bool, startsAgain: bool): void {
    const last = this.core.at(this.predicted);
    if (deliversLast) {
      this.prediction.judge(last, 0);
      this.release(this.unpacked);
    } else {
      this.addressesAdded -= last.loadCount + last.storeCount;
      this.unpacked--;
    }
    this.isWrapping = startsAgain;
    this.hasEnded = !startsAgain;
  }

  /** From here on, instructions keep their registers. */
  endWarmup(): void {
    const end = this.predicted;
    this.predicted = this.core.registers.firstNamer = this.core.read;
    this.release(end);
  }

  private release(end: i64): void {
    while (this.predicted < end) {
      const from = this.predicted;
      this.predicted = endInWord(from, end);
      this.core.renaming.rename(this.core, from, this.predicted);
    }
  }

  /** A stretch in one word. */
  private unpack(from: i64, end: i64): void {
    const core = this.core;
    const supply = this.supply;
    let place = supply.nextInstruction;
    let operands = 0;
    const first = core.at(from);
    const shapes = supply.shapes;
    const shapeNumbers = supply.instructions;
    for (let position = from; position < end; position++, place++) {
      const shape = ahead(shapes, shapeNumbers[place]);
      const info = shape.info;
      const instruction = ahead(first, i32(position - from));
      instruction.key = position;
      instruction.pc = shape.pc;
      instruction.sources = shape.sources;
      instruction.destinations = shape.destinations;
      instruction.info = info;
      instruction.history = supply.histories[place];
      instruction.clearProgress();
      operands += (info & Info.CountMask) + ((info >> Info.StoresShift) & Info.CountMask);
    }
    supply.nextInstruction = place;
    this.unpacked = end;
    for (; operands > 0; operands--) this.addresses[this.addressesAdded++ & this.addressMask] = supply.takeAddress();
    markStretch(core, from, end);
    if (!this.isWrapping) return;
    this.isWrapping = false;
    this.wrapsAhead++;
    core.at(from).info |= Info.Wrapped;
  }
}
