// The WebAssembly module of what all cores share: time, the LLC's queues, DRAM and the stride table.
import { clock } from './clock';
import { createRequest, LINE_BITS, PAGE_LINES, Type, Wanted } from './memory/requests';
import { cores } from './shared/cores';
import { dram } from './shared/dram';
import { buildLlc, llc } from './shared/llc';
import { runLoop } from './shared/run-loop';
import { strides } from './shared/strides';

export function build(startCycle: f64, followsStreams: bool, hasSideBuffer: bool): void {
  clock.now = u64(startCycle);
  cores.build();
  buildLlc(followsStreams, hasSideBuffer);
  dram.build();
  strides.build();
}

// For the cores.

/** Takes a read, a prefetch or a writeback from an L2. */
export function acceptAtLlc(core: i32, line: u64, offset: i32, type: i32, wanted: i32, pc: u64, history: i32): void {
  const request = createRequest(line, offset, type, wanted);
  request.sign(pc, history);
  request.core = u8(core);
  if (type === Type.Writeback) llc.acceptWrite(request);
  else if (type === Type.Prefetch) llc.acceptPrefetch(request);
  else llc.acceptRead(request);
}

export function llcHasWriteRoom(): bool {
  return llc.writeQueue.room > 0;
}

/** After saying no, it wakes the L2s when there is room again. */
export function llcHasPrefetchRoom(): bool {
  if (llc.prefetchQueue.room > 0) return true;
  llc.level.isPrefetchRoomAwaited = true;
  return false;
}

export function observeStride(pc: u64, line: u64): i32 {
  return strides.observe(pc, line);
}

// For the host.

/** Runs until a pause, or for this many cycles. */
export function run(cycles: i32): void {
  runLoop.pauseAt = clock.now + cycles;
  runLoop.run();
}

/** Ends `run` with this cycle. */
export function pause(): void {
  runLoop.pauseAt = clock.now;
}

export function cycle(): f64 {
  return f64(i64(clock.now));
}

export function lastTurnOf(core: i32): f64 {
  return f64(i64(cores.lastTurnOf(core)));
}

export function endWarmup(): void {
  clock.endWarmup();
}

export function wakeCore(core: i32): void {
  cores.wakeBy(core, clock.now);
}

export function dramHasWriteRoom(): bool {
  return dram.hasWriteRoom();
}

export function writeToDram(line: f64): void {
  dram.acceptWrite(i64(line));
}

export function prefetchInPage(address: f64): void {
  const lineInPage = i32(i64(address) >> LINE_BITS) & (PAGE_LINES - 1);
  llc.issuePrefetch(llc.level.followed, lineInPage, Wanted.ByLlcOnly);
}
