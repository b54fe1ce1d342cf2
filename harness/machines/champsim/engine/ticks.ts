import { Cycle, NEVER } from '../../shared/engine/cycle';
import { Cache } from './cache/cache';
import { L1, Lower, Tlb } from './cache/levels';
import { takeCacheTurn } from './cache/turn';
import { Core } from './core/core';
import { takeCoreTurn } from './core/turn';
import { Dram } from './dram/dram';
import { machine } from './machine';
import { Walker } from './paging/walker';
import { order } from './time/order';
import { Part, Role, Tick, time } from './time/part';
import { input } from './trace/input';

/** Runs until `lastTick` has ended, or something pauses the run. Ticks in which every part sleeps are passed over. */
export function runUntil(lastTick: Tick): void {
  time.lastTick = lastTick;
  if (order.isFixed()) runInBaseOrder();
  else runInAnyOrder();
}

function runInAnyOrder(): void {
  let tick = time.tick + 1;
  for (;;) {
    time.tick = tick;
    const parts = order.ofTick(tick);
    let soonest = NEVER;
    for (let place = 0; place < order.count; place++) {
      const part = parts[place];
      const alarm = part.alarm;
      soonest = min(soonest, alarm);
      if (alarm <= tick) offerTurn(part);
    }
    if (input.isWanted()) input.topUp(machine.cores);
    if (tick === time.lastTick) return;
    tick = min(max(tick + 1, soonest), time.lastTick);
  }
}

/** The same for one core whose parts share a clock, written out so that the host can predict each test. */
function runInBaseOrder(): void {
  const slice = machine.slices[0];
  const core = slice.core;
  const stlb = slice.stlb;
  const l2c = slice.l2c;
  const l1i = slice.l1i;
  const l1d = slice.l1d;
  const itlb = slice.itlb;
  const dtlb = slice.dtlb;
  const walker = slice.walker;
  const llc = machine.llc;
  const dram = machine.dram;
  let tick = time.tick + 1;
  for (;;) {
    time.tick = tick;
    if (core.alarm <= tick) core.alarm = takeCoreTurn(core, tick);
    if (stlb.alarm <= tick) stlb.alarm = takeCacheTurn(stlb, tick);
    if (l2c.alarm <= tick) l2c.alarm = takeCacheTurn(l2c, tick);
    if (l1i.alarm <= tick) l1i.alarm = takeCacheTurn(l1i, tick);
    if (l1d.alarm <= tick) l1d.alarm = takeCacheTurn(l1d, tick);
    if (itlb.alarm <= tick) itlb.alarm = takeCacheTurn(itlb, tick);
    if (dtlb.alarm <= tick) dtlb.alarm = takeCacheTurn(dtlb, tick);
    if (llc.alarm <= tick) llc.alarm = takeCacheTurn(llc, tick);
    if (walker.alarm <= tick) walker.alarm = walker.takeTurn(tick);
    if (dram.alarm <= tick) offerTurn(dram);
    if (input.isWanted()) input.topUp(machine.cores);
    if (tick === time.lastTick) return;
    tick++;
    if (core.alarm <= tick) continue;
    const upper = min(min(min(core.alarm, l1i.alarm), min(l1d.alarm, itlb.alarm)), dtlb.alarm);
    const lower = min(min(min(stlb.alarm, l2c.alarm), min(llc.alarm, walker.alarm)), dram.alarm);
    tick = min(max(tick, min(upper, lower)), time.lastTick);
  }
}

function offerTurn(part: Part): void {
  const now = part.cycle;
  if (part.hasTurn(now)) part.sleepUntil(takeTurn(part, now));
}

function takeTurn(part: Part, now: Cycle): Cycle {
  switch (part.role) {
    case Role.Core:
      return takeCoreTurn(changetype<Core>(part), now);
    case Role.L1:
      return takeCacheTurn(changetype<Cache<L1>>(part), now);
    case Role.Tlb:
      return takeCacheTurn(changetype<Cache<Tlb>>(part), now);
    case Role.LowerCache:
      return takeCacheTurn(changetype<Cache<Lower>>(part), now);
    case Role.Walker:
      return changetype<Walker>(part).takeTurn(now);
    default:
      return changetype<Dram>(part).takeTurn(now);
  }
}
