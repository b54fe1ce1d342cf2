// The machines on which ChampSim hangs, aborts or reads outside its tables.
import { DRAM_DEFAULTS, type MergedFile, type WalkerKeys } from './file.ts';
import type { CacheSpec, ChampSimMachine, CoreSpec, DramSpec, Simulator, StockModule } from './machine.ts';

const MOST_LLC_LINES = 2 ** 24;
const MOST_PRIVATE_LINES = 2 ** 20;
/** The first MiB is never handed out. */
const LEAST_DRAM_BYTES = 2 ** 21;
const MOST_DRAM_BYTES = 2 ** 40;
const LEAST_DUELLING_SETS = 8;
const DRAM_DIMENSIONS = ['channels', 'ranks', 'bankgroups', 'banks', 'bank_rows', 'channel_width'] as const;

/** A sentence for each fault; one that several cores share is given once. */
export function machineFaults(machine: ChampSimMachine, file: MergedFile): string[] {
  const faults = [
    ...machine.cores.flatMap((core, id) => [...coreFaults(core, machine), ...walkerFaults(file.ooo_cpu[id].PTW)]),
    ...cacheFaults('LLC', machine.llc),
    ...dramFaults(machine.dram, file),
  ];
  return [...new Set(faults)];
}

/** Why a cache of this many sets cannot have this stock module, as the end of a sentence. */
export function whyNotStock(module: StockModule, simulator: Simulator, sets: number): string | undefined {
  if (simulator !== 'dpc4') return undefined;
  if (module === 'ship') return "is dpc4's own version of ship, which cachecup does not have.";
  if (module !== 'drrip' || sets >= LEAST_DUELLING_SETS) return undefined;
  return `is dpc4's drrip, which needs ${LEAST_DUELLING_SETS} sets or more, not ${sets}.`;
}

function unless(isFine: boolean, fault: string): string[] {
  return isFine ? [] : [fault];
}

function powerOfTwo(key: string, value = 1): string[] {
  const below = 2 ** Math.floor(Math.log2(value));
  return unless(value === below, `"${key}" is ${value}, but must be a power of two, such as ${below} or ${2 * below}.`);
}

function coreFaults({ caches, dib }: CoreSpec, { llc, simulator }: ChampSimMachine): string[] {
  return [
    ...powerOfTwo('DIB.sets', dib.sets),
    ...Object.entries(caches).flatMap(([name, cache]) => {
      const why = whyNotStock(cache.replacement, simulator, cache.sets);
      return [...cacheFaults(name, cache), ...unless(!why, `"${name}.replacement" ${why}`)];
    }),
    ...prefetchPathFaults({ L1I: caches.L1I, L2C: caches.L2C, LLC: llc }),
    ...prefetchPathFaults({ L1D: caches.L1D, L2C: caches.L2C, LLC: llc }),
  ];
}

function cacheFaults(name: string, { sets, ways, hitLatency, fillLatency, wqSize }: CacheSpec): string[] {
  const mostLines = name === 'LLC' ? MOST_LLC_LINES : MOST_PRIVATE_LINES;
  const takesWrites = ['L1D', 'L2C', 'LLC'].includes(name);
  return [
    ...unless(sets >= 1, `"${name}.size" is less than one set of ${ways} ways. Raise it, or lower "ways".`),
    ...unless(sets * ways <= mostLines, `"${name}" has ${sets * ways} blocks, but may have at most ${mostLines}.`),
    ...unless(
      hitLatency >= 1 || sets < 1,
      `"${name}.fill_latency" is ${fillLatency}, which leaves a hit nothing of the total latency, ` +
        `${hitLatency + fillLatency}. Raise "latency", or give "hit_latency".`,
    ),
    ...unless(wqSize >= 1 || !takesWrites, `"${name}.wq_size" is 0, so no write could enter. Give 1 or more.`),
  ];
}

/** `path` is the caches from an L1 down. A prefetch must find a PQ at each level that it is not made a load for. */
function prefetchPathFaults(path: Readonly<Record<string, CacheSpec>>): string[] {
  const levels = Object.entries(path);
  const first = levels.findIndex(([, cache]) => cache.prefetcher !== 'no' && cache.ownPqSize > 0);
  if (first < 0) return [];
  return levels
    .slice(first + 1)
    .flatMap(([name, cache], index) =>
      unless(
        cache.pqSize > 0 || levels[first + index][1].prefetchAsLoad,
        `"${name}.pq_size" is 0, so the prefetches of the ${levels[first][0]} would wait for ever. Give 1 or more.`,
      ),
    );
}

function walkerFaults(keys: WalkerKeys = {}): string[] {
  return ([2, 3, 4, 5] as const).flatMap((level) => {
    const [sets, ways] = [`pscl${level}_set`, `pscl${level}_way`] as const;
    const isPair = sets in keys === ways in keys;
    return [...powerOfTwo(`PTW.${sets}`, keys[sets]), ...unless(isPair, `"PTW" needs both "${sets}" and "${ways}".`)];
  });
}

function dramFaults(dram: DramSpec, { physical_memory }: MergedFile): string[] {
  const keys = { ...DRAM_DEFAULTS, ...physical_memory };
  const columnsKey = keys.columns === undefined ? 'bank_columns' : 'columns';
  const dimensions = [...DRAM_DIMENSIONS, columnsKey] as const;
  const turns = (time: number): number => Math.max(1, Math.ceil(time / dram.period));
  return [
    ...dimensions.flatMap((key) => powerOfTwo(`physical_memory.${key}`, keys[key])),
    ...unless(dram.columns >= 1, `"physical_memory.${columnsKey}" makes a row shorter than a line. Raise it.`),
    ...unless(dram.banks * dram.bankGroups > 1, '"physical_memory.banks" and "bankgroups" are both 1. Raise one.'),
    ...unless(
      dram.bytes >= LEAST_DRAM_BYTES && dram.bytes <= MOST_DRAM_BYTES,
      `"physical_memory" comes to ${dram.bytes} bytes, but must be from 2 MiB to 1 TiB. Change "bank_rows".`,
    ),
    ...unless(
      turns(dram.tRFC) < turns(dram.tREF),
      `"physical_memory.refresh_period" has a refresh of ${dram.tRFC / 1000} ns fall due every ` +
        `${dram.tREF / 1000} ns, so no request would be served. Raise it, or lower "refreshes_per_period".`,
    ),
  ];
}
