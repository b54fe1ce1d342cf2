import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { allocate, Cells } from '../../../shared/engine/storage';
import { DramCounter } from '../../protocol';
import { Receiver } from '../channel/channel';
import { Queue } from '../channel/queue';
import { Spec } from '../spec';
import { Role } from '../time/part';
import { divideRoundingUp } from '../units';
import { DramChannel } from './dram-channel';
import { layout } from './layout';
import { Time, timing } from './timing';

@unmanaged
export class Dram extends Receiver {
  channels: Cells<DramChannel>;
  private channelCount: i32;

  static create(spec: Spec, now: Time): Dram {
    layout.build(spec);
    timing.build(spec);
    const dram = allocate<Dram>(offsetof<Dram>());
    dram.role = Role.Dram;
    dram.period = spec.long('period');
    dram.channelCount = spec.int('channels');
    dram.channels = Cells.allocate<DramChannel>(dram.channelCount);
    for (let index = 0; index < dram.channelCount; index++) dram.channels[index] = DramChannel.create(dram, spec, now);
    return dram;
  }

  /** Returns the cycle of the next turn that it needs. */
  takeTurn(cycle: Cycle): Cycle {
    const now = cycle * this.period;
    if (this.occupied !== 0) {
      const llc = this.upper[0];
      this.takeRequests(llc.rq, false);
      this.takeRequests(llc.pq, false);
      this.takeRequests(llc.wq, true);
    }
    let next = NEVER;
    for (let index = 0; index < this.channelCount; index++) next = min(next, this.channels[index].takeTurn(now));
    return this.occupied !== 0 || next <= now + this.period ? cycle + 1 : divideRoundingUp(next, this.period);
  }

  /** Stops at a request whose channel has no slot for it. */
  private takeRequests(queue: Queue, areWrites: bool): void {
    while (!queue.isEmpty) {
      const line = queue.head.key;
      const channel = this.channels[layout.channelOf(line)];
      const slots = areWrites ? channel.writes : channel.reads;
      if (slots.isFull) {
        if (areWrites) channel.counters[DramCounter.WriteQueueFull]++;
        return;
      }
      const slot = slots.occupy(this.upper[0].take(queue));
      slot.row = layout.rowOf(line);
      slot.bank = channel.banks.at(layout.bankOf(line));
      channel.mayStart = true;
    }
  }
}
