import type { ManagedCache } from '../../../llc/managed-cache.ts';
import { type ChampSimMachine, PRIVATE_CACHES, REQUEST_TYPES } from '../config/machine.ts';
import { CacheCounter, CoreCounter, DramCounter, Outcome, ShareCounter } from '../protocol.ts';
import {
  BRANCH_KINDS,
  type CacheCounts,
  type ChampSimResult,
  type CoreCounts,
  type CountsByType,
  type DramChannelCounts,
} from '../result.ts';
import type { Engine } from './engine.ts';

function byName<Name extends string, Value>(names: readonly Name[], at: (place: number) => Value): Record<Name, Value> {
  return Object.fromEntries(names.map((name, place) => [name, at(place)])) as Record<Name, Value>;
}

/** Reads and zeroes the statistics. `cache` has the LLC's lines, if the engine does not. */
export class Counters {
  constructor(
    private readonly engine: Engine,
    private readonly machine: ChampSimMachine,
    private readonly cache: ManagedCache | undefined,
  ) {}

  zero(): void {
    const { engine, machine } = this;
    const zero = (address: number, length: number): unknown => this.view(address, length).fill(0n);
    for (const core of machine.cores.keys()) {
      zero(engine.coreCountersAt(core), CoreCounter.Count);
      for (const cache of PRIVATE_CACHES.keys()) zero(engine.privateCountersAt(core, cache), this.cacheLength);
    }
    zero(engine.llcCountersAt(), this.cacheLength);
    for (let channel = 0; channel < machine.dram.channels; channel++) {
      zero(engine.dramCountersAt(channel), DramCounter.Count);
    }
    this.cache?.turnover.zero();
  }

  ofCore(core: number): Omit<CoreCounts, 'instructions' | 'cycles' | 'wraps'> {
    const { engine, machine, cache } = this;
    const own = this.read(engine.coreCountersAt(core), CoreCounter.Count);
    const share = shareOf(this.read(engine.llcCountersAt(), this.cacheLength), core);
    return {
      branches: byName(BRANCH_KINDS, (kind) => own[CoreCounter.Branches + kind]),
      mispredictions: byName(BRANCH_KINDS, (kind) => own[CoreCounter.Mispredictions + kind]),
      robLengthSum: own[CoreCounter.RobLengthSum],
      llc: countsByType(share),
      turnover: cache?.turnover.countsOf(core) ?? {
        bypasses: share[ShareCounter.Bypasses],
        evictions: share[ShareCounter.Evictions],
        deadEvictions: share[ShareCounter.DeadEvictions],
      },
      occupancy: cache?.occupancy() ?? engine.validLlcLines() / (machine.llc.sets * machine.llc.ways),
    };
  }

  ofMemory(): Pick<ChampSimResult, 'caches' | 'llc' | 'dram'> {
    const { engine, machine } = this;
    return {
      caches: machine.cores.map((_, core) =>
        byName(PRIVATE_CACHES, (cache) => this.ofCache(engine.privateCountersAt(core, cache))),
      ),
      llc: this.ofCache(engine.llcCountersAt()),
      dram: Array.from({ length: machine.dram.channels }, (_, channel) => this.ofDramChannel(channel)),
    };
  }

  private ofCache(address: number): CacheCounts {
    const counters = this.read(address, this.cacheLength);
    return {
      byCore: this.machine.cores.map((_, core) => countsByType(shareOf(counters, core))),
      prefetches: {
        requested: counters[CacheCounter.PrefetchesRequested],
        issued: counters[CacheCounter.PrefetchesIssued],
        useful: counters[CacheCounter.PrefetchesUseful],
        useless: counters[CacheCounter.PrefetchesUseless],
      },
      missLatencySum: counters[CacheCounter.MissLatencySum],
    };
  }

  private ofDramChannel(channel: number): DramChannelCounts {
    const counters = this.read(this.engine.dramCountersAt(channel), DramCounter.Count);
    return {
      readRowHits: counters[DramCounter.ReadRowHits],
      readRowMisses: counters[DramCounter.ReadRowMisses],
      writeRowHits: counters[DramCounter.WriteRowHits],
      writeRowMisses: counters[DramCounter.WriteRowMisses],
      congestions: counters[DramCounter.Congestions],
      congestedBeats: counters[DramCounter.CongestedBeats],
      writeQueueFull: counters[DramCounter.WriteQueueFull],
      refreshes: counters[DramCounter.Refreshes],
    };
  }

  private get cacheLength(): number {
    return CacheCounter.Shares + this.machine.cores.length * ShareCounter.Count;
  }

  private view(address: number, length: number): BigUint64Array {
    return new BigUint64Array(this.engine.memory.buffer, address >>> 0, length);
  }

  private read(address: number, length: number): number[] {
    return Array.from(this.view(address, length), Number);
  }
}

function shareOf(counters: readonly number[], core: number): number[] {
  return counters.slice(CacheCounter.Shares + core * ShareCounter.Count);
}

function countsByType(share: readonly number[]): CountsByType {
  return byName(REQUEST_TYPES, (type) => {
    const count = (outcome: Outcome): number => share[ShareCounter.Requests + type * Outcome.Count + outcome];
    return {
      hits: count(Outcome.Hit),
      misses: count(Outcome.Miss),
      merges: count(Outcome.Merge),
      installs: count(Outcome.Install),
    };
  });
}
