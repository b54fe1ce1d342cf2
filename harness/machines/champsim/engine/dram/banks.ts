import { NEVER } from '../../../shared/engine/cycle';
import { ahead, allocate, allocateRows, Cells, isBefore } from '../../../shared/engine/storage';
import { layout } from './layout';
import { Slot } from './slots';
import { Time, timing } from './timing';

export const NO_ROW: i64 = -1;

@unmanaged
export class Bank {
  readyAt: Time;
  openRow: i64;
  /** 0 unless it is refreshing. */
  refreshedAt: Time;
  /** The request that keeps it busy. */
  slot: Slot | null;
  group: i32;
  /** The next of those that have started and are not yet on the bus. */
  nextStarted: Bank | null;
  wasRowHit: bool;
  owesRefresh: bool;
  padding: u16;
}

/** A channel's banks. */
@unmanaged
export class Banks {
  /** Started and not yet on the bus, by ready time and then by number. */
  firstStarted: Bank | null;
  groupFreeAt: Cells<Time>;
  private first: Bank;
  private end: Bank;
  refreshDueAt: Time;
  /** When the first of those that are refreshing stops. */
  firstRefreshedAt: Time;
  isRefreshOwed: bool;

  static create(now: Time): Banks {
    const banks = allocate<Banks>(offsetof<Banks>());
    const count = layout.banksPerChannel();
    banks.first = allocateRows<Bank>(count);
    banks.end = ahead(banks.first, count);
    banks.groupFreeAt = Cells.allocate<Time>(layout.groupOf(count));
    banks.refreshDueAt = now + timing.tREF;
    banks.firstRefreshedAt = NEVER;
    for (let number = 0; number < count; number++) {
      banks.at(number).group = layout.groupOf(number);
      banks.at(number).openRow = NO_ROW;
    }
    return banks;
  }

  at(number: i32): Bank {
    return ahead(this.first, number);
  }

  start(slot: Slot, now: Time): void {
    const bank = slot.bank;
    bank.slot = slot;
    bank.wasRowHit = bank.openRow === slot.row;
    bank.readyAt = now + timing.tCAS;
    if (!bank.wasRowHit) bank.readyAt += bank.openRow === NO_ROW ? timing.tRCD : timing.tRP + timing.tRCD;
    bank.openRow = slot.row;
    let before: Bank | null = null;
    let after = this.firstStarted;
    while (
      after !== null &&
      (after.readyAt < bank.readyAt || (after.readyAt === bank.readyAt && isBefore(after, bank)))
    ) {
      before = after;
      after = after.nextStarted;
    }
    bank.nextStarted = after;
    if (before === null) this.firstStarted = bank;
    else before.nextStarted = bank;
  }

  /** Every bank comes to owe a refresh. */
  fallDue(now: Time): void {
    this.refreshDueAt = now + timing.tREF;
    this.isRefreshOwed = true;
    for (let bank = this.first; bank !== this.end; bank = ahead(bank)) bank.owesRefresh = true;
  }

  /** Begins the refreshes that are owed by idle banks, and ends those whose time has come. */
  refresh(now: Time): void {
    this.isRefreshOwed = false;
    this.firstRefreshedAt = NEVER;
    for (let bank = this.first; bank !== this.end; bank = ahead(bank)) {
      if (bank.owesRefresh && bank.slot === null) {
        bank.owesRefresh = false;
        bank.refreshedAt = now + timing.tRFC;
      } else if (bank.refreshedAt !== 0 && bank.refreshedAt <= now) {
        bank.refreshedAt = 0;
        bank.openRow = NO_ROW;
      }
      if (bank.owesRefresh) this.isRefreshOwed = true;
      if (bank.refreshedAt !== 0) this.firstRefreshedAt = min(this.firstRefreshedAt, bank.refreshedAt);
    }
  }
}
