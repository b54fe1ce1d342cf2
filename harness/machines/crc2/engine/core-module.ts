// The WebAssembly module of a core with its private caches. Each core is an instance, with a memory of its own.
import { Cycle, NEVER } from '../../shared/engine/cycle';
import { clock } from './clock';
import { agenda, Step } from './core/agenda';
import { predictor } from './core/branch-predictor';
import { feed } from './core/feed';
import { frontEnd } from './core/front-end';
import { loadStore } from './core/load-store';
import { retirement } from './core/retirement';
import { rob } from './core/rob';
import { scheduler } from './core/scheduler';
import { supply } from './core/supply';
import { buildL1d } from './private/l1d';
import { buildL1i } from './private/l1i';
import { buildL2, l2 } from './private/l2';
import { pages } from './private/pages';
import { buildTlbs } from './private/tlbs';

export { takeTurns } from './core/run-ahead';

export function build(core: i32): void {
  agenda.build();
  rob.build();
  supply.build();
  predictor.build();
  feed.build();
  frontEnd.build();
  scheduler.build();
  loadStore.build();
  retirement.build();
  buildTlbs();
  buildL1i();
  buildL1d();
  buildL2(core);
}

// For the shared part, with `takeTurns`. Each returns the cycle by which the core needs a turn.

export function takeAnswer(now: Cycle, line: u64): Cycle {
  clock.now = now;
  l2.reads.markReturned(line);
  return clock.after(l2.reads.latency);
}

export function retryPrefetch(now: Cycle): Cycle {
  if (!l2.level.awaitsPrefetchRoom) return NEVER;
  l2.level.awaitsPrefetchRoom = false;
  agenda.soon(Step.TickL2);
  return now;
}

// For the host.

export function definePage(id: i32, lowBits: u32): void {
  pages.define(id, lowBits);
}

export function instructionsAt(): usize {
  return changetype<usize>(supply.instructions);
}

export function operandsAt(): usize {
  return changetype<usize>(supply.operands);
}

export function shapesAt(): usize {
  return changetype<usize>(supply.shapes);
}

export function pagesAt(): usize {
  return changetype<usize>(supply.pages);
}

export function historiesAt(): usize {
  return changetype<usize>(supply.histories);
}

export function startBlock(instructions: i32, shapes: i32, wrapped: bool): void {
  supply.start(instructions, shapes, wrapped);
  feed.fill();
}

export function isHungry(): bool {
  return feed.isHungry();
}

export function untilMilestone(cycle: f64): i32 {
  return retirement.untilMilestoneAfter(u64(cycle));
}

export function moveMilestone(instructions: i32): void {
  retirement.moveMilestone(instructions);
}

export function heedMispredictions(): void {
  frontEnd.heedsMispredictions = true;
}

export function endWarmup(): void {
  clock.endWarmup();
}

export function hold(): void {
  agenda.frozenUntil = NEVER;
}

export function release(): void {
  agenda.frozenUntil = 0;
}
