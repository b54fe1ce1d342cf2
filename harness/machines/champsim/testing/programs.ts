import type { TraceRecord } from '../../../testing/records.ts';

export const CODE = 0x40_0000;
export const DATA = 0x1000_0000;

export function repeat(rounds: number, round: (index: number) => TraceRecord | TraceRecord[]): TraceRecord[] {
  return Array.from({ length: rounds }, (_, index) => round(index)).flat();
}

/** Each load waits for the one before. */
export function chase(loads: number, stride: number): TraceRecord[] {
  return repeat(loads, (step) => ({ pc: CODE, reads: [1], writes: [1], loads: [DATA + stride * step] }));
}

/** Independent loads from a page each, spread over a few regions that each need their own entry in the walker's tables. */
export function scatter(loads: number, regions: number): TraceRecord[] {
  const region = (step: number): number => (Math.imul(step, 0x9e3779b1) >>> 20) % regions;
  return repeat(loads, (step) => ({ pc: CODE, loads: [DATA + 2 ** 21 * region(step) + 4096 * (step % 97)] }));
}
