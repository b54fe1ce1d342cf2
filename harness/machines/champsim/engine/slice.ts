import { NEVER } from '../../shared/engine/cycle';
import { allocate } from '../../shared/engine/storage';
import { Deadlock } from '../protocol';
import { Cache, createCache } from './cache/cache';
import { L1, Level, Lower, Tlb } from './cache/levels';
import { createCore } from './core/build';
import { Core } from './core/core';
import { Walker } from './paging/walker';
import { Spec } from './spec';
import { Role } from './time/part';

/** A core and the parts that are its own. The caches lie in the order of `Private`. */
@unmanaged
export class Slice {
  stlb: Cache<Tlb>;
  l2c: Cache<Lower>;
  l1i: Cache<L1>;
  l1d: Cache<L1>;
  itlb: Cache<Tlb>;
  dtlb: Cache<Tlb>;
  core: Core;
  walker: Walker;

  static create(machine: Spec, number: i32, llc: Cache<Lower>): Slice {
    const spec = machine.part('cores').item(number);
    const caches = spec.part('caches');
    const slice = allocate<Slice>(offsetof<Slice>());
    slice.stlb = createPrivate<Tlb>(machine, caches.part('STLB'), Role.Tlb);
    slice.l2c = createPrivate<Lower>(machine, caches.part('L2C'), Role.LowerCache);
    slice.l1i = createPrivate<L1>(machine, caches.part('L1I'), Role.L1);
    slice.l1d = createPrivate<L1>(machine, caches.part('L1D'), Role.L1);
    slice.itlb = createPrivate<Tlb>(machine, caches.part('ITLB'), Role.Tlb);
    slice.dtlb = createPrivate<Tlb>(machine, caches.part('DTLB'), Role.Tlb);
    slice.core = createCore(spec, number, machine.long('firstPosition'));
    slice.walker = Walker.create(spec.part('walker'), machine.long('faultPenalty'));
    slice.l1d.mergesByByte = true;
    slice.connect(spec);
    slice.l2c.below = llc.connect(slice.l2c, machine.part('llc'));
    return slice;
  }

  /** With nothing on its way, a core that sleeps will never be woken. */
  get deadlock(): Deadlock {
    const core = this.core;
    if (core.alarm !== NEVER || !this.l1i.isDrained || !this.l1d.isDrained) return Deadlock.None;
    if (core.retired < core.scheduled || core.retired === core.decoded) return Deadlock.LostAnswer;
    if (core.retired < core.dispatched) return Deadlock.Registers;
    return core.at(core.dispatched).storeCount > core.sqSize ? Deadlock.StoreQueue : Deadlock.LoadQueue;
  }

  /** The order gives each receiver's channels their numbers. */
  private connect(spec: Spec): void {
    const caches = spec.part('caches');
    this.core.l1i = this.l1i.connect(this.core, caches.part('L1I'));
    this.walker.l1d = this.l1d.connect(this.walker, caches.part('L1D'));
    this.core.l1d = this.l1d.connect(this.core, caches.part('L1D'));
    this.l1d.below = this.l2c.connect(this.l1d, caches.part('L2C'));
    this.l1i.below = this.l2c.connect(this.l1i, caches.part('L2C'));
    this.l1i.tlb = this.itlb.connect(this.l1i, caches.part('ITLB'));
    this.l1d.tlb = this.dtlb.connect(this.l1d, caches.part('DTLB'));
    this.dtlb.below = this.stlb.connect(this.dtlb, caches.part('STLB'));
    this.itlb.below = this.stlb.connect(this.itlb, caches.part('STLB'));
    // It stays empty, but has its share and its place in the rotation.
    this.l2c.tlb = this.stlb.connect(this.l2c, caches.part('STLB'));
    this.stlb.below = this.walker.openChannel(this.stlb, spec.part('walker').int('rqSize'), 0, 0);
  }
}

function createPrivate<L extends Level>(machine: Spec, spec: Spec, role: Role): Cache<L> {
  return createCache<L>(machine, spec, role, spec.int('replacement'));
}
