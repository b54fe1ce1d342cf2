import { storedPath } from '../../base/built-files.ts';
import { markProgress } from '../../base/child/progress.ts';
import { buildPolicy } from '../../llc/build.ts';
import { LlcRequest } from '../../llc/llc-request.ts';
import { ManagedCache } from '../../llc/managed-cache.ts';
import { Bridge } from '../../loaders/cpp/bridge.ts';
import type { Config } from '../../policy/config.ts';
import type { Clock, Policy } from '../../policy/contract.ts';
import { streamsFor } from './accesses.ts';
import type { Probe } from './probe.ts';
import type { Usage } from './usage.ts';
import { Watcher } from './watcher.ts';

export interface TrialRequest {
  readonly probe: Probe;
  readonly config: Config;
  readonly traces: readonly string[];
  /** If given, nothing is measured, and these symbols are reset at each pause instead. */
  readonly reset?: readonly string[];
}

export interface Trial {
  /** A hash of every victim chosen. */
  readonly decisions: number;
  readonly usages: readonly Usage[];
  readonly hasWrittenToLines: boolean;
}

const PAUSES = 32;
const PAUSES_PER_SURVEY = 4;
const INSTRUCTIONS_PER_ACCESS = 23;
const CYCLES_PER_ACCESS = 61;
const FIRST_ACCESS = Object.assign(new LlcRequest(), { address: 2 ** 32, pcLow: 0x40_0000 });

/** A probe in an untimed cache. */
class Player {
  decisions = 0;
  readonly bridge: Bridge;
  private played = 0;
  private readonly cache: ManagedCache;

  constructor({ probe, config }: TrialRequest) {
    const clock: Clock = {
      cycle: () => this.played * CYCLES_PER_ACCESS,
      instructions: () => this.played * INSTRUCTIONS_PER_ACCESS,
    };
    const built = buildPolicy(
      {
        name: 'probe',
        build: (context) => new Bridge(storedPath(probe.library), context, { seed: 1, watchLines: true }),
      },
      { config, clock },
    );
    const bridge = built.policy as Bridge;
    const policy: Policy = {
      victim: (access) => this.note(bridge.victim(access)),
      update: (access, way, hit) => bridge.update(access, way, hit),
    };
    this.bridge = bridge;
    this.cache = new ManagedCache({ ...built, policy });
  }

  play(accesses: readonly LlcRequest[]): void {
    for (const access of accesses) {
      this.played++;
      Object.assign(this.cache.request, access);
      if (!this.cache.lookup()) this.cache.install(true);
    }
    this.bridge.flush();
    markProgress();
  }

  private note(way: number): number {
    this.decisions = Math.imul(this.decisions ^ (this.decisions >>> 15), 0x2c1b_3c6d) + way + 1;
    return way;
  }
}

/** Plays the streams to a probe, pausing now and then to look at its memory. It belongs in a child process. */
export async function runTrial(request: TrialRequest): Promise<Trial> {
  const { probe, config, traces, reset } = request;
  const player = new Player(request);
  // A miss and a hit come before the watch starts, so that what is set up at first use counts as constant.
  player.play([FIRST_ACCESS, FIRST_ACCESS]);
  const watcher = new Watcher(player.bridge.library, probe.variables);
  let hasWrittenToLines = false;
  const look = (withHeap: boolean): void => {
    watcher.sample();
    if (withHeap) watcher.surveyHeap();
    hasWrittenToLines ||= player.bridge.hasWrittenToLines();
  };
  for await (const accesses of streamsFor(config, traces)) {
    // Odd, so that a counter is not caught at the same point of its period each time.
    const stride = Math.ceil(accesses.length / PAUSES) | 1;
    for (let pause = 1; pause <= PAUSES; pause++) {
      player.play(accesses.slice((pause - 1) * stride, pause * stride));
      if (reset) watcher.rollBack(reset);
      else look(pause % PAUSES_PER_SURVEY === 1);
    }
  }
  if (reset) return { decisions: player.decisions, usages: [], hasWrittenToLines };
  player.bridge.heartbeat();
  look(true);
  return { decisions: player.decisions, usages: watcher.usages(), hasWrittenToLines };
}
