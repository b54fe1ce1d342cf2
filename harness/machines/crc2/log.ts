import { ACCESS_TYPE_NAMES } from '../../policy/access.ts';
import type { Config } from '../../policy/config.ts';
import type { CoreCounts, MachineEvent, MachineResult, Position } from '../result.ts';

const DIGITS = 6;
const START: Position = { instructions: 0, cycle: 0 };
/** The kit's baselines announce themselves, and scripts look for it. */
const BASELINE_LINES = new Map([
  ['lru', 'Initialize LRU replacement state'],
  ['srrip', 'Initialize SRRIP state'],
]);

/** The bus time of a read under `-low_bandwidth`. */
export const LOW_BANDWIDTH_BUS_CYCLES = 88;
/** The data rate in MT/s, times the cycles for which a read holds the bus. */
const RATE_TIMES_BUS_CYCLES = 1600 * 16;

/** A number as C++ prints it by default: six digits, ties to even, no trailing zeros. */
export function formatLikeCpp(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '-nan' : 'inf';
  const isTieAfterEvenDigit = /^\d\.\d{4}[02468]50*e/.test(value.toExponential(60));
  const rounded = Number((isTieAfterEvenDigit ? value * (1 - 1e-9) : value).toPrecision(DIGITS));
  return rounded === 0 || rounded >= 1e-4 ? String(rounded) : rounded.toExponential().replace(/-(\d)$/, '-0$1');
}

function dramLine({ cores, dram }: Config): string {
  const rate = dram.busCycles === LOW_BANDWIDTH_BUS_CYCLES ? 400 : Math.round(RATE_TIMES_BUS_CYCLES / dram.busCycles);
  return `Off-chip DRAM Channels: ${cores > 1 ? 2 : 1} Width: 64-bit Data Rate: ${rate} MT/s`;
}

function prefetcherLines({ prefetchers }: Config, core: number): string[] {
  return [
    ...(prefetchers.l1d === 'none' ? [] : [`CPU ${core} L1D next line prefetcher`]),
    ...(prefetchers.l2 === 'none' ? [] : [`CPU ${core} L2C IP-based stride prefetcher`]),
  ];
}

function llcLine(name: string, hits: number, misses: number): string {
  const column = (count: number): string => String(count).padStart(10);
  return `LLC ${name.padEnd(9)} ACCESS: ${column(hits + misses)}  HIT: ${column(hits)}  MISS: ${column(misses)}`;
}

function llcLines({ llc }: CoreCounts): string[] {
  const total = (kind: 'hits' | 'misses'): number => ACCESS_TYPE_NAMES.reduce((sum, type) => sum + llc[type][kind], 0);
  return [
    llcLine('TOTAL', total('hits'), total('misses')),
    ...ACCESS_TYPE_NAMES.map((type) => llcLine(type.toUpperCase(), llc[type].hits, llc[type].misses)),
  ];
}

export interface LoggedRun {
  readonly config: Config;
  readonly traces: readonly string[];
  readonly warmup: number;
  readonly instructions: number;
  /** A built-in's `source` is its name. */
  readonly policy: { readonly source: string };
}

/** The lines that a kit executable prints for a run, with its spelling and its trailing spaces. */
export class KitLog {
  private readonly startedAt = performance.now();
  private readonly lastHeartbeats: Position[] = [];
  private measuredFrom: readonly Position[] = [];

  constructor(
    private readonly request: LoggedRun,
    private readonly format: (value: number) => string = formatLikeCpp,
  ) {}

  opening(): string[] {
    const { config, policy, traces, warmup, instructions } = this.request;
    const baselineLine = BASELINE_LINES.get(policy.source);
    return [
      ...['', '*** ChampSim Multicore Out-of-Order Simulator ***', ''],
      `Warmup Instructions: ${warmup}`,
      `Simulation Instructions: ${instructions}`,
      `Configuration: ${config.kitNumber}`,
      `Number of CPUs: ${config.cores}`,
      `LLC sets: ${config.llc.sets}`,
      `LLC ways: ${config.llc.ways}`,
      dramLine(config),
      '',
      ...traces.map((trace, core) => `CPU ${core} runs ${trace}`),
      ...traces.flatMap((_, core) => prefetcherLines(config, core)),
      ...(baselineLine ? [baselineLine] : []),
    ];
  }

  event(event: MachineEvent): string[] {
    switch (event.kind) {
      case 'wrap':
        return [`*** Reached end of trace for Core: ${event.core} Repeating trace: ${this.request.traces[event.core]}`];
      case 'heartbeat':
        return [this.heartbeat(event.core, event)];
      case 'interval':
        return [];
      case 'warm':
        this.measuredFrom = event.cores;
        return ['', ...event.cores.map((at, core) => this.timed('Warmup complete', core, at)), ''];
      case 'finish': {
        const { core, instructions, cycles } = event;
        const ipc = `cummulative IPC: ${this.ipc(instructions, cycles)} `;
        return [this.timed('Finished', core, { instructions, cycle: cycles }, ipc)];
      }
    }
  }

  closing({ cores, totals }: MachineResult): string[] {
    const coreLines = (counts: CoreCounts, core: number): string[] => {
      const { instructions, cycles } = counts;
      const ipc = this.ipc(instructions, cycles);
      return [
        '',
        `CPU ${core} cummulative IPC: ${ipc} instructions: ${instructions} cycles: ${cycles}`,
        ...llcLines(counts),
      ];
    };
    return [
      ...['', 'ChampSim completed all CPUs'],
      ...(cores.length > 1 ? ['', 'Total Simulation Statistics', ...totals.flatMap(coreLines)] : []),
      ...['', 'Region of Interest Statistics', ...cores.flatMap(coreLines)],
    ];
  }

  /** The kit holds it in a `float`. */
  private ipc(instructions: number, cycles: number): string {
    return this.format(Math.fround(instructions / cycles));
  }

  private heartbeat(core: number, now: Position): string {
    const ipcSince = (then = START): string => this.ipc(now.instructions - then.instructions, now.cycle - then.cycle);
    const rates = `heartbeat IPC: ${ipcSince(this.lastHeartbeats[core])} cumulative IPC: ${ipcSince(this.measuredFrom[core])} `;
    this.lastHeartbeats[core] = now;
    return this.timed('Heartbeat', core, now, rates);
  }

  private timed(what: string, core: number, { instructions, cycle }: Position, rates = ''): string {
    const seconds = Math.floor((performance.now() - this.startedAt) / 1000);
    const time = `${Math.floor(seconds / 3600)} hr ${Math.floor(seconds / 60) % 60} min ${seconds % 60} sec`;
    return `${what} CPU ${core} instructions: ${instructions} cycles: ${cycle} ${rates}(Simulation time: ${time}) `;
  }
}
