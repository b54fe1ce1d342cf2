import { Cells } from '../../shared/engine/storage';
import { Private, Replacement } from '../protocol';
import { Cache, createCache } from './cache/cache';
import { hosted } from './cache/hosted';
import { Lower } from './cache/levels';
import { Core } from './core/core';
import { Dram } from './dram/dram';
import { pageTables } from './paging/page-tables';
import { Slice } from './slice';
import { Spec } from './spec';
import { order } from './time/order';
import { Part, Role, time } from './time/part';
import { input } from './trace/input';

/** All the parts. */
export namespace machine {
  export let coreCount = 0;
  export let slices = changetype<Cells<Slice>>(0);
  export let cores = changetype<Cells<Core>>(0);
  export let llc = changetype<Cache<Lower>>(0);
  export let dram = changetype<Dram>(0);

  export function build(spec: Spec): void {
    const replacement = spec.int('llcReplacement');
    pageTables.build(spec);
    input.build(spec.long('firstPosition'), replacement === Replacement.Module);
    llc = hosted.llc = createCache<Lower>(spec, spec.part('llc'), Role.LowerCache, replacement);
    llc.reportsMisses = spec.flag('reportsMisses');
    llc.followsStreams = spec.flag('followsStreams');
    coreCount = spec.part('cores').int('length');
    slices = Cells.allocate<Slice>(coreCount);
    cores = Cells.allocate<Core>(coreCount);
    for (let number = 0; number < coreCount; number++) {
      slices[number] = Slice.create(spec, number, llc);
      cores[number] = slices[number].core;
    }
    time.tick = spec.long('firstTick');
    time.tickLength = spec.long('tickLength');
    dram = Dram.create(spec.part('dram'), time.tick * time.tickLength);
    llc.below = dram.openChannel(llc, i32.MAX_VALUE, i32.MAX_VALUE, i32.MAX_VALUE);
    listInBaseOrder();
  }

  export function privateCache(core: i32, cache: Private): Cache<Lower> {
    return changetype<Cells<Cache<Lower>>>(slices[core])[cache];
  }

  function listInBaseOrder(): void {
    for (let core = coreCount - 1; core >= 0; core--) order.add(cores[core]);
    for (let core = coreCount - 1; core >= 0; core--) {
      for (let cache = 0; cache < Private.Count; cache++) order.add(changetype<Part>(privateCache(core, cache)));
    }
    order.add(llc);
    for (let core = coreCount - 1; core >= 0; core--) order.add(slices[core].walker);
    order.add(dram);
  }
}
