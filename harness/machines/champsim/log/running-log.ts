import { toSignificant } from '../../significant-digits.ts';
import type { ChampSimMachine, DramSpec, Simulator } from '../config/machine.ts';
import { type ChampSimEvent, type PhaseName, type Progress, TICKS_PER_STRETCH } from '../result.ts';
import { highestFirst } from './counts.ts';
import { ratio } from './plain-report.ts';

export const HEARTBEAT_INTERVALS: Readonly<Record<Simulator, number>> = { '2025-05': 10_000_000, dpc4: 500_000 };

const PHASE_TITLES: Readonly<Record<PhaseName, string>> = { warmup: 'Warmup', measured: 'Simulation' };
/** How ChampSim shows a run to the end of the trace. */
const UNLIMITED = 2n ** 63n - 1n;
const SLOW_IPC = 0.05;

export interface LoggedRun {
  readonly machine: ChampSimMachine;
  readonly traces: readonly string[];
  readonly warmup: number;
  readonly instructions: number | null;
}

/** The lines that ChampSim prints before and during a run. */
export class RunningLog {
  private readonly startedAt = performance.now();

  constructor(private readonly run: LoggedRun) {}

  /** `notices` are about the command line. */
  opening(notices: readonly string[] = []): string[] {
    const { machine, traces, warmup, instructions } = this.run;
    return [
      '[VMEM] WARNING: physical memory size is smaller than virtual memory size.',
      ...notices,
      ...['', '*** ChampSim Multicore Out-of-Order Simulator ***'],
      `Warmup Instructions: ${warmup}`,
      `Simulation Instructions: ${instructions ?? UNLIMITED}`,
      `Number of CPUs: ${machine.cores.length}`,
      'Page size: 4096',
      ...(machine.simulator === 'dpc4' ? traces.map((trace, core) => `Core ${core}: ${trace}`) : ['']),
      dramLine(machine.dram),
    ];
  }

  event(event: ChampSimEvent): string[] {
    switch (event.kind) {
      case 'wrap':
        return [`*** Reached end of trace: (${event.core}, ${JSON.stringify(this.run.traces[event.core])})`];
      case 'interval':
        return [];
      case 'pages-reused':
        return ['[VMEM] WARNING: Out of physical memory, freeing ppages'];
      case 'backward-return':
        return [
          '[BTB] WARNING: target of return is a lower address than the corresponding call. ' +
            'This is usually a problem with your trace.',
        ];
      case 'heartbeat': {
        const rates = `heartbeat IPC: ${ipc(event.sinceLast)} cumulative IPC: ${ipc(event.sincePhase)}`;
        return [this.timed('Heartbeat', event.core, event.sinceStart, rates)];
      }
      case 'stretch': {
        const rate = event.instructions / TICKS_PER_STRETCH;
        if (rate > SLOW_IPC) return [];
        return [`${PHASE_TITLES[event.phase]} CPU ${event.core} warning: IPC ${toSignificant(rate, 5)} < ${SLOW_IPC}`];
      }
      case 'halt': {
        const { instructions, cycles } = event.counts;
        return [
          `Warmup halting CPU ${event.core} at instruction ${instructions} cycle ${cycles} for remainder of phase`,
        ];
      }
      case 'finish':
        return [this.timed(`${PHASE_TITLES[event.phase]} finished`, event.core, event.counts)];
      case 'phase-end':
        return highestFirst(event.cores).map(([core, counts]) =>
          this.timed(`${PHASE_TITLES[event.phase]} complete`, core, counts),
        );
    }
  }

  private timed(what: string, core: number, at: Progress, rates = `cumulative IPC: ${ipc(at)}`): string {
    const elapsed = (performance.now() - this.startedAt) / 1000;
    const [hours, minutes, seconds] = [elapsed / 3600, (elapsed / 60) % 60, elapsed % 60].map((part) =>
      String(Math.floor(part)).padStart(2, '0'),
    );
    const time = `(Simulation time: ${hours} hr ${minutes} min ${seconds} sec)`;
    return `${what} CPU ${core} instructions: ${at.instructions} cycles: ${at.cycles} ${rates} ${time}`;
  }
}

function ipc({ instructions, cycles }: Progress): string {
  // A slow core may have no cycle in a phase of one tick, and these lines divide all the same.
  return cycles === 0 ? '-nan' : ratio(instructions, cycles);
}

function dramLine({ bytes, channels, channelWidth, beat }: DramSpec): string {
  const size = bytes > 2 ** 30 ? `${bytes / 2 ** 30} GiB` : `${bytes / 2 ** 20} MiB`;
  const rate = Math.floor(1_000_000 / beat);
  return `Off-chip DRAM Size: ${size} Channels: ${channels} Width: ${8 * channelWidth}-bit Data Rate: ${rate} MT/s`;
}
