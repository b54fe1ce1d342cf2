import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { sharedPath } from '../../../testing/requirements.ts';
import type { Simulator } from '../config/machine.ts';
import { jsonReport } from '../log/json-report.ts';
import { plainReport } from '../log/plain-report.ts';
import { HEARTBEAT_INTERVALS, RunningLog } from '../log/running-log.ts';
import type { ChampSimEvent, ChampSimResult } from '../result.ts';
import { comparableJson, withoutTimes } from './comparable.ts';
import { referenceMachine } from './machines.ts';

interface LoggedCase {
  readonly id: string;
  readonly simulator: Simulator;
  readonly config: string;
  readonly traces: readonly string[];
  readonly warmup: number | null;
  readonly instructions: number | null;
}

/** Holds a run of a reference case to ChampSim's plain and JSON output, which have every count. */
export class LogCheck {
  readonly heartbeatInterval: number;
  private readonly log: RunningLog;
  private readonly lines: string[];

  constructor(private readonly reference: LoggedCase) {
    const { simulator, config, traces, instructions } = reference;
    const warmup = reference.warmup ?? Math.floor((instructions ?? 0) / 5);
    this.heartbeatInterval = HEARTBEAT_INTERVALS[simulator];
    this.log = new RunningLog({ machine: referenceMachine([config], simulator), traces, warmup, instructions });
    this.lines = this.log.opening();
  }

  readonly report = (event: ChampSimEvent): void => {
    this.lines.push(...this.log.event(event));
  };

  /** `moduleLines` are what the LLC's module prints at the end. */
  expectSame(result: ChampSimResult, moduleLines: readonly string[] = []): void {
    const { id, traces } = this.reference;
    const logged = (extension: string): string =>
      readFileSync(sharedPath('reference/champsim/logs', `${id}.${extension}`), 'utf8');
    const plain = [...this.lines, ...plainReport(result, traces), ...moduleLines, ''].join('\n');
    expect(withoutTimes(plain)).toBe(withoutTimes(logged('txt')));
    expect(comparableJson(jsonReport(result, traces))).toBe(comparableJson(logged('json')));
  }
}
