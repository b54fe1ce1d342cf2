// The WebAssembly module of ChampSim's machine. Whole numbers that may pass 2^31 cross to the host as doubles.
import { Deadlock, Private, SupplyArray } from '../protocol';
import { hosted } from './cache/hosted';
import { machine } from './machine';
import { Spec } from './spec';
import { runUntil } from './ticks';
import { time } from './time/part';
import { phase } from './time/phase';
import { input } from './trace/input';

export function build(): void {
  machine.build(Spec.root);
}

export function run(lastTick: f64): void {
  runUntil(u64(lastTick));
}

export function beginPhase(isMeasured: bool): void {
  input.beginPhase(machine.coreCount);
  if (!isMeasured) return;
  phase.endWarmup();
  for (let core = 0; core < machine.coreCount; core++) machine.cores[core].feed.endWarmup();
}

export function tick(): f64 {
  return f64(i64(time.tick));
}

// The cores.

export function coreCycle(core: i32): f64 {
  return f64(i64(machine.cores[core].cycle));
}

export function retired(core: i32): f64 {
  return f64(machine.cores[core].retired);
}

export function setMilestone(core: i32, instructions: f64): void {
  machine.cores[core].milestone = i64(instructions);
}

export function halt(core: i32): void {
  input.halt(machine.cores[core]);
}

export function deadlock(core: i32): Deadlock {
  return machine.slices[core].deadlock;
}

// Their traces.

export function isHungry(core: i32): bool {
  return !machine.cores[core].feed.fill();
}

export function supplyAt(core: i32, array: SupplyArray): usize {
  return load<usize>(changetype<usize>(machine.cores[core].feed.supply) + array * sizeof<usize>());
}

export function startBlock(core: i32, instructions: i32, shapes: i32): void {
  machine.cores[core].feed.supply.start(instructions, shapes);
}

export function endPass(core: i32, deliversLast: bool, startsAgain: bool): void {
  machine.cores[core].feed.endPass(deliversLast, startsAgain);
}

export function hasNoMore(core: i32): bool {
  return input.hasNoMore(machine.cores[core]);
}

// The counters.

export function coreCountersAt(core: i32): usize {
  return changetype<usize>(machine.cores[core].counters);
}

export function privateCountersAt(core: i32, cache: Private): usize {
  return changetype<usize>(machine.privateCache(core, cache).counters);
}

export function llcCountersAt(): usize {
  return changetype<usize>(machine.llc.counters);
}

export function dramCountersAt(channel: i32): usize {
  return changetype<usize>(machine.dram.channels[channel].counters);
}

export function validLlcLines(): i32 {
  return machine.llc.blocks.validCount;
}

// For a policy of the host's.

export function llcCycle(): f64 {
  return f64(i64(machine.llc.cycle));
}

export function writeLineBack(address: f64): void {
  hosted.writeLineBack(u64(address));
}

export function prefetchForStream(address: f64): void {
  hosted.prefetchForStream(u64(address));
}
