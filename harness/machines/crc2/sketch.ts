import type { Config } from '../../policy/config.ts';
import type { MachineSketch } from '../sketch.ts';

/** Handing a request to a cache and collecting its answer. */
const HANDOVERS = 3;

export function sketchOf({ core, itlb, dtlb, stlb, l1i, l1d, l2, llc }: Config): MachineSketch {
  const loadLatency = core.dispatchLatency + dtlb.latency + l1d.latency + HANDOVERS;
  // An answer spends the latency of each level that it fills once more.
  const l2Latency = l2.latency + l1d.latency + 1;
  return {
    core: {
      window: core.dispatchWindow,
      lap: core.rob,
      registers: Infinity,
      width: core.fetchWidth,
      // Dispatch stands still while an instruction sits out its latency, which costs about a third of that again.
      dispatchLatency: (4 / 3) * core.dispatchLatency,
      loadLatency,
      storeLatency: core.dispatchLatency + dtlb.latency + 2,
      l2Latency,
      stlbLatency: stlb.latency + dtlb.latency,
      walkLatency: 0,
      walkFreeze: core.pageWalkLatency,
      refillLatency: itlb.latency + l1i.latency + HANDOVERS + 1,
      historyBits: 14,
      readsStaleRegisters: true,
      foldsStackPointer: false,
    },
    memory: {
      hitLatency: loadLatency + l2Latency + llc.latency + l2.latency,
      missLatency: llc.latency,
      channels: 1,
      banks: 64,
      bankOf: (line) => ((line >> 5) & 0b111_000) | (line & 0b111),
      rowOf: (line) => (line >> 11) & 0x7fff,
      writesWhenIdle: false,
    },
  };
}
