import { Cycle } from '../../../shared/engine/cycle';
import { Fifo } from '../../../shared/engine/fifo';
import { KeyIndex } from '../../../shared/engine/key-index';
import { SlotSet } from '../../../shared/engine/slot-set';
import { ahead, Cells } from '../../../shared/engine/storage';
import { Channel } from '../channel/channel';
import { Readers } from '../registers/readers';
import { Registers } from '../registers/registers';
import { Renaming } from '../registers/renaming';
import { RingSet } from '../tables/ring-set';
import { Row, SetTable } from '../tables/set-table';
import { Part } from '../time/part';
import { Feed } from '../trace/feed';
import { Instruction } from './instruction';
import { Marks } from './marks';
import { Load, Store } from './operands';

/**
 * What a core holds. `turn.ts` says what it does. All its instructions are in one ring, in program order, so each
 * buffer is the stretch between two positions.
 */
@unmanaged
export class Core extends Part {
  // How many instructions have passed each point, the last point first.
  retired: i64;
  scheduled: i64;
  dispatched: i64;
  decoded: i64;
  promoted: i64;
  requested: i64;
  checked: i64;
  read: i64;
  supplied: i64;
  ring: Instruction;
  ringMask: i32;
  marks: Marks;

  /** `NEVER` while it waits on a misprediction. */
  resumeAt: Cycle;
  /** The DIB's most recent key, which needs no second lookup. */
  recentWindow: u64;
  hasRecentWindow: u32;
  dib: SetTable<Row>;
  /** The position after the youngest DIB miss, and how many are in the decode queue. */
  dibMissesEnd: i64;
  dibMissesQueued: i32;
  l1i: Channel;

  renaming: Renaming;
  registers: Registers;
  readers: Readers;
  /** Scheduled and not executed. */
  unexecuted: i32;
  /** It has stopped at a limit that only executing or retiring can lift. */
  isSchedulerStopped: u32;
  executable: RingSet;
  completable: RingSet;
  /** Executed and not yet due: those with loads to issue, and the rest. */
  loadsDue: Fifo<Instruction>;
  resultsDue: Fifo<Instruction>;

  l1d: Channel;
  lq: Load;
  freeLoads: SlotSet;
  freeLoadCount: i32;
  issuable: SlotSet;
  issued: KeyIndex<Load>;
  /** How many stores have left the SQ, been performed, and joined it. */
  storesSent: i64;
  storesPerformed: i64;
  storesJoined: i64;
  /** Executed and not performed. */
  storesExecuted: i32;
  sq: Store;
  sqMask: i32;
  /** For each class of addresses, the number of the youngest store. */
  youngestStores: Cells<i64>;

  feed: Feed;
  counters: Cells<u64>;
  number: i32;
  /** The host hears when `retired` reaches this. */
  milestone: i64;

  mispredictPenalty: Cycle;
  decodeLatency: Cycle;
  dispatchLatency: Cycle;
  scheduleLatency: Cycle;
  executeLatency: Cycle;
  windowBits: u64;
  ifetchBufferSize: i32;
  decodeBufferSize: i32;
  dispatchBufferSize: i32;
  robSize: i32;
  sqSize: i32;
  schedulerSize: i32;
  fetchWidth: i32;
  decodeWidth: i32;
  dispatchWidth: i32;
  executeWidth: i32;
  lqWidth: i32;
  sqWidth: i32;
  retireWidth: i32;
  fetchGroups: i32;
  loadAnswers: i32;

  at(position: i64): Instruction {
    return ahead(this.ring, i32(position) & this.ringMask);
  }

  storeAt(number: i64): Store {
    return ahead(this.sq, i32(number) & this.sqMask);
  }
}
