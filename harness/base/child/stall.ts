import { readFileSync } from 'node:fs';
import { durationFromEnvironment } from '../input/duration.ts';

const DEFAULT_STALL_SECONDS = 20;
const CHECK_SECONDS = 0.5;
const CLOCK_TICKS_PER_SECOND = 100;
/** With no /proc to ask, assume that a loaded machine still gives the child this share of a core. */
const ASSUMED_CPU_SHARE = 0.25;

export function stallSeconds(): number {
  return durationFromEnvironment('CACHECUP_STALL_SECONDS') ?? DEFAULT_STALL_SECONDS;
}

function usageOf(pid: number): { cpuSeconds: number; isAsleep: boolean } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/task/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const cpuSeconds = (Number(fields[11]) + Number(fields[12])) / CLOCK_TICKS_PER_SECOND;
    return { cpuSeconds, isAsleep: fields[0] === 'S' };
  } catch {
    return undefined;
  }
}

/**
 * Notices a child that has stopped making progress. It counts only time that the child spent computing or asleep
 * of its own accord, never time waiting for a core or a disk, stopped, or on a suspended machine.
 */
export class StallWatch {
  /** Off until the child has started up, and while it says that none of a policy's code is running. */
  isOn = false;
  private stalledSeconds = 0;
  private cpuSeconds = 0;
  private hasProgressed = true;
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly pid: number,
    limitSeconds: number,
    onStall: () => void,
  ) {
    this.timer = setInterval(() => {
      const spent = this.secondsSpent();
      this.stalledSeconds = this.hasProgressed || !this.isOn ? 0 : this.stalledSeconds + spent;
      this.hasProgressed = false;
      if (this.stalledSeconds >= limitSeconds) onStall();
    }, CHECK_SECONDS * 1000);
  }

  progressed(): void {
    this.hasProgressed = true;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private secondsSpent(): number {
    const usage = usageOf(this.pid);
    if (!usage) return CHECK_SECONDS * ASSUMED_CPU_SHARE;
    const computed = usage.cpuSeconds - this.cpuSeconds;
    this.cpuSeconds = usage.cpuSeconds;
    // If this process was itself held up, the child's messages from that time are still unread.
    return usage.isAsleep ? CHECK_SECONDS : Math.min(computed, CHECK_SECONDS);
  }
}
