import type { MachineSketch, MemorySketch } from '../sketch.ts';
import type { ChampSimConfig } from './config/config.ts';
import type { DramSpec } from './config/machine.ts';

/** About as many physical registers hold a program's committed values. */
const COMMITTED_REGISTERS = 32;

function layoutOf(dram: DramSpec): Pick<MemorySketch, 'channels' | 'banks' | 'bankOf' | 'rowOf'> {
  const { channels, ranks } = dram;
  const banksOfRank = channels * dram.bankGroups * dram.banks;
  const bankBits = Math.log2(banksOfRank);
  const rankShift = Math.min(31, bankBits + Math.log2(dram.columns));
  const rowShift = Math.min(31, rankShift + Math.log2(ranks));
  return {
    channels,
    banks: ranks * banksOfRank,
    rowOf: (line) => line >>> rowShift,
    bankOf(line) {
      let scrambled = line;
      for (let row = line >>> rowShift; row !== 0; row >>>= bankBits || 1) scrambled ^= row;
      return (((line >>> rankShift) & (ranks - 1)) << bankBits) | (scrambled & (banksOfRank - 1));
    },
  };
}

/** Core 0 stands for every core. */
export function sketchOf({ core, dtlb, stlb, l1i, l1d, l2, llc, dram, champsim }: ChampSimConfig): MachineSketch {
  const [spec] = champsim.machine.cores;
  const { L1D, L2C } = spec.caches;
  const { tRFC, tREF, tRCD, tCAS } = champsim.machine.dram;
  const loadLatency = core.executeLatency + L1D.hitLatency + dtlb.latency + 1;
  const l2Latency = L2C.hitLatency + L1D.fillLatency + 1;
  return {
    core: {
      window: core.rob,
      lap: Infinity,
      registers: Math.max(spec.registerFileSize - COMMITTED_REGISTERS, spec.registerFileSize / 2),
      width: Math.min(core.fetchWidth, core.executeWidth, core.retireWidth),
      dispatchLatency: 1,
      loadLatency,
      storeLatency: core.executeLatency + 1,
      l2Latency,
      stlbLatency: stlb.latency,
      walkLatency: core.pageWalkLatency + l1d.latency + l2.latency,
      walkFreeze: 0,
      refillLatency: spec.mispredictPenalty + core.dispatchLatency + l1i.latency,
      historyBits: spec.branchPredictor === 'bimodal' ? 0 : 14,
      readsStaleRegisters: false,
      foldsStackPointer: true,
    },
    memory: {
      hitLatency: loadLatency + l2Latency + champsim.machine.llc.hitLatency + L2C.fillLatency + 2,
      missLatency: llc.latency - champsim.machine.llc.hitLatency + dram.busCycles + 2,
      ...layoutOf(champsim.machine.dram),
      refresh: { interval: tREF / spec.period, length: tRFC / spec.period, closedLatency: (tRCD + tCAS) / spec.period },
      writesWhenIdle: true,
    },
  };
}
