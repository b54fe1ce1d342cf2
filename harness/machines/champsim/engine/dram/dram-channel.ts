import { NEVER } from '../../../shared/engine/cycle';
import { allocate, Cells } from '../../../shared/engine/storage';
import { DramCounter } from '../../protocol';
import { Receiver } from '../channel/channel';
import { absorb } from '../channel/merging';
import { Spec } from '../spec';
import { phase } from '../time/phase';
import { Bank, Banks, NO_ROW } from './banks';
import { Slot, Slots } from './slots';
import { Time, timing } from './timing';

/** One of DRAM's channels: its slots, its banks and its bus. */
@unmanaged
export class DramChannel {
  private busFreeAt: Time;
  private onBus: Bank | null;
  private dram: Receiver;
  reads: Slots;
  writes: Slots;
  banks: Banks;
  counters: Cells<u64>;
  private highWater: i32;
  private lowWater: i32;
  private isWriting: bool;
  /** Something has changed since it last found nothing to start. */
  mayStart: bool;

  static create(dram: Receiver, spec: Spec, now: Time): DramChannel {
    const channel = allocate<DramChannel>(offsetof<DramChannel>());
    channel.dram = dram;
    channel.reads = Slots.create(spec.int('rqSize'));
    channel.writes = Slots.create(spec.int('wqSize'));
    channel.banks = Banks.create(now);
    channel.counters = Cells.allocate<u64>(DramCounter.Count);
    channel.highWater = (spec.int('wqSize') * 7) / 8;
    channel.lowWater = (spec.int('wqSize') * 6) / 8;
    return channel;
  }

  /** Returns the time of the next turn that it needs. A congested bus needs every one, to count it. */
  takeTurn(now: Time): Time {
    this.checkNewWrites(now);
    this.checkNewReads(now);
    this.finish(now);
    if (this.shouldSwitch()) this.switchMode(now);
    this.refresh(now);
    this.driveBus(now);
    if (this.mayStart) this.start(now);
    if (this.mayStart) return now + 1;
    const banks = this.banks;
    return min(
      min(readyTime(this.onBus), readyTime(banks.firstStarted)),
      min(banks.refreshDueAt, banks.firstRefreshedAt),
    );
  }

  private checkNewWrites(now: Time): void {
    const writes = this.writes;
    while (!writes.fresh.isEmpty) {
      const slot = writes.at(writes.fresh.takeLowest());
      if (phase.isWarmup() || writes.findAnother(slot) !== null) writes.vacate(slot).free();
      else writes.enqueue(slot, now);
    }
  }

  private checkNewReads(now: Time): void {
    const reads = this.reads;
    while (!reads.fresh.isEmpty) {
      const slot = reads.at(reads.fresh.takeLowest());
      if (phase.isWarmup() || this.writes.findAnother(slot) !== null) {
        this.dram.answer(reads.vacate(slot));
        continue;
      }
      const other = reads.findAnother(slot);
      if (other !== null) absorb(other.request, reads.vacate(slot));
      else reads.enqueue(slot, now);
    }
  }

  private finish(now: Time): void {
    const bank = this.onBus;
    if (bank === null || bank.readyAt > now) return;
    const slot = changetype<Slot>(bank.slot);
    this.dram.answer(slot.owner.vacate(slot));
    bank.slot = null;
    this.onBus = null;
    this.mayStart = true;
  }

  private shouldSwitch(): bool {
    const reads = this.reads.used;
    const writes = this.writes.used;
    if (this.isWriting) return writes === 0 || (reads > 0 && writes < this.lowWater);
    return writes >= this.highWater || (reads === 0 && writes > 0);
  }

  /** Cancels every started request but the one on the bus. */
  private switchMode(now: Time): void {
    for (let bank = this.banks.firstStarted; bank !== null; bank = this.banks.firstStarted) {
      this.banks.firstStarted = bank.nextStarted;
      const slot = changetype<Slot>(bank.slot);
      slot.owner.enqueue(slot, now);
      bank.slot = null;
      if (bank.readyAt < now + timing.tCAS) bank.openRow = NO_ROW;
    }
    const onBus = this.onBus;
    this.busFreeAt = (onBus === null ? now : onBus.readyAt) + timing.tRAS;
    this.isWriting = !this.isWriting;
    this.mayStart = true;
  }

  private refresh(now: Time): void {
    const banks = this.banks;
    if (banks.refreshDueAt <= now) {
      this.counters[DramCounter.Refreshes]++;
      banks.fallDue(now);
    }
    if (!banks.isRefreshOwed && banks.firstRefreshedAt > now) return;
    banks.refresh(now);
    this.mayStart = true;
  }

  private driveBus(now: Time): void {
    const bank = this.banks.firstStarted;
    if (bank === null || bank.readyAt > now) return;
    const onBus = this.onBus;
    if (onBus !== null || this.busFreeAt > now) {
      this.counters[DramCounter.Congestions]++;
      this.counters[DramCounter.CongestedBeats] +=
        ((onBus !== null ? onBus.readyAt : this.busFreeAt) - now) / timing.beat;
      return;
    }
    this.banks.firstStarted = bank.nextStarted;
    this.onBus = bank;
    const groupFreeAt = this.banks.groupFreeAt;
    bank.readyAt = max(now, groupFreeAt[bank.group]) + timing.transfer;
    groupFreeAt[bank.group] = now + timing.transfer + timing.groupGap;
    if (this.isWriting) this.counters[bank.wasRowHit ? DramCounter.WriteRowHits : DramCounter.WriteRowMisses]++;
    else this.counters[bank.wasRowHit ? DramCounter.ReadRowHits : DramCounter.ReadRowMisses]++;
  }

  /** Open rows get no preference. */
  private start(now: Time): void {
    const slots = this.isWriting ? this.writes : this.reads;
    const slot = slots.takeStartable();
    if (slot !== null) this.banks.start(slot, now);
    this.mayStart = slot !== null && !slots.waiting.isEmpty;
  }
}

function readyTime(bank: Bank | null): Time {
  return bank === null ? NEVER : bank.readyAt;
}
