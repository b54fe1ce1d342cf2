import { Cycle } from '../../../shared/engine/cycle';
import { Entry } from '../../../shared/engine/fifo';
import { Type } from '../../protocol';
import { Pool } from '../tables/pool';
import { LINE_BITS, PAGE_BITS } from '../units';
import { Waiters } from './waiters';

export const enum Flag {
  Untranslated = 1,
  /** It is untranslated, and the TLB has not been asked. */
  Unasked = 2,
  /** The cache that holds it made it. */
  OwnPrefetch = 4,
  NoFill = 8,
  /** An instruction fetch, or the miss of one. */
  Fetch = 16,
}

const pool = changetype<Pool<Request>>(memory.data(sizeof<usize>()));

/** A request, and later its MSHR and its answer. Its key is its line, or its page in a TLB. */
@unmanaged
export class Request extends Entry {
  address: u64;
  virtualAddress: u64;
  pc: u64;
  id: u64;
  /** What a cachecup policy may ask to know of the instructions before its own. */
  history: i32;
  core: u8;
  type: u8;
  flags: u8;
  /** Of a page walk. */
  level: u8;
  waiters: Waiters | null;
  /** A bit for each of the receiver's channels that wants an answer. */
  answerTo: i32;
  /** When its miss got through. */
  missedAt: Cycle;
  /** The physical page, in a TLB's answer. */
  page: u32;
  padding: u32;

  /** One that no instruction made. Like all new ones, it wants no answer yet. */
  static create(type: Type, address: u64, virtualAddress: u64, core: i32): Request {
    const request = blank(type, address, core, 0);
    request.virtualAddress = virtualAddress;
    request.pc = 0;
    request.id = 0;
    request.history = 0;
    return request;
  }

  static ofCore(type: Type, address: u64, core: i32, pc: u64, id: u64, history: i32): Request {
    const request = blank(type, address, core, Flag.Untranslated);
    request.virtualAddress = address;
    request.pc = pc;
    request.id = id;
    request.history = history;
    return request;
  }

  /** Nothing below a TLB looks at the asker's pc or id, so they are left unset. */
  static forTlb(address: u64, core: i32): Request {
    const request = blank(Type.Load, address, core, 0);
    request.key = address >> PAGE_BITS;
    request.virtualAddress = address;
    return request;
  }

  /** The copy has no flags and no waiters, and wants no answer. */
  copy(): Request {
    const copy = pool.take();
    copy.key = this.key;
    copy.takeIdentityOf(this);
    copy.flags = 0;
    copy.waiters = null;
    copy.answerTo = 0;
    return copy;
  }

  takeIdentityOf(other: Request): void {
    this.address = other.address;
    this.virtualAddress = other.virtualAddress;
    this.pc = other.pc;
    this.id = other.id;
    this.history = other.history;
    this.core = other.core;
    this.type = other.type;
  }

  has(flags: i32): bool {
    return (this.flags & flags) !== 0;
  }

  clear(flags: i32): void {
    this.flags &= u8(~flags);
  }

  free(): void {
    pool.free(this);
  }
}

function blank(type: Type, address: u64, core: i32, flags: i32): Request {
  const request = pool.take();
  request.key = address >> LINE_BITS;
  request.address = address;
  request.core = u8(core);
  request.type = u8(type);
  request.flags = u8(flags);
  request.waiters = null;
  request.answerTo = 0;
  return request;
}
