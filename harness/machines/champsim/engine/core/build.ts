import { createFifo } from '../../../shared/engine/fifo';
import { KEY_INDEX_BYTES, KeyIndex } from '../../../shared/engine/key-index';
import { SlotSet } from '../../../shared/engine/slot-set';
import { ahead, allocate, allocateRows, Cells } from '../../../shared/engine/storage';
import { CoreCounter } from '../../protocol';
import { Readers } from '../registers/readers';
import { Registers } from '../registers/registers';
import { Renaming } from '../registers/renaming';
import { Spec } from '../spec';
import { WORD_BITS } from '../tables/bits';
import { RingSet } from '../tables/ring-set';
import { Row, SetTable } from '../tables/set-table';
import { Role } from '../time/part';
import { Feed, lookaheadOf } from '../trace/feed';
import { powerOfTwoFrom } from '../units';
import { Core } from './core';
import { DIB_HIT_ROOM } from './front-end';
import { Instruction } from './instruction';
import { Marks } from './marks';
import { Load, Store } from './operands';
import { STORE_CLASSES } from './stores';

/** `start` is the position of its first instruction. Its channels are left to the machine. */
export function createCore(spec: Spec, number: i32, start: i64): Core {
  const core = allocate<Core>(offsetof<Core>());
  core.role = Role.Core;
  core.number = number;
  core.counters = Cells.allocate<u64>(CoreCounter.Count);
  readSettings(core, spec);
  buildWindow(core, spec, start);
  buildQueues(core, spec.int('lqSize'));
  const dib = spec.part('dib');
  core.dib = SetTable.create<Row>(dib.int('sets'), dib.int('ways'));
  core.windowBits = dib.long('windowBits');
  return core;
}

function readSettings(core: Core, spec: Spec): void {
  core.period = spec.long('period');
  core.mispredictPenalty = spec.long('mispredictPenalty');
  core.decodeLatency = spec.long('decodeLatency');
  core.dispatchLatency = spec.long('dispatchLatency');
  core.scheduleLatency = spec.long('scheduleLatency');
  core.executeLatency = spec.long('executeLatency');
  core.ifetchBufferSize = spec.int('ifetchBufferSize');
  core.decodeBufferSize = spec.int('decodeBufferSize');
  core.dispatchBufferSize = spec.int('dispatchBufferSize');
  core.robSize = spec.int('robSize');
  core.sqSize = spec.int('sqSize');
  core.schedulerSize = spec.int('schedulerSize');
  core.fetchWidth = spec.int('fetchWidth');
  core.decodeWidth = spec.int('decodeWidth');
  core.dispatchWidth = spec.int('dispatchWidth');
  core.executeWidth = spec.int('executeWidth');
  core.lqWidth = spec.int('lqWidth');
  core.sqWidth = spec.int('sqWidth');
  core.retireWidth = spec.int('retireWidth');
  core.fetchGroups = spec.int('fetchGroups');
  core.loadAnswers = spec.int('loadAnswers');
}

function buildWindow(core: Core, spec: Spec, start: i64): void {
  const buffers = core.ifetchBufferSize + core.decodeBufferSize + DIB_HIT_ROOM + core.dispatchBufferSize;
  const undispatched = buffers + lookaheadOf(core.fetchWidth);
  const length = powerOfTwoFrom(core.robSize + undispatched + WORD_BITS);
  core.ring = allocateRows<Instruction>(length);
  core.ringMask = length - 1;
  core.retired = core.scheduled = core.dispatched = core.decoded = core.promoted = start;
  core.requested = core.checked = core.read = core.supplied = start;
  core.feed = Feed.create(core, spec.int('branchPredictor'), undispatched);
  core.marks = Marks.create(length);
  core.readers = Readers.create(length);
  core.renaming = Renaming.create(spec.int('registerFileSize'));
  core.registers = Registers.create(spec.int('registerFileSize'));
  core.executable = RingSet.create(length);
  core.completable = RingSet.create(length);
  core.loadsDue = createFifo<Instruction>();
  core.resultsDue = createFifo<Instruction>();
}

function buildQueues(core: Core, lqSize: i32): void {
  core.lq = allocateRows<Load>(lqSize);
  for (let slot = 0; slot < lqSize; slot++) ahead(core.lq, slot).slot = slot;
  core.freeLoads = SlotSet.create(lqSize);
  core.freeLoads.fill(lqSize);
  core.freeLoadCount = lqSize;
  core.issuable = SlotSet.create(lqSize);
  core.issued = allocate<KeyIndex<Load>>(KEY_INDEX_BYTES);
  core.sqMask = powerOfTwoFrom(core.sqSize) - 1;
  core.sq = allocateRows<Store>(core.sqMask + 1);
  core.youngestStores = Cells.allocate<i64>(STORE_CLASSES);
  // Stores count from 1, so that 0 is one that has left.
  core.storesSent = core.storesPerformed = core.storesJoined = 1;
}
